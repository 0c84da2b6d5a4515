//! Merging that drops the unlikely classes as it goes.

use super::forecast::{Forecast, Keep};
use super::{Layer, MergeError, Merger};
use crate::Poll;

/// Weights are binned by their exponent and the first two bits of their fraction.
const BIN_SHIFT: u32 = 50;

impl Merger<f64> {
    /// The classes of whole paths, less some paths whose probabilities add up to `spare` at most.
    ///
    /// A class that is kept may have lost some of its paths too.
    ///
    /// # Errors
    /// As [`last_layer`](Self::last_layer).
    pub fn likely_layer(&self, mut spare: f64, poll: Poll<'_>) -> Result<Layer<f64>, MergeError> {
        let depth = self.trellis.depth();
        let mut forecast = Forecast::new(self, depth, Keep::Last);
        (0..depth).try_fold(self.first_layer(), |mut layer, time| {
            spare -= layer.drop_lightest(spare / (depth - time) as f64);
            self.step(&layer, 0, &mut forecast, poll)
        })
    }
}

impl Layer<f64> {
    /// Drops classes that weigh under `most` together, and returns a bound on their weight.
    fn drop_lightest(&mut self, most: f64) -> f64 {
        let bin = |weight: f64| (weight.to_bits() >> BIN_SHIFT) as usize;
        let mut bins = vec![0.0; bin(f64::MAX) + 1];
        self.weights.iter().for_each(|&weight| bins[bin(weight)] += weight);
        let (mut first_kept, mut dropped) = (0, 0.0);
        while bins.get(first_kept).is_some_and(|weight| dropped + weight < most) {
            (first_kept, dropped) = (first_kept + 1, dropped + bins[first_kept]);
        }
        let (words, mut kept) = (self.packing.words(), 0);
        for (_, classes) in &mut self.ends {
            let first = kept;
            for class in classes.clone() {
                // A step needs a class on every level.
                let is_only = kept == first && class + 1 == classes.end;
                if is_only || bin(self.weights[class]) >= first_kept {
                    self.keys.copy_within(class * words..(class + 1) * words, kept * words);
                    self.weights[kept] = self.weights[class];
                    kept += 1;
                }
            }
            *classes = first..kept;
        }
        self.keys.truncate(kept * words);
        self.weights.truncate(kept);
        dropped
    }
}
