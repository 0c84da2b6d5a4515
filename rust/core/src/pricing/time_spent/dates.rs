//! The dates on which the price is observed, and its walk between them.

use std::num::NonZeroUsize;

use crate::model::{Frame, JumpChances, Model};
use crate::pricing::Tree;
use crate::pricing::tree::ActiveLevels;

/// The dates on which the price is observed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dates {
    /// The start and every step.
    All,
    /// After each so many steps, which must divide the depth.
    Every(NonZeroUsize),
}

impl Dates {
    /// The first date, and the steps from each to the next.
    pub(super) fn first_and_gap(self) -> (usize, usize) {
        match self {
            Self::All => (0, 1),
            Self::Every(steps) => (steps.get(), steps.get()),
        }
    }

    #[inline(always)]
    pub(super) fn has(self, date: usize) -> bool {
        let (first, gap) = self.first_and_gap();
        date >= first && date.is_multiple_of(gap)
    }

    /// How many come before `date`.
    #[inline(always)]
    pub(super) fn before(self, date: usize) -> usize {
        let (first, gap) = self.first_and_gap();
        date.saturating_sub(first).div_ceil(gap)
    }

    pub(super) fn count(self, tree: &Tree) -> usize {
        self.before(tree.depth + 1)
    }
}

/// The walk of the level from 0 over its likely levels, with no discount.
pub(super) fn walk(tree: &Tree) -> Model {
    let levels = ActiveLevels::new(&tree.into(), 0..1).hull(tree.depth);
    let frame = Frame::new(tree.depth).with_floor(levels.start).with_ceiling(levels.end - 1);
    JumpChances::weighted((-1..).zip(tree.chances().by_step()))
        .and_then(|chances| Model::constant(frame, chances))
        .expect("a tree has valid chances")
}
