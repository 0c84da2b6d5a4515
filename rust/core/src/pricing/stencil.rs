//! Points between levels: reading a value there, and a payoff's kink there.
//!
//! Left alone, each would add an error that jumps about with the depth. Both are treated through
//! the polynomial on the nearest levels.

/// The number of levels in a stencil.
pub(super) const WIDTH: usize = 8;

/// `1 / Π (node - other)` over the other nodes of `0..WIDTH`.
const SCALES: [f64; WIDTH] = {
    let mut scales = [1.0; WIDTH];
    let mut pair = 0;
    while pair < WIDTH * WIDTH {
        let (node, other) = (pair / WIDTH, pair % WIDTH);
        if node != other {
            scales[node] /= node as f64 - other as f64;
        }
        pair += 1;
    }
    scales
};

/// The Bernoulli numbers.
const BERNOULLI: [f64; WIDTH + 1] =
    [1.0, -0.5, 1.0 / 6.0, 0.0, -1.0 / 30.0, 0.0, 1.0 / 42.0, 0.0, -1.0 / 30.0];

/// A weight for each level from `first`.
pub(super) struct Stencil {
    pub first: i64,
    pub weights: [f64; WIDTH],
}

impl Stencil {
    /// Lagrange interpolation at `position`, from levels that do not pass `ceiling`.
    #[inline]
    pub fn reading(position: f64, ceiling: i64) -> Self {
        let first = first_level(position, ceiling);
        let offset = position - first as f64;
        let mut weights = SCALES;
        let (mut before, mut after) = (1.0, 1.0);
        for node in 0..WIDTH {
            let mirror = WIDTH - 1 - node;
            weights[node] *= before;
            weights[mirror] *= after;
            before *= offset - node as f64;
            after *= offset - mirror as f64;
        }
        Self { first, weights }
    }

    /// What to add to a payoff whose pieces differ by `|e^(spacing·t) - 1|` at `t` levels past
    /// `position`, so that its sum against a smooth density is its integral.
    ///
    /// By Euler-Maclaurin, summing `tᵐ` over `θ, θ + 1, …` falls short of integrating it from 0
    /// by `Bₘ₊₁(θ) / (m + 1)`, where `B` is a Bernoulli polynomial.
    pub fn kink(position: f64, spacing: f64, ceiling: i64) -> Self {
        let first = first_level(position, ceiling);
        let theta = position.ceil() - position;
        let shortfalls: [f64; WIDTH] = std::array::from_fn(|m| bernoulli(m + 1, theta));
        let mut payoff = [0.0; WIDTH];
        let mut term = spacing.signum();
        for (power, coefficient) in payoff.iter_mut().enumerate().skip(1) {
            term *= spacing / power as f64;
            *coefficient = term;
        }
        let weights = std::array::from_fn(|node| {
            // The series in t of the payoff times this node's Lagrange polynomial.
            let mut series = payoff;
            for other in (0..WIDTH).filter(|&other| other != node) {
                let root = first as f64 + other as f64 - position;
                for power in (1..WIDTH).rev() {
                    series[power] = series[power - 1] - root * series[power];
                }
            }
            let terms = (1..WIDTH).map(|m| series[m] * shortfalls[m] / (m + 1) as f64);
            SCALES[node] * terms.sum::<f64>()
        });
        Self { first, weights }
    }

    /// The weighted sum of `value_at` each level.
    #[inline]
    pub fn apply(&self, value_at: impl Fn(i64) -> f64) -> f64 {
        (self.first..).zip(self.weights).map(|(level, weight)| weight * value_at(level)).sum()
    }
}

#[inline]
fn first_level(position: f64, ceiling: i64) -> i64 {
    (position.floor() as i64 + WIDTH as i64 / 2).min(ceiling) - (WIDTH as i64 - 1)
}

/// The Bernoulli polynomial `Σ C(degree, k) · Bₖ · x^(degree - k)`.
fn bernoulli(degree: usize, x: f64) -> f64 {
    let (mut value, mut binomial) = (0.0, 1.0);
    for (k, number) in BERNOULLI[..=degree].iter().enumerate() {
        value = value * x + binomial * number;
        binomial *= (degree - k) as f64 / (k + 1) as f64;
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_is_exact_for_polynomials() {
        let polynomial = |x: f64| x.powi(7) / 100.0 - 3.0 * x * x + 1.0;
        for (position, ceiling) in [(0.3, i64::MAX), (-2.0, i64::MAX), (0.9, 1), (1.0, 1)] {
            let stencil = Stencil::reading(position, ceiling);
            assert!(stencil.first + WIDTH as i64 - 1 <= ceiling);
            let read = stencil.apply(|level| polynomial(level as f64));
            assert!((read - polynomial(position)).abs() < 1e-10);
        }
    }

    #[test]
    fn a_mended_kink_sums_to_its_integral() {
        let density = |x: f64| (-x * x / 72.0).exp();
        for (position, spacing) in [(0.0, 0.05), (1.37, 0.05), (-2.81, -0.05)] {
            let payoff = |x: f64| (spacing * (x - position).max(0.0)).exp_m1().abs();
            let sum_by = |step: f64, from: f64| {
                let points = (0..(80.0 / step) as usize).map(|i| from + i as f64 * step);
                points.map(|x| payoff(x) * density(x) * step).sum::<f64>()
            };
            let integral = sum_by(1e-3, position);
            let mend = Stencil::kink(position, spacing, i64::MAX).apply(|x| density(x as f64));
            assert!((sum_by(1.0, -10.0) - integral).abs() > 1e-4);
            assert!((sum_by(1.0, -10.0) + mend - integral).abs() < 1e-8);
        }
    }
}
