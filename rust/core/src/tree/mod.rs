//! The trees that paths run on: their depth, jumps and bounds.

pub(crate) mod jumps;
pub(crate) mod lattice;
pub(crate) mod nodes;
pub(crate) mod units;
pub(crate) mod wide_lattice;
