//! The plain successor of a depth-first search, without recursion.
//!
//! A fork of the current path is *open* if it has a step left to try. The next path takes that
//! step at the last open fork, the *pivot*, and first steps from there on. Every fork after the
//! pivot is then open, so they go on the stack as one run, and nothing is ever searched for.
//!
//! In Gray order at depth 4, end 0, with the indices of each run in brackets:
//!
//! ```text
//! + + - -   [0 1]          pivot 1 turns flat, and can still go down
//! + 0 - 0   [0] [1] [2]    pivot 2 has turned, as it follows a flat step
//! + 0 0 -   [0] [1]        pivot 1 takes its last step
//! + - + -   [0] [2]
//! ```

use super::Change;
use super::region::{Node, Region};
use crate::metered::{Lent, Metered};
use crate::{Level, Step};

/// Open forks at consecutive indices.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: usize,
    last: Node,
}

/// What a search knows beyond its current path, which the caller keeps.
#[derive(Clone, Debug)]
pub(super) struct Successor {
    pub region: Region,
    /// All open forks, the last on top.
    open: Metered<Run>,
}

impl Successor {
    /// Starts on a path of the region.
    pub fn new(region: Region, steps: &[Step]) -> Self {
        let mut open = Metered::with_capacity(region.depth);
        let mut node = Node::ROOT;
        for &step in steps {
            if step != region.steps(node).1 {
                open.push(Run { first: node.index, last: node });
            }
            node = node.after(step);
        }
        Self { region, open }
    }

    #[inline(always)]
    pub fn advance(&mut self, steps: &mut Lent<Step>) -> Option<Change> {
        let Run { first, last: pivot } = self.open.pop()?;
        self.keep_open(first, pivot, steps);
        let shift = -self.region.heading(pivot);
        let step = steps[pivot.index] + shift;
        steps[pivot.index] = step;
        if step != self.region.steps(pivot).1 {
            self.open.push(Run { first: pivot.index, last: pivot });
        }
        let last = if self.region.is_loopless() {
            self.reflect(pivot.after(step), shift, steps)
        } else {
            self.refill(pivot.after(step), shift, steps)
        };
        Some(Change { first: pivot.index as u16, last: last as u16, level: pivot.level })
    }

    /// Pushes the forks from the index `first` that come before `node`.
    #[inline(always)]
    fn keep_open(&mut self, first: usize, node: Node, steps: &Lent<Step>) {
        if first < node.index {
            let index = node.index - 1;
            let level = node.level - Level::from(steps[index]);
            self.open.push(Run { first, last: Node { index, level } });
        }
    }

    /// Takes first steps from `start`, which has just moved by `shift`, and returns the index of
    /// the last step that changed.
    ///
    /// It stops where the new path meets the old one in a forced tail. Up to there either path
    /// has a fork, or their tails come from opposite sides and took as many forks to part.
    /// A search has fewer forks than paths, so the cost is constant when amortised.
    #[inline(always)]
    fn refill(&mut self, start: Node, shift: Step, steps: &mut Lent<Step>) -> usize {
        let (mut node, mut gap) = (start, Level::from(shift));
        let (mut last_fork, mut last_change) = (None, start.index - 1);
        while node.index < self.region.depth {
            let (step, last_step) = self.region.steps(node);
            if step != last_step {
                last_fork = Some(node);
            } else if gap == 0 {
                break;
            }
            let old = std::mem::replace(&mut steps[node.index], step);
            if old != step {
                last_change = node.index;
            }
            gap += Level::from(step - old);
            node = node.after(step);
        }
        if let Some(last) = last_fork {
            self.open.push(Run { first: start.index, last });
        }
        last_change
    }

    /// Does the same without a loop, for Gray order without bounds.
    ///
    /// The first path from a node keeps its heading as long as it can, takes a flat step if
    /// one is left over, and comes back. The old path was the last from a node with the opposite
    /// heading, and so has that same shape: only the step at the turn differs.
    #[inline(always)]
    fn reflect(&mut self, start: Node, shift: Step, steps: &mut Lent<Step>) -> usize {
        let heading = Level::from(self.region.heading(start));
        let left = (self.region.depth - start.index) as Level;
        let (mut forks, mut last_change) = (left, start.index - 1);
        if let Some(end) = self.region.end {
            // A step along the heading spends 2 of this, and a flat step 1.
            let budget = left + heading * (end - start.level);
            let old_budget = budget + heading * Level::from(shift);
            last_change = start.index + budget.min(old_budget) as usize / 2;
            steps[last_change] -= shift;
            forks = if budget == 2 * left { 0 } else { ((budget + 1) / 2).min(left - 1) };
        }
        if forks > 0 {
            let index = start.index + forks as usize - 1;
            let level = start.level + heading * (forks - 1);
            self.open.push(Run { first: start.index, last: Node { index, level } });
        }
        last_change
    }

    /// The node at `index`, if it is a fork. It must lie after the pivot of the latest step, so
    /// that it is in the top run.
    #[inline(always)]
    pub fn new_fork(&self, index: usize, steps: &Lent<Step>) -> Option<Node> {
        let last = self.open[self.open.len().checked_sub(1)?].last;
        let between = (index <= last.index).then(|| steps.slice(index..last.index))?;
        let climb: Level = between.iter().map(|&step| Level::from(step)).sum();
        Some(Node { index, level: last.level - climb })
    }

    /// Leaves the paths under a [new fork](Self::new_fork) to the caller, who must put the steps
    /// on the last of them before advancing again.
    #[inline(always)]
    pub fn skip(&mut self, fork: Node, steps: &Lent<Step>) {
        if let Some(Run { first, .. }) = self.open.pop() {
            self.keep_open(first, fork, steps);
        }
    }
}
