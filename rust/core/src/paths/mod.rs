//! Paths, as words of steps.
//!
//! | order | neighbours | work per step |
//! |---|---|---|
//! | [`Gray`] | differ in one or two steps, unless bounded | loopless, unless bounded |
//! | [`Lex`] | descend from the highest path | constant, amortised |
//! | [`Flip`] | differ by one mirrored excursion, within a family | constant, amortised |
//!
//! An item holds the `depth` steps. [`PathCursor`](crate::PathCursor) writes levels.

mod change;
mod count;
mod flip;
mod gray;
mod lex;
mod ranks;
mod region;
mod replay;
mod rows;
mod search;
mod sizes;
mod successor;
mod table;
mod tapes;
#[cfg(test)]
mod tests;
mod trinomials;

pub use change::Change;
pub use count::count;
pub use flip::{Flip, FlipChange, FlipCursor};
pub use gray::Gray;
pub use lex::Lex;
pub use replay::SearchCursor;
