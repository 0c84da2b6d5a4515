//! `trilattice._native.weights`.

use pyo3::prelude::*;

mod class;
mod likely;
mod merged;
mod products;
mod stream;

#[pymodule(submodule)]
pub mod weights {
    #[pymodule_export]
    use super::class::{Members, multiplicities, multiplicity, probability};
    #[pymodule_export]
    use super::likely::Likely;
    #[pymodule_export]
    use super::merged::{MergedClasses, mean_visits};
    #[pymodule_export]
    use super::products::{LevelSweep, level_sweeps};
    #[pymodule_export]
    use super::stream::{ClassCursor, weighted_sum};
}
