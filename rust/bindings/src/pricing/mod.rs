//! `trilattice._native.pricing`.

use pyo3::prelude::*;

pub(crate) mod arguments;
mod boundary;
pub(crate) mod tree;
mod piecewise;

#[pymodule(submodule)]
pub mod pricing {
    #[pymodule_export]
    use super::{boundary::american_by_boundary, piecewise::PiecewiseTree, tree::Tree};
}
