//! Sure bounds on a deep tree.
//!
//! Let `Z` be the sum of the prices to come, in units of the current one. The curve
//! `c(t) = E max(Z - t, 0)` is convex, and is the same at every level. A step back makes it
//! `Σ chance · uˢ · c(t / uˢ)` over the steps `s`, and a fixing makes it `c(t - 1)`. On a grid
//! that is geometric, with a whole number of points to a level, a step needs no interpolation.
//! So only fixings widen the bounds.

use super::bounds::{Bounds, Cost, Knot, narrow};
use super::{CallOnSum, Fixings};
use crate::pricing::{Payoff, Tree};
use crate::walk::Chances;
use crate::{Cpu, Interrupted, Poll};

/// Points closer than this in log would be blurred by rounding.
const LEAST_SPACING: f64 = 1e-13;
/// The part of the width that may be spent on cutting off the curve's tails.
const TAIL_SHARE: f64 = 0.02;

/// Bounds on the price of `payoff` on the arithmetic average at expiry, on [`Tree::standard`].
/// They are at most `width` apart, unless that would take over about 20 seconds or 400 MB.
pub fn bracket(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    width: f64,
    poll: Poll<'_>,
) -> Result<Bounds, Interrupted> {
    let call = CallOnSum::new(tree, payoff, fixings, |date| fixings.weight(date));
    let negligible = TAIL_SHARE * width / (call.unit * call.mean * tree.depth as f64);
    let negligible = negligible.max(4.0 * f64::EPSILON);
    narrow(width, 4.0, tree.spacing / LEAST_SPACING, |fineness, cost: &mut Cost| {
        let mut curve = Curve::at_expiry(tree, fineness.ceil() as usize);
        for date in (0..tree.depth).rev() {
            poll()?;
            Cpu::best().run(
                #[inline(always)]
                || curve.step_back(tree),
            );
            cost.count(curve.knots.len(), 1);
            curve.trim(negligible);
            if date > 0 && fixings.has(date) {
                curve.fix();
            }
        }
        let strike = call.strike - fixings.weight(0);
        let knot = curve.read(strike, &mut 0);
        Ok(Bounds { lower: call.price(knot.lower(strike)), upper: call.price(knot.upper) })
    })
}

/// Bounds on `c`, with a knot at each `t = anchor · powers[i]`.
struct Curve {
    knots: Vec<Knot>,
    anchor: f64,
    /// The mean of `Z`. Outside the knots, `c(t)` is at most `slack` over `max(mean - t, 0)`.
    mean: f64,
    slack: f64,
    /// The knots to a level, and the log from each to the next.
    fineness: usize,
    spacing: f64,
    powers: Vec<f64>,
    spare: Vec<Knot>,
}

impl Curve {
    /// The curve of `Z = 1`.
    fn at_expiry(tree: &Tree, fineness: usize) -> Self {
        let (knots, spacing) = (vec![Knot::default()], tree.spacing / fineness as f64);
        let (powers, spare) = (vec![1.0], Vec::new());
        Self { knots, anchor: 1.0, mean: 1.0, slack: 0.0, fineness, spacing, powers, spare }
    }

    #[inline(always)]
    fn point(&self, index: usize) -> f64 {
        self.anchor * self.powers[index]
    }

    #[inline(always)]
    fn outside(&self, t: f64) -> Knot {
        let (base, slope) = if t < self.mean { (self.mean, -1.0) } else { (0.0, 0.0) };
        Knot { upper: base + slope * t + self.slack, base, slope }
    }

    /// The knot at any `t`. `index` is at most that of the knot before `t`, and is moved there.
    #[inline(always)]
    fn read(&self, t: f64, index: &mut usize) -> Knot {
        let last = self.knots.len() - 1;
        if t <= self.anchor || t >= self.point(last) {
            return self.outside(t);
        }
        while self.point(*index + 1) < t {
            *index += 1;
        }
        let (left, right) = (self.point(*index), self.point(*index + 1));
        self.knots[*index].toward(&self.knots[*index + 1], (t - left) / (right - left), t)
    }

    /// Multiplies `Z` by the growth of the price in one step.
    #[inline(always)]
    fn step_back(&mut self, tree: &Tree) {
        let (level, count) = (self.fineness, self.knots.len());
        let known = self.powers.len()..count + 4 * level + 2;
        self.powers.extend(known.map(|index| (index as f64 * self.spacing).exp()));

        // Two more levels on each side, of which the step leaves one.
        let mut padded = std::mem::take(&mut self.spare);
        let under = (1..=2 * level).rev().map(|index| self.anchor / self.powers[index]);
        padded.clear();
        padded.extend(under.map(|t| self.outside(t)));
        padded.extend_from_slice(&self.knots);
        padded.extend((count..count + 2 * level).map(|index| self.outside(self.point(index))));

        let Chances { up, stay, down } = tree.chances();
        let [fall, flat, rise] = tree.share_weights(0);
        let onward = padded.iter().zip(&padded[level..]).zip(&padded[2 * level..]);
        self.knots.clear();
        self.knots.extend(onward.map(|((risen, stayed), fallen)| Knot {
            upper: rise * risen.upper + flat * stayed.upper + fall * fallen.upper,
            base: rise * risen.base + flat * stayed.base + fall * fallen.base,
            slope: up * risen.slope + stay * stayed.slope + down * fallen.slope,
        }));
        self.spare = padded;
        self.anchor /= self.powers[level];
        self.mean *= fall + flat + rise;
        self.slack *= fall + flat + rise;
    }

    /// Drops the knots at each end that add only `negligible` times the mean to the slack.
    fn trim(&mut self, negligible: f64) {
        self.slack += negligible * self.mean;
        let upper = |index: usize| self.knots[index].upper - self.slack;
        let (mut first, mut last) = (0, self.knots.len() - 1);
        while first < last && upper(last - 1) <= 0.0 {
            last -= 1;
        }
        while first < last && upper(first + 1) <= self.mean - self.point(first + 1) {
            first += 1;
        }
        self.anchor = self.point(first);
        self.knots.truncate(last + 1);
        self.knots.drain(..first);
    }

    /// Adds 1 to `Z`.
    fn fix(&mut self) {
        let anchor = self.anchor + 1.0;
        let end = (self.point(self.knots.len() - 1) + 1.0) / anchor;
        let count = self.powers.partition_point(|&power| power < end) + 1;
        let (mut fixed, mut index) = (std::mem::take(&mut self.spare), 0);
        fixed.clear();
        fixed.extend(self.powers[..count].iter().map(|power| {
            let knot = self.read(anchor * power - 1.0, &mut index);
            Knot { base: knot.base - knot.slope, ..knot }
        }));
        self.spare = std::mem::replace(&mut self.knots, fixed);
        (self.anchor, self.mean) = (anchor, self.mean + 1.0);
    }
}
