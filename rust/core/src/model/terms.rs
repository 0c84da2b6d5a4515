//! What a path adds up.

use std::sync::Arc;

use super::{ByLevel, ByTime, Edge, Runs};
use crate::Level;

/// The term of each jump as drawn, by ascending jump.
pub type PerJump<T> = Arc<Runs<Level, T>>;

/// The terms of a total: one for each visit, and perhaps one for each step.
///
/// ```
/// use trilattice::model::Terms;
///
/// let area = Terms::by_level(-10..11, f64::from);
/// assert_eq!(area.value(5, -3), -3.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Terms<T = f64> {
    /// The term of a visit to each level, at times 0 to the depth.
    pub values: ByTime<ByLevel<T>>,
    /// The term of each jump from each level, at the time before the step. The stay at an absorbing
    /// level counts as the jump 0.
    pub per_jump: Option<ByTime<ByLevel<PerJump<T>>>>,
}

impl<T: Copy + Default + PartialEq> Terms<T> {
    /// Terms that depend on the level alone. `levels` must not be empty.
    pub fn by_level(levels: std::ops::Range<Level>, mut value_at: impl FnMut(Level) -> T) -> Self {
        let values = levels.map(|level| (level, value_at(level))).collect();
        Self { values: Runs::constant(values), per_jump: None }
    }

    /// The term of a visit.
    #[inline]
    #[must_use]
    pub fn value(&self, time: usize, level: Level) -> T {
        *self.values.get(time).get(level)
    }

    /// The term of the step from `time` along `edge`.
    #[inline]
    #[must_use]
    pub fn of_jump(&self, time: usize, edge: Edge) -> T {
        let term = |all: &ByTime<ByLevel<PerJump<T>>>| *all.get(time).get(edge.from).get(edge.jump);
        self.per_jump.as_ref().map_or(T::default(), term)
    }

    /// The first time past `time` at which some term changes.
    #[must_use]
    pub fn next_change(&self, time: usize) -> Option<usize> {
        let of_jumps = self.per_jump.as_ref().and_then(|all| all.next_change(time));
        self.values.next_change(time).into_iter().chain(of_jumps).min()
    }

    /// The same places with other terms.
    pub fn map<U>(&self, mut change: impl FnMut(T) -> U) -> Terms<U> {
        let mut by_level = |terms: &ByLevel<T>| terms.map(|&term| change(term));
        let values = self.values.map(&mut by_level);
        let mut by_jump = |levels: &ByLevel<PerJump<T>>| levels.map(|x| Arc::new(by_level(x)));
        Terms { values, per_jump: self.per_jump.as_ref().map(|all| all.map(&mut by_jump)) }
    }
}
