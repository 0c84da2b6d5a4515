//! Trees with any jumps: their levels, their counts and the paths of their classes.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use trilattice::profiles::merge::MergeError;
use trilattice::profiles::{self, MultiplicityError, Visits, WideClass};
use trilattice::{Error, Jumps, Lattice, Level, Poll, WideLattice, paths};

use crate::convert::{Natural, value_error};
use crate::interrupt::interruptible;

/// `(depth, floor, ceiling, jumps)`, with the bounds counted from the start.
pub struct WideLatticeArg(pub WideLattice);

impl FromPyObject<'_, '_> for WideLatticeArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (depth, floor, ceiling, jumps): (usize, Level, Level, Vec<Level>) = object.extract()?;
        let lattice = || {
            WideLattice::new(depth, Jumps::new(jumps)?)?.with_floor(floor)?.with_ceiling(ceiling)
        };
        lattice().map(Self).map_err(value_error)
    }
}

/// The trinomial tree that a binomial one is part of.
pub fn with_flat_steps(tree: &WideLattice) -> PyResult<Lattice> {
    let lattice =
        || Lattice::new(tree.depth())?.with_floor(tree.floor())?.with_ceiling(tree.ceiling());
    lattice().map_err(value_error)
}

/// Merges classes as [`interruptible`] work. Too many of them are a `MemoryError`.
pub fn merging<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(Poll<'_>) -> Result<T, MergeError>,
) -> PyResult<T> {
    let merged = interruptible(py, |poll| match work(poll) {
        Err(MergeError::Interrupted(stop)) => Err(stop),
        result => Ok(result),
    });
    merged?.map_err(|error| PyMemoryError::new_err(format!("{error}: lower depth, or set bounds")))
}

/// The lowest and the highest level of any path, if there is a path.
#[pyfunction]
pub fn wide_levels(
    py: Python<'_>,
    lattice: WideLatticeArg,
    end: Option<Level>,
) -> PyResult<Option<(Level, Level)>> {
    let levels = py.detach(|| lattice.0.levels(end)).map_err(value_error)?;
    Ok(levels.map(|levels| levels.into_inner()))
}

#[pyfunction]
pub fn count_wide_paths(
    py: Python<'_>,
    lattice: WideLatticeArg,
    end: Option<Level>,
) -> PyResult<Natural> {
    let order = py.detach(|| paths::Wide::lex(&lattice.0, end)).map_err(value_error)?;
    interruptible(py, |poll| order.try_count(poll)).map(Natural)
}

/// Merging, where it is needed, takes at most `budget` bytes.
#[pyfunction]
pub fn count_wide_profiles(
    py: Python<'_>,
    lattice: WideLatticeArg,
    end: Option<Level>,
    budget: usize,
) -> PyResult<Natural> {
    let tree = &lattice.0;
    let count = if tree.jumps().is_binomial() {
        let lattice = with_flat_steps(tree)?;
        interruptible(py, |poll| profiles::count_binomial(lattice, end, poll))
    } else if tree.jumps().radius().is_none() {
        merging(py, |poll| profiles::count_merged(tree, end, budget, poll))
    } else if let Some(end) = end {
        let order = profiles::Wide::new(tree, end).map_err(value_error)?;
        interruptible(py, |poll| order.try_count(poll))
    } else {
        let count = |poll: Poll<'_>| match profiles::Wide::count_all_ends(tree, poll) {
            Err(Error::Interrupted(stop)) => Err(stop),
            result => Ok(result),
        };
        interruptible(py, count)?.map_err(value_error)
    };
    count.map(Natural)
}

/// The paths that have a profile and an end, which may be none. Levels are tuples from `start`.
#[pyclass(frozen, module = "trilattice._native.sequences")]
pub struct Class {
    class: WideClass,
    start: i64,
}

#[pymethods]
impl Class {
    #[new]
    fn new(
        jumps: Vec<Level>,
        lowest_level: Level,
        profile: Vec<Visits>,
        end: Level,
        start: i64,
    ) -> PyResult<Self> {
        let class =
            WideClass::new(&Jumps::new(jumps).map_err(value_error)?, lowest_level, &profile, end);
        Ok(Self { class: class.map_err(value_error)?, start })
    }

    fn multiplicity(&self, py: Python<'_>) -> PyResult<Natural> {
        let count = interruptible(py, |poll| match self.class.multiplicity(poll) {
            Err(MultiplicityError::Interrupted(stop)) => Err(stop),
            result => Ok(result),
        });
        count?.map(Natural).map_err(value_error)
    }

    fn representative<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        path_from(py, self.start, interruptible(py, |poll| self.class.try_representative(poll))?)
    }

    fn members(&self) -> Members {
        Members { paths: Mutex::new(self.class.members()), start: self.start }
    }
}

/// The paths of a [`Class`], the highest first.
#[pyclass(frozen, module = "trilattice._native.sequences")]
pub struct Members {
    paths: Mutex<profiles::WideMembers>,
    start: i64,
}

#[pymethods]
impl Members {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        // `list(members)` runs no bytecode, so nothing else would notice Ctrl-C.
        py.check_signals()?;
        let path = interruptible(py, |poll| {
            self.paths.lock().unwrap_or_else(PoisonError::into_inner).try_next(poll)
        });
        path_from(py, self.start, path?)
    }

    fn __repr__(&self) -> &'static str {
        "<iterator over the paths of a class>"
    }
}

fn path_from(
    py: Python<'_>,
    start: i64,
    levels: Option<Vec<Level>>,
) -> PyResult<Option<Bound<'_, PyTuple>>> {
    let absolute = |level: Level| start.saturating_add(level.into());
    levels.map(|levels| PyTuple::new(py, levels.into_iter().map(absolute))).transpose()
}
