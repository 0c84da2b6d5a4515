//! Recursions in which each level's state follows from its own and its two neighbours'.

use std::mem::take;
use std::ops::RangeInclusive;

use crate::{Interrupted, Level};

/// The state of consecutive levels at one time. Any other level has the default state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer<S> {
    /// The level of the first state.
    pub lowest: Level,
    /// One state for each level, ascending.
    pub states: Vec<S>,
}

impl<S: Default> Layer<S> {
    /// The layer of `levels`, in which each has the state that `state_at` gives it.
    pub fn new(levels: RangeInclusive<Level>, state_at: impl FnMut(Level) -> S) -> Self {
        Self { lowest: *levels.start(), states: levels.map(state_at).collect() }
    }

    /// The state of `level`, if the layer has that level.
    pub fn get(&self, level: Level) -> Option<&S> {
        self.states.get(usize::try_from(level - self.lowest).ok()?)
    }

    /// The layer one step on. `step` gets a level and the old states below, at and above it.
    ///
    /// Old states are dropped as soon as they have served, so two layers never coexist.
    pub fn advance(
        self,
        levels: RangeInclusive<Level>,
        mut step: impl FnMut(Level, [&S; 3]) -> Result<S, Interrupted>,
    ) -> Result<Self, Interrupted> {
        let lowest = *levels.start();
        let mut sweep = Sweep::new(self, 1);
        let states =
            levels.map(|wanted| {
                sweep.take(wanted, |_, level, old| {
                    if level == wanted { step(level, old) } else { Ok(S::default()) }
                })
            });
        Ok(Self { lowest, states: states.collect::<Result<_, _>>()? })
    }
}

/// Takes a layer several steps on, one level at a time from the lowest.
///
/// It keeps two states for each step and never a whole layer. That saves most of the memory
/// when states double with every step, and nothing is computed twice.
#[derive(Clone, Debug)]
pub struct Sweep<S> {
    source: Layer<S>,
    /// The next level to take from the source.
    fed: Level,
    /// Entry `i` holds the levels `fed - i - 2` and `fed - i - 1`, `i` steps past the source.
    trail: Vec<[S; 2]>,
}

impl<S: Default> Sweep<S> {
    /// Prepares to take `source` on by `steps`.
    pub fn new(source: Layer<S>, steps: usize) -> Self {
        let trail = (0..steps).map(|_| Default::default()).collect();
        Self { fed: source.lowest, source, trail }
    }

    /// The states that are kept for the levels to come.
    pub fn kept(&self) -> impl Iterator<Item = &S> {
        self.trail.iter().flatten()
    }

    /// Returns the final state of `level`. Calls must come in ascending order of level.
    ///
    /// `step` gets the number of the step from 1, a level, and the states below, at and above it
    /// before that step. The level may lie outside the tree.
    pub fn take(
        &mut self,
        level: Level,
        mut step: impl FnMut(usize, Level, [&S; 3]) -> Result<S, Interrupted>,
    ) -> Result<S, Interrupted> {
        let mut state = S::default();
        while self.fed <= level + self.trail.len() as Level {
            let index = (self.fed - self.source.lowest) as usize;
            state = self.source.states.get_mut(index).map(take).unwrap_or_default();
            for ([below, at], number) in self.trail.iter_mut().zip(1..) {
                let next = step(number, self.fed - number as Level, [below, at, &state])?;
                *below = std::mem::replace(at, std::mem::replace(&mut state, next));
            }
            self.fed += 1;
        }
        Ok(state)
    }
}
