//! Trinomial walks from level 0, whose chances depend on the level alone.
//!
//! A [`Law`] is what the [weights](crate::weights) of classes take. The functions here are
//! shorthands: [`statistics`](crate::statistics) answers the same questions for any
//! [`Model`](crate::model::Model).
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

mod grid;
mod law;
mod maximum;
mod sums;
#[cfg(test)]
mod tests;

pub use grid::{Row, grid_cost, grid_sums};
pub use law::{Chances, Law};
pub use maximum::maximum;
pub use sums::{Values, sums, tail};

use crate::Interrupted;
pub use crate::statistics::Cost as GridCost;
use crate::statistics::Error;
pub use crate::statistics::total::{Atom, Weight};

/// The answer, or `None` for work that is past its limit.
fn within_limit<T>(result: Result<T, Error>) -> Result<Option<T>, Interrupted> {
    match result {
        Err(Error::Interrupted(stop)) => Err(stop),
        other => Ok(other.ok()),
    }
}
