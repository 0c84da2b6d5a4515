//! The likely classes of a walk. Levels are counted from the start.

use numpy::{PyArray2, PyReadwriteArray1};
use pyo3::prelude::*;
use trilattice::{Level, weights};

use crate::convert::{LatticeArg, LawArg, value_error, writable};
use crate::interrupt::interruptible;

/// A search, in passes, for the likely classes of one end that keep to some bounds.
#[pyclass(module = "trilattice._native.weights")]
pub struct Likely(weights::Likely);

#[pymethods]
impl Likely {
    #[new]
    fn new(py: Python<'_>, law: LawArg, bounds: LatticeArg, end: Level) -> PyResult<Self> {
        let search = interruptible(py, |poll| weights::Likely::new(&law.0, bounds.0, end, poll))?;
        search.map(Self).ok_or_else(|| value_error("no path has this end"))
    }

    /// Starts a pass over the classes that `threshold` adds.
    fn lower_threshold(&mut self, threshold: f64) {
        self.0.lower_threshold(threshold);
    }

    /// Writes the next classes of the pass, as many as fit, and returns their number.
    fn write(
        &mut self,
        py: Python<'_>,
        rows: &Bound<'_, PyArray2<i64>>,
        mut probabilities: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<usize> {
        let mut rows = writable(rows)?;
        let (rows, probabilities) = (rows.as_slice_mut()?, probabilities.as_slice_mut()?);
        interruptible(py, |poll| self.0.write(rows, probabilities, poll))
    }
}
