//! Where a forward shooting grid should put its points.

use super::{Fixings, Mean};
use crate::engine::{Engine, Forward, Layer, Step};
use crate::pricing::Tree;
use crate::pricing::tree::StepLaw;
use crate::{Interrupted, Level, Poll};

/// The sums of fixings that are likely at a node, not counting past ones.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub low: f64,
    pub high: f64,
    /// The points that the node deserves, as a share of the most at its date.
    pub share: f64,
}

/// The window of each level at one date. The other levels are negligible.
pub(super) type Windows = Layer<Window>;

/// The paths to a node: their chance, and the moments and range of their sums.
#[derive(Clone, Copy)]
struct Paths {
    chance: f64,
    mean: f64,
    variance: f64,
    least: f64,
    most: f64,
}

impl Paths {
    const NONE: Self =
        Self { chance: 0.0, mean: 0.0, variance: 0.0, least: f64::MAX, most: f64::MIN };

    /// Takes in the paths of `other` that make a step of this `chance`.
    fn absorb(&mut self, other: &Self, chance: f64) {
        let chance = other.chance * chance;
        if chance < f64::MIN_POSITIVE {
            return;
        }
        self.chance += chance;
        let (new, apart) = (chance / self.chance, other.mean - self.mean);
        self.mean += new * apart;
        self.variance += new * (other.variance - self.variance + (1.0 - new) * apart * apart);
        (self.least, self.most) = (self.least.min(other.least), self.most.max(other.most));
    }

    fn add(&mut self, term: f64) {
        (self.mean, self.least, self.most) =
            (self.mean + term, self.least + term, self.most + term);
    }

    /// The sums within so many `deviations`: of a lognormal law for prices, and of a normal one
    /// for their logarithms.
    fn within(&self, deviations: f64, mean: Mean) -> [f64; 2] {
        let variance = self.variance.max(0.0);
        [-deviations, deviations].map(|away| {
            let sum = if mean == Mean::Arithmetic && self.mean > 0.0 {
                self.mean * (away * (variance / self.mean / self.mean).ln_1p().sqrt()).exp()
            } else {
                self.mean + away * variance.sqrt()
            };
            sum.max(self.least).min(self.most)
        })
    }
}

/// The windows of each date. Each leaves out paths whose chance is about `negligible`.
pub(super) fn windows_by_date(
    tree: &Tree,
    fixings: Fixings,
    mean: Mean,
    negligible: f64,
    poll: Poll<'_>,
) -> Result<Vec<Windows>, Interrupted> {
    let (mut all, mut forward) = (Vec::new(), 1.0);
    let mut keep_likely = |date: usize, layer: &mut Layer<Paths>| {
        let mut weights = Vec::with_capacity(layer.states.len());
        for (level, paths) in layer.levels().zip(&mut layer.states) {
            let log_price = tree.log_price(date, level.into());
            paths.add(fixings.weight(date) * mean.term(log_price));
            weights.push(paths.chance * (1.0 + log_price.exp() / forward));
        }
        forward *= tree.growth(date);
        let start = weights.iter().position(|&weight| weight > negligible).unwrap_or(0);
        let end = weights.iter().rposition(|&weight| weight > negligible).unwrap_or(0) + 1;
        let (kept, weights) = (layer.states[start..end].to_vec(), &weights[start..end]);
        *layer = Layer { lowest: layer.lowest + start as Level, states: kept };

        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        let windows = layer.states.iter().zip(weights).map(|(paths, weight)| {
            let deviations = (2.0 * (weight / negligible).ln().max(0.0)).sqrt() + 1.0;
            let [low, high] = paths.within(deviations, mean);
            // For a given total of points, this minimises the sum of weight / points².
            Window { low, high, share: (weight / heaviest).cbrt() }
        });
        all.push(Layer { lowest: layer.lowest, states: windows.collect() });
        Ok(())
    };
    let mut layer =
        Layer::new(0..=0, |_| Paths { chance: 1.0, least: 0.0, most: 0.0, ..Paths::NONE });
    keep_likely(0, &mut layer)?;
    Engine::new(poll).forward(&tree.steps(), 0..tree.depth, &mut layer, keep_likely)?;
    Ok(all)
}

impl Forward<StepLaw> for Layer<Paths> {
    type Error = Interrupted;

    fn forward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let mut next = vec![Paths::NONE; self.states.len() + 2];
        for (index, paths) in self.states.iter().enumerate() {
            for (onward, chance) in next[index..].iter_mut().zip(step.stage.chances.by_step()) {
                onward.absorb(paths, chance);
            }
        }
        *self = Self { lowest: self.lowest - 1, states: next };
        engine.worked(128 * self.states.len())
    }
}
