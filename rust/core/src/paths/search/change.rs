//! What one step of a search has changed.

use super::branching::Branching;
use super::region::{Node, Region};
use crate::Level;

/// How a path differs from the one before it.
///
/// [`SearchCursor::changed_steps`](crate::paths::SearchCursor::changed_steps) lists the steps.
#[derive(Clone, Copy)]
pub struct Change {
    pub(crate) first: u16,
    pub(crate) last: u16,
    /// The level before step `first`. If the end is free, it may be that of another node with the
    /// same paths under it.
    pub(crate) level: Level,
}

impl Change {
    /// The index of the first step that changed.
    #[inline(always)]
    #[must_use]
    pub fn first(self) -> usize {
        self.first.into()
    }

    /// The index of the last step that changed.
    #[inline(always)]
    #[must_use]
    pub fn last(self) -> usize {
        self.last.into()
    }

    #[inline(always)]
    pub(crate) fn pivot(self) -> Node {
        Node { index: self.first(), level: self.level }
    }

    /// The index and value of each of the new `steps` that differs from the old path's.
    #[inline]
    pub(crate) fn steps_in<B: Branching>(
        self,
        region: &Region<B>,
        steps: &[B::Step],
    ) -> impl Iterator<Item = (usize, B::Step)> {
        // The old path took the step before at the pivot, and last steps from there on.
        let pivot = self.pivot();
        let mut old =
            pivot.after(region.neighbour(pivot, steps[pivot.index], region.heading(pivot)));
        let next_change = move |&index: &usize| {
            while !region.is_loopless() && old.index < self.last() {
                let (index, (_, step)) = (old.index, region.steps(old));
                old = old.after(step);
                if step != steps[index] {
                    return Some(index);
                }
            }
            (index < self.last()).then_some(self.last())
        };
        std::iter::successors(Some(pivot.index), next_change).map(|index| (index, steps[index]))
    }
}

impl PartialEq for Change {
    fn eq(&self, other: &Self) -> bool {
        (self.first, self.last) == (other.first, other.last)
    }
}

impl Eq for Change {}

impl std::fmt::Debug for Change {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Change").field("first", &self.first).field("last", &self.last).finish()
    }
}
