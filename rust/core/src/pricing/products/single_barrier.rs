//! A European knock-out with one barrier and equally spaced fixings.

use std::num::NonZeroUsize;
use std::ops::Range;

use crate::engine::{Cells, Engine};
use crate::pricing::events::{Watch, fill_outside};
use crate::pricing::rollback::Rollback;
use crate::pricing::tree::Reading;
use crate::pricing::{BarrierOption, Payoff, PiecewiseTree, Side, Tree};
use crate::{Interrupted, Level, Poll};

/// No tree gets this many levels from its start.
const FAR: f64 = 1e8;
const BEYOND: Level = 1 << 30;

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

/// The price of `payoff` at expiry unless `barrier` is hit.
///
/// A [`Tree::level`] is shifted to put a level on the barrier. [`BarrierOption::knock_out`] has the
/// same limit, and on such a tree is smooth in the spot, which suits Greeks.
///
/// # Errors
/// If `poll` fails.
pub fn knock_out(
    tree: &Tree,
    payoff: Payoff,
    barrier: Barrier,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let Barrier { price, side, every, if_hit, if_missed } = barrier;
    let prices = if side == Side::Up { 0.0..price } else { price..f64::INFINITY };
    let dates = |every: NonZeroUsize| (every.get()..tree.depth).step_by(every.get()).collect();
    let watch = every.map(dates).map_or(Watch::Always, Watch::On);
    let option = BarrierOption::new(payoff, prices, watch).with_rebates(if_hit, if_missed);
    let tree = PiecewiseTree::from(tree);
    if !tree.for_limit || option.is_hit_at_start(&tree) {
        return option.knock_out(&tree, poll);
    }
    on_shifted_tree(&option, &option.corridor.align(&tree), side, poll)
}

/// The price on a `tree` that has a level on the barrier.
fn on_shifted_tree(
    option: &BarrierOption,
    tree: &PiecewiseTree,
    side: Side,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let BarrierOption { payoff, if_hit, if_missed, ref watch, .. } = *option;
    let log_barrier = if side == Side::Up { option.corridor.upper } else { option.corridor.lower };
    let wall = tree.position(0, log_barrier).round().clamp(-FAR, FAR) as Level;
    let (floor, ceiling) = if side == Side::Up { (-BEYOND, wall) } else { (wall, BEYOND) };
    let (inside, is_continuous) = (floor + 1..ceiling, *watch == Watch::Always);
    let read_from = if is_continuous { (floor, ceiling) } else { (-BEYOND, BEYOND) };
    let reading = Reading::nearest(tree.position(0, 0.0), read_from.0, read_from.1);
    let mut rollback = Rollback::around(tree, &reading);
    if is_continuous {
        rollback.active.bounds = inside.clone();
    }
    let all = rollback.active.hull(tree.depth);

    // A fixing cuts an integral at the barrier, so the trapezoid rule gives its level half to each side.
    let fix = |levels: Range<Level>, values: &mut Cells| {
        let shared = (!is_continuous && levels.contains(&wall)).then(|| values[wall]);
        fill_outside(inside.clone(), levels, values, |_| if_hit);
        shared.into_iter().for_each(|alive| values[wall] = (alive + if_hit) / 2.0);
    };
    let paid = rollback.cells(|level| payoff.of(tree.log_price(tree.depth, level).exp()));
    let corrected = payoff.at_expiry(tree, all.clone(), (floor, ceiling));
    let mut values = rollback.cells(|level| paid[level] + if_missed);
    fix(all.clone(), &mut values);
    all.clone().for_each(|level| values[level] += corrected[level] - paid[level]);
    if is_continuous {
        fix(all, &mut values);
    }
    let at_fixings = |date, levels, values: &mut Cells| {
        if !is_continuous && watch.has(date) {
            fix(levels, values);
        }
    };
    let values = rollback.run(&values, at_fixings, &mut Engine::new(poll))?;
    Ok(reading.apply(|level| values[level]))
}
