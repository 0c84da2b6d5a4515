//! The total in whole multiples of a step, which is exact if the terms are such multiples.

use super::Total;
use crate::engine::{Engine, NEGLIGIBLE, Statistic};
use crate::model::Edge;
use crate::statistics::{Change, Cost, Distribution, Error, Extent, Histogram};
use crate::statistics::{forecast, histograms};
use crate::{Interrupted, Level};

/// Remainders are measured in this many parts of a step.
const PARTS: f64 = (1u64 << 24) as f64;

/// A total whose terms are each rounded to a multiple of a step, and counted in such *ticks*.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Grid<'a> {
    pub(super) total: &'a Total<'a>,
    step: f64,
    /// Whether it counts what the rounding leaves over, in `PARTS` of a tick.
    of_remainders: bool,
}

/// On every path, the total lies from `step · ticks + least` to `step · ticks + greatest`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bracket {
    /// The distribution of the ticks.
    pub ticks: Distribution,
    /// The least that rounding takes from a total.
    pub least: f64,
    /// The greatest. It is at most (depth + 1) × step × (1 + 10⁻⁶) over the least.
    pub greatest: f64,
}

impl Total<'_> {
    /// This total on the multiples of `step`. A float must hold every sum of ticks exactly.
    pub fn grid(&self, step: f64) -> Grid<'_> {
        Grid { total: self, step, of_remainders: false }
    }
}

impl Statistic for Grid<'_> {
    type Memory = ();
    type Change = Change;

    fn start(&self, level: Level) -> ((), Change) {
        ((), Change::plus(self.ticks(self.total.terms.value(0, level))))
    }

    fn step(&self, time: usize, (): (), edge: Edge) -> ((), Change) {
        ((), Change::plus(self.ticks(self.total.factor(time) * self.total.step_term(time, edge))))
    }

    fn next_change(&self, time: usize) -> Option<usize> {
        if self.total.discount == 1.0 { self.total.next_step_change(time) } else { Some(time + 1) }
    }
}

impl Grid<'_> {
    /// The distribution of the ticks.
    ///
    /// # Errors
    /// If its cost would pass `limit`, if the end is impossible, or if the engine is interrupted.
    pub fn distribution(&self, limit: Cost, engine: &mut Engine) -> Result<Distribution, Error> {
        let (_, extremes) = self.forecast(limit, engine)?;
        Ok(Distribution::united(self.by_end(NEGLIGIBLE, engine)?, extremes))
    }

    /// The cost of [`distribution`](Self::distribution), and the extremes of the ticks.
    ///
    /// # Errors
    /// As for that method.
    pub fn forecast(&self, limit: Cost, engine: &mut Engine) -> Result<(Cost, Extent), Error> {
        forecast(self.total.model, self, self.total.end, limit, engine)
    }

    /// Each last level with the histogram of its ticks, whatever that costs. Probabilities of
    /// `negligible` or less are dropped on the way, from both ends of each histogram.
    ///
    /// # Errors
    /// If the engine is interrupted.
    pub fn by_end(
        &self,
        negligible: f64,
        engine: &mut Engine,
    ) -> Result<Vec<(Level, Histogram)>, Interrupted> {
        histograms(self.total.model, self, self.total.end, negligible, engine)
    }

    /// Sure bounds on a total whose terms are not multiples of the step.
    ///
    /// # Errors
    /// As [`distribution`](Self::distribution).
    pub fn bracket(&self, limit: Cost, engine: &mut Engine) -> Result<Bracket, Error> {
        let ticks = self.distribution(limit, engine)?;
        let unlimited = Cost { held: f64::INFINITY, work: f64::INFINITY };
        let (_, parts) = Grid { of_remainders: true, ..*self }.forecast(unlimited, engine)?;
        // Each remainder is itself rounded, by half a part at most.
        let (part, slack) = (self.step / PARTS, (self.total.model.depth() + 1) as f64);
        let (least, greatest) = (parts.least as f64 - slack, parts.greatest as f64 + slack);
        Ok(Bracket { ticks, least: least * part, greatest: greatest * part })
    }

    pub(super) fn ticks(&self, term: f64) -> i64 {
        let (exact, rounded) = (term / self.step, (term / self.step).round_ties_even());
        (if self.of_remainders { ((exact - rounded) * PARTS).round() } else { rounded }) as i64
    }
}
