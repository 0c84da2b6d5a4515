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

mod cell;
mod cpu;
mod error;
mod iter;
mod jumps;
mod lattice;
mod layout;
mod metered;
mod nodes;
mod order;
mod poll;
#[cfg(test)]
mod testing;
mod units;
mod wide_lattice;
mod word;

pub use cell::Cell;
pub use cpu::Cpu;
pub use error::Error;
pub use iter::Iter;
pub use jumps::{Jump, Jumps, MAX_JUMP};
pub use lattice::Lattice;
pub use order::{Count, Cursor, Order, PathCursor};
pub use poll::{Interrupted, Poll};
pub use units::{Level, MAX_DEPTH, Step};
pub use wide_lattice::WideLattice;
