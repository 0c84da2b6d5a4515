//! Sums of floats, in an order that no processor changes.

use crate::Cpu;

/// Terms are dealt to this many sums in turn, whatever the width of the processor's vectors.
const LANES: usize = 4;

/// A sum and its rounding error. Together they have about twice the digits of one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Compensated {
    /// The rounded sum.
    pub sum: f64,
    /// What must be added to it.
    pub error: f64,
}

impl Compensated {
    pub(super) fn value(self) -> f64 {
        self.sum + self.error
    }

    /// Adds a term by Knuth's TwoSum, which needs no branch.
    #[inline(always)]
    pub(super) fn plus(self, term: f64) -> Self {
        let sum = self.sum + term;
        let taken = sum - self.sum;
        Self { sum, error: self.error + ((self.sum - (sum - taken)) + (term - taken)) }
    }
}

/// The sum of `scale · weight · value` and that of `scale · weight`, the same on every `cpu`.
///
/// ```
/// use trilattice::{Cpu, weights::weighted_sum};
///
/// let (total, weight) = weighted_sum(Cpu::best(), &[1e20, 1.0, -1e20], &[0.5; 3], 2.0);
/// assert_eq!((total.sum + total.error, weight.sum), (1.0, 3.0));
/// ```
pub fn weighted_sum(
    cpu: Cpu,
    values: &[f64],
    weights: &[f64],
    scale: f64,
) -> (Compensated, Compensated) {
    cpu.run(
        #[inline(always)]
        || {
            let total = sum_of(values, weights, |value, weight| scale * weight * value);
            (total, sum_of(values, weights, |_, weight| scale * weight))
        },
    )
}

#[inline(always)]
fn sum_of(values: &[f64], weights: &[f64], term: impl Fn(f64, f64) -> f64) -> Compensated {
    let length = values.len().min(weights.len());
    let (values, last_values) = values[..length].as_chunks::<LANES>();
    let (weights, last_weights) = weights[..length].as_chunks::<LANES>();
    let (mut sums, mut errors) = ([0.0; LANES], [0.0; LANES]);
    for (values, weights) in values.iter().zip(weights) {
        for lane in 0..LANES {
            let so_far = Compensated { sum: sums[lane], error: errors[lane] };
            Compensated { sum: sums[lane], error: errors[lane] } =
                so_far.plus(term(values[lane], weights[lane]));
        }
    }
    let rest = last_values.iter().zip(last_weights).map(|(&value, &weight)| term(value, weight));
    let start = Compensated { sum: 0.0, error: errors.iter().sum() };
    sums.into_iter().chain(rest).fold(start, Compensated::plus)
}

/// Adds `factor` times each term to its sum, as far as both go.
#[inline(always)]
pub(super) fn add_scaled(sums: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}
