//! `trilattice._native.time_spent`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod time_spent {}
