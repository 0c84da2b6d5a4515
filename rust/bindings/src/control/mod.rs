//! `trilattice._native.control`. Levels count from an origin, and actions are numbered.

mod actions;
mod calls;
mod failure;
mod functions;
mod policies;
mod problem;
mod stored;

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod control {
    #[pymodule_export]
    use super::{
        failure::NoActionError,
        policies::{PyBudgetPolicy, PyProfilePolicy, PyTable},
        problem::PyProblem,
    };
}
