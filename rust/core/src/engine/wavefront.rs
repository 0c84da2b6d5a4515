//! Several steps at once, one level at a time from the lowest.
//!
//! Each step runs a few levels behind the one before it, and keeps only the states that the next
//! still needs. That saves most of the memory when states double with every step, and nothing is
//! computed twice.

use std::collections::VecDeque;
use std::mem::take;

use super::Layer;
use crate::Level;

/// The states of the last few levels after some step.
pub(crate) struct Window<S> {
    states: VecDeque<S>,
    /// The level after the last.
    end: Level,
}

impl<S> Window<S> {
    /// The state of `level`, if it is one of the last few.
    pub fn get(&self, level: Level) -> Option<&S> {
        self.states.get(self.states.len().checked_sub(usize::try_from(self.end - level).ok()?)?)
    }
}

/// A layer on its way through some steps.
pub(crate) struct Wavefront<S> {
    source: Layer<S>,
    /// How far under and over a level lie those that its state is made from.
    reach: (Level, Level),
    /// The next level to take from the source.
    fed: Level,
    /// What goes into each step.
    windows: Vec<Window<S>>,
}

impl<S: Default> Wavefront<S> {
    pub fn new(source: Layer<S>, steps: usize, reach: (Level, Level)) -> Self {
        let windows = (0..steps).map(|_| Window { states: VecDeque::new(), end: 0 }).collect();
        Self { fed: source.lowest, source, reach, windows }
    }

    /// The states that are kept for the levels to come.
    pub fn kept(&self) -> impl Iterator<Item = &S> {
        self.windows.iter().flat_map(|window| &window.states)
    }

    /// Returns the final state of `level`. Calls must come in ascending order of level.
    ///
    /// `step` gets the number of the step from 1, a level, which may lie outside the model, and the
    /// states before that step.
    pub fn take<E>(
        &mut self,
        level: Level,
        mut step: impl FnMut(usize, Level, &Window<S>) -> Result<S, E>,
    ) -> Result<S, E> {
        let ((under, over), mut state) = (self.reach, S::default());
        while self.fed <= level + over * self.windows.len() as Level {
            let index = (self.fed - self.source.lowest) as usize;
            state = self.source.states.get_mut(index).map(take).unwrap_or_default();
            let mut at = self.fed;
            for (window, number) in self.windows.iter_mut().zip(1..) {
                window.states.push_back(state);
                window.end = at + 1;
                at -= over;
                state = step(number, at, window)?;
                if window.states.len() as Level > under + over {
                    window.states.pop_front();
                }
            }
            self.fed += 1;
        }
        Ok(state)
    }
}
