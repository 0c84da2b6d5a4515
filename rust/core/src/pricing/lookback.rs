//! The expected maximum or minimum, of which every lookback option is made.
//!
//! In units of the current price, it depends only on the level of that price counted from the
//! extremum so far (Cheuk and Vorst). That level is a walk which each fixing cuts back to 0.

use std::num::NonZeroUsize;
use std::ops::Range;

use super::rollback::{Cone, FAR};
use super::row::Row;
use super::stencil::{Stencil, WIDTH};
use super::{Side, Tree};
use crate::{Interrupted, Poll};

/// The price of being paid at expiry the extremum toward `side` of `record` and all fixings, on
/// a tree that does not glide. `record` must be positive, and at or past the spot.
///
/// `every` is the number of steps from one fixing to the next; `None` watches all the time.
pub fn extremum(
    tree: &Tree,
    side: Side,
    record: f64,
    every: Option<NonZeroUsize>,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let tree = &tree.facing(side);
    // Levels are counted from near the spot, and `wall` is the level of the record.
    let distance = (record.ln() / tree.spacing).clamp(0.0, FAR);
    let wall = distance.ceil() as i64;
    let spot = wall as f64 - distance;

    let reflects = tree.for_limit && every.is_none();
    let reading = Stencil::reading(spot, if reflects { wall } else { i64::MAX });
    let every = every.map_or(1, NonZeroUsize::get);
    let mut cone = Cone::around(tree, &reading);
    // The cuts can hold the walk back from its drift, but never push it on.
    cone.slopes.0 = cone.slopes.0.min(0.0);
    cone.ceiling = wall + (every.min(tree.depth) + WIDTH) as i64;

    let fix = |levels: Range<i64>, row: &mut Row| {
        if wall + 1 < levels.end {
            // The limit has no slope at the wall. A mirror says so to second order, and a cut
            // only to first.
            let value = row[wall - i64::from(reflects)];
            row[wall + 1..levels.end].fill(value);
        }
    };
    let mut row = cone.row(|level| record * tree.log_price(0, spot - level as f64).exp());
    fix(row.levels(), &mut row);

    let at_fixings = |date: usize, levels, row: &mut Row| {
        if date > 0 && date.is_multiple_of(every) {
            fix(levels, row);
        }
    };
    let weights = tree.share_weights(0).map(|weight| weight * tree.step(0).discount);
    let row = cone.roll_back(row, weights, at_fixings, poll)?;
    if tree.for_limit {
        return Ok(reading.apply(|level| row[level]));
    }
    // On the tree itself no price lies between two levels, so the value is linear in the record.
    let share = (-spot * tree.spacing).exp_m1() / (-tree.spacing).exp_m1();
    Ok(row[0] + share * (row[1] - row[0]))
}
