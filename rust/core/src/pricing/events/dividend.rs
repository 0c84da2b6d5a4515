//! A cash dividend in the limit: the value before it is the value after it, at a lower price.

use std::ops::Range;

use super::Corridor;
use crate::Level;
use crate::engine::Cells;
use crate::pricing::tree::{PiecewiseTree, Stencil, WIDTH};

/// Under this price, a value is taken to be linear in it. That errs by about its square.
const LEAST_PRICE: f64 = 1e-5;
/// The most levels that the prices after a dividend may spread over.
const MOST_LEVELS: f64 = 65_536.0;
const MARGIN: Level = WIDTH as Level;

/// A fall of the price by `amount`, between the end of one tree and the start of the next.
pub(crate) struct CashDrop {
    amount: f64,
    /// The tree from the dividend on.
    pub after: PiecewiseTree,
    /// The levels of it that the prices fall to.
    pub landing: Range<Level>,
}

impl CashDrop {
    /// The fall from `levels` at `date`.
    pub fn new(tree: &PiecewiseTree, date: usize, levels: Range<Level>, amount: f64) -> Self {
        let fallen = |level| (tree.log_price(date, level).exp() - amount).max(LEAST_PRICE).ln();
        let (lowest, highest) = (fallen(levels.start), fallen(levels.end));
        let count = ((highest - lowest) / tree.spacing).min(MOST_LEVELS).ceil() as Level;
        Self {
            amount,
            after: tree.part(date..tree.depth, highest),
            landing: -count - MARGIN..MARGIN,
        }
    }

    /// The values at `levels` at the end of `before`, given those at the start of the next tree.
    pub fn values(&self, before: &PiecewiseTree, levels: Range<Level>, later: &Cells) -> Cells {
        let Range { start, end } = self.landing;
        let [least, next] = [start, start + MARGIN].map(|x| self.after.log_price(0, x).exp());
        let slope = (later[start + MARGIN] - later[start]) / (next - least);
        let value_at = |price: f64| {
            if price <= next {
                return later[start] + slope * (price - least);
            }
            let position = self.after.position(0, price.ln()).min(f64::from(end - 1));
            Stencil::reading(position, end - 1).apply(|level| later[level])
        };
        let fallen = |level| before.log_price(before.depth, level).exp() - self.amount;
        let mut values = Cells::new(levels.clone(), |level| value_at(fallen(level)));
        // The price stops at 0, which is a kink.
        let solvent = Corridor { lower: self.amount.ln(), upper: f64::INFINITY };
        solvent.cut(before, before.depth, levels, &mut values, |_| value_at(0.0));
        values
    }
}
