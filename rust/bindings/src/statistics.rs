//! `trilattice._native.statistics`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod statistics {}
