//! The chances of the jumps from one level at one time.

use std::hash::{Hash, Hasher};

use super::Error;
use super::frame::FARTHEST;
use crate::Level;

/// How far from 1 some chances may add up.
const SUM_TOLERANCE: f64 = 1e-9;

/// Jumps, each with its chance.
#[derive(Clone, Debug, PartialEq)]
pub struct JumpChances {
    /// Not empty, by ascending jump, and with positive chances.
    pairs: Vec<(Level, f64)>,
    absorbed: bool,
}

impl JumpChances {
    /// Takes pairs of a jump and its chance, in any order. Those of chance 0 are left out.
    ///
    /// # Errors
    /// If a chance is negative or NaN, if they do not add up to 1 within 1e-9, or if a jump is
    /// repeated or longer than 2²⁹.
    pub fn new(pairs: impl IntoIterator<Item = (Level, f64)>) -> Result<Self, Error> {
        let chances = Self::weighted(pairs)?;
        require_unit_sum(&chances.pairs)?;
        Ok(chances)
    }

    /// Like [`new`](Self::new), for weights with any positive sum, such as discounted chances.
    ///
    /// # Errors
    /// If a weight is negative or not finite, if all are 0, or if a jump is repeated or too long.
    pub fn weighted(pairs: impl IntoIterator<Item = (Level, f64)>) -> Result<Self, Error> {
        let pairs = positive(pairs.into_iter().collect())?;
        if pairs.is_empty() {
            return Err(Error::WrongSum(0.0));
        }
        Ok(Self { pairs, absorbed: false })
    }

    /// An absorbing level: the walk stays, and draws no jump.
    #[must_use]
    pub fn absorbed() -> Self {
        Self { pairs: vec![(0, 1.0)], absorbed: true }
    }

    /// Whether these are the chances of an absorbing level.
    #[must_use]
    pub fn is_absorbed(&self) -> bool {
        self.absorbed
    }

    /// The jumps, ascending, each with its chance.
    #[inline(always)]
    #[must_use]
    pub fn pairs(&self) -> &[(Level, f64)] {
        &self.pairs
    }

    /// Iterates over [`pairs`](Self::pairs).
    #[inline(always)]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Level, f64)> + Clone {
        self.pairs.iter().copied()
    }

    /// The least jump.
    #[must_use]
    pub fn least(&self) -> Level {
        self.pairs[0].0
    }

    /// The greatest jump.
    #[must_use]
    pub fn greatest(&self) -> Level {
        self.pairs[self.pairs.len() - 1].0
    }

    pub(super) fn mirrored(&self) -> Self {
        let pairs = self.pairs.iter().rev().map(|&(jump, chance)| (-jump, chance)).collect();
        Self { pairs, ..*self }
    }
}

// No chance is NaN or zero, so equal chances have equal bits.
impl Eq for JumpChances {}

impl Hash for JumpChances {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.pairs.iter().for_each(|(jump, chance)| (jump, chance.to_bits()).hash(state));
    }
}

/// The pairs that have a positive chance, sorted.
pub(super) fn positive(mut pairs: Vec<(Level, f64)>) -> Result<Vec<(Level, f64)>, Error> {
    if let Some(&(_, chance)) = pairs.iter().find(|(_, x)| !(0.0..f64::INFINITY).contains(x)) {
        return Err(Error::NotAChance(chance));
    }
    pairs.sort_by_key(|&(key, _)| key);
    if let Some(twins) = pairs.windows(2).find(|two| two[0].0 == two[1].0) {
        return Err(Error::Repeated(twins[0].0));
    }
    pairs.retain(|&(_, chance)| chance > 0.0);
    if pairs.iter().any(|(key, _)| !(-FARTHEST..=FARTHEST).contains(key)) {
        return Err(Error::TooWide);
    }
    Ok(pairs)
}

pub(super) fn require_unit_sum(pairs: &[(Level, f64)]) -> Result<(), Error> {
    let sum: f64 = pairs.iter().map(|(_, chance)| chance).sum();
    if (sum - 1.0).abs() <= SUM_TOLERANCE { Ok(()) } else { Err(Error::WrongSum(sum)) }
}
