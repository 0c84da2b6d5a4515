//! `trilattice._native.totals`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod totals {}
