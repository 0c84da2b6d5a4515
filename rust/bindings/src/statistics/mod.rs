//! `trilattice._native.statistics`. A result of `None` is work past its limit.

mod levels;
mod paths;
mod track;

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod statistics {
    #[pymodule_export]
    use super::levels::{least_maximum, level_at, marginals, maximum, trinomial_maximum};
    #[pymodule_export]
    use super::paths::{drawdown, first_passage, level_quantile, longest_run, span, time_in};
    #[pymodule_export]
    use super::track::track;
}
