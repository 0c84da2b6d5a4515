//! Options that begin at a barrier.
//!
//! A European one is the plain option less a knock-out. An American one has a row of values for
//! after the hit, and one for before it.

use super::barrier::{BarrierOption, paid_outside};
use crate::engine::Engine;
use crate::pricing::events::{EarlyExercise, Watch, fill_outside};
use crate::pricing::payoff::UNBOUNDED;
use crate::pricing::rollback::{Rollback, spot_reading};
use crate::pricing::{Exercise, PiecewiseTree, Vanilla};
use crate::{Interrupted, Poll};

impl BarrierOption {
    /// The price if a hit begins the option, on a tree as for [`knock_out`](Self::knock_out).
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn knock_in(&self, tree: &PiecewiseTree, poll: Poll<'_>) -> Result<f64, Interrupted> {
        let Self { payoff, corridor, is_american, .. } = *self;
        if !is_american {
            let out = self.clone().with_rebates(0.0, -self.if_missed).knock_out(tree, poll)?;
            return Ok(Vanilla::new(payoff, Exercise::AtExpiry).price(tree, poll)? - out);
        }
        if self.is_hit_at_start(tree) {
            return Vanilla::new(payoff, Exercise::Always).price(tree, poll);
        }
        let (tree, inside) = &self.aligned(tree);
        let reading = spot_reading(tree, inside.start - 1, inside.end);
        let rollback = Rollback::around(tree, &reading);
        let all = rollback.active.hull(tree.depth);

        let begun = payoff.at_expiry(tree, all.clone(), UNBOUNDED);
        let mut waiting = rollback.cells(|_| self.if_missed);
        if self.watch == Watch::Always {
            let paid = |level| payoff.of(tree.log_price(tree.depth, level).exp());
            fill_outside(inside.clone(), all.clone(), &mut waiting, paid);
        } else {
            corridor.cut(tree, tree.depth, all.clone(), &mut waiting, |_| 0.0);
            let paid = paid_outside(tree, payoff, corridor, all.clone());
            all.clone().for_each(|level| waiting[level] += paid[level]);
        }

        let holder = EarlyExercise::new(tree, all);
        let rows = rollback.run_rows(
            vec![begun, waiting],
            |_, levels| levels,
            #[inline(always)]
            |date, levels, rows| {
                let [begun, waiting] = rows else { return };
                holder.at_any_time(date, payoff.linear(), levels.clone(), begun);
                if self.watch == Watch::Always {
                    fill_outside(inside.clone(), levels, waiting, |level| begun[level]);
                } else if self.watch.has(date) {
                    corridor.cut(tree, date, levels, waiting, |level| begun[level]);
                }
            },
            &mut Engine::new(poll),
        )?;
        Ok(reading.apply(|level| rows[1][level]))
    }
}
