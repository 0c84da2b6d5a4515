//! The trinomial tree.

use std::ops::RangeInclusive;

use crate::{Error, Level, MAX_DEPTH};

/// A recombining trinomial tree, cut by an inclusive floor and ceiling. A path that would pass a
/// bound is left out.
///
/// ```
/// use trilattice::Lattice;
///
/// let motzkin = Lattice::new(10)?.with_floor(0)?;
/// assert!(motzkin.reaches(10) && !motzkin.reaches(-1));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lattice {
    // Invariant: -depth <= floor <= 0 <= ceiling <= depth.
    depth: Level,
    floor: Level,
    ceiling: Level,
}

impl Lattice {
    /// The whole tree of `depth` steps.
    ///
    /// # Errors
    /// If the depth is past [`MAX_DEPTH`].
    pub fn new(depth: usize) -> Result<Self, Error> {
        if depth > MAX_DEPTH {
            return Err(Error::TooDeep(depth));
        }
        let depth = depth as Level;
        Ok(Self { depth, floor: -depth, ceiling: depth })
    }

    /// Keeps the paths that never go under `floor`.
    ///
    /// # Errors
    /// If the floor is over level 0.
    pub fn with_floor(self, floor: Level) -> Result<Self, Error> {
        if floor > 0 {
            return Err(Error::FloorAboveStart(floor));
        }
        Ok(Self { floor: floor.max(-self.depth), ..self })
    }

    /// Keeps the paths that never go over `ceiling`.
    ///
    /// # Errors
    /// If the ceiling is under level 0.
    pub fn with_ceiling(self, ceiling: Level) -> Result<Self, Error> {
        if ceiling < 0 {
            return Err(Error::CeilingBelowStart(ceiling));
        }
        Ok(Self { ceiling: ceiling.min(self.depth), ..self })
    }

    /// The number of steps in a path.
    #[must_use]
    pub fn depth(self) -> usize {
        self.depth as usize
    }

    /// The lowest level that a path reaches.
    #[must_use]
    pub fn floor(self) -> Level {
        self.floor
    }

    /// The highest level that a path reaches.
    #[must_use]
    pub fn ceiling(self) -> Level {
        self.ceiling
    }

    /// Whether the floor or the ceiling removes any path.
    #[must_use]
    pub fn is_bounded(self) -> bool {
        self.floor > -self.depth || self.ceiling < self.depth
    }

    /// Whether some path ends at `end`.
    #[must_use]
    pub fn reaches(self, end: Level) -> bool {
        (self.floor..=self.ceiling).contains(&end)
    }

    /// The same tree upside down.
    #[must_use]
    pub fn mirrored(self) -> Self {
        Self { floor: -self.ceiling, ceiling: -self.floor, ..self }
    }

    /// The levels that a path can be at after `time` steps, on its way to `end` if there is one.
    pub(crate) fn span(self, time: usize, end: Option<Level>) -> RangeInclusive<Level> {
        let (gone, left) = (time as Level, (self.depth() - time) as Level);
        let (lowest, highest) = (self.floor.max(-gone), self.ceiling.min(gone));
        match end {
            Some(end) => {
                lowest.max(end.saturating_sub(left))..=highest.min(end.saturating_add(left))
            }
            None => lowest..=highest,
        }
    }
}
