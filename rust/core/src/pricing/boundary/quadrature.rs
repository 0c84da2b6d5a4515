//! The tanh-sinh rule of Takahasi and Mori.

use std::f64::consts::PI;

/// Past this, even the inverse of a root has under 1e-10 of its integral.
const RANGE: f64 = 3.4;

/// `2 · half + 1` points in `(0, 1)`, each with its weight.
pub(super) fn tanh_sinh(half: usize) -> Vec<(f64, f64)> {
    let step = RANGE / half as f64;
    let point = |index: usize| {
        let t = index as f64 * step - RANGE;
        let odds = (PI * t.sinh()).exp();
        (odds / (1.0 + odds), step * PI * t.cosh() * odds / (1.0 + odds).powi(2))
    };
    (0..=2 * half).map(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_at_both_ends_are_integrated() {
        let half_disc = tanh_sinh(16).into_iter().map(|(x, w)| w * (x * (1.0 - x)).sqrt());
        assert!((half_disc.sum::<f64>() - PI / 8.0).abs() < 1e-13);
    }
}
