//! Random walks on the tree: their extremes, and sums of per-level values along them.
//!
//! | question | answer | cost |
//! |---|---|---|
//! | the highest level | [`maximum`] | depth³ |
//! | a sum of integers | [`grid_sums`] | depth² × the range of the sum |
//! | a sum of reals | [`sums`] | 2^depth |
//! | whether a sum of reals passes a threshold | [`tail`] | 2^(depth / 2) |
//!
//! Each returns `None`, and soon, for work that is past its limit.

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

pub use atoms::{Atom, Part, Weight};
pub use grid::{GridCost, Row, grid_cost, grid_sums};
pub use join::{chance_above, excess};
pub use law::{Chances, Law};
pub use maximum::maximum;
pub use mixer::Mixer;
pub use sums::{Values, sums};
pub use sweep::{Layer, Sweep};
pub use tail::tail;
