//! How one item is written as a row.

use crate::Cell;

/// What a row shows of a path.
#[derive(Clone, Copy)]
pub(crate) enum Layout<T> {
    Steps,
    /// The levels from this start.
    Levels(T),
}

impl<T: Cell> Layout<T> {
    #[inline(always)]
    pub fn width(self, depth: usize) -> usize {
        depth + usize::from(matches!(self, Self::Levels(_)))
    }

    /// Writes one row at the start of `out`.
    #[inline(always)]
    pub fn write<S: Copy + Into<i64>>(self, steps: &[S], out: &mut [T]) {
        let Self::Levels(mut level) = self else { return write_entries(steps, out) };
        out[0] = level;
        for (cell, &step) in out[1..].iter_mut().zip(steps) {
            level = level.plus(T::wrap(step.into()));
            *cell = level;
        }
    }
}

/// Writes `item` at the start of `out`.
#[inline(always)]
pub(crate) fn write_entries<E: Copy + Into<i64>, T: Cell>(item: &[E], out: &mut [T]) {
    for (cell, &entry) in out.iter_mut().zip(item) {
        *cell = T::wrap(entry.into());
    }
}
