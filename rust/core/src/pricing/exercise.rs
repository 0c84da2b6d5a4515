//! Exercise between the dates of a gliding tree.
//!
//! Taking the larger of holding and exercising at each date errs by one step's worth, and by an
//! amount that wanders with where the boundary falls among the levels. Near the boundary the
//! limit is known, though. If a step of waiting loses `loss`, the option is worth `loss · x²` over
//! its exercise value at `x` deviations of a step from the boundary. A step of the tree turns that
//! into `loss · (5x²/6 + x/√3 - 1/2)` for `0 ≤ x ≤ √3`, and changes nothing further out. Undoing
//! the step gives back what exercise within it is worth.

/// What an option is worth over its exercise value, and the slope of that in `held`.
///
/// `held` is what holding it for one step is worth over its exercise value. `loss` is what the
/// exercise value is expected to lose in the step.
#[inline(always)]
pub(super) fn time_value(held: f64, loss: f64) -> (f64, f64) {
    let loss = if loss > 0.0 { loss } else { 0.0 };
    if held >= 3.0 * loss {
        return (held, 1.0);
    }
    if held <= -loss / 2.0 {
        return (0.0, 0.0);
    }
    let rise = (2.0 + 10.0 / 3.0 * held / loss).sqrt();
    let x = 0.6 * (rise - 3.0_f64.sqrt().recip());
    (loss * x * x, 2.0 * x / rise)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_undone() {
        let limit = |x: f64| x.max(0.0).powi(2);
        for x in [-2.0, -0.1, 0.0, 0.3, 1.0, 1.7, 1.8, 5.0] {
            let level = 3.0_f64.sqrt();
            let held = (limit(x - level) + 4.0 * limit(x) + limit(x + level)) / 6.0 - 1.0;
            let (value, slope) = time_value(0.01 * held, 0.01);
            assert!((value - 0.01 * limit(x)).abs() < 1e-15);
            let nudged = time_value(0.01 * held + 1e-9, 0.01).0;
            assert!(((nudged - value) / 1e-9 - slope).abs() < 1e-5);
        }
    }
}
