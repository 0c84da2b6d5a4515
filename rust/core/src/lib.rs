#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

pub mod csv;
pub mod flips;
pub mod paths;
pub mod pricing;
pub mod profiles;
pub mod walk;
pub mod weights;

mod cell;
mod cpu;
mod error;
mod lattice;
mod metered;
mod order;
mod word;

pub use cell::Cell;
pub use cpu::Cpu;
pub use error::{Error, Interrupted, Poll};
pub use lattice::{Lattice, Level, MAX_DEPTH};
pub use order::{Count, Cursor, Order, PathCursor, Step};
