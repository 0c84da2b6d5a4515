//! The number of paths from each node, as ranks need it.

use std::ops::{AddAssign, Shl, SubAssign};

use crate::{Count, Level};

/// The deepest tree whose ranks are worked out in `u128`: 2 · 3^80 < 2^128.
pub(crate) const SMALL_DEPTH: usize = 80;

/// What ranks are worked out in.
pub(crate) trait Number:
    Clone
    + Ord
    + From<u8>
    + Into<Count>
    + Shl<usize, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    fn from_count(count: &Count) -> Option<Self>;
}

impl Number for u128 {
    fn from_count(count: &Count) -> Option<Self> {
        count.try_into().ok()
    }
}

impl Number for Count {
    fn from_count(count: &Count) -> Option<Self> {
        Some(count.clone())
    }
}

/// A source of the number of paths from each node to the end.
pub(crate) trait Sizes {
    type Number: Number;

    /// Follows one path. Given `left` and `level`, the reader returns the paths of `left` steps
    /// from `level + 1`, `level` and `level - 1`.
    ///
    /// From one call to the next, `left` must fall by 1 and `level` move by at most 1.
    fn reader(&self) -> impl FnMut(usize, Level) -> [Self::Number; 3];
}
