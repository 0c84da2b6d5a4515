//! `trilattice._native`: conversions, the GIL and signals. The algorithms are in the core.

use pyo3::prelude::*;

mod convert;
mod csv;
mod interrupt;
mod pricing;
mod sequences;
mod walk;
mod weights;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{csv::csv, pricing::pricing, sequences::sequences, walk::walk, weights::weights};

    #[pymodule_export]
    const MAX_DEPTH: usize = trilattice::MAX_DEPTH;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
