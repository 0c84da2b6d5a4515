//! The value at one node, as a function of the sum of the fixings.

use super::bounds::{Bounds, Knot};
use crate::pricing::events::time_value;

/// The chance of a step up, and of a step down, on a forward-centred tree.
const EACH_WAY: f64 = 1.0 / 6.0;

/// A knot at each sum `low + i · gap`.
#[derive(Default)]
pub(super) struct Grid {
    low: f64,
    gap: f64,
    knots: Vec<Knot>,
}

impl Grid {
    /// The value 0, with at least `gaps` from `low` to `high` unless only rounding parts them.
    pub fn spanning(low: f64, high: f64, gaps: f64) -> Self {
        let gaps = if high - low > 1e-13 * (1.0 + high.abs()) { gaps.ceil() } else { 0.0 };
        let knots = vec![Knot::default(); gaps as usize + 1];
        Self { low, gap: (high - low) / gaps.max(1.0), knots }
    }

    /// A value that is not negative, and is at most `upper` where the sum is 0.
    pub fn under(upper: f64) -> Self {
        Self { low: 0.0, gap: 0.0, knots: vec![Knot { upper, ..Knot::default() }] }
    }

    pub fn len(&self) -> usize {
        self.knots.len()
    }

    /// The bounds at the first knot.
    pub fn at_start(&self) -> Bounds {
        Bounds { lower: self.knots[0].lower(self.low), upper: self.knots[0].upper }
    }

    /// Adds `weight` times the value at `next`, where the sum has grown by `added`. Off its
    /// grid, that value moves with the sum at a rate between 0 and `steepest`.
    pub fn gather<const SURE: bool>(
        &mut self,
        next: &Self,
        added: f64,
        weight: f64,
        steepest: f64,
    ) {
        let last = next.knots.len() - 1;
        let (per_gap, high) = (next.gap.recip(), next.low + last as f64 * next.gap);
        for (index, knot) in (0_i32..).zip(&mut self.knots) {
            let sum = self.low + f64::from(index) * self.gap + added;
            let position = (sum - next.low) * per_gap;
            let read = if position >= 0.0 && position < last as f64 {
                let before = position as i32;
                let (pair, share) =
                    (&next.knots[before as usize..][..2], position - f64::from(before));
                if SURE {
                    pair[0].toward(&pair[1], share, sum)
                } else {
                    cubic(&pair[0], &pair[1], share, sum, per_gap)
                }
            } else {
                let (edge, at) = if position >= 1.0 { (last, high) } else { (0, next.low) };
                let edge = next.knots[edge];
                Knot { upper: edge.upper + (steepest * (sum - at)).max(0.0), ..edge }
            };
            knot.upper += weight * read.upper;
            knot.base += weight * read.lower(added);
            knot.slope += weight * read.slope;
        }
    }

    /// Lets the holder take what `exercise` pays for each sum; it returns the slope too.
    pub fn allow(&mut self, exercise: impl Fn(f64) -> (f64, f64)) {
        for (index, knot) in (0_i32..).zip(&mut self.knots) {
            let sum = self.low + f64::from(index) * self.gap;
            let (paid, slope) = exercise(sum);
            if paid > knot.lower(sum) {
                *knot = Knot { upper: knot.upper.max(paid), base: paid - slope * sum, slope };
            }
        }
    }

    /// Like [`allow`](Self::allow), but at any time in the next step, after which exercise
    /// is worth `deferred`.
    pub fn allow_within_step(
        &mut self,
        exercise: impl Fn(f64) -> (f64, f64),
        deferred: impl Fn(f64) -> f64,
    ) {
        for (index, knot) in (0_i32..).zip(&mut self.knots) {
            let sum = self.low + f64::from(index) * self.gap;
            let (paid, slope) = exercise(sum);
            if paid > 0.0 {
                let (over, share) =
                    time_value(knot.lower(sum) - paid, paid - deferred(sum), EACH_WAY);
                let slope = slope + share * (knot.slope - slope);
                *knot = Knot { upper: 0.0, base: paid + over - slope * sum, slope };
            }
        }
    }
}

/// The tangent at `x` of Hermite's cubic, which is a smooth blend of the two knots' lines.
#[inline(always)]
fn cubic(left: &Knot, right: &Knot, share: f64, x: f64, per_gap: f64) -> Knot {
    let (rest, near) = (1.0 - share, left.lower(x));
    let (apart, turn) = (right.lower(x) - near, right.slope - left.slope);
    let (blend, bulge) = (share * share * (3.0 - 2.0 * share), share * rest);
    let value = near + blend * apart + 2.0 * bulge * bulge * turn / per_gap;
    let slope =
        left.slope + (blend + 4.0 * bulge * (rest - share)) * turn + 6.0 * bulge * apart * per_gap;
    Knot { upper: 0.0, base: value - slope * x, slope }
}
