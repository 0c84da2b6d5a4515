//! Means over all classes without listing one, by a sweep across the levels.
//!
//! The probability of a class is a product over its levels, and neighbours share only the
//! crossings of the edge between them (see [`weights`](super)). So is a product of g(level,
//! visits). The plain algorithm keeps a *layer*: the total weight of the levels done so far, by
//! the crossings j of their last edge and their visits v. The next level, with c visits of which
//! i + j + s are free departures, gives
//!
//! ```text
//! next[i][v + c] += layer[j][v] · (i + j + s)! / (i! j! s!) · in^i · out^j · stay^s · g(c)
//! ```
//!
//! and the mean is read at v = depth + 1. That takes depth⁵ operations. The optimisations:
//!
//! 1. The multinomial is a product of two binomials that share only j + s. So a level is two
//!    products of matrices, and the sweep takes depth⁴ (`transfer`, `matrix`).
//! 2. Each side of the start is swept inward by itself. The levels still to come need visits
//!    too, which leaves only a corner of each matrix (`pass`).
//! 3. A side has two layers, as the end is behind or ahead. So all ends take one sweep (`side`).
//! 4. The sides, and the two layers of each, run on threads of their own (`threads`).
//! 5. Levels, visits and crossings rarely pass a few √depth. They are cut where a sure bound on
//!    what that loses is under the last digit of the answer, which leaves depth^2.5 (`limits`).
//! 6. For the most visited level, a layer is split by the most visits so far. No probability is
//!    then a difference, and the part with t visits has only depth - t left to place.
//!
//! The weights of a layer share one exponent. Where that could lose one that matters, the product
//! is swept again with an exponent for each (`wide_pass`).

mod error;
mod factors;
mod limits;
mod matrix;
mod pass;
mod possible;
mod side;
mod starts;
mod threads;
mod transfer;
mod wide_pass;

use std::num::NonZero;

pub use self::error::SweepError;
use self::factors::Factors;
use self::limits::Limits;
use self::pass::{Pass, Quantity};
pub use self::starts::Start;
use super::wide::Wide;
use crate::Level;
use crate::engine::Engine;
use crate::walk::{Chances, Law};

/// The logarithm of the share of a mean that may be left out: under 2^-54.
const LOG_TOLERANCE: f64 = -38.0;
/// The logarithm of the chance past which a first, rough sweep cuts. It finds the mean's size.
const LOG_ROUGH: f64 = -8.0;
/// The same for the sweep that settles a mean of ordinary size.
const LOG_ORDINARY: f64 = -50.0;
/// All that a layer loses to underflow is under its largest weight times 2 to this power.
const LOST_EXPONENT: i32 = -1480;

/// Questions about the profile of a walk that take polynomial time.
///
/// No result depends on the threads or the instruction set, to the last bit.
///
/// ```
/// use trilattice::walk::{Chances, Law};
/// use trilattice::{Lattice, engine::Engine, weights::LevelSweep};
///
/// let law = Law::new(Lattice::new(2)?, |_| Chances { up: 0.5, stay: 0.0, down: 0.5 });
/// let mut poll = || Ok(());
/// let engine = &mut Engine::new(&mut poll);
/// let sweep = LevelSweep::new(&law, None)?;
/// assert_eq!(sweep.expect_product(|_, visits| visits as f64, engine)?, 1.5);
/// assert_eq!(sweep.most_visits(engine)?, [(1, 0.5), (2, 0.5)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct LevelSweep<'a> {
    law: &'a Law,
    end: Option<Level>,
    threads: usize,
}

impl<'a> LevelSweep<'a> {
    /// For the walk with this `law`, given its `end` if there is one.
    ///
    /// # Errors
    /// If the walk cannot end there.
    pub fn new(law: &'a Law, end: Option<Level>) -> Result<Self, SweepError> {
        let sweep = Self { law, end, threads: 1 };
        match end {
            Some(end) if sweep.possible_visits(end).is_empty() => {
                Err(SweepError::ImpossibleEnd(end))
            }
            _ => Ok(sweep),
        }
    }

