//! An action at one level and time, and the jumps that follow it.

use std::sync::Arc;

use crate::Level;
use crate::control::Error;
use crate::control::pool::{Pool, fingerprint, word};
use crate::model::JumpChances;

/// What an action does at one level and time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The caller's number for the action.
    pub action: u32,
    /// What is paid at once.
    pub cost: f64,
    /// How far the level moves before the jump.
    pub shift: Level,
    /// The number that [`Draws`] gave to the jumps.
    pub draw: u32,
}

impl Choice {
    /// The only choice at an absorbing level: it stays, for nothing.
    pub const ABSORBED: Self = Self::new(u32::MAX, 0.0, 0, 0);

    /// A choice with these fields. [`Problem::read`](super::Problem::read) checks them.
    #[must_use]
    pub const fn new(action: u32, cost: f64, shift: Level, draw: u32) -> Self {
        Self { action, cost, shift, draw }
    }

    pub(super) fn words(&self) -> [u64; 2] {
        [self.cost.to_bits() ^ u64::from(self.action), word(self.shift, self.draw)]
    }
}

/// Jumps, each with its chance and its cost.
#[derive(Clone, Debug, PartialEq)]
pub struct Draw {
    pub(in crate::control) chances: Arc<JumpChances>,
    pub(in crate::control) costs: Vec<f64>,
    pub(in crate::control) mean_cost: f64,
}

impl Draw {
    /// Each (jump, chance, cost), by ascending jump.
    #[inline(always)]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Level, f64, f64)> + Clone {
        self.chances.iter().zip(&self.costs).map(|((jump, chance), &cost)| (jump, chance, cost))
    }
}

/// The distinct draws of a problem. Number 0 is that of an absorbed walk.
#[derive(Clone, Debug)]
pub struct Draws(pub(super) Pool<Draw>);

impl Draws {
    pub(super) fn new() -> Self {
        let mut pool = Pool::default();
        let chances = Arc::new(JumpChances::absorbed());
        pool.items.push(Draw { chances, costs: vec![0.0], mean_cost: 0.0 });
        Self(pool)
    }

    /// Returns the number of the draw with these (jump, chance, cost), which may come in any order.
    /// Chances that nearly add up to 1 are scaled to do so.
    ///
    /// # Errors
    /// If a cost is not finite, or [`JumpChances::new`] refuses the chances.
    pub fn add(&mut self, jumps: &[(Level, f64, f64)]) -> Result<u32, Error> {
        if !jumps.is_sorted_by_key(|x| x.0) || jumps.iter().any(|x| x.1 == 0.0) {
            let mut tidy: Vec<_> = jumps.iter().copied().filter(|x| x.1 != 0.0).collect();
            tidy.sort_by_key(|x| x.0);
            return self.add(&tidy);
        }
        let sum: f64 = jumps.iter().map(|x| x.1).sum();
        if (2.0 * jumps.len() as f64 * f64::EPSILON..=1e-9).contains(&(sum - 1.0).abs()) {
            return self.add(&jumps.iter().map(|x| (x.0, x.1 / sum, x.2)).collect::<Vec<_>>());
        }
        let words = jumps.iter().flat_map(|x| [x.1.to_bits() ^ x.0 as u64, x.2.to_bits()]);
        let fingerprint = fingerprint(words);
        if let Some(known) = self.0.find(fingerprint, |draw| draw.iter().eq(jumps.iter().copied()))
        {
            return Ok(known);
        }
        let chances = Arc::new(JumpChances::new(jumps.iter().map(|x| (x.0, x.1)))?);
        if !jumps.iter().all(|x| x.2.is_finite()) {
            return Err(Error::Overflow);
        }
        let costs = jumps.iter().map(|x| x.2).collect();
        let mean_cost = jumps.iter().map(|x| x.1 * x.2).sum();
        Ok(self.0.push(fingerprint, Draw { chances, costs, mean_cost }))
    }
}
