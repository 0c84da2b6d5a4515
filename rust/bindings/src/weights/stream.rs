//! Classes with their probabilities, in batches. Levels are counted from the start.

use std::sync::{Mutex, PoisonError};

use numpy::{Element, PyArray2, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use trilattice::weights::{self, Classes};
use trilattice::{Cell, Count, Cpu, Level, Order};

use crate::convert::{Batch, LatticeArg, LawArg, Natural, readable, value_error, writable};
use crate::interrupt::interruptible;

/// Between narrow bounds, a class can take the square of the steps that the end leaves spare.
const WORK_PER_POLL: usize = 1 << 24;

/// The classes of one end that keep to a lattice, in Gray order.
#[pyclass(frozen, module = "trilattice._native.weights")]
pub struct ClassCursor {
    classes: Classes,
    rows_per_poll: usize,
    /// Locked only while detached, so that a waiting thread never holds the GIL.
    cursor: Mutex<Option<weights::ClassCursor>>,
}

#[pymethods]
impl ClassCursor {
    #[new]
    fn new(py: Python<'_>, law: LawArg, lattice: LatticeArg, end: Level) -> PyResult<Self> {
        let classes =
            interruptible(py, |poll| Classes::new_interruptible(&law.0, lattice.0, end, poll))?;
        let classes = classes.ok_or_else(|| value_error("no path has this end"))?;
        let spare = lattice.0.depth() + 1 - end.unsigned_abs() as usize;
        let rows_per_poll = WORK_PER_POLL.div_ceil(spare * spare);
        let cursor = Mutex::new(py.detach(|| classes.cursor(&Count::ZERO)));
        Ok(Self { rows_per_poll, cursor, classes })
    }

    /// Goes to the class at `rank`.
    fn seek(&self, py: Python<'_>, rank: Natural) {
        py.detach(|| {
            *self.cursor.lock().unwrap_or_else(PoisonError::into_inner) =
                self.classes.cursor(&rank.0);
        });
    }

    /// Takes as many classes as fit, writes all or only those that can occur, and returns the
    /// number written.
    fn write(
        &self,
        rows: Batch<'_>,
        mut probabilities: PyReadwriteArray1<'_, f64>,
        only_possible: bool,
    ) -> PyResult<usize> {
        let probabilities = probabilities.as_slice_mut()?;
        match rows {
            Batch::I8(rows) => self.write_as(&rows, probabilities, only_possible),
            Batch::I16(rows) => self.write_as(&rows, probabilities, only_possible),
            Batch::I32(rows) => self.write_as(&rows, probabilities, only_possible),
            Batch::I64(rows) => self.write_as(&rows, probabilities, only_possible),
        }
    }
}

impl ClassCursor {
    fn write_as<T: Cell + Element>(
        &self,
        rows: &Bound<'_, PyArray2<T>>,
        probabilities: &mut [f64],
        only_possible: bool,
    ) -> PyResult<usize> {
        let mut array = writable(rows)?;
        let cells = array.as_slice_mut()?;
        let (width, chunk) = (self.classes.order().width(), self.rows_per_poll);
        interruptible(rows.py(), |poll| {
            let mut cursor = self.cursor.lock().unwrap_or_else(PoisonError::into_inner);
            let Some(cursor) = cursor.as_mut() else { return Ok(0) };
            let chunks = cells.chunks_mut(chunk * width).zip(probabilities.chunks_mut(chunk));
            let counts =
                chunks.map(|(cells, chances)| poll().map(|()| cursor.write(cells, chances)));
            let written = counts.sum::<Result<usize, _>>()?;
            let probabilities = &mut probabilities[..written];
            Ok(if only_possible { gather_possible(cells, width, probabilities) } else { written })
        })
    }
}

/// Moves the rows whose probability is not 0 to the front, and returns their number.
fn gather_possible<T: Cell>(cells: &mut [T], width: usize, probabilities: &mut [f64]) -> usize {
    // With no early exit, the search is vectorised.
    if probabilities.iter().fold(true, |all, &chance| all & (chance != 0.0)) {
        return probabilities.len();
    }
    let mut kept = 0;
    for row in 0..probabilities.len() {
        if probabilities[row] != 0.0 {
            cells.copy_within(row * width..(row + 1) * width, kept * width);
            probabilities[kept] = probabilities[row];
            kept += 1;
        }
    }
    kept
}

/// The sums of `scale · weight · value` and of `scale · weight`, each with its rounding error.
#[pyfunction]
pub fn weighted_sum(
    values: &Bound<'_, PyAny>,
    weights: &Bound<'_, PyAny>,
    scale: f64,
) -> PyResult<((f64, f64), (f64, f64))> {
    let values: PyReadonlyArray1<'_, f64> = readable(values)?.extract()?;
    let weights: PyReadonlyArray1<'_, f64> = readable(weights)?.extract()?;
    let (py, values, weights) = (values.py(), values.as_slice()?, weights.as_slice()?);
    let (total, weight) = py.detach(|| weights::weighted_sum(Cpu::best(), values, weights, scale));
    Ok(((total.sum, total.error), (weight.sum, weight.error)))
}
