//! Profiles: the visits of a path to each level.
//!
//! Paths with the same end and profile form a class, and any sum of per-level values is the
//! same across it. An item holds the visits to each of [`Window::levels`], lowest first.
//!
//! The algorithms are written for an end at or above the start. A lower end is the mirror
//! image: [`Window`] then counts columns the other way, and nothing else changes.

pub(crate) mod arm;
mod binomial;
mod count;
pub(crate) mod gray;
pub mod merge;
mod shift;
pub(crate) mod sizes;
mod window;

pub use count::count;
pub use gray::{Gray, GrayCursor, LooplessCursor, Transfer};
pub use shift::{Shift, ShiftCursor};
pub use window::Window;

/// How often a path is on one level.
pub type Visits = u16;
