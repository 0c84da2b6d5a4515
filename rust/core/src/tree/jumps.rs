//! The jumps that a step may take.

use std::sync::Arc;

use crate::{Error, Level};

/// One step of a path on a tree with any [`Jumps`].
pub type Jump = i16;

/// The longest jump, up or down. Every level is then within 900 million of the start.
pub const MAX_JUMP: Level = 30_000;

/// A set of jumps that is not empty, kept in ascending order. A clone shares them.
///
/// ```
/// use trilattice::Jumps;
///
/// let jumps = Jumps::new([3, -1, 1])?;
/// assert_eq!(jumps.as_slice(), [-1, 1, 3]);
/// assert!(jumps.is_evenly_spaced() && jumps.spacing() == 2);
/// assert_eq!(Jumps::new(-2..=2)?.radius(), Some(2));
/// assert!(Jumps::new([1, 1]).is_err());
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Jumps {
    ascending: Arc<[Jump]>,
    spacing: Level,
}

impl Jumps {
    /// The set of `jumps`, given in any order.
    ///
    /// # Errors
    ///
    /// If there is none, or one is repeated or longer than [`MAX_JUMP`].
    pub fn new(jumps: impl IntoIterator<Item = Level>) -> Result<Self, Error> {
        let checked = |jump| match (-MAX_JUMP..=MAX_JUMP).contains(&jump) {
            true => Ok(jump as Jump),
            false => Err(Error::JumpTooLong(jump)),
        };
        let mut ascending = jumps.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?;
        ascending.sort_unstable();
        let lowest = Level::from(*ascending.first().ok_or(Error::NoJumps)?);
        if let Some(pair) = ascending.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::RepeatedJump(pair[0].into()));
        }
        let spacing = ascending.iter().map(|&jump| Level::from(jump) - lowest).fold(0, gcd);
        Ok(Self { ascending: ascending.into(), spacing: spacing.max(1) })
    }

    /// The jumps, lowest first.
    #[must_use]
    pub fn as_slice(&self) -> &[Jump] {
        &self.ascending
    }

    /// The jumps as differences of levels, lowest first.
    #[must_use]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Level> + ExactSizeIterator + Clone {
        self.ascending.iter().map(|&jump| jump.into())
    }

    /// The lowest jump.
    #[must_use]
    pub fn lowest(&self) -> Level {
        self.ascending[0].into()
    }

    /// The highest jump.
    #[must_use]
    pub fn highest(&self) -> Level {
        self.ascending[self.ascending.len() - 1].into()
    }

    /// Whether `jump` is one of them.
    #[must_use]
    pub fn contains(&self, jump: Level) -> bool {
        Jump::try_from(jump).is_ok_and(|jump| self.ascending.binary_search(&jump).is_ok())
    }

    /// The greatest common divisor of the gaps between the jumps, or 1 if there is one jump.
    /// The levels that paths are on at any one time differ by multiples of it.
    #[must_use]
    pub fn spacing(&self) -> Level {
        self.spacing
    }

    /// Whether all gaps between neighbouring jumps are the same.
    #[must_use]
    pub fn is_evenly_spaced(&self) -> bool {
        self.highest() - self.lowest() == self.spacing * (self.ascending.len() as Level - 1)
    }

    /// m, if the jumps are all of -m to m. It is 0 for the jump 0 alone.
    #[must_use]
    pub fn radius(&self) -> Option<Level> {
        let radius = self.highest();
        (self.lowest() == -radius && self.ascending.len() as Level == 2 * radius + 1)
            .then_some(radius)
    }

    /// Whether the jumps are -1 and 1.
    #[must_use]
    pub fn is_binomial(&self) -> bool {
        *self.ascending == [-1, 1]
    }

    /// The negated jumps.
    #[must_use]
    pub fn mirrored(&self) -> Self {
        Self { ascending: self.ascending.iter().rev().map(|jump| -jump).collect(), ..*self }
    }
}

fn gcd(a: Level, b: Level) -> Level {
    if b == 0 { a } else { gcd(b, a % b) }
}
