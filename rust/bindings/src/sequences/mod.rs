//! `trilattice._native.sequences`: every order behind one class.

use pyo3::prelude::*;

mod batches;
mod families;
mod items;
mod listing;
mod moves;
mod order;
mod rows;
mod tuples;
mod wide;

#[pymodule(submodule)]
pub mod sequences {
    use pyo3::prelude::*;
    use trilattice::profiles::{Visits, Window};
    use trilattice::{Level, Step, paths, profiles, weights};

    #[pymodule_export]
    use super::wide::{Class, Members, count_wide_paths, count_wide_profiles, wide_levels};
    #[pymodule_export]
    use super::{batches::Batches, items::Items, moves::Moves, order::Order};
    use crate::convert::{LatticeArg, Natural, value_error};
    use crate::interrupt::interruptible;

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

    /// The paths of a trinomial or binomial class that have 0, 1, 2, … peaks.
    #[pyfunction]
    fn peaks(
        py: Python<'_>,
        lowest_level: Level,
        profile: Vec<Visits>,
        end: Level,
        is_binomial: bool,
    ) -> PyResult<Vec<Natural>> {
        let class = weights::Class::new(lowest_level, &profile, end);
        let class = class.ok_or_else(|| value_error("no path has this profile"))?;
        let count =
            if is_binomial { weights::Class::binomial_peaks } else { weights::Class::peaks };
        Ok(interruptible(py, |poll| count(&class, poll))?.into_iter().map(Natural).collect())
    }
}
