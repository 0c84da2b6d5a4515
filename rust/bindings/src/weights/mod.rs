//! `trilattice._native.weights`.

use pyo3::prelude::*;

mod class;

#[pymodule(submodule)]
pub mod weights {
    #[pymodule_export]
    use super::class::{Members, multiplicities, multiplicity};
}
