//! The level at one time or at all, and the highest level.

use numpy::{PyArray1, PyReadwriteArray2};
use pyo3::prelude::*;
use trilattice::{Level, statistics};

use crate::convert::LawArg;
use crate::walk::{DistributionOut, PyModel, answer, with_engine};

#[pyfunction]
pub fn level_at(
    py: Python<'_>,
    model: &PyModel,
    time: usize,
    end: Option<Level>,
) -> PyResult<DistributionOut> {
    with_engine(py, |engine| statistics::level_at(&model.0, time, end, engine)).map(DistributionOut)
}

/// Fills the new array `out`, of zeros, with a row for each of the times `0, stride, ...`.
#[pyfunction]
pub fn marginals(model: &PyModel, stride: usize, mut out: PyReadwriteArray2<f64>) -> PyResult<()> {
    let (py, levels, cells) = (out.py(), model.0.levels(), out.as_slice_mut()?);
    let mut rows = cells.chunks_mut(levels.len());
    with_engine(py, |engine| {
        statistics::each_marginal(&model.0, engine, |time, mass| {
            if time % stride == 0
                && let Some(row) = rows.next()
            {
                let alive = mass.alive();
                row[(alive.start - levels.start) as usize..][..alive.len()]
                    .copy_from_slice(&mass[alive]);
            }
        })
    })
}

#[pyfunction]
pub fn maximum(
    py: Python<'_>,
    model: &PyModel,
    end: Option<Level>,
) -> PyResult<Option<DistributionOut>> {
    Ok(answer(py, |engine| statistics::maximum(&model.0, end, engine))?.map(DistributionOut))
}

/// The probability of each highest level, from the start up.
#[pyfunction]
pub fn trinomial_maximum(
    py: Python<'_>,
    law: LawArg,
) -> PyResult<Option<Bound<'_, PyArray1<f64>>>> {
    let records =
        with_engine(py, |engine| trilattice::walk::maximum(&law.0, &mut || engine.poll()))?;
    Ok(records.map(|records| PyArray1::from_vec(py, records)))
}

#[pyfunction]
pub fn least_maximum(py: Python<'_>, model: &PyModel) -> PyResult<Level> {
    with_engine(py, |engine| statistics::least_maximum(&model.0, engine))
}
