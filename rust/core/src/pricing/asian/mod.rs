//! Options on an average of prices.
//!
//! | average | exercise | function | result | cost |
//! |---|---|---|---|---|
//! | arithmetic | European | [`exact`] | exact | 2^(depth / 2) |
//! | arithmetic | European | [`bracket`] | sure bounds | depth^1.5 / √width |
//! | arithmetic | European | [`smooth`] | for the limit | depth^1.5 |
//! | arithmetic | American | [`american`] | sure bounds | depth² / √width |
//! | either | American | [`american_smooth`] | for the limit | depth² |
//! | geometric | European | [`geometric`] | exact | depth^2.5 |
//! | geometric | American | [`american_geometric`] | exact | depth³ |
//!
//! Those have a fixed strike. In [`floating`], the average is the strike.

pub mod floating;

mod bounds;
mod bracket;
mod curve;
mod exact;
mod geometric;
mod grid;
mod shooting;
mod smooth;
mod sums;
#[cfg(test)]
mod tests;
mod windows;

use std::num::NonZeroUsize;

pub use bounds::Bounds;
pub use bracket::bracket;
pub use exact::exact;
pub use geometric::{american_geometric, geometric};
pub use shooting::{american, american_smooth};
pub use smooth::smooth;

use super::{Payoff, Tree};

/// How prices are averaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mean {
    /// By their sum.
    Arithmetic,
    /// By the sum of their logarithms.
    Geometric,
}

impl Mean {
    /// What a price adds to the sum.
    fn term(self, log_price: f64) -> f64 {
        if self == Self::Geometric { log_price } else { log_price.exp() }
    }

    /// The average of `count` prices with this `sum`, and its slope in the sum.
    #[inline(always)]
    fn of(self, sum: f64, count: f64) -> (f64, f64) {
        let share = count.recip();
        if self == Self::Arithmetic {
            return (sum * share, share);
        }
        let average = (sum * share).exp();
        (average, average * share)
    }
}

/// Which prices an average takes. The tree's last date must be one of the fixings.
#[derive(Clone, Copy, Debug)]
pub struct Fixings {
    /// The date of the first fixing to come, counted in steps.
    pub first: usize,
    /// The steps from each to the next.
    pub every: NonZeroUsize,
    /// How many prices are already fixed.
    pub past_count: usize,
    /// Their sum, or for a geometric average the sum of their logarithms.
    pub past_sum: f64,
}

impl Fixings {
    fn has(&self, date: usize) -> bool {
        date >= self.first && (date - self.first) % self.every == 0
    }

    /// What the price at `date` is multiplied by in the sum.
    fn weight(&self, date: usize) -> f64 {
        f64::from(self.has(date))
    }

    /// The number of prices in the average once `date` has come.
    fn count(&self, date: usize) -> usize {
        self.past_count + date.checked_sub(self.first).map_or(0, |steps| steps / self.every + 1)
    }
}

/// A European option on the arithmetic average, as a call on the sum of the prices to come.
struct CallOnSum {
    strike: f64,
    /// The expected sum.
    mean: f64,
    /// The price of each unit that the call pays.
    unit: f64,
    is_put: bool,
}

impl CallOnSum {
    fn new(tree: &Tree, payoff: Payoff, fixings: Fixings, weight: impl Fn(usize) -> f64) -> Self {
        let (mut mean, mut forward, mut total) = (0.0, 1.0, fixings.past_count as f64);
        for date in 0..=tree.depth {
            mean += weight(date) * forward;
            total += weight(date);
            forward *= tree.growth(date);
        }
        let strike = payoff.strike * total - fixings.past_sum;
        Self { strike, mean, unit: tree.discount() / total, is_put: payoff.sign < 0.0 }
    }

    /// The option's price, given the call's expected payoff. A put follows by parity.
    fn price(&self, expected: f64) -> f64 {
        self.unit * if self.is_put { expected - (self.mean - self.strike) } else { expected }
    }
}
