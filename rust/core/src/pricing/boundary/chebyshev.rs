//! Polynomial interpolation on Chebyshev's nodes.

use std::f64::consts::PI;

/// A polynomial on `[0, 1]`, by its coefficients in the Chebyshev polynomials of `1 - 2x`.
pub(super) struct Chebyshev(Vec<f64>);

impl Chebyshev {
    /// The `degree + 1` nodes, which ascend from 0 to 1.
    pub fn nodes(degree: usize) -> Vec<f64> {
        (0..=degree).map(|node| (1.0 - (PI * node as f64 / degree as f64).cos()) / 2.0).collect()
    }

    /// The polynomial with these `values` at its nodes: a discrete cosine transform.
    pub fn through(values: &[f64]) -> Self {
        let degree = values.len() - 1;
        let cosines: Vec<_> =
            (0..2 * degree).map(|turn| (PI * turn as f64 / degree as f64).cos()).collect();
        let half_at_ends = |index: usize| if index.is_multiple_of(degree) { 0.5 } else { 1.0 };
        let coefficient = |order: usize| {
            let terms = values.iter().enumerate().map(|(node, value)| {
                half_at_ends(node) * value * cosines[node * order % (2 * degree)]
            });
            2.0 / degree as f64 * half_at_ends(order) * terms.sum::<f64>()
        };
        Self((0..=degree).map(coefficient).collect())
    }

    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    /// The values at `points`, by Clenshaw's recurrence on all of them at once.
    pub fn at(&self, points: &[f64]) -> Vec<f64> {
        let (mut last, mut before) = (vec![0.0; points.len()], vec![0.0; points.len()]);
        for (order, coefficient) in self.0.iter().enumerate().rev() {
            let scale = if order == 0 { 1.0 } else { 2.0 };
            for ((before, last), x) in before.iter_mut().zip(&last).zip(points) {
                *before = coefficient + scale * (1.0 - 2.0 * x) * last - *before;
            }
            std::mem::swap(&mut last, &mut before);
        }
        last
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_is_recovered() {
        let polynomial = |x: f64| x.powi(5) - 3.0 * x * x + 1.0;
        let values: Vec<_> = Chebyshev::nodes(5).into_iter().map(polynomial).collect();
        let points = [0.0, 0.37, 1.0];
        for (found, x) in Chebyshev::through(&values).at(&points).into_iter().zip(points) {
            assert!((found - polynomial(x)).abs() < 1e-14);
        }
    }
}
