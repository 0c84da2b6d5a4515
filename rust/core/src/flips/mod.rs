//! Flip families: the paths that differ only in which side of the start each excursion takes.
//!
//! An *excursion* leaves level 0 and runs until the path first comes back. Each can be mirrored
//! on its own, so a path with m of them has a family of 2^m. A last excursion that never comes
//! back is locked, since mirroring it would move the end.

mod cursor;
mod excursion;
mod gray;
mod lanes;
mod near;
mod rows;
mod ruler;
#[cfg(test)]
mod tests;

pub(crate) use cursor::Far;
pub use cursor::GrayCursor;
use excursion::Excursion;
pub(crate) use excursion::{negate, zeros};
pub use gray::Gray;
pub(crate) use lanes::LastSteps;
pub(crate) use near::{NEAR, Near};
pub(crate) use rows::{InFamily, write_on};
use ruler::Ruler;

/// One excursion was mirrored. Indices count the `depth + 1` levels, of which the start is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// The index of the first level that changed.
    pub first: usize,
    /// The index of the last level that changed.
    pub last: usize,
}

crate::order::iter::iterable!(Gray);
