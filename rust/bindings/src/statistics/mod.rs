//! `trilattice._native.statistics`. A result of `None` is work past its limit.

mod levels;

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod statistics {
    #[pymodule_export]
    use super::levels::{least_maximum, level_at, marginals, maximum, trinomial_maximum};
}
