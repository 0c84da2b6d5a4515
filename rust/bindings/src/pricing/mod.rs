//! `trilattice._native.pricing`.

use pyo3::prelude::*;

pub(crate) mod arguments;
mod boundary;
mod piecewise;
pub(crate) mod tree;

#[pymodule(submodule)]
pub mod pricing {
    #[pymodule_export]
    use super::{boundary::american_by_boundary, piecewise::PiecewiseTree, tree::Tree};
}
