//! Trinomial trees of prices.

use crate::walk::Chances;

/// The Black-Scholes market until an option's expiry. Rates are continuously compounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Market {
    /// The interest rate.
    pub rate: f64,
    /// The dividend yield.
    pub dividend: f64,
    /// The volatility, which must be positive.
    pub vol: f64,
    /// The time to expiry, which must be positive.
    pub maturity: f64,
}

/// A direction of prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Toward higher prices.
    Up,
    /// Toward lower prices.
    Down,
}

/// What happens in one step of a tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Period {
    pub chances: Chances,
    /// The change in the log price of every level.
    pub glide: f64,
    pub discount: f64,
}

impl Period {
    /// The discounted chances of -1, 0 and +1.
    pub fn weights(&self) -> [f64; 3] {
        self.chances.by_step().map(|chance| chance * self.discount)
    }
}

/// A recombining tree whose levels are equally spaced in log price.
#[derive(Clone, Copy, Debug)]
pub struct Tree {
    pub(super) depth: usize,
    /// The log price from one level to the next: negative in a mirrored tree.
    pub(super) spacing: f64,
    /// Whether the tree stands in for its limit, so that payoffs may be smoothed.
    pub(super) for_limit: bool,
    /// The first `lead` steps are `early`, and the rest `late`.
    lead: usize,
    early: Period,
    late: Period,
}

impl Tree {
    /// Two Cox-Ross-Rubinstein steps in each of `depth`.
    ///
    /// This needs `depth ≥ maturity · (rate - dividend)² / (2 vol²)`, or a chance would pass 1.
    pub fn standard(market: Market, depth: usize) -> Self {
        let dt = market.maturity / depth as f64;
        let half = market.vol * (dt / 2.0).sqrt();
        let growth = ((market.rate - market.dividend) * dt / 2.0).exp_m1();
        let p = ((growth - (-half).exp_m1()) / (2.0 * half.sinh())).clamp(0.0, 1.0);
        let chances = Chances { up: p * p, stay: 2.0 * p * (1.0 - p), down: (1.0 - p) * (1.0 - p) };
        let step = Period { chances, glide: 0.0, discount: (-market.rate * dt).exp() };
        Self { depth, spacing: 2.0 * half, for_limit: false, lead: 0, early: step, late: step }
    }

    /// A tree whose levels stay put, so that a barrier can lie on one. A step has the first
    /// three moments of the log price.
    ///
    /// This needs `depth ≥ maturity · (rate - dividend - vol²/2)² / vol²`.
    pub fn level(market: Market, depth: usize) -> Self {
        let dt = market.maturity / depth as f64;
        let variance = market.vol * market.vol * dt;
        let mean = (market.rate - market.dividend) * dt - variance / 2.0;
        let spacing = (3.0 * variance + mean * mean).sqrt();
        let (moves, bias) = ((variance + mean * mean) / (spacing * spacing), mean / spacing);
        let chances =
            Chances { up: (moves + bias) / 2.0, stay: 1.0 - moves, down: (moves - bias) / 2.0 };
        let step = Period { chances, glide: 0.0, discount: (-market.rate * dt).exp() };
        Self { depth, spacing, for_limit: true, lead: 0, early: step, late: step }
    }

    /// A tree whose levels follow the forward price, so that no drift can outrun it. A step has
    /// the second to fifth central moments of the log price.
    pub fn gliding(market: Market, depth: usize) -> Self {
        Self::gliding_through(market, depth, 0, 0.0)
    }

    /// A [`gliding`](Self::gliding) tree that is at `time` after `lead` of its steps.
    ///
    /// Its steps are of two lengths, so that a first fixing can fall on one. Only
    /// [`asian`](super::asian) allows for that: the other products take every step to be the first.
    pub fn gliding_through(market: Market, depth: usize, lead: usize, time: f64) -> Self {
        let early = time / lead.max(1) as f64;
        let late = (market.maturity - time) / depth.saturating_sub(lead).max(1) as f64;
        let longest = early.max(late);
        let spacing = market.vol * (3.0 * longest).sqrt();
        let step = |dt: f64| {
            let each_way = dt / longest / 6.0;
            let convexity = (each_way * (2.0 * (spacing / 2.0).sinh()).powi(2)).ln_1p();
            Period {
                chances: Chances { up: each_way, stay: 1.0 - 2.0 * each_way, down: each_way },
                glide: (market.rate - market.dividend) * dt - convexity,
                discount: (-market.rate * dt).exp(),
            }
        };
        Self { depth, spacing, for_limit: true, lead, early: step(early), late: step(late) }
    }

    /// The log price from one level to the next.
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The chances of the last step.
    pub fn chances(&self) -> Chances {
        self.late.chances
    }

    /// The step that leaves `date`. Dates count the steps taken.
    pub(super) fn step(&self, date: usize) -> &Period {
        if date < self.lead { &self.early } else { &self.late }
    }

    /// The log price at `date` and `level`, which may be fractional.
    pub(super) fn log_price(&self, date: usize, level: f64) -> f64 {
        let early = date.min(self.lead);
        let glide = early as f64 * self.early.glide + (date - early) as f64 * self.late.glide;
        glide + level * self.spacing
    }

    /// What 1 at expiry is worth at the start.
    pub(super) fn discount(&self) -> f64 {
        let late = self.depth.saturating_sub(self.lead);
        self.early.discount.powf(self.lead as f64) * self.late.discount.powf(late as f64)
    }

    /// The expected growth of the price in the step from `date`.
    pub(super) fn growth(&self, date: usize) -> f64 {
        self.share_weights(date).iter().sum()
    }

    /// The chances of -1, 0 and +1 from `date`, each times the growth of the price.
    pub(super) fn share_weights(&self, date: usize) -> [f64; 3] {
        let Period { chances: Chances { up, stay, down }, glide, .. } = *self.step(date);
        [down * (glide - self.spacing).exp(), stay * glide.exp(), up * (glide + self.spacing).exp()]
    }

    /// The same tree with its levels counted toward `side`.
    pub(super) fn facing(mut self, side: Side) -> Self {
        if side == Side::Down {
            self.spacing = -self.spacing;
            for Period { chances, .. } in [&mut self.early, &mut self.late] {
                std::mem::swap(&mut chances.up, &mut chances.down);
            }
        }
        self
    }

    /// How far a sum of steps can stray from its mean, if the squares of their weights add up to
    /// `squares`. On the standard tree the chance of more is under e⁻⁶⁰, by Hoeffding's
    /// inequality, and so is lost in rounding. On the others it is near e⁻³⁰.
    pub(super) fn reach(&self, squares: f64) -> f64 {
        (if self.for_limit { 20.0 } else { 60.0 } * squares).sqrt()
    }

    /// The least and the greatest mean step, with and without weighing paths by their price.
    pub(super) fn slopes(&self) -> (f64, f64) {
        let mean = |[down, stay, up]: [f64; 3]| (up - down) / (down + stay + up);
        let means = [0, self.depth.saturating_sub(1)]
            .map(|date| [mean(self.step(date).weights()), mean(self.share_weights(date))]);
        means.as_flattened().iter().fold((1.0, -1.0), |(low, high), &m| (m.min(low), m.max(high)))
    }
}
