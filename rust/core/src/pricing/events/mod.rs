//! What can happen to the values of one date: exercise, a barrier or a dividend.

mod corridor;
mod dividend;
mod exercise;

pub use corridor::Watch;
pub(super) use corridor::{Corridor, fill_outside};
pub(super) use dividend::CashDrop;
pub(super) use exercise::{EarlyExercise, time_value};
