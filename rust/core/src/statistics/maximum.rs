//! The highest level of a path.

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
    distribution(model, &Maximum, end, engine)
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
