//! The step of a layer that holds a row of probabilities for each level.

use std::ops::Range;

use crate::Level;
use crate::engine::{Cells, NEGLIGIBLE, Step, weighted_sum};
use crate::model::Model;

/// The steps that a layer may take between two calls of [`flush`].
pub const FLUSH_INTERVAL: usize = 8;

/// For each level, the levels that lead to it, ascending, each with its chance.
#[derive(Default)]
pub struct Arrivals(Cells<Vec<(Level, f64)>>);

impl Arrivals {
    /// Brings them up to date for `step`.
    pub fn prepare(&mut self, model: &Model, step: &Step) {
        if !step.is_first {
            return;
        }
        if self.0.levels().is_empty() {
            self.0 = Cells::new(model.levels(), |_| Vec::new());
        }
        self.0[model.span(step.period.end, None)].iter_mut().for_each(Vec::clear);
        for (run, chances) in step.stage.over(model.span(step.period.end - 1, None)) {
            for edge in run.flat_map(|from| model.edges(chances, from)) {
                match self.0[edge.to].last_mut() {
                    Some((from, chance)) if *from == edge.from => *chance += edge.chance,
                    _ => self.0[edge.to].push((edge.from, edge.chance)),
                }
            }
        }
    }

    /// The arrivals at `level` from any of `sources`.
    #[inline(always)]
    pub fn at(&self, level: Level, sources: &Range<Level>) -> &[(Level, f64)] {
        let mut arrivals = &self.0[level][..];
        while let [(from, _), rest @ ..] = arrivals
            && *from < sources.start
        {
            arrivals = rest;
        }
        while let [rest @ .., (from, _)] = arrivals
            && *from >= sources.end
        {
            arrivals = rest;
        }
        arrivals
    }
}

/// Overwrites `out` with the sum of the rows of the `arrivals`, each times its chance. A row may be
/// longer than `out`.
#[inline(always)]
pub fn gather<'a>(out: &mut [f64], arrivals: &[(Level, f64)], row: impl Fn(Level) -> &'a [f64]) {
    let length = out.len();
    let term = |(from, chance): (Level, f64)| (&row(from)[..length], chance);
    match *arrivals {
        [] => out.fill(0.0),
        [a] => weighted_sum(out, &[term(a)]),
        [a, b] => weighted_sum(out, &[term(a), term(b)]),
        [a, b, c, ref rest @ ..] => {
            weighted_sum(out, &[term(a), term(b), term(c)]);
            for &(from, chance) in rest {
                add_scaled(out, row(from), chance);
            }
        }
    }
}

/// Adds `row` times `factor` to `out`, as far as both go.
#[inline(always)]
pub fn add_scaled(out: &mut [f64], row: &[f64], factor: f64) {
    for (cell, mass) in out.iter_mut().zip(row) {
        *cell += factor * mass;
    }
}

/// Makes negligible probabilities 0.
#[inline(always)]
pub fn flush(row: &mut [f64]) {
    for mass in row {
        // A plain choice would compile to a masked store, which is slow on AMD processors.
        *mass -= if *mass > NEGLIGIBLE { 0.0 } else { *mass };
    }
}
