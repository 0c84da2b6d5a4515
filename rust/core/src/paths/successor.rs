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

use super::region::{Node, Region, Sweep};
use crate::metered::Metered;
use crate::{Level, Step};

/// How a path differs from the one before it.
///
/// [`SearchCursor::changed_steps`](super::SearchCursor::changed_steps) lists the steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    first: u16,
    last: u16,
    level: Level,
}

impl Change {
    /// The index of the first step that changed.
    #[inline(always)]
    pub fn first(self) -> usize {
        self.first.into()
    }

    /// The index of the last step that changed.
    #[inline(always)]
    pub fn last(self) -> usize {
        self.last.into()
    }

    #[inline(always)]
    pub(super) fn pivot(self) -> Node {
        Node { index: self.first(), level: self.level }
    }
}

/// Open forks at consecutive indices.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: usize,
    last: Node,
}

#[derive(Clone, Debug)]
pub(super) struct Successor {
    pub region: Region,
    pub steps: Metered<Step>,
    /// All open forks, the last on top.
    open: Metered<Run>,
}

impl Successor {
    /// Starts on a path of the region.
    pub fn new(region: Region, steps: Vec<Step>) -> Self {
        let mut open = Vec::with_capacity(region.depth);
        let mut node = Node::ROOT;
        for &step in &steps {
            if step != region.steps(node).1 {
                open.push(Run { first: node.index, last: node });
            }
            node = node.after(step);
        }
        Self { region, steps: steps.into(), open: open.into() }
    }

    #[inline]
    pub fn advance(&mut self) -> Option<Change> {
        let Run { first, last: pivot } = self.open.pop()?;
        if first < pivot.index {
            let index = pivot.index - 1;
            let level = pivot.level - Level::from(self.steps[index]);
            self.open.push(Run { first, last: Node { index, level } });
        }
        let shift = -self.region.heading(pivot);
        let step = self.steps[pivot.index] + shift;
        self.steps[pivot.index] = step;
        if step != self.region.steps(pivot).1 {
            self.open.push(Run { first: pivot.index, last: pivot });
        }
        let last = if self.region.sweep == Sweep::Reflected && !self.region.is_bounded {
            self.reflect(pivot.after(step), shift)
        } else {
            self.refill(pivot.after(step), shift)
        };
        Some(Change { first: pivot.index as u16, last: last as u16, level: pivot.level })
    }

    /// Takes first steps from `start`, which has just moved by `shift`, and returns the index of
    /// the last step that changed.
    ///
    /// It stops where the new path meets the old one in a forced tail. Up to there either path
    /// has a fork, or their tails come from opposite sides and took as many forks to part.
    /// A search has fewer forks than paths, so the cost is constant when amortised.
    #[inline]
    fn refill(&mut self, start: Node, shift: Step) -> usize {
        let (mut node, mut gap) = (start, Level::from(shift));
        let (mut last_fork, mut last_change) = (None, start.index - 1);
        while node.index < self.region.depth {
            let (step, last_step) = self.region.steps(node);
            if step != last_step {
                last_fork = Some(node);
            } else if gap == 0 {
                break;
            }
            let old = std::mem::replace(&mut self.steps[node.index], step);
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
    #[inline]
    fn reflect(&mut self, start: Node, shift: Step) -> usize {
        let heading = Level::from(self.region.heading(start));
        let left = (self.region.depth - start.index) as Level;
        let (mut forks, mut last_change) = (left, start.index - 1);
        if let Some(end) = self.region.end {
            // A step along the heading spends 2 of this, and a flat step 1.
            let budget = left + heading * (end - start.level);
            let old_budget = budget + heading * Level::from(shift);
            last_change = start.index + budget.min(old_budget) as usize / 2;
            self.steps[last_change] -= shift;
            forks = if budget == 2 * left { 0 } else { ((budget + 1) / 2).min(left - 1) };
        }
        if forks > 0 {
            let index = start.index + forks as usize - 1;
            let level = start.level + heading * (forks - 1);
            self.open.push(Run { first: start.index, last: Node { index, level } });
        }
        last_change
    }

    /// The steps that `change`, the latest, has altered.
    pub fn changed_steps(&self, change: Change) -> impl Iterator<Item = (usize, Step)> {
        let region = &self.region;
        let only_ends = region.sweep == Sweep::Reflected && !region.is_bounded;
        // The old path took the step before at the pivot, and last steps from there on.
        let pivot = change.pivot();
        let mut old = pivot.after(self.steps[pivot.index] + region.heading(pivot));
        let next_change = move |&index: &usize| {
            if index == change.last() {
                return None;
            }
            while !only_ends && old.index < change.last() {
                let (index, (_, step)) = (old.index, region.steps(old));
                old = old.after(step);
                if step != self.steps[index] {
                    return Some(index);
                }
            }
            Some(change.last())
        };
        std::iter::successors(Some(pivot.index), next_change)
            .map(|index| (index, self.steps[index]))
    }
}
