#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

pub mod control;
pub mod csv;
pub mod engine;
pub mod flips;
pub mod model;
pub mod paths;
pub mod pricing;
pub mod profiles;
pub mod statistics;
pub mod walk;
pub mod weights;

mod error;
mod order;
mod runtime;
#[cfg(test)]
mod testing;
mod tree;

use runtime::{cpu, poll};

pub use cpu::Cpu;
pub use error::Error;
pub use order::cell::Cell;
pub use order::iter::Iter;
pub use order::{Count, Cursor, Order, PathCursor};
pub use poll::{Interrupted, Poll};
pub use tree::jumps::{Jump, Jumps, MAX_JUMP};
pub use tree::lattice::Lattice;
pub use tree::units::{Level, MAX_DEPTH, Step};
pub use tree::wide_lattice::WideLattice;
