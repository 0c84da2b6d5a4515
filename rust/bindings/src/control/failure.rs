//! Runs work on a problem, and turns its errors into Python's.

use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use trilattice::Interrupted;
use trilattice::control::Error;
use trilattice::engine::Engine;

use crate::convert::value_error;
use crate::walk::with_engine;

create_exception!(
    trilattice._native.control,
    NoActionError,
    PyValueError,
    "A policy has no action at the level and the time that are its arguments."
);

/// An error of the core or of a Python function.
pub enum Failure {
    Core(Error),
    Python(PyErr),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

impl From<Interrupted> for Failure {
    fn from(stop: Interrupted) -> Self {
        Self::Core(stop.into())
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

/// Like [`with_engine`], for work that can fail.
pub fn run<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(&mut Engine) -> Result<T, Failure>,
) -> PyResult<T> {
    let result = with_engine(py, |engine| match work(engine) {
        Err(Failure::Core(Error::Interrupted(stop))) => Err(stop),
        other => Ok(other),
    });
    result?.map_err(|failure| match failure {
        Failure::Python(error) => error,
        Failure::Core(Error::NoAction { level, time }) => NoActionError::new_err((level, time)),
        Failure::Core(error) => value_error(error),
    })
}
