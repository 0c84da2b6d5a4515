//! `trilattice._native.weights`.

use pyo3::prelude::*;

mod class;
mod stream;

#[pymodule(submodule)]
pub mod weights {
    #[pymodule_export]
    use super::class::{Members, multiplicities, multiplicity};
    #[pymodule_export]
    use super::stream::{ClassCursor, count, weighted_sum};
}
