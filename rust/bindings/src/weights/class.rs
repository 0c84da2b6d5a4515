//! The paths of one class, counted and listed. Levels are counted from the start.

use std::sync::{Mutex, PoisonError};

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use trilattice::Level;
use trilattice::profiles::Visits;
use trilattice::weights::{self, Class};

use crate::convert::{LawArg, Natural, readable, value_error};
use crate::interrupt::interruptible;

/// Reading the clock costs a good part of a small class, so it is done this seldom.
const ROWS_PER_POLL: usize = 256;

fn not_a_profile() -> PyErr {
    value_error("no path has this profile")
}

fn visits(counts: impl IntoIterator<Item = i64>) -> PyResult<Vec<Visits>> {
    counts.into_iter().map(|count| count.try_into().map_err(|_| not_a_profile())).collect()
}

fn class(lowest_level: Level, profile: &[Visits], end: Level) -> PyResult<Class<'_>> {
    Class::new(lowest_level, profile, end).ok_or_else(not_a_profile)
}

/// The number of paths with this profile and end.
#[pyfunction]
pub fn multiplicity(
    py: Python<'_>,
    lowest_level: Level,
    counts: Vec<i64>,
    end: Level,
) -> PyResult<Natural> {
    let profile = visits(counts)?;
    let class = class(lowest_level, &profile, end)?;
    interruptible(py, |poll| class.multiplicity(poll)).map(Natural)
}

/// The `multiplicity` of each row.
#[pyfunction]
pub fn multiplicities(
    py: Python<'_>,
    lowest_level: Level,
    rows: &Bound<'_, PyAny>,
    end: Level,
) -> PyResult<Vec<Natural>> {
    let rows: PyReadonlyArray2<'_, i64> = readable(rows)?.extract()?;
    let (profiles, width) = (visits(rows.as_slice()?.iter().copied())?, rows.shape()[1]);
    let classes: Vec<_> = (0..rows.shape()[0])
        .map(|row| class(lowest_level, &profiles[row * width..][..width], end))
        .collect::<PyResult<_>>()?;
    interruptible(py, |poll| {
        let mut counts = Vec::with_capacity(classes.len());
        for chunk in classes.chunks(ROWS_PER_POLL) {
            poll()?;
            for class in chunk {
                counts.push(Natural(class.multiplicity(poll)?));
            }
        }
        Ok(counts)
    })
}

/// The probability of the paths with this profile and end.
#[pyfunction]
pub fn probability(
    py: Python<'_>,
    law: LawArg,
    lowest_level: Level,
    counts: Vec<i64>,
    end: Level,
) -> PyResult<f64> {
    let profile = visits(counts)?;
    let class = class(lowest_level, &profile, end)?;
    interruptible(py, |poll| class.probability(&law.0, poll))
}

/// The paths of one class, as tuples of levels from `start`, the highest path first.
#[pyclass(frozen, module = "trilattice._native.weights")]
pub struct Members {
    paths: Mutex<weights::Members>,
    start: i64,
}

#[pymethods]
impl Members {
    #[new]
    fn new(lowest_level: Level, counts: Vec<i64>, end: Level, start: i64) -> PyResult<Self> {
        let paths = class(lowest_level, &visits(counts)?, end)?.members();
        Ok(Self { paths: Mutex::new(paths), start })
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        // `list(members)` runs no bytecode, so nothing else would notice Ctrl-C.
        py.check_signals()?;
        let path = self.paths.lock().unwrap_or_else(PoisonError::into_inner).next();
        let absolute = |level: Level| self.start.saturating_add(level.into());
        path.map(|path| PyTuple::new(py, path.into_iter().map(absolute))).transpose()
    }

    fn __repr__(&self) -> &'static str {
        "<iterator over the paths of a class>"
    }
}
