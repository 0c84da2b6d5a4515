//! `trilattice._native.pricing`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod pricing {}
