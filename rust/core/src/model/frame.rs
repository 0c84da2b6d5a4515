//! All of a model but its chances.

use std::ops::Range;

use super::Error;
use super::jump_chances::{positive, require_unit_sum};
use crate::Level;

/// The most steps of a model.
pub const MAX_STEPS: usize = 10_000_000;

/// The most levels, from the lowest to the highest, that a model can spread over.
pub const MAX_LEVELS: usize = 1 << 23;

/// Levels and jumps are at most this far from 0, so that a few of them add up in a [`Level`].
pub(crate) const FARTHEST: Level = 1 << 29;

/// The depth, the start and the bounds of a walk. A [`Model`](super::Model) checks them.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Frame {
    pub(crate) depth: usize,
    pub(crate) start: Vec<(Level, f64)>,
    pub(crate) floor: Level,
    pub(crate) ceiling: Level,
}

impl Frame {
    /// A walk of `depth` steps from level 0, with no bounds.
    pub fn new(depth: usize) -> Self {
        Self { depth, start: vec![(0, 1.0)], floor: Level::MIN, ceiling: Level::MAX }
    }

    /// Starts at these levels, each with the chance beside it.
    pub fn with_start(self, start: impl IntoIterator<Item = (Level, f64)>) -> Self {
        Self { start: start.into_iter().collect(), ..self }
    }

    /// Holds the walk at `floor` or over it.
    pub fn with_floor(self, floor: Level) -> Self {
        Self { floor, ..self }
    }

    /// Holds the walk at `ceiling` or under it.
    pub fn with_ceiling(self, ceiling: Level) -> Self {
        Self { ceiling, ..self }
    }

    pub(crate) fn checked(mut self) -> Result<Self, Error> {
        if self.depth > MAX_STEPS {
            return Err(Error::TooDeep(self.depth));
        }
        self.start = positive(self.start)?;
        require_unit_sum(&self.start)?;
        match self.start.iter().find(|(level, _)| !(self.floor..=self.ceiling).contains(level)) {
            Some(&(level, _)) => Err(Error::StartOutside(level)),
            None => Ok(self),
        }
    }

    /// The levels that a walk with this least and greatest jump cannot leave.
    pub(super) fn levels(&self, (least, greatest): (Level, Level)) -> Result<Range<Level>, Error> {
        let after =
            |level: Level, jump: Level| i64::from(level) + self.depth as i64 * i64::from(jump);
        let lowest = after(self.start[0].0, least).max(self.floor.into());
        let highest = after(self.start[self.start.len() - 1].0, greatest).min(self.ceiling.into());
        checked_levels(lowest, highest)
    }
}

/// The levels from `lowest` to `highest`, if a model can have them.
pub(crate) fn checked_levels(lowest: i64, highest: i64) -> Result<Range<Level>, Error> {
    if highest - lowest >= MAX_LEVELS as i64 || highest.max(-lowest) > FARTHEST.into() {
        return Err(Error::TooWide);
    }
    Ok(lowest as Level..highest as Level + 1)
}
