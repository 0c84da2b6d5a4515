//! The least mean. Outcomes at consecutive levels are one step of a walk, for the engine's kernel.

use std::ops::Range;
use std::sync::Arc;

use crate::Level;
use crate::control::layout::overlap;
use crate::control::markov::{Criterion, Later, solve};
use crate::control::{Draw, Error, Problem, Table};
use crate::engine::{Engine, Expectation};
use crate::model::Transition;

impl Problem {
    /// The least mean of the total, and a policy that has it.
    ///
    /// # Errors
    /// If the work is too large, or the engine is interrupted.
    pub fn minimize_mean(&self, engine: &mut Engine) -> Result<(f64, Table), Error> {
        let (start, table) = solve(self, Mean::default(), None, engine)?;
        Ok((mean(&start), table))
    }
}

/// The mean of some (chance, value).
pub(super) fn mean(values: &[(f64, f64)]) -> f64 {
    values.iter().fold(0.0, |sum, (chance, value)| sum + chance * value)
}

#[derive(Default)]
pub(super) struct Mean {
    bands: Vec<Band>,
}

/// Consecutive outcomes at consecutive levels.
struct Band {
    first_outcome: usize,
    levels: Range<Level>,
    transition: Transition,
    expectation: Expectation,
}

impl Criterion for Mean {
    const ADDS: bool = true;

    fn known_part(draw: &Draw) -> f64 {
        draw.mean_cost
    }

    fn prepare(&mut self, problem: &Problem, outcomes: &[(Level, u32)], steps: usize) {
        let mut first_outcome = 0;
        self.bands.clear();
        for band in outcomes.chunk_by(|a, b| a.0 + 1 == b.0) {
            let levels = band[0].0..band[0].0 + band.len() as Level;
            let chances = |draw: u32| Arc::clone(&problem.draws()[draw as usize].chances);
            let runs = band.chunk_by(|a, b| a.1 == b.1);
            let transition = runs.map(|run| (run[0].0, chances(run[0].1))).collect();
            let expectation = Expectation::new(&transition, levels.clone(), steps);
            self.bands.push(Band { first_outcome, levels, transition, expectation });
            first_outcome += band.len();
        }
    }

    #[inline(always)]
    fn assess(&mut self, _: &[(Level, u32)], levels: Range<Level>, later: &Later, out: &mut [f64]) {
        for band in &self.bands {
            let Some(levels) = overlap(&band.levels, &levels) else { continue };
            let out = &mut out[band.first_outcome + (levels.start - band.levels.start) as usize..];
            band.expectation.take(&band.transition, levels, later.values, later.reach, out);
        }
    }
}
