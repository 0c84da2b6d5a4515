//! The three kinds of policy as Python objects. Each takes back what its `parts` gives.
//!
//! An action is its number, or -1 where the walk is absorbed.

use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use trilattice::Level;
use trilattice::control::{BudgetPolicy, Choice, Memory, Problem, ProfilePolicy, Slot, Table};

use super::failure::run;
use super::problem::PyProblem;
use super::stored::{pairs, runs};
use crate::convert::{load_numpy, value_error};
use crate::totals::PyTerms;
use crate::walk::PyModel;

/// The walk over states, its discounted terms, and for each time the level of each state.
type ChainOut<'py> = (PyModel, PyTerms, Vec<Bound<'py, PyArray1<Level>>>);
/// The runs of each row, and those of the rows over time.
type TableParts = (Vec<Vec<(Level, Slot)>>, Vec<(usize, u32)>);
/// The tick, the threshold, and the runs of each time and reachable level.
type BudgetParts = (f64, i64, Vec<Vec<(i64, Slot)>>);

fn number(choice: &Choice) -> i32 {
    choice.action as i32
}

fn action(problem: &Problem, policy: &impl Memory, at: (Level, usize), memory: i64) -> Option<i32> {
    let (level, time) = at;
    problem.choices(time, level).get(policy.slot(time, level, memory)? as usize).map(number)
}

fn chain<'py>(
    py: Python<'py>,
    problem: &Problem,
    policy: &(impl Memory + Sync),
    bytes: usize,
) -> PyResult<ChainOut<'py>> {
    load_numpy(py)?;
    let chain = run(py, |engine| Ok(problem.chain(policy, bytes, engine)?))?;
    let levels = chain.levels.into_iter().map(|levels| PyArray1::from_vec(py, levels));
    Ok((PyModel(chain.model), PyTerms::from_floats(&chain.terms), levels.collect()))
}

#[pyclass(name = "Table", module = "trilattice._native.control", frozen)]
pub struct PyTable(pub Arc<Problem>, pub Table);

#[pymethods]
impl PyTable {
    #[new]
    fn new(problem: &PyProblem, parts: TableParts) -> PyResult<Self> {
        let rows = parts.0.into_iter().map(runs).collect::<PyResult<_>>()?;
        Ok(Self(Arc::clone(&problem.0), Table::new(rows, runs(parts.1)?).map_err(value_error)?))
    }

    fn parts(&self) -> TableParts {
        (self.1.rows().iter().map(pairs).collect(), pairs(self.1.schedule()))
    }

    fn action(&self, level: Level, time: usize) -> Option<i32> {
        self.1.choice(&self.0, time, level).map(number)
    }

    /// The action at each of `levels` at `time`, with -1 also where there is none.
    fn actions(&self, levels: Vec<Level>, time: usize) -> Vec<i32> {
        levels.into_iter().map(|level| self.action(level, time).unwrap_or(-1)).collect()
    }

    /// The walk, and its terms before the discount.
    fn walk(&self, py: Python<'_>) -> PyResult<(PyModel, PyTerms)> {
        run(py, |engine| {
            let (model, terms) = self.1.walk(&self.0, engine)?;
            Ok((PyModel(model), PyTerms::from_floats(&terms)))
        })
    }

    fn improved(&self, py: Python<'_>) -> PyResult<(f64, Self)> {
        let (value, table) = run(py, |engine| Ok(self.0.improve(&self.1, engine)?))?;
        Ok((value, Self(Arc::clone(&self.0), table)))
    }
}

#[pyclass(name = "BudgetPolicy", module = "trilattice._native.control", frozen)]
pub struct PyBudgetPolicy(pub Arc<Problem>, pub BudgetPolicy);

#[pymethods]
impl PyBudgetPolicy {
    #[new]
    fn new(py: Python<'_>, problem: &PyProblem, parts: BudgetParts) -> PyResult<Self> {
        let (tick, threshold, all) = parts;
        let all = all.into_iter().map(runs).collect::<PyResult<Vec<_>>>()?;
        let policy = run(py, |x| Ok(BudgetPolicy::new(&problem.0, tick, threshold, all, x)?))?;
        Ok(Self(Arc::clone(&problem.0), policy))
    }

    fn parts(&self) -> BudgetParts {
        let Self(problem, policy) = self;
        let of_time =
            |time| problem.reachable(time).iter().filter_map(move |x| policy.runs(time, x));
        (
            policy.tick(),
            policy.threshold(),
            (0..problem.depth()).flat_map(of_time).map(pairs).collect(),
        )
    }

    #[getter]
    fn tick(&self) -> f64 {
        self.1.tick()
    }

    /// The least and the most ticks that can have been spent.
    fn spent(&self, level: Level, time: usize) -> Option<(i64, i64)> {
        self.1.spent(time, level)
    }

    fn action(&self, level: Level, time: usize, spent: i64) -> Option<i32> {
        action(&self.0, &self.1, (level, time), spent)
    }

    fn chain<'py>(&self, py: Python<'py>, bytes: usize) -> PyResult<ChainOut<'py>> {
        chain(py, &self.0, &self.1, bytes)
    }
}

#[pyclass(name = "ProfilePolicy", module = "trilattice._native.control", frozen)]
pub struct PyProfilePolicy(pub Arc<Problem>, pub ProfilePolicy);

#[pymethods]
impl PyProfilePolicy {
    #[new]
    fn new(
        py: Python<'_>,
        problem: &PyProblem,
        parts: Vec<Bound<'_, PyBytes>>,
        bytes: usize,
    ) -> PyResult<Self> {
        let slot = |bytes: &[u8]| Slot::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        let slots = parts.iter().map(|part| part.as_bytes().chunks_exact(4).map(slot).collect());
        let (problem, slots) = (&problem.0, slots.collect());
        let policy = run(py, |x| Ok(ProfilePolicy::new(problem.classes(bytes, x)?, slots)?))?;
        Ok(Self(Arc::clone(problem), policy))
    }

    /// For each time, the slots of its classes as little-endian words of 32 bits.
    fn parts<'py>(&self, py: Python<'py>) -> Vec<Bound<'py, PyBytes>> {
        let bytes =
            |slots: &Vec<Slot>| slots.iter().flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>();
        self.1.slots().iter().map(|slots| PyBytes::new(py, &bytes(slots))).collect()
    }

    fn action(&self, level: Level, time: usize, visits: Vec<(Level, usize)>) -> Option<i32> {
        action(&self.0, &self.1, (level, time), self.1.memory(time, level, &visits)?)
    }

    fn chain<'py>(&self, py: Python<'py>, bytes: usize) -> PyResult<ChainOut<'py>> {
        chain(py, &self.0, &self.1, bytes)
    }
}
