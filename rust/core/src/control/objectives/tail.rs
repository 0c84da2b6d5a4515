//! The least chance that the total passes a threshold.

use crate::control::budget::{Loss, Ticks, solve};
use crate::control::{BudgetPolicy, Error, Problem};
use crate::engine::Engine;

impl Problem {
    /// The least P(total > `threshold` × `tick`), and a policy that has it. Each discounted cost
    /// counts as the nearest multiple of `tick`. The work may use this many `bytes`.
    ///
    /// # Errors
    /// If `tick` is not positive, the states are too many, or the engine is interrupted.
    pub fn minimize_tail(
        &self,
        threshold: i64,
        tick: f64,
        bytes: usize,
        engine: &mut Engine,
    ) -> Result<(f64, BudgetPolicy), Error> {
        let ticks = Ticks::new(self, tick)?;
        let threshold = threshold.clamp(-Ticks::MOST, Ticks::MOST);
        let solution = solve(self, ticks, Loss::Exceeds, Some(threshold), bytes, engine)?;
        Ok((solution.loss(threshold).min(1.0), solution.policy(threshold)))
    }
}
