//! Totals of any real terms, as sorted lists of the sums that occur.

mod atoms;
mod bands;
mod forecast;
mod half;
mod join;
mod merge;
mod problem;
mod sums;
mod tail;
#[cfg(test)]
mod tests;

pub(crate) use atoms::Part;
pub use atoms::{Atom, Weight};
pub(crate) use join::excess;
pub(crate) use merge::SortedMerge;
