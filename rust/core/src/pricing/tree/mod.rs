//! Trinomial trees of prices.

mod active;
mod piecewise;
mod reading;
mod stencil;
mod step;

pub(crate) use active::ActiveLevels;
pub use piecewise::{InvalidPeriods, Period, PiecewiseTree};
pub(crate) use reading::Reading;
pub(crate) use stencil::{Stencil, WIDTH};
pub(crate) use step::StepLaw;

use crate::Level;
use crate::model::{ByTime, Model};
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
    early: StepLaw,
    late: StepLaw,
}

impl Tree {
    /// Two Cox-Ross-Rubinstein steps in each of `depth`.
    ///
    /// This needs `depth ≥ maturity · (rate - dividend)² / (2 vol²)`, or a chance would pass 1.
    pub fn standard(market: Market, depth: usize) -> Self {
        let dt = market.maturity / depth as f64;
        let step = StepLaw::standard(market, dt, market.vol);
        let spacing = StepLaw::standard_spacing(dt, market.vol);
        Self { depth, spacing, for_limit: false, lead: 0, early: step, late: step }
    }

    /// A tree whose levels stay put, so that a barrier can lie on one. A step has the first
    /// three moments of the log price.
    ///
    /// This needs `depth ≥ maturity · (rate - dividend - vol²/2)² / vol²`.
    pub fn level(market: Market, depth: usize) -> Self {
        let dt = market.maturity / depth as f64;
        let spacing = StepLaw::level_spacing(market, dt);
        let step = StepLaw::level(market, dt, spacing);
        Self { depth, spacing, for_limit: true, lead: 0, early: step, late: step }
    }

    /// A tree whose levels follow the forward price, so that no drift can outrun it. A step has
    /// the second to fifth central moments of the log price.
    pub fn forward_centred(market: Market, depth: usize) -> Self {
        Self::forward_centred_through(market, depth, 0, 0.0)
    }

    /// A [`forward_centred`](Self::forward_centred) tree that is at `time` after `lead` of its
    /// steps. Its steps are of two lengths, so that a first fixing can fall on one.
    pub fn forward_centred_through(market: Market, depth: usize, lead: usize, time: f64) -> Self {
        let early = time / lead.max(1) as f64;
        let late = (market.maturity - time) / depth.saturating_sub(lead).max(1) as f64;
        let spacing = market.vol * (3.0 * early.max(late)).sqrt();
        let [early, late] = [early, late].map(|dt| StepLaw::forward_centred(market, dt, spacing));
        Self { depth, spacing, for_limit: true, lead, early, late }
    }

    /// Another name for [`forward_centred`](Self::forward_centred).
    pub fn gliding(market: Market, depth: usize) -> Self {
        Self::forward_centred(market, depth)
    }

    /// Another name for [`forward_centred_through`](Self::forward_centred_through).
    pub fn gliding_through(market: Market, depth: usize, lead: usize, time: f64) -> Self {
        Self::forward_centred_through(market, depth, lead, time)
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
    pub(super) fn step(&self, date: usize) -> &StepLaw {
        if date < self.lead { &self.early } else { &self.late }
    }

    /// The log price at `date` and `level`, which may be fractional.
    pub(super) fn log_price(&self, date: usize, level: f64) -> f64 {
        let early = date.min(self.lead);
        let shift = early as f64 * self.early.shift + (date - early) as f64 * self.late.shift;
        shift + level * self.spacing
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
        self.step(date).share_weights(self.spacing)
    }

    /// The same tree with its levels counted toward `side`.
    pub(super) fn facing(mut self, side: Side) -> Self {
        if side == Side::Down {
            self.spacing = -self.spacing;
            for StepLaw { chances, .. } in [&mut self.early, &mut self.late] {
                std::mem::swap(&mut chances.up, &mut chances.down);
            }
        }
        self
    }

    /// How far a sum of steps can stray from its mean, if the squares of their weights add up to
    /// `squares`.
    pub(super) fn reach(&self, squares: f64) -> f64 {
        active::reach(self.for_limit, squares)
    }

    /// The least and the greatest mean step, with and without weighing paths by their price.
    pub(super) fn slopes(&self) -> (f64, f64) {
        active::slopes(self.steps().values(), self.spacing)
    }

    /// The walk on all levels, whose chances are discounted.
    pub(super) fn model(&self) -> Model {
        let most = self.depth as Level;
        PiecewiseTree::from(self).model(-most..most + 1)
    }

    /// The step that leaves each date.
    pub(super) fn steps(&self) -> ByTime<StepLaw> {
        let dates = (self.lead > 0).then_some(0).into_iter();
        let later = (self.lead < self.depth.max(1)).then_some(self.lead);
        dates.chain(later).map(|date| (date, *self.step(date))).collect()
    }
}
