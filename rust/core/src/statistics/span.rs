//! The highest level less the lowest.

use super::drawdown::greatest_drawdown;
use super::free::Free;
use super::layers::{High, Records, least};
use super::{Change, Distribution, Error, cost, distribution};
use crate::Level;
use crate::engine::{Engine, Statistic};
use crate::model::{Edge, Model};

/// The highest level less the lowest, the start included.
#[derive(Clone, Copy, Debug)]
pub struct Span;

impl Statistic for Span {
    /// The highest level so far.
    type Memory = Level;
    type Change = Change;

    fn start(&self, level: Level) -> (Level, Change) {
        (level, Change::plus(0))
    }

    fn step(&self, _: usize, high: Level, edge: Edge) -> (Level, Change) {
        let fall = i64::from(high - edge.to);
        (high.max(edge.to), if fall < 0 { Change::plus(-fall) } else { Change::at_least(fall) })
    }
}

/// The span of a free walk, on the walk of its [height](Free::height). There a new low is a jump
/// that the floor cuts.
struct FreeSpan;

impl Statistic for FreeSpan {
    type Memory = ();
    type Change = Change;

    fn start(&self, _: Level) -> ((), Change) {
        ((), Change::plus(0))
    }

    fn step(&self, _: usize, (): (), edge: Edge) -> ((), Change) {
        let cut = edge.to - (edge.from + edge.jump);
        ((), if cut > 0 { Change::plus(cut.into()) } else { Change::at_least(edge.to.into()) })
    }
}

/// The distribution of the [`Span`].
///
/// # Errors
/// As [`distribution`].
pub fn span(model: &Model, end: Option<Level>, engine: &mut Engine) -> Result<Distribution, Error> {
    let (walk, depth, levels) = ((model, end), model.depth(), model.levels());
    if let (Some(free), None) = (Free::of(model), end) {
        return distribution(&free.height(depth)?, &FreeSpan, None, engine);
    }
    let (first, last) = (model.start()[0].0, model.start()[model.start().len() - 1].0);
    let (mirrored, mirrored_end) = (model.mirrored(), end.map(Level::saturating_neg));
    // The lows make the rows, and a few long rows are faster than many short ones.
    if last - levels.start < levels.end - 1 - first {
        return span(&mirrored, mirrored_end, engine);
    }
    let Some(records) = Records::new(model, High::LeavesLow) else {
        cost::check_records(
            walk,
            |time| f64::from(last + 1 - model.span(time, None).start),
            engine,
        )?;
        return distribution(model, &Span, end, engine);
    };
    let mut found = records.gaps(end, engine)?;
    let greatest_rise = greatest_drawdown((&mirrored, mirrored_end), engine)?;
    found.greatest = greatest_drawdown(walk, engine)?.max(greatest_rise).into();
    for low in (levels.start..=last).rev() {
        if i64::from(first - low) >= found.least {
            break;
        }
        let high = least(walk, depth, [low], engine, |_, layer| {
            layer.update(layer.levels(), |x, [high]| (x >= low).then_some([high.max(x)]));
        })?;
        found.least = high.map_or(found.least, |[high]| found.least.min((high - low).into()));
    }
    Ok(found)
}
