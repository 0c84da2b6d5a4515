//! The highest level of a path.

use super::free::Free;
use super::layers::{High, Records, least};
use super::{Change, Distribution, Error, distribution};
use crate::engine::{Engine, Layer, Statistic};
use crate::model::{Edge, Model};
use crate::{Interrupted, Level};

/// The highest level, the start included.
#[derive(Clone, Copy, Debug)]
pub struct Maximum;

impl Statistic for Maximum {
    type Memory = ();
    type Change = Change;

    fn start(&self, level: Level) -> ((), Change) {
        ((), Change::plus(level.into()))
    }

    fn step(&self, _: usize, (): (), edge: Edge) -> ((), Change) {
        ((), Change::at_least(edge.to.into()))
    }
}

/// The distribution of the [`Maximum`]. For the minimum, pass the mirrored model.
///
/// # Errors
/// As [`distribution`].
pub fn maximum(
    model: &Model,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    let depth = model.depth();
    if let (Some(free), None) = (Free::of(model), end) {
        return free.ranked(depth, engine);
    }
    // The records keep a low, and the lows of the mirrored walk are the highs of this one.
    let mirrored = model.mirrored();
    let Some(records) = Records::new(&mirrored, High::Ignored) else {
        return distribution(model, &Maximum, end, engine);
    };
    let gaps = records.gaps(end.map(Level::saturating_neg), engine)?;
    let floor = model.levels().start;
    let extremes = least((model, end), depth, [floor, -floor], engine, |_, layer| {
        layer.update(layer.levels(), |x, [high, negated]| Some([high.max(x), negated.min(-x)]));
    })?;
    let [least, negated] = extremes.ok_or(Error::ImpossibleEnd)?;
    let highs = gaps.values.into_iter().map(|gap| gap + i64::from(floor));
    Ok(Distribution::new(highs.zip(gaps.probabilities), least.into(), (-negated).into()))
}

/// The least [`Maximum`] of any possible path.
///
/// # Errors
/// If the engine is interrupted.
pub fn least_maximum(model: &Model, engine: &mut Engine) -> Result<Level, Interrupted> {
    let first = engine.roll_back(
        model,
        0..model.depth(),
        Layer::over(model.span(model.depth(), None), |level| level),
        |time| model.span(time, None),
        |at, _| {
            Ok(at.departures().map(|(_, &later)| later).min().unwrap_or(at.level).max(at.level))
        },
        |_, _| Ok::<_, Interrupted>(()),
    )?;
    let starts = model.start().iter().filter_map(|&(level, _)| first.get(level).copied());
    Ok(starts.min().unwrap_or_default())
}
