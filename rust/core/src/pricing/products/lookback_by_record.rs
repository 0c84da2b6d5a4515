//! American lookbacks that depend on the price and the record apart: one row for each record.

use std::ops::Range;

use super::lookback::{Lookback, Record};
use crate::engine::{Cells, Engine};
use crate::pricing::events::EarlyExercise;
use crate::pricing::payoff::{Linear, larger};
use crate::pricing::rollback::{Rollback, spot_reading};
use crate::pricing::{PiecewiseTree, Side, Tree};
use crate::{Interrupted, Level, Poll};

impl Lookback {
    pub(super) fn by_record(
        &self,
        tree: &Tree,
        strike: Option<f64>,
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        let facing = &tree.facing(self.side);
        let Record { price, wall, spot, reflects, every } = self.record(facing);
        // Row 0 has the record so far, and row `i` the record at level `last + i`. Only the limit
        // may move its levels to put one on the first record.
        let (origin, last) =
            if tree.for_limit { (-spot * facing.spacing, wall) } else { (0.0, wall - 1) };
        let tree = &PiecewiseTree::from(facing).through(origin);
        let reading = spot_reading(tree, Level::MIN, if reflects { wall } else { Level::MAX });
        let mut rollback = Rollback::around(tree, &reading);
        rollback.active.start.start = rollback.active.start.start.min(wall - 1);
        // A record stays when the drift takes the price back from it.
        rollback.active.slopes.1 = rollback.active.slopes.1.max(0.0);
        let all = rollback.active.hull(tree.depth);

        let sign = if self.side == Side::Up { 1.0 } else { -1.0 };
        let later = (last + 1..all.end).map(|level| tree.log_price(0, level).exp());
        let payments: Vec<_> = std::iter::once(price)
            .chain(later)
            .map(|record| match strike {
                Some(strike) => Linear { per_price: 0.0, fixed: sign * (record - strike) },
                None => Linear { per_price: -sign, fixed: sign * record },
            })
            .collect();
        // Between fixings the price can pass the record by so many levels.
        let wanted = |row: usize, levels: Range<Level>| {
            let record = last + row as Level;
            let end = record.max(0) + if reflects { 1 } else { every.min(tree.depth) as Level + 8 };
            let is_reached = row == 0 || record <= levels.end;
            levels.start..if is_reached {
                end.clamp(levels.start, levels.end)
            } else {
                levels.start
            }
        };
        let fix = |levels: Range<Level>, rows: &mut [Cells]| {
            let top = rows.len() - 1;
            for row in 0..top {
                let passed = (last + row as Level + 1).max(levels.start);
                let beyond = passed..(wanted(row, levels.clone()).end + 1).min(levels.end);
                for level in beyond {
                    let source = (level - last) as usize + usize::from(reflects);
                    rows[row][level] = rows[source.min(top)][level];
                }
            }
        };

        let holder = EarlyExercise::new(tree, all.clone());
        let at_expiry = |&payment| {
            let paid = holder.paid(tree.depth, payment);
            Cells::new(all.clone(), |level| larger(paid(level), 0.0))
        };
        let mut rows: Vec<_> = payments.iter().map(at_expiry).collect();
        fix(all.clone(), &mut rows);
        let rows = rollback.run_rows(
            rows,
            wanted,
            #[inline(always)]
            |date, levels, rows| {
                for (row, (values, &payment)) in rows.iter_mut().zip(&payments).enumerate() {
                    holder.at_any_time(date, payment, wanted(row, levels.clone()), values);
                }
                if date > 0 && date.is_multiple_of(every) {
                    fix(levels, rows);
                }
            },
            &mut Engine::new(poll),
        )?;
        Ok(reading.apply(|level| rows[0][level]))
    }
}
