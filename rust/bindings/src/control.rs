//! `trilattice._native.control`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod control {}