    /// Uses up to so many threads, and four at most. None outlives a call.
    #[must_use]
    pub fn with_threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: threads.get(), ..self }
    }

    /// The numbers of visits, from 1 up, that `level` has on some path of positive probability.
    #[must_use]
    pub fn possible_visits(&self, level: Level) -> Vec<usize> {
        possible::visits(self.law, level, self.end)
    }

    /// The mean of the product of `g(level, visits)` over the levels that a path visits.
    ///
    /// `g` is called once for each of the [`possible_visits`](Self::possible_visits) of each
    /// level, both ascending. The result is infinite if the mean is past the range of `f64`.
    ///
    /// # Errors
    /// If `g` is not finite, the work is out of reach, or the engine is interrupted.
    pub fn expect_product(
        &self,
        g: impl FnMut(Level, usize) -> f64,
        engine: &mut Engine,
    ) -> Result<f64, SweepError> {
        self.product_bytes()?;
        let total = self.total(&Factors::new(self, g, engine)?, engine)?;
        if self.end.is_none() {
            return Ok(total.value());
        }
        let chance = self.total(&Factors::new(self, |_, _| 1.0, engine)?, engine)?;
        if chance.is_zero() { Err(SweepError::UnlikelyEnd) } else { Ok(total.over(chance)) }
    }

    /// Each number of visits that the most visited level can have, with its probability.
    ///
    /// The first and the last are the true extremes, even if their probabilities underflow to 0.
    ///
    /// # Errors
    /// If the work is out of reach, or the engine is interrupted.
    pub fn most_visits(&self, engine: &mut Engine) -> Result<Vec<(usize, f64)>, SweepError> {
        self.most_visits_bytes()?;
        let limits = Limits::possible(self);
        let weights = self.pass(Quantity::MostVisits, &limits).run(engine)?.weights;
        let seen = weights.iter().position(|&weight| weight > 0.0);
        let least = self.least_most_visits(seen.ok_or(SweepError::UnlikelyEnd)?, engine)?;
        let (most, total) = (limits.most_visits(), weights.iter().sum::<f64>());
        let kept = (least..=most).filter(|&n| weights[n] > 0.0 || n == least || n == most);
        Ok(kept.map(|visits| (visits, weights[visits] / total)).collect())
    }

    /// About the memory that [`expect_product`](Self::expect_product) takes for an ordinary `g`.
    ///
    /// # Errors
    /// If the work is out of reach.
    pub fn product_bytes(&self) -> Result<f64, SweepError> {
        let (all, none) = (Limits::by_room(self), Factors::default());
        let (limits, _) = all.cut(self.law, LOG_ORDINARY);
        Ok(self.pass(Quantity::Product(&none), &limits).bytes()? + 8.0 * all.arguments())
    }

    /// About the memory that [`most_visits`](Self::most_visits) takes.
    ///
    /// # Errors
    /// If the work is out of reach.
    pub fn most_visits_bytes(&self) -> Result<f64, SweepError> {
        self.pass(Quantity::MostVisits, &Limits::by_room(self)).bytes()
    }

    fn pass(&self, quantity: Quantity<'a>, limits: &'a Limits) -> Pass<'a> {
        Pass { sweep: *self, quantity, limits }
    }

    /// The sum of probability × product, cut ever farther out until nothing that counts is lost.
    fn total(&self, factors: &Factors, engine: &mut Engine) -> Result<Wide, SweepError> {
        let [log_largest, log_largest_part] = factors.log_largest_products(engine)?;
        let (all, mut log_chance) = (factors.limits(), LOG_ROUGH);
        loop {
            let (limits, cuts) = all.cut(self.law, log_chance);
            let pass = self.pass(Quantity::Product(factors), &limits);
            let sums = pass.run(engine)?;
            let total = Wide::new(sums.weights[0]).shifted(sums.exponent);
            // More paths could bring it back only by cancelling all its digits.
            if total.value().is_infinite() {
                return Ok(total);
            }
            let allowed = total.ln() + LOG_TOLERANCE - log_largest - (cuts as f64).ln();
            if cuts == 0 || log_chance <= allowed {
                // The other levels would have multiplied a lost weight by a part of a product.
                let lost = Wide::new(1.0).shifted(sums.highest_exponent + LOST_EXPONENT).ln();
                let harmless = (total.ln() + LOG_TOLERANCE).max(f64::MIN_POSITIVE.ln());
                let is_sure = (lost + log_largest_part).min(log_largest) <= harmless;
                return if is_sure { Ok(total) } else { pass.run_wide(factors, engine) };
            }
            // A rough total can be far too small, so the cuts move out by a bounded factor.
            log_chance = (allowed - 2.0).clamp(12.0 * log_chance, 1.2 * log_chance);
        }
    }

    /// The least that the most visits can be, given that they can be `seen`.
    fn least_most_visits(&self, seen: usize, engine: &mut Engine) -> Result<usize, SweepError> {
        // The same paths are possible with even chances, and none of them is very unlikely.
        let even = Law::new(self.law.lattice(), |level| {
            let steps = self.law.at(level).by_step().map(|chance| f64::from(chance > 0.0));
            let [down, stay, up] = steps.map(|step| step / steps.iter().sum::<f64>());
            Chances { up, stay, down }
        });
        let limits = Limits::by_room(self).at_most(seen - 1);
        if limits.arguments() <= self.law.lattice().depth() as f64 {
            return Ok(seen);
        }
        let sweep = LevelSweep { law: &even, ..*self };
        let weights = sweep.pass(Quantity::MostVisits, &limits).run(engine)?.weights;
        Ok(weights.iter().position(|&weight| weight > 0.0).unwrap_or(seen))
    }
}
