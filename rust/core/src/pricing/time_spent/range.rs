//! Range accruals.

use std::ops::RangeInclusive;

use super::dates::walk;
use super::{Dates, Region};
use crate::engine::{Engine, Mass};
use crate::pricing::{Side, Tree};
use crate::{Interrupted, Poll};

/// The mean share of the `dates` on which the price is in `range`, on [`Tree::standard`].
///
/// # Errors
/// If `poll` stops the work.
pub fn share_in_range(
    tree: &Tree,
    range: RangeInclusive<f64>,
    dates: Dates,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let lowest = Region::new(*range.start(), Side::Up).first_level(tree);
    let highest = -Region::new(*range.end(), Side::Down).first_level(&tree.facing(Side::Down));
    let inside = |date, mass: &Mass| {
        let levels = lowest.max(mass.alive().start)..(highest + 1).min(mass.alive().end);
        if dates.has(date) && !levels.is_empty() { mass[levels].iter().sum() } else { 0.0 }
    };
    let model = walk(tree);
    let mut mass = Mass::new(&model);
    let mut visits = inside(0, &mass);
    Engine::new(poll).forward(model.transitions(), 0..tree.depth, &mut mass, |date, mass| {
        visits += inside(date, mass);
        Ok(())
    })?;
    Ok(visits / dates.count(tree) as f64)
}
