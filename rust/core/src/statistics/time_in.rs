//! The number of visits to a set of levels.

use super::{Change, Distribution, Error, LevelSet, distribution};
use crate::Level;
use crate::engine::{Engine, Statistic};
use crate::model::{Edge, Model};

/// The visits to a set, the start included.
#[derive(Clone, Copy, Debug)]
pub struct TimeIn<'a>(pub &'a LevelSet);

impl TimeIn<'_> {
    fn visit(self, time: usize, level: Level) -> ((), Change) {
        ((), Change::plus((*self.0.get(time).get(level)).into()))
    }
}

impl Statistic for TimeIn<'_> {
    type Memory = ();
    type Change = Change;

    fn start(&self, level: Level) -> ((), Change) {
        self.visit(0, level)
    }

    fn step(&self, time: usize, (): (), edge: Edge) -> ((), Change) {
        self.visit(time + 1, edge.to)
    }

    fn next_change(&self, time: usize) -> Option<usize> {
        self.0.next_change(time + 1).map(|visit| visit - 1)
    }
}

/// The distribution of [`TimeIn`].
///
/// # Errors
/// As [`distribution`].
pub fn time_in(
    model: &Model,
    set: &LevelSet,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    distribution(model, &TimeIn(set), end, engine)
}
