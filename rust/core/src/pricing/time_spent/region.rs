//! The prices beyond a barrier, and how they lie on the levels of a tree.

use std::ops::Range;

use super::{Dates, Decay};
use crate::Level;
use crate::pricing::tree::Reading;
use crate::pricing::{Side, Tree};

/// A log price this close to the barrier is on it.
const TOUCH: f64 = 1e-13;
/// A level this far away is out of every tree's reach, yet safe to count with.
const FAR: f64 = 1e9;
/// The weights of the five levels around a barrier in the integral of a smooth function beyond
/// it: the trapezoid rule, with the first two corrections of Euler and Maclaurin.
const SMOOTH_CUT: [f64; 5] =
    [11.0 / 1440.0, -82.0 / 1440.0, 0.5, 1.0 + 82.0 / 1440.0, 1.0 - 11.0 / 1440.0];

/// The prices at a barrier or past it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub(super) barrier: f64,
    pub(super) side: Side,
}

impl Region {
    /// The prices from `barrier` on, toward `side`.
    #[must_use]
    pub fn new(barrier: f64, side: Side) -> Self {
        Self { barrier, side }
    }

    /// The levels from the spot to the barrier, on a tree that faces it.
    fn distance(self, tree: &Tree) -> f64 {
        (self.barrier.ln() / tree.spacing).clamp(-FAR, FAR)
    }

    /// The first level in the region, on a tree that faces it and has the spot on level 0.
    pub(super) fn first_level(self, tree: &Tree) -> Level {
        (self.distance(tree) - TOUCH / tree.spacing.abs()).ceil() as Level
    }
}

/// Where the barrier and the spot lie, on a tree that faces the barrier.
pub(super) struct Alignment {
    /// The first level that is beyond the barrier, or on it.
    pub first: Level,
    /// The fractional level of the spot.
    pub spot: f64,
    /// The levels that count as partly beyond. Lower ones are not, and higher ones wholly are.
    pub shared: Range<Level>,
    /// Gives the value at the spot.
    pub reading: Reading,
}

impl Alignment {
    /// A tree for the limit is shifted so that its error is a series in 1 / depth:
    ///
    /// - With fixings, the barrier is on a level, and the levels around it are shared.
    /// - A consecutive clock is reset on the barrier, so that is the last level that is not beyond.
    /// - Otherwise it is half way between two levels, as each stands for the prices nearest to it.
    pub fn new(tree: &Tree, region: Region, dates: Dates, decay: Decay) -> Self {
        let first = region.first_level(tree);
        let mut aligned =
            Self { first, spot: 0.0, shared: first..first, reading: Reading::exact() };
        if !tree.for_limit {
            return aligned;
        }
        let distance = region.distance(tree);
        if dates != Dates::All {
            aligned.spot = f64::from(first) - distance;
            aligned.shared = first - 2..first + 3;
            aligned.reading = Reading::new(aligned.spot, Level::MIN, Level::MAX);
            return aligned;
        }
        let resets = matches!(decay, Decay::Consecutive(_));
        aligned.spot = f64::from(first) - distance - if resets { 1.0 } else { 0.5 };
        // The value is not smooth across the barrier, so it is read from the spot's own side. The
        // first level across is that side's boundary value, and so continues it smoothly.
        let (floor, ceiling) =
            if distance > 0.0 { (Level::MIN, first) } else { (first - 1, Level::MAX) };
        aligned.reading = Reading::new(aligned.spot, floor, ceiling);
        aligned
    }

    /// How much of `level` counts as beyond the barrier.
    #[inline(always)]
    pub fn share(&self, level: Level) -> f64 {
        if self.shared.contains(&level) {
            SMOOTH_CUT[(level - self.shared.start) as usize]
        } else {
            f64::from(level >= self.first)
        }
    }
}
