//! Random walks on the tree: their extremes, and sums of per-level values along them.
//!
//! | question | answer | cost |
//! |---|---|---|
//! | the highest level | [`maximum`] | depth³ |
//! | a sum of integers | [`grid_sums`] | depth² × the range of the sum |
//! | a sum of reals | [`sums`] | 2^depth |
//! | whether a sum of reals passes a threshold | [`tail`] | 2^(depth / 2) |
//!
//! [`grid_cost`] tells whether a sum of integers is within reach. The others return `None`, and
//! soon, for work that is past their limit.

mod atoms;
mod bands;
mod grid;
mod growth;
mod half;
mod join;
mod law;
mod maximum;
mod mixer;
mod question;
mod sums;
mod sweep;
mod tail;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use atoms::Part;
pub use atoms::{Atom, Weight};
pub use grid::{GridCost, Row, grid_cost, grid_sums};
pub(crate) use join::{chance_above, excess};
pub use law::{Chances, Law};
pub use maximum::maximum;
pub(crate) use mixer::Mixer;
pub use sums::sums;
pub(crate) use sweep::{Layer, Sweep};
pub use tail::tail;
pub use values::Values;
