//! The mean and the variance, going forward: each level has those of the paths that lead to it.
//!
//! Variances add up by the law of total variance, so none is a difference of large squares.

use super::Total;
use crate::Level;
use crate::engine::{Engine, Graph, NEGLIGIBLE, Statistic, Summary};
use crate::model::{ByLevel, Edge, Terms};
use crate::statistics::Error;

#[derive(Clone, Copy, Default)]
struct Moments {
    mass: f64,
    mean: f64,
    variance: f64,
}

impl Moments {
    /// Those of all the paths of some `parts`.
    #[inline(always)]
    fn united(parts: impl Iterator<Item = Self> + Clone) -> Self {
        // Counting from one of the means keeps a sure total exact.
        let origin = parts.clone().next().unwrap_or_default().mean;
        let (mass, moment) = parts.clone().fold((0.0, 0.0), |(mass, moment), part| {
            (mass + part.mass, moment + part.mass * (part.mean - origin))
        });
        let scale = 1.0 / mass;
        let mean = origin + moment * scale;
        let spread = |part: Self| part.mass * scale * (part.variance + (part.mean - mean).powi(2));
        Self { mass, mean, variance: parts.map(spread).sum() }
    }
}

/// Keeps [`Moments`] for each level, in a `unit` that keeps their squares in range.
struct InUnits<'a> {
    total: &'a Total<'a>,
    unit: f64,
    factor: f64,
}

impl Summary<f64> for InUnits<'_> {
    type State = Moments;
    type Error = Error;

    fn start(&self, mass: f64, term: f64) -> Moments {
        Moments { mass, mean: term / self.unit, variance: 0.0 }
    }

    #[inline(always)]
    fn is_empty(moments: &Moments) -> bool {
        moments.mass <= NEGLIGIBLE
    }

    #[inline(always)]
    fn prepare(&mut self, time: usize) {
        self.factor = self.total.factor(time) / self.unit;
    }

    #[inline(always)]
    fn gather<'a>(
        &self,
        state: &mut Moments,
        arrivals: impl Iterator<Item = (&'a Moments, f64, f64)> + Clone,
    ) -> usize {
        *state = Moments::united(arrivals.map(|(before, chance, term)| Moments {
            mass: before.mass * chance,
            mean: before.mean + self.factor * term,
            variance: before.variance,
        }));
        0
    }
}

impl Statistic for Total<'_> {
    type Memory = ();
    type Change = f64;

    fn start(&self, level: Level) -> ((), f64) {
        ((), self.terms.value(0, level))
    }

    fn step(&self, time: usize, (): (), edge: Edge) -> ((), f64) {
        ((), self.step_term(time, edge))
    }

    fn next_change(&self, time: usize) -> Option<usize> {
        self.next_step_change(time)
    }
}

impl Total<'_> {
    /// The standard deviation.
    ///
    /// # Errors
    /// If the end is impossible or negligible, or the engine is interrupted.
    pub fn std(&self, engine: &mut Engine) -> Result<f64, Error> {
        // What all values of one time share moves no deviation, and would only cost digits.
        let without_offset = |values: &ByLevel<f64>| {
            let all = values.values().iter();
            let (least, greatest) =
                all.fold((f64::MAX, f64::MIN), |(a, b), &x| (a.min(x), b.max(x)));
            values.map(|value| value - 0f64.clamp(least, greatest))
        };
        let values = self.terms.values.map(without_offset);
        let terms = &Terms { values, per_jump: self.terms.per_jump.clone() };
        Ok(Total { terms, ..self.clone() }.mean_and_std(engine)?.1)
    }

    pub(super) fn mean_and_std(&self, engine: &mut Engine) -> Result<(f64, f64), Error> {
        let (model, largest) = (self.model, self.largest_term());
        // The largest term becomes 2⁴⁰⁰, which leaves room for its square and for far smaller ones.
        let unit = libm::ldexp(1.0, (libm::frexp(largest).1 - 400).max(-1000));
        let mut graph =
            Graph::new(model, self, InUnits { total: self, unit, factor: 0.0 }, self.end);
        engine.forward(model.transitions(), 0..model.depth(), &mut graph, |_, _| Ok(()))?;
        let ends: Vec<_> = graph.states().map(|(.., moments)| *moments).collect();
        if ends.is_empty() {
            return Err(Error::ImpossibleEnd);
        }
        let all = Moments::united(ends.into_iter());
        Ok((all.mean * unit, all.variance.sqrt() * unit))
    }
}
