//! `trilattice._native.walk`. Levels count from the start, and tables have one entry for each.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use trilattice::Level;
use trilattice::walk::{Atom, GridCost, Law, Values, Weight};

use crate::convert::{LawArg, Natural, by_level};
use crate::interrupt::interruptible;

type Floats<'py> = Bound<'py, PyArray1<f64>>;

fn atoms<W: Weight + Send>(
    py: Python<'_>,
    law: &Law,
    values: PyReadonlyArray1<f64>,
    exact: bool,
    end: Option<Level>,
) -> PyResult<Option<Vec<Atom<W>>>> {
    let at = &by_level(law.lattice(), values)?;
    interruptible(py, |poll| trilattice::walk::sums(law, Values { at, exact }, end, poll))
}

#[pymodule(submodule)]
pub mod walk {
    use super::*;

    #[pyfunction]
    fn maximum(py: Python<'_>, law: LawArg) -> PyResult<Option<Floats<'_>>> {
        let records = interruptible(py, |poll| trilattice::walk::maximum(&law.0, poll))?;
        Ok(records.map(|records| PyArray1::from_vec(py, records)))
    }

    /// The most cells that `grid_sums` holds, or `None` if they or the work would pass a limit.
    #[pyfunction]
    fn grid_cells(
        py: Python<'_>,
        law: LawArg,
        ticks: PyReadonlyArray1<i64>,
        end: Option<Level>,
        most_held: f64,
        most_work: f64,
    ) -> PyResult<Option<f64>> {
        let (tick, limit) =
            (by_level(law.0.lattice(), ticks)?, GridCost { held: most_held, work: most_work });
        let cost = interruptible(py, |poll| {
            trilattice::walk::grid_cost(&law.0, |_, level| tick(level), end, limit, poll)
        })?;
        Ok(cost.map(|cost| cost.held))
    }

    /// Each end that is reached, its least sum, and the probabilities of the sums from there.
    /// The sum takes the ticks at every `stride`-th time.
    #[pyfunction]
    fn grid_sums<'py>(
        py: Python<'py>,
        law: LawArg,
        ticks: PyReadonlyArray1<i64>,
        end: Option<Level>,
        stride: std::num::NonZeroUsize,
        negligible: f64,
    ) -> PyResult<Vec<(Level, i64, Floats<'py>)>> {
        let tick = by_level(law.0.lattice(), ticks)?;
        let value = |time, level| if time % stride == 0 { tick(level) } else { 0 };
        let layer = interruptible(py, |poll| {
            trilattice::walk::grid_sums(&law.0, value, end, negligible, poll)
        })?;
        let rows =
            (layer.lowest..).zip(layer.states).filter(|(_, row)| !row.probabilities.is_empty());
        Ok(rows
            .map(|(end, row)| (end, row.least, PyArray1::from_vec(py, row.probabilities)))
            .collect())
    }

    #[pyfunction]
    fn weighed_sums<'py>(
        py: Python<'py>,
        law: LawArg,
        values: PyReadonlyArray1<f64>,
        exact: bool,
        end: Option<Level>,
    ) -> PyResult<Option<(Floats<'py>, Floats<'py>)>> {
        Ok(atoms::<f64>(py, &law.0, values, exact, end)?.map(|atoms| {
            let sums = PyArray1::from_iter(py, atoms.iter().map(|atom| atom.sum));
            (sums, PyArray1::from_iter(py, atoms.iter().map(|atom| atom.weight)))
        }))
    }

    #[pyfunction]
    fn counted_sums<'py>(
        py: Python<'py>,
        law: LawArg,
        values: PyReadonlyArray1<f64>,
        exact: bool,
        end: Option<Level>,
    ) -> PyResult<Option<(Floats<'py>, Vec<Natural>)>> {
        Ok(atoms(py, &law.0, values, exact, end)?.map(|atoms| {
            let sums = PyArray1::from_iter(py, atoms.iter().map(|atom| atom.sum));
            (sums, atoms.into_iter().map(|atom| Natural(atom.weight)).collect())
        }))
    }

    #[pyfunction]
    fn tail(
        py: Python<'_>,
        law: LawArg,
        values: PyReadonlyArray1<f64>,
        exact: bool,
        threshold: f64,
    ) -> PyResult<Option<f64>> {
        let at = &by_level(law.0.lattice(), values)?;
        interruptible(py, |poll| {
            trilattice::walk::tail(&law.0, Values { at, exact }, threshold, poll)
        })
    }
}
