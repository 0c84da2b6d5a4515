//! Calls and puts.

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
}

/// `f64::max` without its care for NaN, which keeps loops from being vectorised well.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
