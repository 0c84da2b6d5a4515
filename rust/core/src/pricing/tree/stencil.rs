//! Points between levels: reading a value there, and a kink or a jump there.
//!
//! Left alone, each would add an error that jumps about with the depth. All are treated through
//! the polynomial on the nearest levels.

use crate::Level;

/// The number of levels in a stencil.
pub(crate) const WIDTH: usize = 8;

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
pub(crate) struct Stencil {
    pub first: Level,
    pub weights: [f64; WIDTH],
}

impl Stencil {
    /// Lagrange interpolation at `position`, from levels that do not pass `ceiling`.
    #[inline]
    pub fn reading(position: f64, ceiling: Level) -> Self {
        Self::reading_from(first_level(position, ceiling), position)
    }

    /// The same from the levels nearest to `centre` that are between `floor` and `ceiling`.
    pub fn around(centre: f64, position: f64, floor: Level, ceiling: Level) -> Self {
        Self::reading_from(first_level(centre, ceiling).max(floor), position)
    }

    #[inline]
    fn reading_from(first: Level, position: f64) -> Self {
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
    pub fn kink(position: f64, spacing: f64, floor: Level, ceiling: Level) -> Self {
        let mut payoff = [0.0; WIDTH];
        let mut term = spacing.signum();
        for (power, coefficient) in payoff.iter_mut().enumerate().skip(1) {
            term *= spacing / power as f64;
            *coefficient = term;
        }
        Self::correction(first_level(position, ceiling).max(floor), position, payoff)
    }

    /// What to add to the indicator of the levels at or over `position`, so that its sum against
    /// any smooth function is the integral of that function from `position` up.
    pub fn cut(position: f64) -> Self {
        let one = std::array::from_fn(|power| f64::from(power == 0));
        Self::correction(first_level(position, Level::MAX), position, one)
    }

    /// The correction for a function that starts at `position`, with this Taylor series there.
    ///
    /// By Euler-Maclaurin, summing `tᵐ` over `θ, θ + 1, …` falls short of integrating it from 0
    /// by `Bₘ₊₁(θ) / (m + 1)`, where `B` is a Bernoulli polynomial.
    fn correction(first: Level, position: f64, taylor: [f64; WIDTH]) -> Self {
        let theta = position.ceil() - position;
        let shortfalls: [f64; WIDTH] =
            std::array::from_fn(|m| bernoulli(m + 1, theta) / (m + 1) as f64);
        let weights = std::array::from_fn(|node| {
            // The series in t of the function times this node's Lagrange polynomial.
            let mut series = taylor;
            for other in (0..WIDTH).filter(|&other| other != node) {
                let root = first as f64 + other as f64 - position;
                for power in (1..WIDTH).rev() {
                    series[power] = series[power - 1] - root * series[power];
                }
                series[0] *= -root;
            }
            let terms = (0..WIDTH).map(|m| series[m] * shortfalls[m]);
            SCALES[node] * terms.sum::<f64>()
        });
        Self { first, weights }
    }

    /// Each level with its weight.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Level, f64)> + use<> {
        (self.first..).zip(self.weights)
    }

    /// The weighted sum of `value_at` each level.
    #[inline]
    pub fn apply(&self, value_at: impl Fn(Level) -> f64) -> f64 {
        self.iter().map(|(level, weight)| weight * value_at(level)).sum()
    }
}

#[inline]
fn first_level(position: f64, ceiling: Level) -> Level {
    (position.floor() as Level + WIDTH as Level / 2).min(ceiling) - (WIDTH as Level - 1)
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
        for (position, ceiling) in [(0.3, Level::MAX), (-2.0, Level::MAX), (0.9, 1), (1.0, 1)] {
            let stencil = Stencil::reading(position, ceiling);
            assert!(stencil.first + WIDTH as Level - 1 <= ceiling);
            let read = stencil.apply(|level| polynomial(level as f64));
            assert!((read - polynomial(position)).abs() < 1e-10);
        }
    }

    #[test]
    fn a_cut_sums_to_its_integral() {
        let density = |x: f64| (-x * x / 72.0).exp();
        for position in [0.0_f64, 1.37, -2.81] {
            let sum: f64 = (0..80).map(|i| density(position.ceil() + f64::from(i))).sum();
            let mend = Stencil::cut(position).apply(|x| density(x.into()));
            let integral =
                (18.0 * std::f64::consts::PI).sqrt() * libm::erfc(position / 72_f64.sqrt());
            assert!((sum + mend - integral).abs() < 1e-7);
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
            let mend = Stencil::kink(position, spacing, Level::MIN, Level::MAX)
                .apply(|x| density(x as f64));
            assert!((sum_by(1.0, -10.0) - integral).abs() > 1e-4);
            assert!((sum_by(1.0, -10.0) + mend - integral).abs() < 1e-8);
        }
    }
}
