//! `trilattice._native.pricing`.

use pyo3::prelude::*;

mod arguments;
mod boundary;
mod tree;

#[pymodule(submodule)]
pub mod pricing {
    #[pymodule_export]
    use super::{boundary::american_by_boundary, tree::Tree};
}
