//! Early exercise, on one date or at any time.
//!
//! Taking the larger of holding and exercising at each date errs by one step's worth, and by an
//! amount that wanders with where the boundary falls among the levels. Near the boundary the
//! limit is known, though. Let a step go each way with chance `p`, and let waiting for it lose
//! `2p·a`. Then the option is worth `a·x²` over its exercise value at `x` levels from the boundary.
//! A step of the tree turns that into `a·((1 - p)·x² + 2p·x - p)` for `0 ≤ x ≤ 1`, and changes
//! nothing further out. Undoing the step gives back what exercise within it is worth.

use std::ops::Range;

use crate::Level;
use crate::engine::Cells;
use crate::model::ByTime;
use crate::pricing::payoff::{Linear, larger};
use crate::pricing::tree::{PiecewiseTree, Stencil, WIDTH};

/// Holding and exercising differ only by rounding if they are this close.
const INDIFFERENT: f64 = 1e-13;
/// What rounding can leave in the discounted growth of one step.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// What an option is worth over its exercise value, and the slope of that in `held`.
///
/// `held` is what holding it for one step is worth over its exercise value. `loss` is what the
/// exercise value is expected to lose in the step, which goes each way with chance `p`.
#[inline(always)]
pub(crate) fn time_value(held: f64, loss: f64, p: f64) -> (f64, f64) {
    let loss = larger(loss, 0.0);
    if held >= 0.0 && 2.0 * p * held >= loss {
        return (held, 1.0);
    }
    if held <= -loss / 2.0 || p == 0.0 {
        return (larger(held, 0.0), 0.0);
    }
    let a = loss / (2.0 * p);
    let root = (p + (1.0 - p) * held / a).sqrt();
    let x = (root - p) / (1.0 - p);
    (a * x * x, x / root)
}

/// The right to take a payment that is linear in the price.
pub(crate) struct EarlyExercise<'a> {
    tree: &'a PiecewiseTree,
    /// The price of each level over that of level 0.
    ratios: Cells,
    /// The shares that the underlying and money each lose by coming a step later.
    losses: ByTime<[f64; 2]>,
}

impl<'a> EarlyExercise<'a> {
    pub fn new(tree: &'a PiecewiseTree, levels: Range<Level>) -> Self {
        let ratios = Cells::new(levels, |level| (f64::from(level) * tree.spacing).exp());
        // With no dividend the underlying loses nothing, and rounding must not invite exercise.
        let lost = |kept: f64| if (1.0 - kept).abs() < ROUNDING { 0.0 } else { 1.0 - kept };
        let losses = (tree.steps())
            .map(|step| [step.discount * step.growth(tree.spacing), step.discount].map(lost));
        Self { tree, ratios, losses }
    }

    /// What exercise pays at each level at `date`, which may be negative.
    #[inline(always)]
    pub fn paid(&self, date: usize, payment: Linear) -> impl Fn(Level) -> f64 + Copy {
        let centre = self.tree.log_price(date, 0).exp();
        move |level| payment.of(centre * self.ratios[level])
    }

    /// Lets the holder exercise at `date` and, in the limit, until the next date.
    #[inline(always)]
    pub fn at_any_time(
        &self,
        date: usize,
        payment: Linear,
        levels: Range<Level>,
        values: &mut Cells,
    ) {
        let per_ratio = payment.per_price * self.tree.log_price(date, 0).exp();
        let pairs = values[levels.clone()].iter_mut().zip(&self.ratios[levels]);
        if !self.tree.for_limit {
            return pairs
                .for_each(|(it, ratio)| *it = larger(*it, per_ratio * ratio + payment.fixed));
        }
        let chances = self.tree.steps().get(date).chances;
        let (p, [of_price, of_money]) = ((chances.up + chances.down) / 2.0, *self.losses.get(date));
        for (value, ratio) in pairs {
            let paid = per_ratio * ratio + payment.fixed;
            let loss = of_price * per_ratio * ratio + of_money * payment.fixed;
            // Elsewhere exercise never pays, and a mended kink may leave values under the payoff.
            if paid > 0.0 && loss > 0.0 {
                *value = paid + time_value(*value - paid, loss, p).0;
            }
        }
    }

    /// Lets the holder exercise at `date` only. In the limit, the kink that this leaves is mended.
    #[inline(always)]
    pub fn once(&self, date: usize, payment: Linear, levels: Range<Level>, values: &mut Cells) {
        let paid = self.paid(date, payment);
        let gains = Cells::new(levels.clone(), |level| paid(level) - values[level]);
        let pairs = values[levels.clone()].iter_mut().zip(&gains[levels.clone()]);
        pairs.for_each(|(value, &gain)| *value += larger(gain, 0.0));
        if !self.tree.for_limit {
            return;
        }
        for level in levels.start + WIDTH as Level / 2..levels.end - WIDTH as Level / 2 - 1 {
            let (gain, next) = (gains[level], gains[level + 1]);
            if (gain > 0.0) == (next > 0.0) || (next - gain).abs() < INDIFFERENT {
                continue;
            }
            // The chord method, kept strictly between the two levels.
            let mut share = 0.0;
            for _ in 0..3 {
                let here = Stencil::reading(f64::from(level) + share, Level::MAX);
                share = (share - here.apply(|x| gains[x]) / (next - gain)).clamp(1e-6, 1.0);
            }
            for (x, weight) in Stencil::cut(f64::from(level) + share).iter() {
                values[x] += (next - gain).signum() * weight * gains[x];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_undone() {
        let limit = |x: f64| 0.01 * x.max(0.0).powi(2);
        for p in [1.0 / 6.0, 0.05] {
            for x in [-1.2, -0.1, 0.0, 0.2, 0.6, 0.98, 1.05, 3.0] {
                let loss = 0.02 * p;
                let held =
                    p * (limit(x - 1.0) + limit(x + 1.0)) + (1.0 - 2.0 * p) * limit(x) - loss;
                let (value, slope) = time_value(held, loss, p);
                assert!((value - limit(x)).abs() < 1e-15);
                let nudged = time_value(held + 1e-11, loss, p).0;
                assert!(((nudged - value) / 1e-11 - slope).abs() < 1e-5);
            }
        }
    }
}
