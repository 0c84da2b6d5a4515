//! `trilattice._native.sequences`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod sequences {}
