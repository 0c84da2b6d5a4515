//! `trilattice._native.pricing`.

use pyo3::prelude::*;

mod arguments;
mod tree;

#[pymodule(submodule)]
pub mod pricing {
    #[pymodule_export]
    use super::tree::Tree;
}
