//! The least worst case: the Bellman equation with the maximum over possible jumps.

use std::ops::Range;

use crate::Level;
use crate::control::markov::{Criterion, Later, each_outcome, solve};
use crate::control::{Error, Problem, Table};
use crate::engine::Engine;

impl Problem {
    /// The least value of the greatest possible total, and a policy that has it.
    ///
    /// # Errors
    /// If the work is too large, or the engine is interrupted.
    pub fn minimize_worst_case(&self, engine: &mut Engine) -> Result<(f64, Table), Error> {
        let (start, table) = solve(self, WorstCase, None, engine)?;
        Ok((greatest(&start), table))
    }
}

fn greatest(values: &[(f64, f64)]) -> f64 {
    values.iter().map(|&(_, value)| value).fold(f64::NEG_INFINITY, f64::max)
}

struct WorstCase;

impl Criterion for WorstCase {
    fn assess(
        &mut self,
        all: &[(Level, u32)],
        levels: Range<Level>,
        later: &Later,
        out: &mut [f64],
    ) {
        each_outcome(all, levels, later, out, greatest);
    }
}
