//! The greatest and the least total, and a path that has it.
//!
//! Going backward, each level has the most that the steps to come can add. The path then follows
//! the steps that attain it.

use super::Total;
use super::step_terms::StepTerms;
use crate::Level;
use crate::engine::{Engine, Layer};
use crate::statistics::Error;

impl Total<'_> {
    /// The greatest total of any possible path, and the lowest path that has it.
    ///
    /// # Errors
    /// If the end is impossible, or the engine is interrupted.
    pub fn greatest(&self, engine: &mut Engine) -> Result<(f64, Vec<Level>), Error> {
        self.extreme(1.0, engine)
    }

    /// Like [`greatest`](Self::greatest), for the least total.
    ///
    /// # Errors
    /// If the end is impossible, or the engine is interrupted.
    pub fn least(&self, engine: &mut Engine) -> Result<(f64, Vec<Level>), Error> {
        self.extreme(-1.0, engine)
    }

    /// The total and the path for which `sign` times the total is greatest.
    fn extreme(&self, sign: f64, engine: &mut Engine) -> Result<(f64, Vec<Level>), Error> {
        let model = self.model;
        let mut terms = StepTerms::new(self);
        let (mut total, mut path) = (0.0, Vec::with_capacity(model.depth() + 1));
        engine.replay(
            model,
            Layer::over(self.levels(model.depth()), |_| 0.0),
            |time| self.levels(time),
            |at, _| {
                let term = terms.at(at.time);
                Ok(best(at.departures().map(|(edge, rest)| (sign * term(edge) + rest, edge.to))).0)
            },
            |times, layers, _| {
                if path.is_empty() {
                    let from =
                        |level| Some(sign * self.terms.value(0, level) + layers[0].get(level)?);
                    let first = best(self.start().filter_map(|(x, _)| Some((from(x)?, x))));
                    total = first.0.is_finite().then_some(first.0).ok_or(Error::ImpossibleEnd)?;
                    path.push(first.1);
                }
                for (time, later) in times.zip(&layers[1..]) {
                    let factor = sign * self.factor(time);
                    let steps = model.departures(time, path[time]).filter_map(|edge| {
                        Some((factor * self.step_term(time, edge) + later.get(edge.to)?, edge.to))
                    });
                    path.push(best(steps).1);
                }
                Ok::<_, Error>(())
            },
        )?;
        Ok((sign * total + 0.0, path))
    }
}

/// The first of the greatest totals with its level, or minus infinity if there is none.
#[inline]
fn best(choices: impl Iterator<Item = (f64, Level)>) -> (f64, Level) {
    choices.fold((f64::NEG_INFINITY, 0), |best, other| if other.0 > best.0 { other } else { best })
}
