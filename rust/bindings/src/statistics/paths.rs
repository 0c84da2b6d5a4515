//! The statistics of a path that have names.

use pyo3::prelude::*;
use trilattice::Level;
use trilattice::engine::Engine;
use trilattice::statistics::{self, Distribution, Error, LevelSet};

use crate::totals::PyTerms;
use crate::walk::{DistributionOut, PyModel, answer};

type Answer = PyResult<Option<DistributionOut>>;

fn found(
    py: Python<'_>,
    work: impl Send + FnOnce(&mut Engine) -> Result<Distribution, Error>,
) -> Answer {
    Ok(answer(py, work)?.map(DistributionOut))
}

/// The places at which a term has an index other than 0.
fn level_set(terms: &PyTerms) -> LevelSet {
    terms.places.values.map(|by_level| by_level.map(|&index| index != 0))
}

#[pyfunction]
pub fn first_passage(py: Python<'_>, model: &PyModel, set: &PyTerms, end: Option<Level>) -> Answer {
    found(py, |engine| statistics::first_passage(&model.0, &level_set(set), end, engine))
}

#[pyfunction]
pub fn time_in(py: Python<'_>, model: &PyModel, set: &PyTerms, end: Option<Level>) -> Answer {
    found(py, |engine| statistics::time_in(&model.0, &level_set(set), end, engine))
}

#[pyfunction]
pub fn longest_run(py: Python<'_>, model: &PyModel, set: &PyTerms, end: Option<Level>) -> Answer {
    found(py, |engine| statistics::longest_run(&model.0, &level_set(set), end, engine))
}

#[pyfunction]
pub fn span(py: Python<'_>, model: &PyModel, end: Option<Level>) -> Answer {
    found(py, |engine| statistics::span(&model.0, end, engine))
}

#[pyfunction]
pub fn drawdown(py: Python<'_>, model: &PyModel, end: Option<Level>) -> Answer {
    found(py, |engine| statistics::drawdown(&model.0, end, engine))
}

#[pyfunction]
pub fn level_quantile(py: Python<'_>, model: &PyModel, rank: usize, end: Option<Level>) -> Answer {
    found(py, |engine| statistics::level_quantile(&model.0, rank, end, engine))
}
