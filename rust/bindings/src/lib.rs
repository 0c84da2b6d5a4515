//! `trilattice._native`: conversions, the GIL and signals. The algorithms are in the core.

use pyo3::prelude::*;

#[cfg(target_os = "linux")]
mod allocator;
mod control;
mod convert;
mod csv;
mod interrupt;
mod pricing;
mod sequences;
mod statistics;
mod time_spent;
mod totals;
mod walk;
mod weights;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        control::control, csv::csv, pricing::pricing, sequences::sequences, statistics::statistics,
        time_spent::time_spent, totals::totals, walk::walk, weights::weights,
    };

    #[pymodule_export]
    const MAX_DEPTH: usize = trilattice::MAX_DEPTH;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Lets `import` find the submodules, which have no files of their own.
    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let modules = module.py().import("sys")?.getattr("modules")?;
        let mut submodules =
            module.dict().into_iter().filter(|(_, member)| member.is_instance_of::<PyModule>());
        submodules.try_for_each(|(name, submodule)| {
            modules.set_item(format!("trilattice._native.{name}"), submodule)
        })
    }
}
