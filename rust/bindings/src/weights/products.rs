//! The sweep across the levels. Levels are counted from the start.

use std::num::NonZero;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use trilattice::walk::Law;
use trilattice::weights::{self, SweepError};
use trilattice::{Level, Poll};

use crate::convert::{LawArg, value_error};
use crate::interrupt::interruptible;

/// Means of products, and the most visits, of a trinomial walk with an optional end.
#[pyclass(frozen, module = "trilattice._native.weights")]
pub struct LevelSweep {
    law: Law,
    end: Option<Level>,
    threads: NonZero<usize>,
}

#[pymethods]
impl LevelSweep {
    #[new]
    fn new(law: LawArg, end: Option<Level>, threads: NonZero<usize>) -> Self {
        Self { law: law.0, end, threads }
    }

    /// The numbers of visits that `level` can have, ascending.
    fn possible_visits(&self, py: Python<'_>, level: Level) -> PyResult<Vec<usize>> {
        self.run(py, |sweep, _| Ok(sweep.possible_visits(level)))
    }

    fn product_bytes(&self, py: Python<'_>) -> PyResult<f64> {
        self.run(py, |sweep, _| sweep.product_bytes())
    }

    fn most_visits_bytes(&self, py: Python<'_>) -> PyResult<f64> {
        self.run(py, |sweep, _| sweep.most_visits_bytes())
    }

    /// Takes the factors of the possible visits to each level, from the floor up.
    fn expect_product(
        &self,
        py: Python<'_>,
        factors: Vec<PyReadonlyArray1<'_, f64>>,
    ) -> PyResult<f64> {
        let factors = factors.iter().map(|level| level.as_slice());
        let mut factors = factors.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().copied();
        self.run(py, |sweep, poll| {
            sweep.expect_product(|_, _| factors.next().unwrap_or(f64::NAN), poll)
        })
    }

    fn most_visits(&self, py: Python<'_>) -> PyResult<Vec<(usize, f64)>> {
        self.run(py, |sweep, poll| sweep.most_visits(poll))
    }
}

impl LevelSweep {
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl Send + FnOnce(weights::LevelSweep<'_>, Poll<'_>) -> Result<T, SweepError>,
    ) -> PyResult<T> {
        let sweep = weights::LevelSweep::new(&self.law, self.end).map_err(value_error)?;
        let result = interruptible(py, |poll| match work(sweep.with_threads(self.threads), poll) {
            Err(SweepError::Interrupted(stop)) => Err(stop),
            result => Ok(result),
        });
        result?.map_err(value_error)
    }
}
