//! The weight of a class: how many paths it holds, and how likely the walk is to take one.
//!
//! # Why the formula is right
//!
//! *A path is its departures.* Write down, level by level, how the path leaves each of its
//! visits there: up, down, by a flat step, or not at all as it ends. These words give the path
//! back: start at 0, and always follow the first unread letter of the current level.
//!
//! *The last letter of each word is forced.* The path leaves a level for good toward its end
//! k: upward under k and downward over k, and at k it stops. The other c - 1 letters of a level
//! with c visits are its *free departures*.
//!
//! *Crossings balance.* An edge is crossed as often up as down, but for one more crossing
//! toward k if it lies between 0 and k. Take away the forced letter, and for an edge between
//! two visited levels, with u free departures up through it and d down through it:
//!
//! ```text
//! d = u + 1   under both 0 and k
//! d = u       between them
//! d = u - 1   over both
//! ```
//!
//! *Any order of the free letters is a path.* Take words that end and balance like this, and
//! follow them from 0. Each level has a letter for every arrival, so the reading can stop only
//! on the last letter of k. Then k has had all its arrivals, so each neighbour has read its last
//! letter, which points to k. That neighbour has then had all its arrivals too, and so on
//! outward: every letter is read. (This is the BEST theorem for Euler tours, on a graph with
//! only one spanning tree.)
//!
//! So a level with n free departures, d of them down and u up, gives the factor
//!
//! ```text
//! n! / (d! u! (n - d - u)!) · down^d · up^u · stay^(n - d - u) · (chance of the forced step)
//! ```
//!
//! and the probability of a class is the product over its levels, summed over the balanced
//! choices of d and u. With every chance 1 it is the number of paths. Only neighbours share a
//! variable, so the sum is a product of matrices, one a level. It can be cut at any edge into a
//! vector for each side, and classes that agree on one side share that vector.

mod binomials;
mod class;
mod level_transfer;
mod levels;
mod likely;
mod members;
mod merged;
mod multiplicity;
mod peaks;
mod stream;
mod sum;
#[cfg(test)]
mod tests;
mod wide;

pub use class::Class;
pub use levels::{LevelSweep, Start, SweepError};
pub use likely::{Likely, mean_visits};
pub use members::Members;
pub use merged::MergedClasses;
pub use stream::{ClassCursor, Classes};
pub use sum::{Compensated, weighted_sum};
