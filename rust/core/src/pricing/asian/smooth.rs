//! A price for extrapolating to the limit.
//!
//! This is the recursion of [`bracket`](super::bracket()) with one point to a level. Reading
//! between points by a polynomial gives up the bounds, for an error that is a series in the depth.

use std::collections::VecDeque;

use super::{CallOnSum, Fixings};
use crate::engine::{Backward, Engine, Step};
use crate::pricing::tree::{Stencil, StepLaw};
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Level, Poll};

/// The curve's tails are cut where they are this share of its mean.
const NEGLIGIBLE: f64 = 1e-14;

/// The price of `payoff` on the arithmetic average at expiry, on a forward-centred tree.
///
/// With `continuous`, the first and the last fixing count half, as in the trapezoid rule.
pub fn smooth(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    continuous: bool,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let weight = |date| {
        let halved = continuous && (date == fixings.first || date == tree.depth);
        fixings.weight(date) * if halved { 0.5 } else { 1.0 }
    };
    let call = CallOnSum::new(tree, payoff, fixings, weight);
    let (mean, spacing) = (weight(tree.depth), tree.spacing);
    // The one point is on the kink, and has the Euler-Maclaurin correction for it.
    let values = VecDeque::from([mean * spacing / 12.0]);
    let mut curve = Curve { values, anchor: mean, mean, spacing };
    Engine::new(poll).backward(&tree.steps(), 0..tree.depth, &mut curve, |date, curve| {
        curve.trim(tree.depth - date);
        if date > 0 && fixings.has(date) {
            curve.fix(weight(date));
        }
        Ok(())
    })?;
    Ok(call.price(curve.read(call.strike - weight(0))))
}

/// `E max(Z - t, 0)` at each `t = anchor · exp(i · spacing)`. Elsewhere it is `max(mean - t, 0)`.
struct Curve {
    values: VecDeque<f64>,
    anchor: f64,
    mean: f64,
    spacing: f64,
}

impl Backward<StepLaw> for Curve {
    type Error = Interrupted;

    /// Multiplies `Z` by the growth of the price in the step.
    fn backward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let [fall, flat, rise] = step.stage.share_weights(self.spacing);
        let (mut risen, mut stayed) = (self.value(-2), self.value(-1));
        self.values.extend([0.0; 2]);
        for value in &mut self.values {
            let fallen = *value;
            *value = rise * risen + flat * stayed + fall * fallen;
            (risen, stayed) = (stayed, fallen);
        }
        self.anchor *= (step.stage.shift - self.spacing).exp();
        self.mean *= fall + flat + rise;
        engine.worked(32 * self.values.len())
    }
}

impl Curve {
    fn point(&self, index: Level) -> f64 {
        self.anchor * (index as f64 * self.spacing).exp()
    }

    #[inline(always)]
    fn value(&self, index: Level) -> f64 {
        match usize::try_from(index) {
            Ok(index) => self.values.get(index).copied().unwrap_or(0.0),
            Err(_) => self.mean - self.point(index),
        }
    }

    fn read(&self, t: f64) -> f64 {
        let position = (t / self.anchor).ln() / self.spacing;
        if !(-4.0..self.values.len() as f64 + 4.0).contains(&position) {
            return (self.mean - t).max(0.0);
        }
        Stencil::reading(position, Level::MAX).apply(|index| self.value(index))
    }

    /// Cuts off the tails, after so many `steps`.
    fn trim(&mut self, steps: usize) {
        let negligible = NEGLIGIBLE * self.mean;
        while self.values.len() > 1 && self.value(self.values.len() as Level - 1).abs() < negligible
        {
            self.values.pop_back();
        }
        // Rounding builds up in the difference from a line, so the cut there is wider.
        let blurred = negligible * (1.0 + steps as f64 / 16.0);
        while self.values.len() > 1 && (self.values[0] - (self.mean - self.anchor)).abs() < blurred
        {
            self.values.pop_front();
            self.anchor = self.point(1);
        }
    }

    /// Adds `weight` to `Z`.
    fn fix(&mut self, weight: f64) {
        let (anchor, end) = (self.anchor + weight, self.point(self.values.len() as Level) + weight);
        let count = ((end / anchor).ln() / self.spacing).ceil() as usize;
        let points = (0..=count).map(|index| anchor * (index as f64 * self.spacing).exp());
        self.values = points.map(|t| self.read(t - weight)).collect();
        (self.anchor, self.mean) = (anchor, self.mean + weight);
    }
}
