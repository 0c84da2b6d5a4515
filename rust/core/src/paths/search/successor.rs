//! The plain successor of a depth-first search, without recursion.
//!
//! A fork of the current path is *open* if it has a step left to try. The next path takes that
//! step at the last open fork, the *pivot*, and first steps from there on. Every fork after the
//! pivot is then open, so they go on the stack in runs, and nothing is ever searched for.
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
use super::branching::{Branching, Trinomial};
use super::region::{Node, Region};
use crate::order::counted::{CountedSlice, CountedVec};
use crate::{Cell, Level};

/// Open forks at consecutive indices.
#[derive(Clone, Copy, Debug)]
struct Run {
    first: usize,
    last: Node,
}

/// What a search knows beyond its current path, which the caller keeps.
#[derive(Clone, Debug)]
pub(crate) struct Successor<B = Trinomial> {
    pub region: Region<B>,
    /// All open forks, the last on top.
    open: CountedVec<Run>,
}

impl<B: Branching> Successor<B> {
    /// Starts on a path of the region.
    pub fn new(region: Region<B>, steps: &[B::Step]) -> Self {
        let mut open = CountedVec::with_capacity(region.depth);
        let mut node = Node::ROOT;
        for &step in steps {
            if step != region.steps(node).1 {
                open.push(Run { first: node.index, last: node });
            }
            node = node.after(step);
        }
        Self { region, open }
    }

    /// Moves `steps` to the next path. Returns the change, and the node after the pivot.
    #[inline(always)]
    pub fn advance(&mut self, steps: &mut CountedSlice<B::Step>) -> Option<(Change, Node)> {
        let Run { first, last: pivot } = self.open.pop()?;
        self.keep_open(first, pivot, steps);
        let old = steps[pivot.index];
        let step = self.region.neighbour(pivot, old, -self.region.heading(pivot));
        steps[pivot.index] = step;
        if step != self.region.steps(pivot).1 {
            self.open.push(Run { first: pivot.index, last: pivot });
        }
        let start = pivot.after(step);
        let shift = start.level - pivot.after(old).level;
        let last = if self.region.is_loopless() {
            self.reflect(start, shift, steps)
        } else {
            self.refill(start, shift, steps)
        };
        Some((Change { first: pivot.index as u16, last: last as u16, level: pivot.level }, start))
    }

    /// Pushes the forks from the index `first` that come before `node`.
    #[inline(always)]
    fn keep_open(&mut self, first: usize, node: Node, steps: &CountedSlice<B::Step>) {
        if first < node.index {
            let index = node.index - 1;
            let level = node.level - Into::<Level>::into(steps[index]);
            self.open.push(Run { first, last: Node { index, level } });
        }
    }

    /// Takes first steps from `start`, which has just moved by `shift`, and returns the index of
    /// the last step that changed.
    ///
    /// It stops where the new path meets the old one in a forced tail. On the trinomial tree, up
    /// to there either path has a fork, or their tails come from opposite sides and took as many
    /// forks to part. A search has fewer forks than paths, so the cost is constant when amortised.
    #[inline(always)]
    fn refill(&mut self, start: Node, shift: Level, steps: &mut CountedSlice<B::Step>) -> usize {
        let (mut node, mut old_level) = (start, start.level - shift);
        let (mut forks, mut last_change) = (None::<Run>, start.index - 1);
        while node.index < self.region.depth {
            let (step, last_step) = self.region.steps(node);
            if step != last_step {
                forks = Some(Run { first: forks.map_or(node.index, |run| run.first), last: node });
            } else if node.level == old_level && self.region.starts_forced_tail(node) {
                break;
            } else if let Some(run) = forks.take() {
                self.open.push(run);
            }
            let old = std::mem::replace(&mut steps[node.index], step);
            if old != step {
                last_change = node.index;
            }
            old_level += Into::<Level>::into(old);
            node = node.after(step);
        }
        if let Some(run) = forks {
            self.open.push(run);
        }
        last_change
    }

    /// Does the same without a loop, for Gray order without bounds.
    #[inline(always)]
    fn reflect(&mut self, start: Node, shift: Level, steps: &mut CountedSlice<B::Step>) -> usize {
        let reflection = self.region.reflect(start, shift);
        if let Some(last) = reflection.last_fork {
            self.open.push(Run { first: start.index, last });
        }
        let Some(turn) = reflection.turn else { return start.index - 1 };
        let step = &mut steps[turn];
        *step = step.minus(Cell::wrap(shift.into()));
        turn
    }

    /// The node at `index`, if there is a fork from there on. It must lie after the pivot of the
    /// latest step.
    #[inline(always)]
    pub fn node_with_forks(&self, index: usize, steps: &CountedSlice<B::Step>) -> Option<Node> {
        let last = self.last_fork().filter(|last| index <= last.index)?;
        let between = steps.slice(index..last.index);
        let climb: Level = between.iter().map(|&step| Into::<Level>::into(step)).sum();
        Some(Node { index, level: last.level - climb })
    }

    /// Leaves the paths under a [node with forks](Self::node_with_forks) to the caller, who must
    /// put the steps on the last of them before advancing again.
    #[inline(always)]
    pub fn skip(&mut self, node: Node, steps: &CountedSlice<B::Step>) {
        while let Some(Run { first, .. }) = self.open.pop() {
            self.keep_open(first, node, steps);
            if first <= node.index || self.last_fork().is_none_or(|last| last.index < node.index) {
                return;
            }
        }
    }

    #[inline(always)]
    fn last_fork(&self) -> Option<Node> {
        Some(self.open[self.open.len().checked_sub(1)?].last)
    }
}
