//! The greatest fall from an earlier high.

use super::free::Free;
use super::layers::{High, Records, first_that_holds, least};
use super::{Change, Distribution, Error, cost, distribution, maximum};
use crate::engine::{Engine, Statistic};
use crate::model::{Edge, Model};
use crate::{Interrupted, Level};

/// The greatest fall from an earlier high, the start included.
#[derive(Clone, Copy, Debug)]
pub struct Drawdown;

impl Statistic for Drawdown {
    /// The highest level so far.
    type Memory = Level;
    type Change = Change;

    fn start(&self, level: Level) -> (Level, Change) {
        (level, Change::plus(0))
    }

    fn step(&self, _: usize, high: Level, edge: Edge) -> (Level, Change) {
        (high.max(edge.to), Change::at_least((high - edge.to).into()))
    }
}

/// The distribution of the [`Drawdown`].
///
/// # Errors
/// As [`distribution`].
pub fn drawdown(
    model: &Model,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    let (walk, depth) = ((model, end), model.depth());
    if let (Some(free), None) = (Free::of(model), end) {
        return maximum(&free.mirrored().height(depth)?, None, engine);
    }
    let Some(records) = Records::new(model, High::LiftsLow) else {
        let falls = |time| time as f64 * f64::from(model.longest_steps().0) + 1.0;
        cost::check_records(walk, falls, engine)?;
        return distribution(model, &Drawdown, end, engine);
    };
    let mut found = records.gaps(end, engine)?;
    found.greatest = greatest_drawdown(walk, engine)?.into();
    let can_stay_within = |most: i32| {
        let left = least(walk, depth, [Level::MIN], engine, |_, layer| {
            layer.update(layer.levels(), |x, [high]| (high <= x + most).then_some([high.max(x)]));
        });
        Ok(left?.is_some())
    };
    found.least = first_that_holds(0..found.least as i32, can_stay_within)?.into();
    Ok(found)
}

/// The greatest drawdown of any path to the end, or of any path.
pub(super) fn greatest_drawdown(
    walk: (&Model, Option<Level>),
    engine: &mut Engine,
) -> Result<Level, Interrupted> {
    let negated = least(walk, walk.0.depth(), [-walk.0.levels().start, 0], engine, |_, layer| {
        layer.update(layer.levels(), |x, [high, fall]| Some([high.min(-x), fall.min(high + x)]));
    })?;
    Ok(negated.map_or(0, |[_, fall]| -fall))
}
