//! One step of each kind of tree.

use super::Market;
use crate::model::JumpChances;
use crate::walk::Chances;

/// What happens in one step of a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StepLaw {
    pub chances: Chances,
    /// The change in the log price of every level.
    pub shift: f64,
    pub discount: f64,
}

impl StepLaw {
    pub(super) fn standard_spacing(dt: f64, vol: f64) -> f64 {
        2.0 * vol * (dt / 2.0).sqrt()
    }

    /// Two Cox-Ross-Rubinstein steps at the volatility `widest`. In a calmer market they are
    /// taken only with the chance that gives its variance, and otherwise the price stays.
    pub(super) fn standard(market: Market, dt: f64, widest: f64) -> Self {
        let (half, taken) = (widest * (dt / 2.0).sqrt(), (market.vol / widest).powi(2));
        let carry = (market.rate - market.dividend) * dt;
        let log_growth = if taken < 1.0 { (carry.exp_m1() / taken).ln_1p() } else { carry };
        let p = ((log_growth / 2.0).exp_m1() - (-half).exp_m1()) / (2.0 * half.sinh());
        let p = if taken > 0.0 { p.clamp(0.0, 1.0) } else { 0.0 };
        let (up, stay, down) = (p * p, 2.0 * p * (1.0 - p), (1.0 - p) * (1.0 - p));
        let chances =
            Chances { up: taken * up, stay: taken * stay + (1.0 - taken), down: taken * down };
        Self { chances, shift: 0.0, discount: (-market.rate * dt).exp() }
    }

    /// The spacing at which a [`level`](Self::level) step has the third moment too.
    pub(super) fn level_spacing(market: Market, dt: f64) -> f64 {
        let (mean, variance) = moments(market, dt);
        (3.0 * variance + mean * mean).sqrt()
    }

    /// A step between fixed levels, with the mean and the variance of the log price.
    pub(super) fn level(market: Market, dt: f64, spacing: f64) -> Self {
        let (mean, variance) = moments(market, dt);
        let (moves, bias) = ((variance + mean * mean) / (spacing * spacing), mean / spacing);
        let chances =
            Chances { up: (moves + bias) / 2.0, stay: 1.0 - moves, down: (moves - bias) / 2.0 };
        Self { chances, shift: 0.0, discount: (-market.rate * dt).exp() }
    }

    /// A symmetric step, with levels that move so that the price grows as the forward does.
    pub(super) fn forward_centred(market: Market, dt: f64, spacing: f64) -> Self {
        let each_way = dt * (market.vol / spacing).powi(2) / 2.0;
        let convexity = (each_way * (2.0 * (spacing / 2.0).sinh()).powi(2)).ln_1p();
        Self {
            chances: Chances { up: each_way, stay: 1.0 - 2.0 * each_way, down: each_way },
            shift: (market.rate - market.dividend) * dt - convexity,
            discount: (-market.rate * dt).exp(),
        }
    }

    /// The discounted chances of -1, 0 and +1.
    pub fn weights(&self) -> [f64; 3] {
        self.chances.by_step().map(|chance| chance * self.discount)
    }

    /// Those, as the engine takes them.
    pub fn jumps(&self) -> JumpChances {
        JumpChances::weighted((-1..).zip(self.weights().map(|weight| weight.max(0.0))))
            .expect("a tree needs a positive volatility and maturity")
    }

    /// The chances of -1, 0 and +1, each times the growth of the price.
    pub fn share_weights(&self, spacing: f64) -> [f64; 3] {
        let Self { chances: Chances { up, stay, down }, shift, .. } = *self;
        [down * (shift - spacing).exp(), stay * shift.exp(), up * (shift + spacing).exp()]
    }

    /// The expected growth of the price.
    pub fn growth(&self, spacing: f64) -> f64 {
        self.share_weights(spacing).iter().sum()
    }

    /// The same step with the underlying as the unit of money.
    pub(super) fn inverted(&self, spacing: f64) -> Self {
        let growth = self.growth(spacing);
        let [down, stay, up] = self.share_weights(spacing).map(|weight| weight / growth);
        let chances = Chances { up, stay, down };
        Self { chances, shift: -self.shift, discount: self.discount * growth }
    }
}

/// The mean and the variance of the change in the log price.
fn moments(market: Market, dt: f64) -> (f64, f64) {
    let variance = market.vol * market.vol * dt;
    ((market.rate - market.dividend) * dt - variance / 2.0, variance)
}
