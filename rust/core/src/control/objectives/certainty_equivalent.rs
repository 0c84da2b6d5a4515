//! The least certainty equivalent: the Bellman equation with log-sum-exp in place of the mean.

use std::ops::Range;

use libm::{exp, expm1, log, log1p};

use super::mean::mean;
use crate::Level;
use crate::control::markov::{Criterion, Later, each_outcome, solve};
use crate::control::{Error, Problem, Table};
use crate::engine::Engine;

impl Problem {
    /// The least log E exp(`aversion` × total) / `aversion`, and a policy that has it.
    /// A negative aversion seeks risk, and 0 gives the mean.
    ///
    /// # Errors
    /// If `aversion` is not finite, the work is too large, or the engine is interrupted.
    pub fn minimize_certainty_equivalent(
        &self,
        aversion: f64,
        engine: &mut Engine,
    ) -> Result<(f64, Table), Error> {
        if !aversion.is_finite() {
            return Err(Error::OutOfRange("aversion"));
        } else if aversion == 0.0 {
            return self.minimize_mean(engine);
        }
        let (start, table) = solve(self, CertaintyEquivalent { aversion }, None, engine)?;
        Ok((certainty_equivalent(&start, aversion), table))
    }
}

/// That of some (chance, value).
fn certainty_equivalent(values: &[(f64, f64)], aversion: f64) -> f64 {
    let range = |(least, greatest): (f64, f64), x: &(f64, f64)| (least.min(x.1), greatest.max(x.1));
    let (least, greatest) = values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), range);
    let spread = (aversion * (greatest - least)).abs();
    if spread < f64::EPSILON {
        return mean(values);
    }
    // No exponent is positive, so nothing overflows.
    let pivot = if aversion > 0.0 { greatest } else { least };
    let sum = |f: fn(f64) -> f64| values.iter().map(|x| x.0 * f(aversion * (x.1 - pivot))).sum();
    // A sum near 1 would lose the digits that a small aversion then magnifies.
    pivot + if spread < 1.0 { log1p(sum(expm1)) } else { log(sum(exp)) } / aversion
}

struct CertaintyEquivalent {
    aversion: f64,
}

impl Criterion for CertaintyEquivalent {
    fn assess(
        &mut self,
        all: &[(Level, u32)],
        levels: Range<Level>,
        later: &Later,
        out: &mut [f64],
    ) {
        // The values are not yet discounted to time 0, so the aversion is.
        let aversion = (self.aversion * later.problem.weight(later.time)).clamp(f64::MIN, f64::MAX);
        each_outcome(all, levels, later, out, |values| certainty_equivalent(values, aversion));
    }
}
