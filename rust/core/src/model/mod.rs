//! A walk as the [engine](crate::engine) sees it: jumps and their chances by level and time, bounds
//! and a start.
//!
//! ```
//! use trilattice::model::{Frame, JumpChances, Model};
//!
//! let arrivals = JumpChances::new([(-1, 0.5), (0, 0.2), (2, 0.3)])?;
//! let queue = Model::constant(Frame::new(20).with_floor(0).with_ceiling(4), arrivals)?;
//! let landings: Vec<_> = queue.departures(0, 3).map(|edge| edge.to).collect();
//! assert_eq!(landings, [2, 3, 4]);
//! # Ok::<(), trilattice::model::Error>(())
//! ```

mod error;
mod explore;
mod frame;
mod jump_chances;
mod runs;
mod terms;
#[cfg(test)]
pub(crate) mod testing;

use std::ops::Range;
use std::sync::Arc;

pub use error::Error;
pub(crate) use frame::{FARTHEST, checked_levels};
pub use frame::{Frame, MAX_LEVELS, MAX_STEPS};
pub use jump_chances::JumpChances;
pub use runs::{ByLevel, ByTime, Runs};
pub use terms::{PerJump, Terms};

use crate::Level;

/// The chances of one step, from every level.
pub type Transition = ByLevel<Arc<JumpChances>>;

/// One way to take a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// The level before the step.
    pub from: Level,
    /// The jump as drawn, before a bound cuts it.
    pub jump: Level,
    /// The level after the step.
    pub to: Level,
    /// The chance of the jump, which is positive.
    pub chance: f64,
}

/// A random walk on the integers. A jump through a bound lands on the bound.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    depth: usize,
    /// Ascending levels, each with a positive chance.
    start: Vec<(Level, f64)>,
    /// No path leaves these, so their first and last serve as the bounds.
    levels: Range<Level>,
    /// Where the walk cannot be, this holds the chances of some neighbour.
    transitions: ByTime<Transition>,
    /// The least and the greatest jump, with 0 among them.
    jumps: (Level, Level),
}

impl Model {
    /// A walk that takes its chances from a table.
    ///
    /// # Errors
    /// If `frame` is not valid, or the walk could spread over more than [`MAX_LEVELS`].
    pub fn new(frame: Frame, transitions: ByTime<Transition>) -> Result<Self, Error> {
        let all = transitions.values().iter().flat_map(Runs::values);
        let jumps = all.fold((0, 0), |(least, greatest), chances| {
            (chances.least().min(least), chances.greatest().max(greatest))
        });
        let frame = frame.checked()?;
        let levels = frame.levels(jumps)?;
        Ok(Self { depth: frame.depth, start: frame.start, levels, transitions, jumps })
    }

    /// A walk with the same chances at every level and time.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn constant(frame: Frame, chances: JumpChances) -> Result<Self, Error> {
        Self::new(frame, Runs::constant(Runs::constant(Arc::new(chances))))
    }

    /// The number of steps.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The levels that the walk can start at, ascending, each with its chance.
    #[must_use]
    pub fn start(&self) -> &[(Level, f64)] {
        &self.start
    }

    /// The levels that no path leaves.
    #[must_use]
    pub fn levels(&self) -> Range<Level> {
        self.levels.clone()
    }

    /// The depth, the start and the bounds.
    pub fn frame(&self) -> Frame {
        let frame = Frame::new(self.depth).with_start(self.start.iter().copied());
        frame.with_floor(self.levels.start).with_ceiling(self.levels.end - 1)
    }

    /// The chances of the step from each time.
    #[must_use]
    pub fn transitions(&self) -> &ByTime<Transition> {
        &self.transitions
    }

    /// The most that a step can fall, and the most that it can rise.
    #[must_use]
    pub fn longest_steps(&self) -> (Level, Level) {
        let most = self.levels.len() as Level - 1;
        ((-self.jumps.0).min(most), self.jumps.1.min(most))
    }

    /// The level on which a jump to `level` lands.
    #[inline(always)]
    #[must_use]
    pub fn landing(&self, level: Level) -> Level {
        level.max(self.levels.start).min(self.levels.end - 1)
    }

    /// The ways to leave `level` at `time`, by ascending jump.
    #[inline]
    pub fn departures(&self, time: usize, level: Level) -> impl Iterator<Item = Edge> + Clone {
        self.edges(self.transitions.get(time).get(level), level)
    }

    /// The ways to leave `from` with these `chances`, by ascending jump.
    #[inline(always)]
    pub fn edges<'a>(
        &'a self,
        chances: &'a JumpChances,
        from: Level,
    ) -> impl Iterator<Item = Edge> + Clone + 'a {
        chances.iter().map(move |(jump, chance)| Edge {
            from,
            jump,
            to: self.landing(from + jump),
            chance,
        })
    }

    /// Levels that hold every path at `time`, or every path to `end` if there is one.
    #[must_use]
    pub fn span(&self, time: usize, end: Option<Level>) -> Range<Level> {
        let (fall, rise) = self.longest_steps();
        let [fall, rise] = [fall, rise].map(i64::from);
        let (gone, left) = (time as i64, self.depth.saturating_sub(time) as i64);
        let mut lowest = i64::from(self.start[0].0) - gone * fall;
        let mut highest = i64::from(self.start[self.start.len() - 1].0) + gone * rise;
        if let Some(end) = end.map(i64::from) {
            lowest = lowest.max(end - left * rise);
            highest = highest.min(end + left * fall);
        }
        let inside = |level: i64| level.clamp(self.levels.start.into(), self.levels.end.into());
        inside(lowest) as Level..inside(lowest.max(highest + 1)) as Level
    }

    /// The walk of minus the level.
    #[must_use]
    pub fn mirrored(&self) -> Self {
        let mirror = |transition: &Transition| {
            let mut mirrored = Runs::default();
            for (levels, chances) in transition.over(self.levels()).rev() {
                mirrored.push(1 - levels.end, Arc::new(chances.mirrored()));
            }
            mirrored
        };
        Self {
            depth: self.depth,
            start: self.start.iter().rev().map(|&(level, chance)| (-level, chance)).collect(),
            levels: 1 - self.levels.end..1 - self.levels.start,
            transitions: self.transitions.map(mirror),
            jumps: (-self.jumps.1, -self.jumps.0),
        }
    }
}
