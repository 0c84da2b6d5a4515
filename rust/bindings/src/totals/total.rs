//! A total with its amounts, and the questions about it.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use trilattice::Level;
use trilattice::model::Terms;
use trilattice::statistics::Cost;
use trilattice::statistics::total::Total;

use super::PyTerms;
use crate::convert::{Natural, value_error};
use crate::walk::{DistributionOut, PyModel, answer, with_engine};

type Floats<'py> = Bound<'py, PyArray1<f64>>;

fn cost((held, work): (f64, f64)) -> Cost {
    Cost { held, work }
}

#[pyclass(name = "Total", module = "trilattice._native.totals", frozen)]
pub struct PyTotal {
    model: Py<PyModel>,
    terms: Terms,
    discount: f64,
    end: Option<Level>,
    within: (Level, Level),
}

impl PyTotal {
    fn total(&self) -> Total<'_> {
        let total = Total::new(&self.model.get().0, &self.terms).discounted(self.discount);
        total.given(self.end).within(self.within.0..self.within.1)
    }
}

#[pymethods]
impl PyTotal {
    /// Lists and counts leave out the paths that leave the half-open range `within`.
    #[new]
    fn new(
        model: Py<PyModel>,
        terms: &PyTerms,
        amounts: PyReadonlyArray1<f64>,
        discount: f64,
        end: Option<Level>,
        within: (Level, Level),
    ) -> PyResult<Self> {
        let (amounts, mut is_whole) = (amounts.as_slice()?, true);
        let terms = terms.places.map(|index| {
            is_whole &= (index as usize) < amounts.len();
            amounts.get(index as usize).copied().unwrap_or(0.0)
        });
        let total = Self { model, terms, discount, end, within };
        is_whole.then_some(total).ok_or_else(|| value_error("a term has no amount"))
    }

    fn mean(&self, py: Python<'_>) -> PyResult<Option<f64>> {
        answer(py, |engine| self.total().mean(engine))
    }

    fn std(&self, py: Python<'_>) -> PyResult<Option<f64>> {
        answer(py, |engine| self.total().std(engine))
    }

    fn certainty_equivalent(&self, py: Python<'_>, aversion: f64) -> PyResult<Option<f64>> {
        answer(py, |engine| self.total().certainty_equivalent(aversion, engine))
    }

    fn extreme(&self, py: Python<'_>, greatest: bool) -> PyResult<Option<(f64, Vec<Level>)>> {
        answer(py, |engine| {
            if greatest { self.total().greatest(engine) } else { self.total().least(engine) }
        })
    }

    /// The most cells that the histograms of integer terms hold. A `limit` is `(held, work)`.
    fn grid_cells(&self, py: Python<'_>, limit: (f64, f64)) -> PyResult<Option<f64>> {
        answer(py, |engine| Ok(self.total().grid(1.0).forecast(cost(limit), engine)?.0.held))
    }

    fn grid_distribution(
        &self,
        py: Python<'_>,
        limit: (f64, f64),
    ) -> PyResult<Option<DistributionOut>> {
        let found = answer(py, |engine| self.total().grid(1.0).distribution(cost(limit), engine))?;
        Ok(found.map(DistributionOut))
    }

    fn grid_tail(
        &self,
        py: Python<'_>,
        threshold: i64,
        limit: (f64, f64),
    ) -> PyResult<Option<f64>> {
        answer(py, |engine| self.total().grid(1.0).tail(threshold, cost(limit), engine))
    }

    /// Each end that is reached, its least total, and the probabilities of the totals from there.
    fn by_end<'py>(
        &self,
        py: Python<'py>,
        negligible: f64,
    ) -> PyResult<Vec<(Level, i64, Floats<'py>)>> {
        let ends = with_engine(py, |engine| self.total().grid(1.0).by_end(negligible, engine))?;
        let rows = ends.iter().map(|(end, row)| {
            (*end, row.extent().least, PyArray1::from_slice(py, row.probabilities()))
        });
        Ok(rows.collect())
    }

    /// The multiples of `step`, and the least and the greatest that a total is over its multiple.
    fn bracket(&self, py: Python<'_>, step: f64) -> PyResult<Option<(DistributionOut, f64, f64)>> {
        let found = answer(py, |engine| self.total().grid(step).bracket(Cost::LIMIT, engine))?;
        Ok(found.map(|found| (DistributionOut(found.ticks), found.least, found.greatest)))
    }

    fn listed<'py>(
        &self,
        py: Python<'py>,
        exact: bool,
    ) -> PyResult<Option<(Floats<'py>, Floats<'py>)>> {
        Ok(answer(py, |engine| self.total().listed::<f64>(exact, engine))?.map(|atoms| {
            let sums = PyArray1::from_iter(py, atoms.iter().map(|atom| atom.sum));
            (sums, PyArray1::from_iter(py, atoms.iter().map(|atom| atom.weight)))
        }))
    }

    fn tail(&self, py: Python<'_>, threshold: f64, exact: bool) -> PyResult<Option<f64>> {
        answer(py, |engine| self.total().tail(threshold, exact, engine))
    }

    fn listed_counts(&self, py: Python<'_>, exact: bool) -> PyResult<Option<Vec<(f64, Natural)>>> {
        let atoms = answer(py, |engine| self.total().listed(exact, engine))?;
        Ok(atoms
            .map(|atoms| atoms.into_iter().map(|atom| (atom.sum, Natural(atom.weight))).collect()))
    }

    fn counts(
        &self,
        py: Python<'_>,
        bytes: std::num::NonZeroUsize,
    ) -> PyResult<Vec<(i64, Natural)>> {
        let counts = with_engine(py, |engine| self.total().counts(bytes.get(), engine))?;
        Ok(counts.into_iter().map(|(total, count)| (total, Natural(count))).collect())
    }

    /// Each amount is an index into `ticks`.
    fn long_counts(
        &self,
        py: Python<'_>,
        ticks: Vec<Natural>,
    ) -> PyResult<Vec<(Natural, Natural)>> {
        let ticks: Vec<_> = ticks.into_iter().map(|tick| tick.0).collect();
        let counts = with_engine(py, |engine| self.total().long_counts(&ticks, engine))?;
        Ok(counts.into_iter().map(|(total, count)| (Natural(total), Natural(count))).collect())
    }
}
