//! The step probabilities of a walk.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::model::{Frame, JumpChances, Model, Runs};
use crate::{Lattice, Level};

/// The chances of the three steps from one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chances {
    /// The chance of +1.
    pub up: f64,
    /// The chance of 0.
    pub stay: f64,
    /// The chance of -1.
    pub down: f64,
}

impl Chances {
    /// The chances of -1, 0 and +1.
    #[inline]
    pub(crate) fn by_step(self) -> [f64; 3] {
        [self.down, self.stay, self.up]
    }
}

/// A walk from level 0 whose chances depend on its level.
#[derive(Clone, Debug, PartialEq)]
pub struct Law {
    lattice: Lattice,
    /// One entry for each level, from the floor to the ceiling.
    chances: Vec<Chances>,
}

impl Law {
    /// Takes the chances of each level. A step through a bound becomes a stay.
    pub fn new(lattice: Lattice, chances_at: impl FnMut(Level) -> Chances) -> Self {
        let mut chances: Vec<_> = (lattice.floor()..=lattice.ceiling()).map(chances_at).collect();
        if let Some(bottom) = chances.first_mut() {
            bottom.stay += std::mem::take(&mut bottom.down);
        }
        if let Some(top) = chances.last_mut() {
            top.stay += std::mem::take(&mut top.up);
        }
        Self { lattice, chances }
    }

    /// The tree that the walk lives on.
    pub fn lattice(&self) -> Lattice {
        self.lattice
    }

    /// The chances at `level`.
    ///
    /// # Panics
    /// If the lattice does not reach `level`.
    #[inline]
    pub fn at(&self, level: Level) -> Chances {
        self.chances[(level - self.lattice.floor()) as usize]
    }

    /// The chances of a step to `level` from the level below, from itself and from above.
    pub fn arriving(&self, level: Level) -> [f64; 3] {
        let from = |level| self.lattice.reaches(level).then(|| self.at(level));
        [
            from(level - 1).map_or(0.0, |chances| chances.up),
            from(level).map_or(0.0, |chances| chances.stay),
            from(level + 1).map_or(0.0, |chances| chances.down),
        ]
    }

    /// The levels that a path can be at after `time` steps, on its way to `end` if there is one.
    pub fn span(&self, time: usize, end: Option<Level>) -> RangeInclusive<Level> {
        self.lattice.span(time, end)
    }

    /// The same walk as a model. Its paths end at a level that has no positive chance: they are
    /// taken to the level over the ceiling, and kept there.
    pub(super) fn model(&self) -> Model {
        let (lattice, outside) = (self.lattice, self.lattice.ceiling() + 1);
        let chances = |level| {
            let steps = (-1..).zip(self.at(level).by_step()).filter(|&(_, chance)| chance > 0.0);
            JumpChances::weighted(steps).or_else(|_| JumpChances::new([(outside - level, 1.0)]))
        };
        let model = || {
            let rows =
                (lattice.floor()..outside).map(|level| Ok((level, Arc::new(chances(level)?))));
            let rows = rows.chain([Ok((outside, Arc::new(JumpChances::absorbed())))]);
            let transition: Runs<_, _> = rows.collect::<Result<_, crate::model::Error>>()?;
            let leaks = transition.values().iter().any(|row| row.greatest() > 1)
                || transition.get(outside - 1).greatest() > 0;
            let frame = Frame::new(lattice.depth()).with_floor(lattice.floor());
            Model::new(
                frame.with_ceiling(outside - Level::from(!leaks)),
                Runs::constant(transition),
            )
        };
        model().expect("a lattice is within the limits of a model")
    }
}
