//! The value at one node, as a function of the sum of the fixings.

use super::bounds::{Bounds, Knot};
use crate::pricing::events::time_value;
use crate::pricing::payoff::larger;

/// The chance of a step up, and of a step down, on a forward-centred tree.
const EACH_WAY: f64 = 1.0 / 6.0;
/// The knots that are read together.
const BATCH: usize = 16;
/// Floats near this, 1.5 · 2⁵², are whole numbers. Adding it rounds faster than a cast does.
const WHOLE_NUMBERS: f64 = (3_u64 << 51) as f64;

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

    /// Adds `weight` times the bounds at `next`, where the sum has grown by `added`. Off its
    /// grid, the value moves with the sum at a rate between 0 and `steepest`.
    pub fn add_bounds(&mut self, next: &Self, added: f64, weight: f64, steepest: f64) {
        let last = next.knots.len() - 1;
        let (per_gap, high) = (next.gap.recip(), next.low + last as f64 * next.gap);
        for (index, knot) in (0_i32..).zip(&mut self.knots) {
            let sum = self.low + f64::from(index) * self.gap + added;
            let position = (sum - next.low) * per_gap;
            let read = if position >= 0.0 && position < last as f64 {
                let before = position as i32;
                let pair = &next.knots[before as usize..][..2];
                pair[0].toward(&pair[1], position - f64::from(before), sum)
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

    /// The same for an estimate, which is read by cubics. Off its grid it follows a tangent.
    ///
    /// Each batch of knots takes three loops, so that the two with no lookups are vectorised.
    #[inline(always)]
    pub fn add_estimate(&mut self, next: &Self, added: f64, weight: f64) {
        let last = next.knots.len() - 1;
        let per_gap = if last == 0 { 0.0 } else { next.gap.recip() };
        let [mut sums, mut positions, mut shares] = [[0.0; BATCH]; 3];
        let [mut bases, mut slopes] = [[[0.0; BATCH]; 2]; 2];
        for (batch, knots) in self.knots.chunks_mut(BATCH).enumerate() {
            let first = self.low + (batch * BATCH) as f64 * self.gap + added;
            for i in 0..BATCH {
                sums[i] = first + i as f64 * self.gap;
                positions[i] = larger((sums[i] - next.low) * per_gap, 0.0).min(last as f64);
            }
            for i in 0..knots.len() {
                // The low bits of this are the floor of the position, or one less if that is whole.
                let rounded = positions[i] - 0.5 + WHOLE_NUMBERS;
                let before = (rounded.to_bits() as u32 as usize).min(last);
                shares[i] = positions[i] - (rounded - WHOLE_NUMBERS);
                let (left, right) = (&next.knots[before], &next.knots[last.min(before + 1)]);
                (bases[0][i], slopes[0][i]) = (left.base, left.slope);
                (bases[1][i], slopes[1][i]) = (right.base, right.slope);
            }
            for (i, knot) in knots.iter_mut().enumerate() {
                let left = Knot { upper: 0.0, base: bases[0][i], slope: slopes[0][i] };
                let right = Knot { upper: 0.0, base: bases[1][i], slope: slopes[1][i] };
                let read = cubic(&left, &right, shares[i], sums[i], next.gap, per_gap);
                knot.base += weight * read.lower(added);
                knot.slope += weight * read.slope;
            }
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
fn cubic(left: &Knot, right: &Knot, share: f64, x: f64, gap: f64, per_gap: f64) -> Knot {
    let (rest, near) = (1.0 - share, left.lower(x));
    let (apart, turn) = (right.lower(x) - near, right.slope - left.slope);
    let (blend, bulge) = (share * share * (3.0 - 2.0 * share), share * rest);
    let value = near + blend * apart + 2.0 * bulge * bulge * turn * gap;
    let slope =
        left.slope + (blend + 4.0 * bulge * (rest - share)) * turn + 6.0 * bulge * apart * per_gap;
    Knot { upper: 0.0, base: value - slope * x, slope }
}
