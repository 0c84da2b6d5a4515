//! Options on a quantile of the observed prices.
//!
//! Of the `n + 1` levels of a walk, that of rank `r` is distributed as the maximum of `r` steps
//! plus the independent minimum of `n - r` steps (Wendel, 1960). In turn, a maximum is distributed
//! as the end of the walk that each date cuts back to 0 or more (Lindley, 1952).

use super::Dates;
use super::dates::walk;
use crate::engine::{Cells, Engine, Mass};
use crate::pricing::payoff::UNBOUNDED;
use crate::pricing::{Payoff, Side, Tree};
use crate::{Interrupted, Level, Poll};

/// The price of `payoff`, at expiry, on the observed price of `rank`. The lowest has rank 0, and
/// a rank past the highest stands for the highest.
///
/// # Errors
/// If `poll` stops the work.
pub fn quantile(
    tree: &Tree,
    payoff: Payoff,
    dates: Dates,
    rank: usize,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let ((first, gap), engine) = (dates.first_and_gap(), &mut Engine::new(poll));
    let highest = dates.count(tree).saturating_sub(1);
    let rank = rank.min(highest);
    let opening = last_level(tree, first, None, engine)?;
    let rise = last_level(tree, rank * gap, Some(gap), engine)?;
    let fall = last_level(&tree.facing(Side::Down), (highest - rank) * gap, Some(gap), engine)?;
    let chances = add(&add(&opening, &rise, 1), &fall, -1);

    let paid = payoff.at_expiry(&tree.into(), chances.levels(), UNBOUNDED);
    Ok(tree.discount() * chances.levels().map(|level| chances[level] * paid[level]).sum::<f64>())
}

/// The distribution of the level after `steps`, if it is cut back to 0 after each `cut_every`.
fn last_level(
    tree: &Tree,
    steps: usize,
    cut_every: Option<usize>,
    engine: &mut Engine,
) -> Result<Cells, Interrupted> {
    let model = walk(tree);
    let mut mass = Mass::new(&model);
    engine.forward(model.transitions(), 0..steps, &mut mass, |date, mass| {
        if cut_every.is_some_and(|gap| date.is_multiple_of(gap)) {
            let negative = (mass.alive().start..mass.alive().end.min(0)).len();
            let cut = mass.alive_mut()[..negative].iter_mut().map(std::mem::take).sum();
            mass.add(0, cut);
        }
        Ok(())
    })?;
    Ok(Cells::new(mass.alive(), |level| mass[level]))
}

/// The distribution of `a + sign · b`, for independent levels.
fn add(a: &Cells, b: &Cells, sign: Level) -> Cells {
    let (levels, ends) = (a.levels(), [b.levels().start, b.levels().end - 1].map(|x| sign * x));
    let all = levels.start + ends[0].min(ends[1])..levels.end + ends[0].max(ends[1]);
    let mut sums = Cells::new(all, |_| 0.0);
    for level in b.levels().filter(|&level| b[level] > 0.0) {
        let moved = &mut sums[levels.start + sign * level..levels.end + sign * level];
        moved
            .iter_mut()
            .zip(&a[levels.clone()])
            .for_each(|(sum, chance)| *sum += b[level] * chance);
    }
    sums
}
