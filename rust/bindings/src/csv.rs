//! `trilattice._native.csv`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod csv {}
