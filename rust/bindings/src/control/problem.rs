//! A problem as a Python object, with a method for each objective.

use std::ops::Range;
use std::sync::Arc;

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;
use trilattice::Level;
use trilattice::control::{Choice, Error, Problem, Table};
use trilattice::engine::Engine;
use trilattice::model::Frame;

use super::failure::{Failure, run};
use super::functions::Reader;
use super::policies::{PyBudgetPolicy, PyProfilePolicy, PyTable};
use super::stored::{Stored, Tables, tables};
use crate::convert::load_numpy;

/// The counts of one call of `f`, which then fit in the cache.
const BATCH_CELLS: usize = 1 << 16;

/// `(depth, start, floor, ceiling)`.
type FrameArg = (usize, Vec<(Level, f64)>, Level, Level);

fn frame((depth, start, floor, ceiling): FrameArg) -> Frame {
    Frame::new(depth).with_start(start).with_floor(floor).with_ceiling(ceiling)
}

#[pyclass(name = "Problem", module = "trilattice._native.control", frozen)]
pub struct PyProblem(pub Arc<Problem>);

impl PyProblem {
    fn solve(
        &self,
        py: Python<'_>,
        objective: impl Send + FnOnce(&Problem, &mut Engine) -> Result<(f64, Table), Error>,
    ) -> PyResult<(f64, PyTable)> {
        let (value, table) = run(py, |engine| Ok(objective(&self.0, engine)?))?;
        Ok((value, PyTable(Arc::clone(&self.0), table)))
    }
}

#[pymethods]
impl PyProblem {
    /// Takes what `tables` gives.
    #[new]
    fn new(py: Python<'_>, place: FrameArg, discount: f64, tables: Tables) -> PyResult<Self> {
        let source = &mut Stored::new(tables);
        let problem = run(py, |engine| Ok(Problem::read(frame(place), discount, source, engine)?));
        problem.map(Arc::new).map(Self)
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        place: FrameArg,
        discount: f64,
        functions: Py<PyAny>,
    ) -> PyResult<Self> {
        let problem = run(py, |engine| {
            Python::attach(|py| {
                let source = &mut Reader::new(functions.extract(py)?, place.2..=place.3);
                Problem::read(frame(place), discount, source, engine)
            })
        });
        problem.map(Arc::new).map(Self)
    }

    fn tables(&self) -> Tables {
        tables(&self.0)
    }

    /// The lowest level that can be reached, and the one past the highest.
    #[getter]
    fn levels(&self) -> (Level, Level) {
        let levels = self.0.visited();
        (levels.start, levels.end)
    }

    /// Like `levels`, for those at which an action is ever chosen, if there are any.
    #[getter]
    fn levels_of_choice(&self) -> Option<(Level, Level)> {
        let rows = self.0.stages().iter().flatten();
        let levels = rows.filter(|x| self.0.rows()[x.1 as usize] != [Choice::ABSORBED]);
        levels.map(|x| (x.0, x.0 + 1)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    fn is_reachable(&self, level: Level, time: usize) -> bool {
        time <= self.0.depth() && self.0.reachable(time).contains(level)
    }

    fn discounted_costs<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<Option<Bound<'py, PyArray1<f64>>>> {
        load_numpy(py)?;
        Ok(py.detach(|| self.0.discounted_costs()).map(|costs| PyArray1::from_vec(py, costs)))
    }

    fn minimize_mean(&self, py: Python<'_>) -> PyResult<(f64, PyTable)> {
        self.solve(py, Problem::minimize_mean)
    }

    fn minimize_certainty_equivalent(
        &self,
        py: Python<'_>,
        aversion: f64,
    ) -> PyResult<(f64, PyTable)> {
        self.solve(py, |problem, engine| problem.minimize_certainty_equivalent(aversion, engine))
    }

    fn minimize_worst_case(&self, py: Python<'_>) -> PyResult<(f64, PyTable)> {
        self.solve(py, Problem::minimize_worst_case)
    }

    fn minimize_tail(
        &self,
        py: Python<'_>,
        threshold: i64,
        tick: f64,
        bytes: usize,
    ) -> PyResult<(f64, PyBudgetPolicy)> {
        let (value, policy) = run(py, |x| Ok(self.0.minimize_tail(threshold, tick, bytes, x)?))?;
        Ok((value, PyBudgetPolicy(Arc::clone(&self.0), policy)))
    }

    fn minimize_cvar(
        &self,
        py: Python<'_>,
        q: f64,
        tick: f64,
        bytes: usize,
    ) -> PyResult<(f64, PyBudgetPolicy)> {
        let (value, policy) =
            run(py, |engine| Ok(self.0.minimize_cvar(q, tick, bytes, engine)?))?;
        Ok((value, PyBudgetPolicy(Arc::clone(&self.0), policy)))
    }

    /// `pay(counts, end)` returns an array with a float for each row of visits to `levels`.
    fn minimize_expectation(
        &self,
        py: Python<'_>,
        pay: Py<PyAny>,
        bytes: usize,
    ) -> PyResult<(f64, PyProfilePolicy)> {
        load_numpy(py)?;
        let (value, policy) = run(py, |engine| {
            let (classes, levels) = (self.0.classes(bytes, engine)?, self.0.visited());
            let (width, mut payments) = (levels.len(), Vec::with_capacity(classes.last().len()));
            let mut pay_batch = |py: Python<'_>, end: Level, batch: Range<usize>| -> PyResult<()> {
                let counts = PyArray2::<i64>::zeros(py, [batch.len(), width], false);
                let mut cells = counts.readwrite();
                classes.last().write_rows(batch, levels.start, width, cells.as_slice_mut()?);
                drop(cells);
                let paid = pay.bind(py).call1((counts, end))?.cast_into::<PyArray1<f64>>()?;
                payments.extend_from_slice(paid.readonly().as_slice()?);
                Ok(())
            };
            let visit =
                |end, batch| Python::attach(|py| pay_batch(py, end, batch)).map_err(Failure::from);
            classes.each_batch(BATCH_CELLS.div_ceil(width), visit, engine)?;
            Ok(self.0.minimize_expectation(classes, payments, engine)?)
        })?;
        Ok((value, PyProfilePolicy(Arc::clone(&self.0), policy)))
    }

    /// `rule(level, time, actions)` returns the index of one of those actions, or `None`.
    fn evaluate(&self, py: Python<'_>, rule: Py<PyAny>, by_time: bool) -> PyResult<(f64, PyTable)> {
        let table = run(py, |engine| {
            Python::attach(|py| {
                let slot = |time, level, choices: &[Choice]| {
                    let actions: Vec<_> = choices.iter().map(|choice| choice.action).collect();
                    Ok::<_, Failure>(rule.call1(py, (level, time, actions))?.extract(py)?)
                };
                self.0.tabulate(by_time, slot, engine)
            })
        })?;
        self.solve(py, |problem, engine| Ok((problem.evaluate(&table, engine)?, table)))
    }
}
