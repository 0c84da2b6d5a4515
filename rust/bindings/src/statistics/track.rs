//! A statistic whose states are Python objects.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use trilattice::Level;
use trilattice::statistics::{self, Error, Move, Update};

use crate::walk::{Callbacks, PyModel, answer};

/// The user's function, and the states that it has returned.
struct Tracker<'a> {
    update: Py<PyAny>,
    by_time: bool,
    origin: i64,
    states: Py<PyList>,
    /// The index of each of `states`.
    numbers: Py<PyDict>,
    most_states: usize,
    callbacks: &'a Callbacks,
}

impl Tracker<'_> {
    fn next_state(&self, py: Python<'_>, time: usize, step: Move) -> PyResult<u32> {
        let (update, states, numbers) =
            (self.update.bind(py), self.states.bind(py), self.numbers.bind(py));
        let state = states.get_item(step.state as usize)?;
        let [from, to] = [step.from, step.to].map(|level| self.origin + i64::from(level));
        let place = || format!("the step from level {from} to {to} at time {time}");
        let next = if self.by_time {
            update.call1((&state, from, to, time))
        } else {
            update.call1((&state, from, to))
        };
        let next = next.inspect_err(|error| {
            // The user's exception matters more than a note that cannot be added to it.
            drop(
                error
                    .value(py)
                    .call_method1("add_note", (format!("raised by update for {}", place()),)),
            );
        })?;
        if next.is(&state) {
            return Ok(step.state);
        }
        match numbers.get_item(&next) {
            Ok(Some(number)) => number.extract(),
            Ok(None) => {
                let number = states.len() as u32;
                numbers.set_item(&next, number)?;
                states.append(next).map(|()| number)
            }
            Err(error) if error.is_instance_of::<PyTypeError>(py) => {
                Err(PyTypeError::new_err(format!(
                    "update must return a hashable state, such as a number, a tuple or a frozenset, but \
                 did not for {}: {}",
                    place(),
                    error.value(py)
                )))
            }
            Err(error) => Err(error),
        }
    }
}

impl Update for Tracker<'_> {
    fn depends_on_time(&self) -> bool {
        self.by_time
    }

    fn next_states(&mut self, time: usize, moves: &[Move]) -> Result<Vec<u32>, Error> {
        let (next, count) = self.callbacks.call(|py| {
            let next = moves.iter().map(|&step| self.next_state(py, time, step));
            Ok((next.collect::<PyResult<_>>()?, self.states.bind(py).len()))
        })?;
        if count > self.most_states { Err(Error::TooLarge) } else { Ok(next) }
    }
}

/// The index of each possible last state, and the chance of each. `states` holds the first state,
/// and gets the others. `rule` is the function, whether it takes the time, and the level of 0.
#[pyfunction]
pub fn track(
    model: &PyModel,
    rule: (Py<PyAny>, bool, i64),
    states: Bound<'_, PyList>,
    most_states: usize,
    end: Option<Level>,
) -> PyResult<Option<(Vec<u32>, Vec<f64>)>> {
    let (py, (update, by_time, origin), callbacks) = (states.py(), rule, Callbacks::default());
    let numbers = PyDict::new(py);
    numbers.set_item(states.get_item(0)?, 0)?;
    let (states, numbers) = (states.unbind(), numbers.unbind());
    let mut tracker =
        Tracker { update, by_time, origin, states, numbers, most_states, callbacks: &callbacks };
    let found = answer(py, |engine| statistics::track(&model.0, &mut tracker, end, engine));
    drop(tracker);
    Ok(callbacks.finish(found)?.map(|pairs| pairs.into_iter().unzip()))
}
