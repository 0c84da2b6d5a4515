//! `trilattice._native.totals`. A result of `None` is work past its limit.

mod terms;
mod total;

use pyo3::prelude::*;
pub use terms::PyTerms;

#[pymodule(submodule)]
pub mod totals {
    #[pymodule_export]
    use super::{PyTerms, total::PyTotal};
}
