//! Sure bounds with an arithmetic average.
//!
//! The value is convex and piecewise linear in `z`, the sum so far over the price. A step back
//! triples its kinks. Merging neighbouring kinks at their centre of mass lowers it, by at most a
//! quarter of their bend times their spread, and those losses add up to the width of the bounds.

use super::{Floating, weights};
use crate::engine::{Backward, Engine, Step};
use crate::pricing::Tree;
use crate::pricing::asian::Bounds;
use crate::pricing::tree::StepLaw;
use crate::{Interrupted, Poll};

/// So few kinks cost nothing to keep, and leave the price exact.
const FEW_KINKS: usize = 1 << 13;
/// The kinks of all dates together, which take about ten seconds; and those of one date.
const MOST_WORK: usize = 1 << 28;
const MOST_KINKS: usize = 1 << 21;

/// Bounds on the price of `option` on [`Tree::standard`]. They are at most `width` apart, unless
/// that would take over about 20 seconds.
///
/// # Errors
/// If `poll` stops the work.
pub fn arithmetic(
    tree: &Tree,
    option: Floating,
    width: f64,
    poll: Poll<'_>,
) -> Result<Bounds, Interrupted> {
    let fixings = option.fixings;
    let most_kinks = (MOST_WORK / tree.depth.max(1)).min(MOST_KINKS);
    let growth: f64 = weights(tree.step(0), tree.spacing).iter().sum();
    let settle = |date: usize, curve: &mut Curve| {
        if date == tree.depth || option.may_exercise_early(date) {
            curve.allow(option.sign, -option.sign / fixings.count(date) as f64);
        }
        if curve.kinks.len() > FEW_KINKS {
            // An even part of the width that is left. A loss grows on its way to the start.
            let even = (width / growth.max(1.0).powf(date as f64) - curve.loss) / (date + 1) as f64;
            let mut loss = even.max(f64::EPSILON);
            curve.merge(loss);
            while curve.kinks.len() > most_kinks {
                loss *= 4.0;
                curve.merge(loss);
            }
        }
        if fixings.has(date) {
            curve.fix();
        }
        Ok(())
    };
    let mut curve = Curve { spacing: tree.spacing, ..Curve::default() };
    settle(tree.depth, &mut curve)?;
    Engine::new(poll).backward(&tree.steps(), 0..tree.depth, &mut curve, settle)?;
    let lower = curve.at(fixings.past_sum);
    Ok(Bounds { lower, upper: lower + curve.loss })
}

/// The slope grows by `bend` at `z`.
#[derive(Clone, Copy)]
struct Kink {
    z: f64,
    bend: f64,
}

/// A convex function of `z ≥ 0`, which is under the value by `loss` at most.
#[derive(Default)]
struct Curve {
    /// The value and the slope at 0.
    base: f64,
    slope: f64,
    /// Ascending.
    kinks: Vec<Kink>,
    loss: f64,
    spacing: f64,
}

impl Backward<StepLaw> for Curve {
    type Error = Interrupted;

    fn backward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let (weights, plain) = (weights(step.stage, self.spacing), step.stage.weights());
        let mut kinks = Vec::with_capacity(3 * self.kinks.len());
        for (jump, weight) in [-1.0, 0.0, 1.0].into_iter().zip(plain).filter(|x| x.1 > 0.0) {
            let factor = (jump * self.spacing).exp();
            kinks
                .extend(self.kinks.iter().map(|k| Kink { z: k.z * factor, bend: k.bend * weight }));
        }
        // This sort finds the three sorted runs, and merges them.
        kinks.sort_by(|a, b| a.z.total_cmp(&b.z));
        self.kinks = kinks;
        let growth: f64 = weights.iter().sum();
        self.base *= growth;
        self.slope *= step.stage.discount;
        self.loss *= growth.max(1.0);
        engine.worked(32 * self.kinks.len())
    }
}

impl Curve {
    fn at(&self, z: f64) -> f64 {
        let bent: f64 = self.kinks.iter().map(|kink| kink.bend * (z - kink.z).max(0.0)).sum();
        self.base + self.slope * z + bent
    }

    /// Goes to just before a fixing, which adds 1 to `z`.
    fn fix(&mut self) {
        self.base = self.at(1.0);
        let passed = self.kinks.partition_point(|kink| kink.z <= 1.0);
        self.slope += self.kinks.drain(..passed).map(|kink| kink.bend).sum::<f64>();
        self.kinks.iter_mut().for_each(|kink| kink.z -= 1.0);
    }

    /// Takes the greater of this and the line `base + slope · z`.
    fn allow(&mut self, base: f64, slope: f64) {
        // How far this is over the line at `z`, and how fast that grows.
        let (mut z, mut over, mut rise) = (0.0, self.base - base, self.slope - slope);
        if over < 0.0 {
            (self.base, self.slope) = (base, slope);
        }
        let mut kinks = Vec::with_capacity(self.kinks.len() + 2);
        for &kink in &self.kinks {
            let next = over + rise * (kink.z - z);
            if (next < 0.0) != (over < 0.0) {
                kinks.push(Kink { z: (z - over / rise).min(kink.z), bend: rise.abs() });
            }
            if next >= 0.0 {
                kinks.push(kink);
            }
            (z, over, rise) = (kink.z, next, rise + kink.bend);
        }
        if rise != 0.0 && (rise < 0.0) != (over < 0.0) {
            kinks.push(Kink { z: z - over / rise, bend: rise.abs() });
        }
        self.kinks = kinks;
    }

    /// Merges runs of kinks, and so lowers the curve by `loss` at most.
    fn merge(&mut self, loss: f64) {
        let (mut kept, mut next) = (0, 0);
        while let Some(&first) = self.kinks.get(next) {
            let (mut bend, mut moment) = (0.0, 0.0);
            while let Some(kink) = self.kinks.get(next) {
                if (bend + kink.bend) * (kink.z - first.z) > 4.0 * loss {
                    break;
                }
                bend += kink.bend;
                moment += kink.bend * (kink.z - first.z);
                next += 1;
            }
            if bend > 0.0 {
                self.kinks[kept] = Kink { z: first.z + moment / bend, bend };
                kept += 1;
            }
        }
        self.kinks.truncate(kept);
        self.loss += loss;
    }
}
