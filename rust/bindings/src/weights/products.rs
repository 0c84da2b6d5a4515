//! The sweep across the levels. Levels are counted from the model's origin.

use std::num::NonZero;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use trilattice::weights::{self, Start, SweepError};
use trilattice::{Level, engine::Engine};

use crate::convert::value_error;
use crate::walk::{PyModel, with_engine};

/// Means of products, and the most visits, of a trinomial walk from one start.
#[pyclass(frozen, module = "trilattice._native.weights")]
pub struct LevelSweep {
    start: Start,
    /// Counted from the start.
    end: Option<Level>,
    threads: NonZero<usize>,
}

/// A sweep for each start that leads to `end`. There is none unless the walk is trinomial.
#[pyfunction]
pub fn level_sweeps(
    py: Python<'_>,
    model: &PyModel,
    end: Option<Level>,
    threads: NonZero<usize>,
) -> PyResult<Vec<LevelSweep>> {
    let starts = with_engine(py, |engine| Start::all(&model.0, end, engine))?;
    let of_start = |start: Start| LevelSweep {
        end: end.map(|end| end.saturating_sub(start.level)),
        start,
        threads,
    };
    Ok(starts.into_iter().map(of_start).filter(|sweep| sweep.sweep().is_ok()).collect())
}

#[pymethods]
impl LevelSweep {
    /// The chance of the start, given the end.
    #[getter]
    fn chance(&self) -> f64 {
        self.start.chance
    }

    /// The lowest and the highest level in reach.
    #[getter]
    fn reach(&self) -> (Level, Level) {
        let lattice = self.start.law.lattice();
        (self.start.level + lattice.floor(), self.start.level + lattice.ceiling())
    }

    /// The numbers of visits that `level` can have, ascending.
    fn possible_visits(&self, level: Level) -> PyResult<Vec<usize>> {
        Ok(self.sweep()?.possible_visits(level.saturating_sub(self.start.level)))
    }

    fn product_bytes(&self, py: Python<'_>) -> PyResult<f64> {
        self.run(py, |sweep, _| sweep.product_bytes())
    }

    fn most_visits_bytes(&self, py: Python<'_>) -> PyResult<f64> {
        self.run(py, |sweep, _| sweep.most_visits_bytes())
    }

    /// Takes the factors of the possible visits to each level in reach.
    fn expect_product(
        &self,
        py: Python<'_>,
        factors: Vec<PyReadonlyArray1<'_, f64>>,
    ) -> PyResult<f64> {
        let g = in_turn(&factors)?;
        self.run(py, |sweep, engine| sweep.expect_product(g, engine))
    }

    fn most_visits(&self, py: Python<'_>) -> PyResult<Vec<(usize, f64)>> {
        self.run(py, |sweep, engine| sweep.most_visits(engine))
    }
}

impl LevelSweep {
    fn sweep(&self) -> PyResult<weights::LevelSweep<'_>> {
        let sweep = weights::LevelSweep::new(&self.start.law, self.end).map_err(value_error)?;
        Ok(sweep.with_threads(self.threads))
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl Send + FnOnce(weights::LevelSweep<'_>, &mut Engine) -> Result<T, SweepError>,
    ) -> PyResult<T> {
        let sweep = self.sweep()?;
        let result = with_engine(py, |engine| match work(sweep, engine) {
            Err(SweepError::Interrupted(stop)) => Err(stop),
            result => Ok(result),
        });
        result?.map_err(value_error)
    }
}

/// A function of (level, visits) that returns each of `factors` in turn.
pub(super) fn in_turn<'a>(
    factors: &'a [PyReadonlyArray1<'_, f64>],
) -> PyResult<impl FnMut(Level, usize) -> f64 + Send + use<'a>> {
    let slices = factors.iter().map(|of_level| of_level.as_slice());
    let mut factors = slices.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().copied();
    Ok(move |_, _| factors.next().unwrap_or(f64::NAN))
}
