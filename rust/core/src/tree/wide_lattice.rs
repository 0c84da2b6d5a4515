//! A tree with any jumps.

use std::ops::RangeInclusive;

use crate::tree::nodes::Nodes;
use crate::{Error, Jumps, Level, MAX_DEPTH};

/// A recombining tree with any [`Jumps`], cut by an inclusive floor and ceiling. A path that
/// would pass a bound is left out.
///
/// ```
/// use trilattice::{Jumps, WideLattice};
///
/// let tree = WideLattice::new(8, Jumps::new([-1, 0, 3])?)?.with_floor(-2)?;
/// assert_eq!(tree.levels(Some(0))?, Some(-2..=6));
/// assert_eq!(tree.levels(Some(23))?, None);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WideLattice {
    depth: usize,
    jumps: Jumps,
    // Invariant: floor <= 0 <= ceiling, and neither is further out than the jumps can go.
    floor: Level,
    ceiling: Level,
}

impl WideLattice {
    /// The whole tree of `depth` steps.
    ///
    /// # Errors
    ///
    /// If the depth is past [`MAX_DEPTH`].
    pub fn new(depth: usize, jumps: Jumps) -> Result<Self, Error> {
        if depth > MAX_DEPTH {
            return Err(Error::TooDeep(depth));
        }
        let (floor, ceiling) = furthest(depth, &jumps);
        Ok(Self { depth, jumps, floor, ceiling })
    }

    /// Keeps the paths that never go under `floor`.
    ///
    /// # Errors
    ///
    /// If the floor is over level 0.
    pub fn with_floor(self, floor: Level) -> Result<Self, Error> {
        if floor > 0 {
            return Err(Error::FloorAboveStart(floor));
        }
        Ok(Self { floor: floor.max(furthest(self.depth, &self.jumps).0), ..self })
    }

    /// Keeps the paths that never go over `ceiling`.
    ///
    /// # Errors
    ///
    /// If the ceiling is under level 0.
    pub fn with_ceiling(self, ceiling: Level) -> Result<Self, Error> {
        if ceiling < 0 {
            return Err(Error::CeilingBelowStart(ceiling));
        }
        Ok(Self { ceiling: ceiling.min(furthest(self.depth, &self.jumps).1), ..self })
    }

    /// The number of steps in a path.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The jumps that a step may take.
    #[must_use]
    pub fn jumps(&self) -> &Jumps {
        &self.jumps
    }

    /// The floor, or the lowest level of the whole tree if that is higher.
    #[must_use]
    pub fn floor(&self) -> Level {
        self.floor
    }

    /// The ceiling, or the highest level of the whole tree if that is lower.
    #[must_use]
    pub fn ceiling(&self) -> Level {
        self.ceiling
    }

    /// Whether the floor or the ceiling removes any path.
    #[must_use]
    pub fn is_bounded(&self) -> bool {
        (self.floor, self.ceiling) != furthest(self.depth, &self.jumps)
    }

    /// The same tree upside down, jumps and all.
    #[must_use]
    pub fn mirrored(&self) -> Self {
        let jumps = self.jumps.mirrored();
        Self { depth: self.depth, jumps, floor: -self.ceiling, ceiling: -self.floor }
    }

    /// From the lowest to the highest level that a path to `end`, or to any end, visits.
    /// `None` if there is no such path. For evenly spaced jumps it takes O(depth) time.
    ///
    /// # Errors
    ///
    /// [`Error::TooScattered`], which evenly spaced jumps never give.
    pub fn levels(&self, end: Option<Level>) -> Result<Option<RangeInclusive<Level>>, Error> {
        Ok(Nodes::new(self, end)?.map(|nodes| nodes.levels()))
    }
}

/// The lowest and the highest level of the whole tree.
fn furthest(depth: usize, jumps: &Jumps) -> (Level, Level) {
    (depth as Level * jumps.lowest().min(0), depth as Level * jumps.highest().max(0))
}
