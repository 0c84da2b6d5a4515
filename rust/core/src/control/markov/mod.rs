//! Policies that see only the level and the time.

mod bellman;
mod table;
mod walk;

pub(super) use bellman::{Criterion, Later, each_outcome, solve};
pub use table::Table;
pub(super) use table::TableBuilder;
