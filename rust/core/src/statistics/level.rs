//! The level at one time, or at each.

use super::Distribution;
use crate::engine::{Engine, Layer, Mass, Reach, Values};
use crate::model::Model;
use crate::{Interrupted, Level};

/// The distribution of the level at `time`, over the paths to `end` or over all paths.
///
/// # Errors
/// If the engine is interrupted.
pub fn level_at(
    model: &Model,
    time: usize,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Interrupted> {
    let (mass, span) = (Mass::at(model, time, engine)?, model.span(time, end));
    let mut masses = Layer::over(span.clone(), |level| mass[level]);
    let later = if end.is_some() { time..model.depth() } else { time..time };
    if !later.is_empty() {
        let mut onward = Values::new(model, |level| f64::from(Some(level) == end));
        engine.backward(model.transitions(), later.clone(), &mut onward, |_, _| Ok(()))?;
        masses = Layer::over(span.clone(), |level| mass[level] * onward[level]);
    }
    let (mut least, mut greatest) = (span.start, span.end - 1);
    if [least, greatest].iter().any(|&level| masses.get(level) == Some(&0.0)) {
        let leads_to_end = engine.roll_back(
            model,
            later.clone(),
            Layer::over(model.span(later.end, end), |_| true),
            |time| model.span(time, end),
            |at, _| Ok::<_, Interrupted>(at.departures().any(|(_, &leads)| leads)),
            |_, _| Ok(()),
        )?;
        let reach = Reach::at(model, time, engine)?;
        let possible = reach.levels().filter(|&level| leads_to_end.get(level) == Some(&true));
        (least, greatest) = possible.fold((greatest, least), |(a, b), x| (a.min(x), b.max(x)));
    }
    Ok(Distribution::new(span.map(i64::from).zip(masses.states), least.into(), greatest.into()))
}

/// Calls `visit` with each time and the chance of each level then.
///
/// # Errors
/// If the engine is interrupted.
pub fn each_marginal(
    model: &Model,
    engine: &mut Engine,
    mut visit: impl FnMut(usize, &Mass),
) -> Result<(), Interrupted> {
    let mut mass = Mass::new(model);
    visit(0, &mass);
    engine.forward(model.transitions(), 0..model.depth(), &mut mass, |time, mass| {
        visit(time, mass);
        Ok(())
    })
}
