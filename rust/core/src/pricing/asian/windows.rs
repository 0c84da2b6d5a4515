//! Where a forward shooting grid should put its points.

use super::Fixings;
use crate::pricing::Tree;
use crate::walk::Chances;
use crate::{Interrupted, Poll};

/// The sums of fixings that are likely at a node, not counting past ones.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub low: f64,
    pub high: f64,
    /// The points that the node deserves, as a share of the most at its date.
    pub share: f64,
}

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
    const NONE: Self = Self { chance: 0.0, mean: 0.0, variance: 0.0, least: f64::MAX, most: 0.0 };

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

    fn add(&mut self, price: f64) {
        (self.mean, self.least, self.most) =
            (self.mean + price, self.least + price, self.most + price);
    }

    /// The window that leaves out about `negligible` of a node that weighs `weight`, if the sum
    /// is near lognormal.
    fn window(&self, weight: f64, heaviest: f64, negligible: f64) -> Window {
        let deviations = (2.0 * (weight / negligible).ln()).sqrt() + 1.0;
        let variance =
            if self.mean > 0.0 { self.variance.max(0.0) / self.mean.powi(2) } else { 0.0 };
        let spread = (deviations * variance.ln_1p().sqrt()).exp();
        Window {
            low: (self.mean / spread).max(self.least).min(self.most),
            high: (self.mean * spread).min(self.most),
            // For a given total of points, this minimises the sum of weight / points².
            share: (weight / heaviest).cbrt(),
        }
    }
}

/// The window of each node of each date, from the lowest. A negligible node has none.
pub(super) fn likely_sums(
    tree: &Tree,
    fixings: Fixings,
    negligible: f64,
    poll: Poll<'_>,
) -> Result<Vec<Vec<Option<Window>>>, Interrupted> {
    let mut row = vec![Paths { chance: 1.0, least: 0.0, ..Paths::NONE }];
    let (mut windows, mut forward) = (Vec::new(), 1.0);
    for date in 0..=tree.depth {
        poll()?;
        let mut weights = Vec::with_capacity(row.len());
        for (index, paths) in row.iter_mut().enumerate() {
            let price = tree.node_price(date, index);
            paths.add(fixings.weight(date) * price);
            weights.push(paths.chance * (1.0 + price / forward));
        }
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        let window = |(paths, &weight): (&Paths, &f64)| {
            (weight > negligible).then(|| paths.window(weight, heaviest, negligible))
        };
        windows.push(row.iter().zip(&weights).map(window).collect());

        let Chances { up, stay, down } = tree.step(date).chances;
        let mut next = vec![Paths::NONE; row.len() + 2];
        for (index, paths) in row.iter().enumerate() {
            for (onward, chance) in next[index..].iter_mut().zip([down, stay, up]) {
                onward.absorb(paths, chance);
            }
        }
        (row, forward) = (next, forward * tree.growth(date));
    }
    Ok(windows)
}
