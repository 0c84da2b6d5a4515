//! `trilattice._native.walk`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod walk {}
