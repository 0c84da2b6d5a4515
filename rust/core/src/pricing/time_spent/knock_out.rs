//! Parisian and step options. A Parisian knock-in is a European option less a knock-out.

use std::ops::Range;

use super::clock::ClockValues;
use super::region::Alignment;
use super::{Dates, Decay, Region};
use crate::engine::{Cells, Engine};
use crate::pricing::payoff::UNBOUNDED;
use crate::pricing::rollback::Rollback;
use crate::pricing::tree::{ActiveLevels, PiecewiseTree};
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Level, Poll};

/// The number of prices that [`knock_out`] returns for a continuous clock.
pub const STARTS: usize = 6;

/// The price of `payoff` at expiry, less what `decay` takes for the `dates` spent in `region`.
///
/// The list has that one price, unless the tree is for the limit and has [`Dates::All`]. The
/// maturity may then fall between steps, so the list goes on with the prices of the option that
/// starts one step later, two steps later and so on, up to [`STARTS`] in all.
///
/// # Errors
/// If `poll` stops the work.
pub fn knock_out(
    tree: &Tree,
    payoff: Payoff,
    region: Region,
    dates: Dates,
    decay: Decay,
    poll: Poll<'_>,
) -> Result<Vec<f64>, Interrupted> {
    let tree = &tree.facing(region.side);
    let alignment = Alignment::new(tree, region, dates, decay);
    let shifted = PiecewiseTree::from(tree).through(-alignment.spot * tree.spacing);
    let (total, gap) = (dates.count(tree), dates.first_and_gap().1);
    let mut active = Rollback::around(&shifted, &alignment.reading).active;
    // The option ends before the walk can get further beyond the barrier than this.
    let longest = decay.last_count().saturating_add(2).saturating_mul(gap).min(tree.depth);
    let entries = 0..active.start.end.max(alignment.shared.end);
    active.bounds.end = ActiveLevels::new(&shifted, entries).hull(longest).end;
    let counts_before = |date| {
        let past = dates.before(date);
        decay.counts(past, total - past)
    };

    let levels = active.hull(tree.depth);
    let (whole, beyond) = split_payoff(&shifted, payoff, region, &alignment, levels.clone());
    let row_of = |count| {
        let (kept, next) = (decay.scale(count), decay.scale(count + 1));
        Cells::new(levels.clone(), |x| kept * (whole[x] - beyond[x]) + next * beyond[x])
    };
    let floor = match decay {
        // Any lower, and the walk cannot be beyond the barrier on two dates in a row.
        Decay::Consecutive(_) => alignment.shared.start - 1 - gap as Level,
        _ => Level::MIN,
    };
    let mut values = ClockValues::new(decay, counts_before(tree.depth), row_of, floor, active);

    let starts = if tree.for_limit && dates == Dates::All { STARTS } else { 1 };
    let mut prices = vec![0.0; starts.min(tree.depth)];
    let model = shifted.model(levels);
    Engine::new(poll).backward(
        model.transitions(),
        0..tree.depth,
        &mut values,
        #[inline(always)]
        |date, values| {
            if dates.has(date) {
                values.observe(&alignment, counts_before(date));
            }
            if date < starts {
                prices[date] = alignment.reading.apply(|level| values.fresh()[level]);
            }
            Ok(())
        },
    )?;
    Ok(prices)
}

/// The payoff at each level, and the part of it that is beyond the barrier.
///
/// For the limit, the kink at the strike and the cut at the barrier each have a correction, and
/// they may be close. So the cut's is applied to the smooth piece of the payoff at the barrier.
fn split_payoff(
    tree: &PiecewiseTree,
    payoff: Payoff,
    region: Region,
    alignment: &Alignment,
    levels: Range<Level>,
) -> (Cells, Cells) {
    let whole = payoff.at_expiry(tree, levels.clone(), UNBOUNDED);
    let pays_at_barrier = payoff.of(region.barrier) > 0.0;
    let kink_is_beyond = (payoff.sign * tree.spacing > 0.0) != pays_at_barrier;
    let beyond = Cells::new(levels, |level| {
        let price = tree.log_price(tree.depth, level).exp();
        let (plain, sharp) = (payoff.of(price), f64::from(level >= alignment.first));
        let piece = f64::from(pays_at_barrier) * payoff.linear().of(price);
        sharp * plain
            + (alignment.share(level) - sharp) * piece
            + f64::from(kink_is_beyond) * (whole[level] - plain)
    });
    (whole, beyond)
}
