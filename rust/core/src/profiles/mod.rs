//! Profiles: the visits of a path to each level.
//!
//! Paths with the same end and profile form a class, and any sum of per-level values is the
//! same across it. An item holds the visits to each of [`Window::levels`], lowest first.
//!
//! The algorithms are written for an end at or above the start. A lower end is the mirror
//! image: [`Window`] then counts columns the other way, and nothing else changes.

pub(crate) mod arm;
mod class;
mod coefficients;
mod count;
pub(crate) mod gray;
pub mod merge;
mod merged;
mod replay;
mod shift;
pub(crate) mod sizes;
pub(crate) mod wide;
mod wide_gray;
mod window;

pub use class::{MultiplicityError, WideClass, WideMembers};
pub use count::{count, count_binomial};
pub use gray::{Gray, GrayCursor, LooplessCursor, Transfer};
pub use merged::{Merged, MergedCursor, count_merged};
pub use shift::{Shift, ShiftCursor};
pub use wide::{Wide, WideCursor};
pub use wide_gray::{Transfers, WideGray, WideGrayCursor};
pub use window::Window;

/// How often a path is on one level.
pub type Visits = u16;

crate::order::iter::iterable!(Gray, Shift, Wide, WideGray, Merged);
