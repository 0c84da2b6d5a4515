//! `trilattice._native.walk`: models and their random paths. Levels count from an origin.

mod engine;
mod model;
mod sampling;

pub use engine::{Callbacks, DistributionOut, answer, with_engine};
pub use model::PyModel;
use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod walk {
    #[pymodule_export]
    use super::{PyModel, sampling::PyTilted, sampling::sample};

    #[pymodule_export]
    const MAX_STEPS: usize = trilattice::model::MAX_STEPS;
}
