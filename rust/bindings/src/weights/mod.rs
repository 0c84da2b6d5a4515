//! `trilattice._native.weights`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod weights {}
