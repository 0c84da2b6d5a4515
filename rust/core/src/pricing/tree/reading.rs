//! Reading the value at the spot, which may lie between levels.
//!
//! The polynomial on the nearest levels changes as the spot passes a level. That barely moves a
//! price, but a second difference across the change would be far off. So the polynomials of the two
//! sides are blended, and the price is smooth in the spot.

use std::ops::Range;

use super::{Stencil, WIDTH};
use crate::Level;

/// The value at one position, as a blend of two interpolations.
pub(crate) struct Reading {
    lower: Stencil,
    upper: Stencil,
    upper_share: f64,
}

impl Reading {
    /// At the fractional level `position`, from levels between `floor` and `ceiling`.
    pub fn new(position: f64, floor: Level, ceiling: Level) -> Self {
        let nearest = position.round();
        let [lower, upper] =
            [nearest - 0.5, nearest + 0.5].map(|at| Stencil::around(at, position, floor, ceiling));
        let across = position - nearest + 0.5;
        Self { lower, upper, upper_share: across * across * (3.0 - 2.0 * across) }
    }

    /// Like [`new`](Self::new), from the nearest polynomial alone.
    pub fn nearest(position: f64, floor: Level, ceiling: Level) -> Self {
        let only = || Stencil::around(position, position, floor, ceiling);
        Self { lower: only(), upper: only(), upper_share: 0.0 }
    }

    /// At level 0, with no rounding.
    pub fn exact() -> Self {
        let only = || Stencil { first: 0, weights: std::array::from_fn(|x| f64::from(x == 0)) };
        Self { lower: only(), upper: only(), upper_share: 0.0 }
    }

    /// The levels that are read.
    pub fn levels(&self) -> Range<Level> {
        self.lower.first..self.upper.first + WIDTH as Level
    }

    /// The value, given `value_at` each level.
    pub fn apply(&self, value_at: impl Fn(Level) -> f64) -> f64 {
        let lower = self.lower.apply(&value_at);
        lower + self.upper_share * (self.upper.apply(&value_at) - lower)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn second_differences_have_no_spikes() {
        let read = |x: f64| Reading::new(x, -20, 5).apply(|level| f64::from(level).sin());
        let step = 1.0 / 1024.0;
        for x in (-2048..3072).map(|index| f64::from(index) * step) {
            let second = (read(x + step) - 2.0 * read(x) + read(x - step)) / (step * step);
            assert!((second + x.sin()).abs() < 0.02, "{x}");
        }
    }

    #[test]
    fn no_level_past_a_bound_is_read() {
        assert_eq!(Reading::new(0.2, Level::MIN, Level::MAX).levels(), -4..5);
        assert_eq!(Reading::new(0.2, -1, Level::MAX).levels(), -1..7);
        assert_eq!(Reading::new(0.2, Level::MIN, 1).levels(), -6..2);
    }
}
