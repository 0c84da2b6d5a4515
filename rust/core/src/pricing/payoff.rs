//! Calls and puts.

use std::ops::Range;

use super::events::Corridor;
use super::tree::{PiecewiseTree, Stencil};
use crate::Level;
use crate::engine::Cells;

/// What a call or a put pays on an amount.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Payoff {
    pub(super) strike: f64,
    /// 1 for a call and -1 for a put.
    pub(super) sign: f64,
}

impl Payoff {
    /// The excess over `strike`.
    pub fn call(strike: f64) -> Self {
        Self { strike, sign: 1.0 }
    }

    /// The shortfall under `strike`.
    pub fn put(strike: f64) -> Self {
        Self { strike, sign: -1.0 }
    }

    #[inline(always)]
    pub(super) fn of(self, amount: f64) -> f64 {
        larger(self.sign * (amount - self.strike), 0.0)
    }

    /// What it pays where it is in the money.
    pub(super) fn linear(self) -> Linear {
        Linear { per_price: self.sign, fixed: -self.sign * self.strike }
    }

    pub(super) fn in_the_money(self) -> Corridor {
        let log = self.strike.ln();
        let (lower, upper) =
            if self.sign > 0.0 { (log, f64::INFINITY) } else { (f64::NEG_INFINITY, log) };
        Corridor { lower, upper }
    }

    /// What it pays at expiry on each of `levels`. In the limit the kink is mended, if it lies
    /// between `floor` and `ceiling`, and without using any level past those.
    pub(super) fn at_expiry(
        self,
        tree: &PiecewiseTree,
        levels: Range<Level>,
        (floor, ceiling): (Level, Level),
    ) -> Cells {
        let (centre, log_strike) = (tree.log_price(tree.depth, 0), self.strike.ln());
        let mut values = Cells::new(levels.clone(), |level| {
            let log = centre + f64::from(level) * tree.spacing;
            // A level that is out of the money by more than rounding needs no exponential.
            if self.sign * (log - log_strike) < -1e-9 { 0.0 } else { self.of(log.exp()) }
        });
        let position = tree.position(tree.depth, log_strike);
        let (lowest, highest) = (levels.start.max(floor), levels.end.min(ceiling));
        if tree.for_limit && position > lowest.into() && position < highest.into() {
            let kink = Stencil::kink(position, tree.spacing, floor, ceiling);
            for (level, weight) in kink.iter().filter(|(level, _)| levels.contains(level)) {
                values[level] += self.strike * weight;
            }
        }
        values
    }
}

/// No floor and no ceiling.
pub(super) const UNBOUNDED: (Level, Level) = (Level::MIN, Level::MAX);

/// A payment that is linear in the price.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Linear {
    pub per_price: f64,
    pub fixed: f64,
}

impl Linear {
    #[inline(always)]
    pub fn of(self, price: f64) -> f64 {
        self.per_price * price + self.fixed
    }
}

/// `f64::max` without its care for NaN, which keeps loops from being vectorised well.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
