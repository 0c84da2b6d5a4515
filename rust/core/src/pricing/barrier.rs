//! Knock-out options. A knock-in is a European option less a knock-out.

use std::num::NonZeroUsize;
use std::ops::Range;

use super::rollback::{Cone, FAR};
use super::row::Row;
use super::stencil::Stencil;
use super::{Payoff, Side, Tree};
use crate::{Interrupted, Poll};

/// A log price this close to the barrier is on it.
const TOUCH: f64 = 1e-13;

/// A barrier that ends an option.
#[derive(Clone, Copy, Debug)]
pub struct Barrier {
    /// The price at or past which the option ends.
    pub price: f64,
    /// Which way is past it.
    pub side: Side,
    /// The steps from one fixing to the next, the last being at expiry. With `None` the barrier
    /// is watched all the time, from the start.
    pub every: Option<NonZeroUsize>,
    /// What is paid when the barrier is hit.
    pub if_hit: f64,
    /// What is added to the payoff if it is not.
    pub if_missed: f64,
}

/// The price of `payoff` at expiry unless `barrier` is hit, on a tree that does not glide.
///
/// A [`Tree::level`] is shifted to put a level on the barrier, and the spot is read between
/// levels, so it may be as close to the barrier as it likes.
pub fn knock_out(
    tree: &Tree,
    payoff: Payoff,
    barrier: Barrier,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let tree = &tree.facing(barrier.side);
    let distance = (barrier.price.ln() / tree.spacing).clamp(-FAR, FAR);
    let slack = if tree.for_limit { 0.0 } else { TOUCH / tree.spacing.abs() };
    // The first level that is hit.
    let wall = (distance - slack).ceil() as i64;
    let spot = if tree.for_limit { wall as f64 - distance } else { 0.0 };

    let continuous = barrier.every.is_none();
    if continuous && wall <= 0 {
        return Ok(barrier.if_hit);
    }
    let reading = Stencil::reading(spot, if continuous { wall } else { i64::MAX });
    let mut cone = Cone::around(tree, &reading);
    if continuous {
        cone.ceiling = wall - 1;
    }

    let knock = |levels: Range<i64>, row: &mut Row| {
        // Between fixings the value is smooth across the barrier, so a fixing cuts an integral
        // there, and the trapezoid rule gives the level half to each side.
        let shared = tree.for_limit && !continuous && levels.contains(&wall);
        if shared {
            row[wall] = (row[wall] + barrier.if_hit) / 2.0;
        }
        let first = (wall + i64::from(shared)).clamp(levels.start, levels.end);
        row[first..levels.end].fill(barrier.if_hit);
    };
    let price_at = |level: i64| tree.log_price(tree.depth, level as f64 - spot).exp();
    let mut row = cone.row(|level| payoff.of(price_at(level)) + barrier.if_missed);
    knock(row.levels(), &mut row);
    if tree.for_limit {
        row.mend_kink(tree, payoff, spot, wall);
    }
    if continuous {
        knock(row.levels(), &mut row);
    }

    let at_fixings = |date: usize, levels, row: &mut Row| {
        if date > 0 && barrier.every.is_some_and(|every| date % every == 0) {
            knock(levels, row);
        }
    };
    let row = cone.roll_back(row, tree.step(0).weights(), at_fixings, poll)?;
    Ok(if tree.for_limit { reading.apply(|level| row[level]) } else { row[0] })
}
