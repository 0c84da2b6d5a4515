//! Any statistic that has finitely many states, which the caller numbers.

use super::layers::Table;
use super::{Error, cost};
use crate::Level;
use crate::engine::Engine;
use crate::model::Model;

/// A step of a path that has some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Move {
    /// The state before the step.
    pub state: u32,
    /// The level before the step.
    pub from: Level,
    /// The level after the step.
    pub to: Level,
}

/// How a step changes the state. It is asked about a move only if that can occur, and only once:
/// or once at each time, if it depends on the time.
pub trait Update {
    /// Whether a move may have another result at another time.
    fn depends_on_time(&self) -> bool;

    /// The state after each of the `moves`, which leave at `time`.
    ///
    /// # Errors
    /// Any error ends the work, and is passed on.
    fn next_states(&mut self, time: usize, moves: &[Move]) -> Result<Vec<u32>, Error>;
}

/// Each last state that is possible, ascending, with its chance. That is 0 if it is negligible.
/// Every path starts in the state 0.
///
/// # Errors
/// The first error of `update`, or one of [`distribution`](super::distribution).
pub fn track(
    model: &Model,
    update: &mut impl Update,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Vec<(u32, f64)>, Error> {
    cost::of_pass(model, |time| cost::ROW_WORK * model.span(time, end).len() as f64).check()?;
    let mut table = Table::new(model, update, end);
    engine.forward(model.transitions(), 0..model.depth(), &mut table, |_, _| Ok(()))?;
    let mut chances = rustc_hash::FxHashMap::<u32, f64>::default();
    for (state, chance) in model.span(model.depth(), end).flat_map(|level| table.states(level)) {
        *chances.entry(state).or_default() += chance;
    }
    let mut chances = Vec::from_iter(chances);
    chances.sort_unstable_by_key(|&(state, _)| state);
    if chances.is_empty() { Err(Error::ImpossibleEnd) } else { Ok(chances) }
}
