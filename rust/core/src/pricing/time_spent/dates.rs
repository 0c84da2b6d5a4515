//! The dates on which the price is observed, and its walk between them.

use std::num::NonZeroUsize;
use std::ops::Range;

use crate::Level;
use crate::model::{Frame, JumpChances, Model};
use crate::pricing::Tree;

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

/// The levels that a walk from `start` may visit in its first `steps`, but for a negligible
/// chance. `slopes` are those of the tree.
#[inline(always)]
pub(super) fn likely_levels(
    tree: &Tree,
    slopes: (f64, f64),
    start: &Range<Level>,
    steps: usize,
) -> Range<Level> {
    let steps = steps as f64;
    let reach = |slope: f64| (tree.reach(steps) + 1.0 + slope.max(0.0) * steps).min(steps) as Level;
    start.start - reach(-slopes.0)..start.end + reach(slopes.1)
}

/// The walk of the level from 0 over its likely levels, with these `weights` for -1, 0 and +1.
pub(super) fn walk(tree: &Tree, weights: [f64; 3]) -> Model {
    let levels = likely_levels(tree, tree.slopes(), &(0..1), tree.depth);
    let frame = Frame::new(tree.depth).with_floor(levels.start).with_ceiling(levels.end - 1);
    JumpChances::weighted((-1..).zip(weights))
        .and_then(|chances| Model::constant(frame, chances))
        .expect("a tree has valid chances")
}
