//! A price for extrapolating to the limit.
//!
//! This is the recursion of [`bracket`](super::bracket()) with one point to a level. Reading
//! between points by a polynomial gives up the bounds, for an error that is a series in the depth.

use std::collections::VecDeque;

use super::{CallOnSum, Fixings};
use crate::pricing::stencil::Stencil;
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Poll};

/// The curve's tails are cut where they are this share of its mean.
const NEGLIGIBLE: f64 = 1e-14;

/// The price of `payoff` on the arithmetic average at expiry, on a tree that glides.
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
    for date in (0..tree.depth).rev() {
        poll()?;
        curve.step_back(tree, date);
        if date > 0 && fixings.has(date) {
            curve.fix(weight(date));
        }
    }
    Ok(call.price(curve.read(call.strike - weight(0))))
}

/// `E max(Z - t, 0)` at each `t = anchor · exp(i · spacing)`. Elsewhere it is `max(mean - t, 0)`.
struct Curve {
    values: VecDeque<f64>,
    anchor: f64,
    mean: f64,
    spacing: f64,
}

impl Curve {
    fn point(&self, index: i64) -> f64 {
        self.anchor * (index as f64 * self.spacing).exp()
    }

    #[inline(always)]
    fn value(&self, index: i64) -> f64 {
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
        Stencil::reading(position, i64::MAX).apply(|index| self.value(index))
    }

    /// Multiplies `Z` by the growth of the price in the step from `date`.
    fn step_back(&mut self, tree: &Tree, date: usize) {
        let [fall, flat, rise] = tree.share_weights(date);
        let (mut risen, mut stayed) = (self.value(-2), self.value(-1));
        self.values.extend([0.0; 2]);
        for value in &mut self.values {
            let fallen = *value;
            *value = rise * risen + flat * stayed + fall * fallen;
            (risen, stayed) = (stayed, fallen);
        }
        self.anchor *= (tree.step(date).glide - self.spacing).exp();
        self.mean *= fall + flat + rise;

        let negligible = NEGLIGIBLE * self.mean;
        while self.values.len() > 1 && self.value(self.values.len() as i64 - 1).abs() < negligible {
            self.values.pop_back();
        }
        // Rounding builds up in the difference from a line, so the cut there is wider.
        let blurred = negligible * (1.0 + (tree.depth - date) as f64 / 16.0);
        while self.values.len() > 1 && (self.values[0] - (self.mean - self.anchor)).abs() < blurred
        {
            self.values.pop_front();
            self.anchor = self.point(1);
        }
    }

    /// Adds `weight` to `Z`.
    fn fix(&mut self, weight: f64) {
        let (anchor, end) = (self.anchor + weight, self.point(self.values.len() as i64) + weight);
        let count = ((end / anchor).ln() / self.spacing).ceil() as usize;
        let points = (0..=count).map(|index| anchor * (index as f64 * self.spacing).exp());
        self.values = points.map(|t| self.read(t - weight)).collect();
        (self.anchor, self.mean) = (anchor, self.mean + weight);
    }
}
