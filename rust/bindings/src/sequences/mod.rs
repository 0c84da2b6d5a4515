//! `trilattice._native.sequences`: every order behind one class.

use pyo3::prelude::*;

mod batches;
mod items;
mod listing;
mod moves;
mod order;
mod rows;
mod tuples;

#[pymodule(submodule)]
pub mod sequences {
    use pyo3::prelude::*;
    use trilattice::profiles::{Visits, Window};
    use trilattice::{Level, Step, paths, profiles};

    #[pymodule_export]
    use super::{batches::Batches, items::Items, moves::Moves, order::Order};
    use crate::convert::{LatticeArg, Natural};

    #[pymodule_export]
    const MAX_INDEXED_DEPTH: usize = super::order::MAX_INDEXED_DEPTH;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        Items::install_slot(module.py());
        Ok(())
    }

    #[pyfunction]
    fn count_profiles(py: Python<'_>, lattice: LatticeArg, end: Option<Level>) -> Natural {
        Natural(py.detach(|| profiles::count(lattice.0, end)))
    }

    #[pyfunction]
    fn count_paths(py: Python<'_>, lattice: LatticeArg, end: Option<Level>) -> Natural {
        Natural(py.detach(|| paths::count(lattice.0, end)))
    }

    #[pyfunction]
    fn representative(lattice: LatticeArg, end: Level, profile: Vec<Visits>) -> Option<Vec<Step>> {
        Window::new(lattice.0, end)?.representative(&profile)
    }
}
