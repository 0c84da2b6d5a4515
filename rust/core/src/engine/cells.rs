//! An array that is indexed by level.

use std::ops::{Index, IndexMut, Range};

use crate::Level;

/// A cell for each of some consecutive levels. Indexing any other level panics.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cells<T = f64> {
    first: Level,
    cells: Vec<T>,
}

impl<T> Cells<T> {
    /// The cells of `levels`, each from `cell_at`.
    pub fn new(levels: Range<Level>, cell_at: impl FnMut(Level) -> T) -> Self {
        Self { first: levels.start, cells: levels.map(cell_at).collect() }
    }

    /// The levels that have a cell.
    #[inline(always)]
    #[must_use]
    pub fn levels(&self) -> Range<Level> {
        self.first..self.first + self.cells.len() as Level
    }
}

impl<T> Index<Level> for Cells<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, level: Level) -> &T {
        &self.cells[(level - self.first) as usize]
    }
}

impl<T> IndexMut<Level> for Cells<T> {
    #[inline(always)]
    fn index_mut(&mut self, level: Level) -> &mut T {
        &mut self.cells[(level - self.first) as usize]
    }
}

impl<T> Index<Range<Level>> for Cells<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, levels: Range<Level>) -> &[T] {
        &self.cells[(levels.start - self.first) as usize..(levels.end - self.first) as usize]
    }
}

impl<T> IndexMut<Range<Level>> for Cells<T> {
    #[inline(always)]
    fn index_mut(&mut self, levels: Range<Level>) -> &mut [T] {
        &mut self.cells[(levels.start - self.first) as usize..(levels.end - self.first) as usize]
    }
}

/// The `levels`, each `offset` higher.
#[inline(always)]
pub(super) fn shifted(levels: &Range<Level>, offset: Level) -> Range<Level> {
    levels.start + offset..levels.end + offset
}
