//! Estimates of work, by which a question that is too large is refused before it is begun.

use super::{Cost, Error};
use crate::Level;
use crate::engine::{Engine, Visited};
use crate::model::{Model, Runs};

/// Starting on a row takes as long as this many of its cells.
pub(super) const ROW_WORK: f64 = 30.0;
/// A sum over time is estimated from about this many of its terms.
const SAMPLED_TIMES: usize = 256;

impl Cost {
    /// Fails if it is past [`Cost::LIMIT`].
    pub(super) fn check(self) -> Result<(), Error> {
        let fits = self.held <= Self::LIMIT.held && self.work <= Self::LIMIT.work;
        if fits { Ok(()) } else { Err(Error::TooLarge) }
    }
}

/// The work on one cell, where that of a trinomial walk is 1.
pub(super) fn branching(model: &Model) -> f64 {
    let rows = model.transitions().values().iter().flat_map(Runs::values);
    rows.map(|row| row.pairs().len()).fold(3, usize::max) as f64 / 3.0
}

/// The cost of a pass whose layer has so many `cells` at each time.
pub(super) fn of_pass(model: &Model, cells: impl Fn(usize) -> f64) -> Cost {
    let stride = model.depth() / SAMPLED_TIMES + 1;
    let sizes = (0..=model.depth()).step_by(stride).map(cells);
    let (held, sum) = sizes.fold((0.0_f64, 0.0), |(most, sum), size| (most.max(size), sum + size));
    Cost { held, work: sum * stride as f64 * branching(model) }
}

/// The cost of a pass with one cell for each level.
pub(super) fn of_levels(model: &Model) -> Cost {
    of_pass(model, |time| model.span(time, None).len() as f64)
}

/// Fails if a histogram of `lows` cells for each level and each high is far past the limit. The
/// forecast of such histograms would itself take seconds.
pub(super) fn check_records(
    (model, end): (&Model, Option<Level>),
    lows: impl Fn(usize) -> f64,
    engine: &mut Engine,
) -> Result<(), Error> {
    /// An unbounded trinomial walk reaches about this share of the highs × levels × lows.
    const FILLED: f64 = 1.0 / 24.0;
    let cost = |density: f64| {
        of_pass(model, |time| {
            let levels = model.span(time, end).len() as f64;
            let highs = f64::from(model.span(time, None).end - model.start()[0].0).min(levels);
            FILLED * density * density * highs * levels * lows(time).min(levels)
        })
    };
    cost(1.0).check().or_else(|_| {
        let visited = Visited::new(model, None).levels_by(model.depth(), engine)?;
        cost(visited.len() as f64 / model.levels().len() as f64).check()
    })
}
