//! The iterator over the changes of a Gray order.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::listing::{Move, Reader};
use super::order::Order;
use super::rows::Ranks;

/// A loop in C, such as `max`, sees Ctrl-C only if its iterator looks.
const MOVES_BETWEEN_SIGNALS: u64 = 1024;

#[pyclass(frozen, module = "trilattice._native.sequences")]
pub struct Moves {
    /// The reader, and the moves that it has left.
    state: Mutex<(Option<Box<dyn Reader>>, u64)>,
    /// What column 0 is called in a pair.
    first_column: i64,
}

impl Moves {
    fn with_state<T>(&self, work: impl FnOnce(&mut Option<Box<dyn Reader>>, &mut u64) -> T) -> T {
        let (reader, left) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        work(reader, left)
    }
}

#[pymethods]
impl Moves {
    #[new]
    fn new(py: Python<'_>, order: &Order, ranks: Ranks, first_column: i64) -> Self {
        let reader = py.detach(|| order.listing.reader(&ranks.first));
        Self { state: Mutex::new((reader, ranks.length.saturating_sub(1))), first_column }
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        // No Python code runs under the lock: it could switch to a thread that wants it.
        if self.with_state(|_, left| left.is_multiple_of(MOVES_BETWEEN_SIGNALS)) {
            py.check_signals()?;
        }
        let change = self.with_state(|reader, left| {
            *left = left.checked_sub(1)?;
            reader.as_mut()?.next_move()
        });
        let name = |column: usize| self.first_column.wrapping_add(column as i64);
        let tuple = change.map(|change| match change {
            Move::Pair(first, second) => PyTuple::new(py, [name(first), name(second)]),
            Move::Pairs(pairs) => {
                PyTuple::new(py, pairs.into_iter().map(|(from, to)| (name(from), name(to))))
            }
            Move::Steps(steps) => PyTuple::new(py, steps),
        });
        tuple.transpose()
    }

    fn __repr__(&self) -> &'static str {
        "<iterator over moves>"
    }
}
