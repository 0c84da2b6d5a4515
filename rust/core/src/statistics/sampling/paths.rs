//! All paths take each step together. A path's draw picks its next level, lowest first.
//!
//! Given an end, each chance is weighed by that of going on to the end, which a backward pass
//! finds. The thresholds of a level are worked out when a path first needs them.

use super::scaled::Scaled;
use crate::engine::{Cells, Engine, Forward, Layer, Step};
use crate::model::Model;
use crate::statistics::Error;
use crate::{Interrupted, Level};

/// The random numbers that are asked for at a time, unless a step needs more.
const DRAWS: usize = 1 << 16;

/// Fills a slice with independent numbers, uniform from 0 to under 1.
pub type Draw<'a> = &'a mut dyn FnMut(&mut [f64]) -> Result<(), Interrupted>;

/// Where the levels of some paths are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One path after another.
    ByPath,
    /// The levels of all paths at time 0, then those at time 1, and so on.
    ByTime,
}

/// Fills `out` with as many paths as it holds, given `end` if there is one.
///
/// Each path takes one number from `draw` for each step, and before those one for its start if that
/// is random. The numbers go to all paths in turn, and none is asked for that is not used.
///
/// # Errors
/// If `end` is impossible, or `draw` or the engine is interrupted.
pub fn sample(
    model: &Model,
    end: Option<Level>,
    (out, layout): (&mut [i64], Layout),
    draw: Draw,
    engine: &mut Engine,
) -> Result<(), Error> {
    let (depth, count) = (model.depth(), out.len() / (model.depth() + 1));
    if count == 0 {
        return Ok(());
    }
    let strides = if layout == Layout::ByPath { (depth + 1, 1) } else { (1, count) };
    let draws = Draws {
        draw,
        numbers: Vec::new(),
        used: 0,
        rounds: depth + usize::from(model.start().len() > 1),
    };
    let known = Cells::new(model.levels(), |_| (usize::MAX, 0, 0));
    let mut paths = Paths {
        model,
        levels: vec![0; count],
        out,
        strides,
        draws,
        known,
        round: 0,
        choices: Vec::new(),
    };
    if end.is_none() {
        paths.start(None)?;
        let mut free = Guided { paths: &mut paths, onward: None };
        return Ok(engine.forward(model.transitions(), 0..depth, &mut free, |_, _| Ok(()))?);
    }
    engine.replay(
        model,
        Layer::over(model.span(depth, end), |_| Scaled::ONE),
        |time| model.span(time, end),
        |at, _| Ok(Scaled::sum(at.departures().map(|(edge, &onward)| (edge.chance, onward)))),
        |times, onward, engine| {
            if times.start == 0 {
                paths.start(Some(&onward[0]))?;
            }
            let mut guided = Guided { paths: &mut paths, onward: Some((times.start, onward)) };
            Ok(engine.forward(model.transitions(), times, &mut guided, |_, _| Ok(()))?)
        },
    )
}

/// The caller's random numbers, fetched for several steps at a time.
struct Draws<'a> {
    draw: Draw<'a>,
    numbers: Vec<f64>,
    used: usize,
    /// The times that all paths still need a number, beyond those in `numbers`.
    rounds: usize,
}

impl Draws<'_> {
    fn next(&mut self, count: usize) -> Result<&[f64], Interrupted> {
        if self.used == self.numbers.len() {
            let rounds = (DRAWS / count).max(1).min(self.rounds);
            self.numbers.resize(rounds * count, 0.0);
            (self.draw)(&mut self.numbers)?;
            (self.used, self.rounds) = (0, self.rounds - rounds);
        }
        self.used += count;
        Ok(&self.numbers[self.used - count..self.used])
    }
}

struct Paths<'a, 'b> {
    model: &'a Model,
    levels: Vec<Level>,
    out: &'a mut [i64],
    /// From one path to the next in `out`, and from one time to the next.
    strides: (usize, usize),
    draws: Draws<'b>,
    /// For each level, the round in which its `choices` were made, and where they start and end.
    known: Cells<(usize, usize, usize)>,
    round: usize,
    /// Each next level, with the draw from which on a higher one is taken.
    choices: Vec<(Level, f64)>,
}

impl Paths<'_, '_> {
    fn start(&mut self, onward: Option<&Layer<Scaled>>) -> Result<(), Error> {
        let start = self.model.start();
        add_choices(&mut self.choices, start.iter().copied(), onward);
        match (start.len(), &self.choices[..]) {
            (_, []) => return Err(Error::ImpossibleEnd),
            (1, _) => self.levels.fill(start[0].0),
            (_, choices) => {
                let draws = self.draws.next(self.levels.len())?;
                self.levels.iter_mut().zip(draws).for_each(|(x, &draw)| *x = choose(choices, draw));
            }
        }
        self.write(0);
        Ok(())
    }

    fn write(&mut self, time: usize) {
        let cells = self.out[time * self.strides.1..].iter_mut().step_by(self.strides.0);
        cells.zip(&self.levels).for_each(|(cell, &level)| *cell = level.into());
    }
}

/// Paths, and from some time on the chances of going on to their end.
struct Guided<'a, 'b, 'c> {
    paths: &'a mut Paths<'b, 'c>,
    onward: Option<(usize, &'a [Layer<Scaled>])>,
}

impl Forward for Guided<'_, '_, '_> {
    type Error = Interrupted;

    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        let Paths { model, levels, draws, known, round, choices, .. } = &mut *self.paths;
        let onward = self.onward.map(|(first, layers)| &layers[step.time + 1 - first]);
        if step.is_first || onward.is_some() {
            *round += 1;
            choices.clear();
        }
        let draws = draws.next(levels.len())?;
        for (level, &draw) in levels.iter_mut().zip(draws) {
            let known = &mut known[*level];
            if known.0 != *round {
                let (first, edges) = (choices.len(), model.edges(step.stage.get(*level), *level));
                add_choices(choices, edges.map(|edge| (edge.to, edge.chance)), onward);
                *known = (*round, first, choices.len());
            }
            *level = choose(&choices[known.1..known.2], draw);
        }
        self.paths.write(step.time + 1);
        engine.worked(16 * self.paths.levels.len())
    }
}

/// Appends the possible ones of some ascending levels, each of which comes with its chance.
fn add_choices(
    choices: &mut Vec<(Level, f64)>,
    levels: impl Iterator<Item = (Level, f64)> + Clone,
    onward: Option<&Layer<Scaled>>,
) {
    let onward = |level| onward.map_or(Scaled::ONE, |x| x.get(level).copied().unwrap_or_default());
    let (odds, _) = Scaled::aligned(levels.clone().map(|(level, chance)| (chance, onward(level))));
    let (first, mut sum) = (choices.len(), 0.0);
    for ((level, _), odds) in levels.zip(odds).filter(|&(_, odds)| odds > 0.0) {
        sum += odds;
        choices.push((level, sum));
    }
    choices[first..].iter_mut().for_each(|(_, threshold)| *threshold /= sum);
}

#[inline]
fn choose(choices: &[(Level, f64)], draw: f64) -> Level {
    choices[choices[..choices.len() - 1].partition_point(|&(_, threshold)| threshold <= draw)].0
}
