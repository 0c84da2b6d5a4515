//! Paths, as words of steps.
//!
//! | order | neighbours | work per step |
//! |---|---|---|
//! | [`Gray`] | differ in one or two steps, unless bounded | loopless, unless bounded |
//! | [`Lex`] | descend from the highest path | constant, amortised |
//! | [`Flip`] | differ by one mirrored excursion, within a family | constant, amortised |
//! | [`Wide`] | as in `Gray` or `Lex`, with any jumps | as in those, if the jumps are evenly spaced and unbounded |
//!
//! An item holds the `depth` steps. [`PathCursor`](crate::PathCursor) writes levels.
//!
//! # The cost of ranks
//!
//! | tree | first use | each rank or unrank |
//! |---|---|---|
//! | to depth 80 | a table of O(depth²) words | O(depth) operations on `u128` |
//! | deeper, unbounded | nothing | O(depth) operations on big numbers |
//! | deeper, bounded | O(depth × levels) additions of big numbers, a 32nd of them kept | O(depth) additions |
//!
//! The last table takes some 15 MB at depth 2,000 under a single bound, and grows with the
//! cube of the depth. [`cursor_on`](crate::Order::cursor_on) never needs a table.

mod count;
mod flip;
mod gray;
mod lex;
mod ranks;
mod search;
#[cfg(test)]
mod tests;
mod wide;

pub use count::count;
pub use flip::{Flip, FlipChange, FlipCursor};
pub use gray::Gray;
pub use lex::Lex;
pub use search::{Change, SearchCursor};
pub use wide::{Wide, WideCursor};

crate::order::iter::iterable!(Gray, Lex, Flip, Wide);
