//! Fills NumPy arrays with rows, without the GIL.

use std::sync::{Mutex, PoisonError};

use numpy::prelude::*;
use numpy::{Element, PyArray2};
use pyo3::prelude::*;
use trilattice::Cell;

use super::order::Order;
use super::rows::{Ranks, Rows};
use crate::convert::{Batch, load_numpy, value_error, writable};
use crate::interrupt::interruptible;

/// The cells between two looks for Ctrl-C, where rows are stepped to and where they are sought.
const STEPPED_CELLS: usize = 1 << 22;
const SOUGHT_CELLS: usize = 1 << 16;

#[pyclass(frozen, module = "trilattice._native.sequences")]
pub struct Batches(Mutex<Rows>);

#[pymethods]
impl Batches {
    #[new]
    fn new(py: Python<'_>, order: &Order, ranks: Ranks) -> PyResult<Self> {
        load_numpy(py)?;
        Ok(Self(Mutex::new(Rows::new(order.clone(), ranks))))
    }

    /// Writes the next rows into `out`, and returns how many. If interrupted, it takes none.
    fn fill(&self, out: Batch<'_>) -> PyResult<usize> {
        match out {
            Batch::I8(out) => self.fill_typed(&out),
            Batch::I16(out) => self.fill_typed(&out),
            Batch::I32(out) => self.fill_typed(&out),
            Batch::I64(out) => self.fill_typed(&out),
        }
    }
}

impl Batches {
    fn fill_typed<T: Cell + Element>(&self, out: &Bound<'_, PyArray2<T>>) -> PyResult<usize> {
        let (room, width) = (out.shape()[0], out.shape()[1]);
        let mut borrowed = writable(out)
            .map_err(|_| value_error("out is read-only, not contiguous, or being filled"))?;
        let cells = borrowed.as_slice_mut()?;
        let filled = interruptible(out.py(), |poll| {
            let mut rows = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            if width != rows.order.listing.width() {
                return Ok(None);
            }
            let between_polls = if rows.is_contiguous() { STEPPED_CELLS } else { SOUGHT_CELLS };
            let (chunk, start) = (between_polls.div_ceil(width.max(1)), rows.order.origin);
            while !rows.catch_up() {
                poll()?;
            }
            let (before, mut filled) = (rows.taken(), 0);
            loop {
                let read = rows.read(start, chunk.min(room - filled), &mut cells[filled * width..]);
                filled += read;
                if read < chunk {
                    return Ok(Some(filled));
                }
                poll().inspect_err(|_| rows.seek(before))?;
            }
        });
        filled?.ok_or_else(|| value_error("out must have one column for each entry"))
    }
}
