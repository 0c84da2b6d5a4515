//! The distribution of a statistic whose number is an integer.
//!
//! A first pass carries only the least and the greatest number. It tells the cost, and the true
//! extremes however unlikely they are. A second carries a histogram for each node.

mod extent;
mod histogram;

pub use extent::{Cost, Extent};
pub(crate) use extent::{Extents, Tally, forecast};
pub use histogram::Histogram;
pub(crate) use histogram::Histograms;

use super::Error;
use crate::engine::{Engine, Graph, NEGLIGIBLE, Statistic};
use crate::model::Model;
use crate::{Interrupted, Level};

/// What a step does to an integer: it adds something, and then raises it to some least value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    added: i64,
    least: i64,
}

impl Change {
    /// Adds `amount`. No number may overflow.
    #[must_use]
    pub fn plus(amount: i64) -> Self {
        Self { added: amount, least: i64::MIN }
    }

    /// Takes the greater of the number and `least`.
    #[must_use]
    pub fn at_least(least: i64) -> Self {
        Self { added: 0, least }
    }

    /// What becomes of `number`.
    #[inline(always)]
    #[must_use]
    pub fn of(self, number: i64) -> i64 {
        (number + self.added).max(self.least)
    }
}

/// The distribution of an integer. With an end it is not conditioned: it adds up to the end's chance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// The values whose probability is not negligible, ascending.
    pub values: Vec<i64>,
    /// The probability of each.
    pub probabilities: Vec<f64>,
    /// The least possible value, however unlikely.
    pub least: i64,
    /// The greatest possible value, however unlikely.
    pub greatest: i64,
}

impl Distribution {
    /// Takes ascending values, each with its probability, and the extremes.
    pub fn new(masses: impl IntoIterator<Item = (i64, f64)>, least: i64, greatest: i64) -> Self {
        let (values, probabilities) = masses.into_iter().filter(|(_, mass)| *mass > 0.0).unzip();
        Self { values, probabilities, least, greatest }
    }

    /// Like [`new`](Self::new), with the extremes of the values that have a probability.
    pub(super) fn observed(masses: impl IntoIterator<Item = (i64, f64)>) -> Result<Self, Error> {
        let found = Self::new(masses, 0, 0);
        let extremes = found.values.first().zip(found.values.last());
        let (&least, &greatest) = extremes.ok_or(Error::ImpossibleEnd)?;
        Ok(Self { least, greatest, ..found })
    }

    /// The distribution of minus the integer.
    pub(super) fn negated(self) -> Self {
        let values = self.values.into_iter().map(|value| -value);
        Self::new(values.zip(self.probabilities).rev(), -self.greatest, -self.least)
    }

    /// The distribution of the sum of two independent integers.
    pub(super) fn plus(&self, other: &Self, engine: &mut Engine) -> Result<Self, Error> {
        let (least, greatest) = (self.least + other.least, self.greatest + other.greatest);
        let mut sums = vec![0.0; (greatest - least + 1) as usize];
        for (value, mass) in self.values.iter().zip(&self.probabilities) {
            for (added, chance) in other.values.iter().zip(&other.probabilities) {
                sums[(value + added - least) as usize] += mass * chance;
            }
            engine.worked(other.values.len())?;
        }
        Ok(Self::new((least..).zip(sums).filter(|(_, mass)| *mass > NEGLIGIBLE), least, greatest))
    }

    /// The distribution of all the paths that some histograms hold.
    pub(crate) fn united(parts: Vec<(Level, Histogram)>, extremes: Extent) -> Self {
        let cells: usize = parts.iter().map(|(_, part)| part.probabilities().len()).sum();
        let Extent { least, greatest } =
            parts.iter().fold(Extent::default(), |all, (_, part)| all.with(part.extent()));
        let masses = parts.into_iter().map(|(_, part)| part);
        if least <= greatest && greatest.abs_diff(least) < cells as u64 {
            let mut sums = vec![0.0; (greatest - least + 1) as usize];
            for part in masses {
                let sums = &mut sums[(part.extent().least - least) as usize..];
                sums.iter_mut().zip(part.probabilities()).for_each(|(sum, mass)| *sum += mass);
            }
            return Self::new((least..).zip(sums), extremes.least, extremes.greatest);
        }
        let mut pairs = Vec::with_capacity(cells);
        for part in masses {
            pairs.extend((part.extent().least..).zip(part.probabilities().iter().copied()));
        }
        pairs.sort_by_key(|&(value, _)| value);
        let equals = pairs.chunk_by(|a, b| a.0 == b.0);
        let masses = equals.map(|run| (run[0].0, run.iter().map(|pair| pair.1).sum()));
        Self::new(masses, extremes.least, extremes.greatest)
    }
}

/// The distribution of `statistic` over the paths to `end`, or over all paths.
///
/// # Errors
/// If the work would pass [`Cost::LIMIT`], if `end` is impossible, or if the engine is interrupted.
pub fn distribution<S: Statistic<Change = Change>>(
    model: &Model,
    statistic: &S,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    let (_, extremes) = forecast(model, statistic, end, Cost::LIMIT, engine)?;
    Ok(Distribution::united(histograms(model, statistic, end, NEGLIGIBLE, engine)?, extremes))
}

/// The histogram of each last node, with its level. Probabilities of `negligible` or less are
/// dropped on the way, from both ends of each histogram.
pub(crate) fn histograms<S: Statistic<Change = Change>>(
    model: &Model,
    statistic: &S,
    end: Option<Level>,
    negligible: f64,
    engine: &mut Engine,
) -> Result<Vec<(Level, Histogram)>, Interrupted> {
    let mut graph = Graph::new(model, statistic, Histograms { negligible }, end);
    engine.forward(model.transitions(), 0..model.depth(), &mut graph, |_, _| Ok(()))?;
    Ok(graph.states().map(|(level, _, state)| (level, std::mem::take(state))).collect())
}
