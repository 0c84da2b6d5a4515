//! Sure bounds on a deep tree.
//!
//! Let `Z` be the sum of the prices to come, in units of the current one. The curve
//! `c(t) = E max(Z - t, 0)` is convex, and is the same at every level. A step back makes it
//! `Σ chance · uˢ · c(t / uˢ)` over the steps `s`, and a fixing makes it `c(t - 1)`. On a grid
//! that is geometric, with a whole number of points to a level, a step needs no interpolation.
//! So only fixings widen the bounds.

use super::bounds::{Bounds, Cost, narrow};
use super::curve::Curve;
use super::{CallOnSum, Fixings};
use crate::engine::Engine;
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Poll};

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
        Engine::new(poll).backward(
            &tree.steps(),
            0..tree.depth,
            &mut curve,
            #[inline(always)]
            |date, curve| {
                cost.count(curve.len(), 1);
                curve.trim(negligible);
                if date > 0 && fixings.has(date) {
                    curve.fix();
                }
                Ok(())
            },
        )?;
        let strike = call.strike - fixings.weight(0);
        let knot = curve.read(strike, &mut 0);
        Ok(Bounds { lower: call.price(knot.lower(strike)), upper: call.price(knot.upper) })
    })
}
