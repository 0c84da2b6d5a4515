//! Options whose strike is the average: a call pays the price less the average so far.
//!
//! In units of the current price, the value depends only on the ratio of the average to that
//! price. So each date needs one curve, where a fixed strike needs one for each level.
//!
//! | average | function | result | cost |
//! |---|---|---|---|
//! | arithmetic | [`arithmetic`] | sure bounds | depth^1.5 / √width |
//! | geometric | [`geometric`] | exact | depth^1.5 × the prices in the average |
//! | either | [`smooth`] | for the limit | depth^1.5 |

mod arithmetic;
mod geometric;
mod smooth;

pub use arithmetic::arithmetic;
pub use geometric::geometric;
pub use smooth::smooth;

use super::Fixings;
use crate::pricing::tree::StepLaw;

/// An option with a floating strike.
#[derive(Clone, Copy, Debug)]
pub struct Floating {
    /// 1 for a call and -1 for a put.
    sign: f64,
    fixings: Fixings,
    is_american: bool,
}

impl Floating {
    /// The right to buy at the average, at expiry.
    #[must_use]
    pub fn call(fixings: Fixings) -> Self {
        Self { sign: 1.0, fixings, is_american: false }
    }

    /// The right to sell at the average, at expiry.
    #[must_use]
    pub fn put(fixings: Fixings) -> Self {
        Self { sign: -1.0, ..Self::call(fixings) }
    }

    /// The same right at any time once a price is fixed.
    #[must_use]
    pub fn american(self) -> Self {
        Self { is_american: true, ..self }
    }

    /// What exercise pays, in units of the price, if the average is `ratio` times the price.
    #[inline(always)]
    fn pays(&self, ratio: f64) -> f64 {
        (self.sign * (1.0 - ratio)).max(0.0)
    }

    fn may_exercise_early(&self, date: usize) -> bool {
        self.is_american && self.fixings.count(date) > 0
    }
}

/// What one unit of the price after a step of -1, 0 and +1 is worth, in units of the price before.
fn weights(step: &StepLaw, spacing: f64) -> [f64; 3] {
    step.share_weights(spacing).map(|weight| weight * step.discount)
}
