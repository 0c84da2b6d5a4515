//! The least CVaR, which is the least over t of t + (the least E(total - t)⁺) / (1 - q).
//!
//! The formula is Rockafellar and Uryasev's, and its use for control Bäuerle and Ott's. The inner
//! minimum depends on t and the cost so far only through their difference, so one pass serves all t.

use crate::control::budget::{Loss, Ticks, solve};
use crate::control::select::is_better;
use crate::control::{BudgetPolicy, Error, Problem};
use crate::engine::Engine;

impl Problem {
    /// The least mean of the top `1 - q` of the total, and a policy that has it. Each discounted
    /// cost counts as the nearest multiple of `tick`. The work may use this many `bytes`.
    ///
    /// # Errors
    /// If `q` is not in [0, 1) or `tick` not positive, the states are too many, or the engine is
    /// interrupted.
    pub fn minimize_cvar(
        &self,
        q: f64,
        tick: f64,
        bytes: usize,
        engine: &mut Engine,
    ) -> Result<(f64, BudgetPolicy), Error> {
        if !(0.0..1.0).contains(&q) {
            return Err(Error::OutOfRange("q"));
        }
        let solution = solve(self, Ticks::new(self, tick)?, Loss::Excess, None, bytes, engine)?;
        let bound = |threshold: i64| threshold as f64 + solution.loss(threshold) / (1.0 - q);
        let window = solution.window();
        let mut best = (bound(window.low), window.low);
        for threshold in window.low..=window.high {
            let value = bound(threshold);
            best = if is_better(value, best.0) { (value, threshold) } else { best };
            engine.worked(self.start().len())?;
        }
        Ok((best.0 * tick, solution.policy(best.1)))
    }
}
