//! Sure bounds on a convex function, and the search for a grid that makes them narrow enough.
//!
//! Chords between upper bounds lie above a convex function. Below it lies the worth of any fixed
//! rule for when to take the payoff, which is a straight line. Both survive a step back through
//! the tree, and each step loses in proportion to the square of the grid's spacing.

use std::hint::select_unpredictable;

use crate::Interrupted;

/// A grid is made no finer than would take this many visits to its points: 10 to 20 seconds.
const MOST_VISITS: f64 = 3e9;
/// Nor than would hold this many points at one date: about 400 MB.
const MOST_POINTS: f64 = 6e6;

/// An interval that holds a price, but for rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The price is at least this.
    pub lower: f64,
    /// The price is at most this.
    pub upper: f64,
}

/// What is known of a convex function at one point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Knot {
    /// The function is at most this here.
    pub upper: f64,
    /// It is at least `base + slope · x` at every `x`.
    pub base: f64,
    pub slope: f64,
}

impl Knot {
    #[inline(always)]
    pub fn lower(&self, x: f64) -> f64 {
        self.base + self.slope * x
    }

    /// The knot at `x`, which is `share` of the way from this knot to `next`.
    #[inline(always)]
    pub fn toward(&self, next: &Self, share: f64, x: f64) -> Self {
        // Either line is as likely to win, so a branch would be mispredicted.
        let is_next = next.lower(x) > self.lower(x);
        Self {
            upper: self.upper + share * (next.upper - self.upper),
            base: select_unpredictable(is_next, next.base, self.base),
            slope: select_unpredictable(is_next, next.slope, self.slope),
        }
    }
}

/// What one pass through the tree cost.
#[derive(Default)]
pub(super) struct Cost {
    visits: usize,
    most_points: usize,
}

impl Cost {
    pub fn count(&mut self, points: usize, visits_each: usize) {
        self.visits += points * visits_each;
        self.most_points = self.most_points.max(points);
    }
}

/// Repeats `pass` with a `fineness` that grows up to `finest`, until the bounds are at most
/// `width` apart or a finer grid would cost too much.
pub(super) fn narrow(
    width: f64,
    mut fineness: f64,
    finest: f64,
    mut pass: impl FnMut(f64, &mut Cost) -> Result<Bounds, Interrupted>,
) -> Result<Bounds, Interrupted> {
    let mut best = Bounds { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
    // Rounding can stall the bounds at no cost that would end the search.
    for _ in 0..12 {
        let mut cost = Cost::default();
        let found = pass(fineness, &mut cost)?;
        best = Bounds { lower: best.lower.max(found.lower), upper: best.upper.min(found.upper) };
        let allowed = (MOST_VISITS / cost.visits as f64)
            .min(MOST_POINTS / cost.most_points as f64)
            .min(finest / fineness);
        if best.upper - best.lower <= width || allowed < 1.2 {
            break;
        }
        let wanted = (1.04 * ((found.upper - found.lower) / width).sqrt()).clamp(1.2, allowed);
        // A coarse grid predicts badly, so stop short once on a long way.
        fineness *= if wanted > 20.0 { wanted / 10.0 } else { wanted };
    }
    Ok(best)
}
