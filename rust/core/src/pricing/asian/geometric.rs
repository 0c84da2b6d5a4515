//! Geometric averages. The sum of the levels at the fixings is an integer, so these are exact.

use std::ops::Range;

use super::Fixings;
use crate::pricing::payoff::larger;
use crate::pricing::rollback::Cone;
use crate::pricing::row::Row;
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Poll};

/// The price of `payoff` on the geometric average at expiry.
pub fn geometric(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    // Each step moves the sum by the number of fixings after it. Short moves go first, so that
    // the row stays short for longest.
    let mut chances = Row::new(0..1, |_| 1.0);
    let (slopes, mut total, mut squares) = (tree.slopes(), 0.0, 0.0);
    for date in (0..tree.depth).rev() {
        poll()?;
        let moved = (fixings.count(tree.depth) - fixings.count(date)) as f64;
        (total, squares) = (total + moved, squares + moved * moved);
        let reach = tree.reach(squares) + 1.0;
        let (least, most) = (slopes.0 * total - reach, slopes.1 * total + reach);
        let mut next = Row::new(least.max(-total) as i64..most.min(total) as i64 + 1, |_| 0.0);
        for (step, chance) in (-1..).zip(tree.step(date).chances.by_step()) {
            next.add_shifted(&chances, -step * moved as i64, chance);
        }
        chances = next;
    }
    let paid = payoffs(tree, payoff, fixings, tree.depth, chances.levels());
    // Short runs keep the rounding of a long sum small.
    let runs = chances[chances.levels()].chunks(1 << 10).zip(paid[paid.levels()].chunks(1 << 10));
    let dot = |(a, b): (&[f64], &[f64])| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    Ok(tree.discount() * runs.map(dot).sum::<f64>())
}

/// The price of `payoff` on the geometric average so far, taken at any step once a price is fixed.
pub fn american_geometric(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let cone = Cone::new(tree);
    let (mut later, mut later_levels): (Vec<Row>, _) = (Vec::new(), 0..0);
    for date in (0..=tree.depth).rev() {
        let (levels, sums) = (cone.levels(date), likely_sums(tree, fixings, date));
        let all = sums(levels.start).start..sums(levels.end - 1).end;
        let paid = payoffs(tree, payoff, fixings, date, all);
        let mut rows = Vec::new();
        for level in levels.clone() {
            poll()?;
            let mut row = Row::new(sums(level), |_| 0.0);
            for (next, weight) in (level - 1..).zip(tree.step(date).weights()) {
                if later_levels.contains(&next) {
                    let added = next * i64::from(fixings.has(date + 1));
                    row.add_shifted(&later[(next - later_levels.start) as usize], added, weight);
                }
            }
            for (value, &paid) in row[sums(level)].iter_mut().zip(&paid[sums(level)]) {
                *value = larger(*value, paid);
            }
            rows.push(row);
        }
        (later, later_levels) = (rows, levels);
    }
    Ok(later[0][0])
}

/// The sums that matter at `date`, as a function of the level.
///
/// A sum is the steps, each times the number of fixings after it. Taking away the level times
/// the mean of those numbers leaves a sum with no drift and the least spread.
fn likely_sums(tree: &Tree, fixings: Fixings, date: usize) -> impl Fn(i64) -> Range<i64> {
    let after = (0..date).map(|step| (fixings.count(date) - fixings.count(step)) as f64);
    let mean = after.clone().sum::<f64>() / date.max(1) as f64;
    let reach = tree.reach(after.clone().map(|count| (count - mean).powi(2)).sum());
    let reach = reach.min(after.map(|count| (count - mean).abs()).sum());
    move |level| {
        let middle = mean * level as f64;
        (middle - reach).floor() as i64..(middle + reach).ceil() as i64 + 1
    }
}

/// What exercise at `date` pays for each of `sums`: nothing before the first fixing.
fn payoffs(tree: &Tree, payoff: Payoff, fixings: Fixings, date: usize, sums: Range<i64>) -> Row {
    let fixed = (0..=date).filter(|&date| fixings.has(date));
    let at_zero = fixings.past_sum + fixed.map(|date| tree.log_price(date, 0.0)).sum::<f64>();
    match fixings.count(date) as f64 {
        0.0 => Row::new(sums, |_| 0.0),
        count => {
            Row::new(sums, |sum| payoff.of(((at_zero + sum as f64 * tree.spacing) / count).exp()))
        }
    }
}
