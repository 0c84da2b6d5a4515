//! The arrays that cursors keep their state in.
//!
//! In unit tests they count each cell that is touched. A successor that has no other array cannot
//! scan or copy unseen, so the tests can bound the work of every step.

use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

/// A `Vec` that is reached one cell at a time.
pub(crate) type CountedVec<T> = Counted<Vec<T>>;

/// The cells of a [`CountedVec`] on loan. Unlike a reference to it, this leaves the owner free to
/// keep its pointer and length in registers.
pub(crate) type CountedSlice<'a, T> = Counted<&'a mut [T]>;

#[derive(Debug)]
pub(crate) struct Counted<Cells>(Cells);

impl<T, Cells: DerefMut<Target = [T]>> Counted<Cells> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> CountedSlice<'_, T> {
        Counted(&mut self.0)
    }

    /// All the cells, charged in full.
    #[inline(always)]
    pub fn as_slice(&self) -> &[T] {
        self.slice(0..self.len())
    }

    /// Some of the cells, each charged.
    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> &[T] {
        charge(range.len());
        &self.0[range]
    }

    /// Some of the cells, each charged.
    #[inline(always)]
    pub fn slice_mut(&mut self, range: Range<usize>) -> &mut [T] {
        charge(range.len());
        &mut self.0[range]
    }

    /// The last `N` cells, each charged, if there are that many.
    #[inline(always)]
    pub fn last_chunk_mut<const N: usize>(&mut self) -> Option<&mut [T; N]> {
        charge(N);
        self.0.last_chunk_mut()
    }
}

impl<T> CountedVec<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    #[inline(always)]
    pub fn push(&mut self, value: T) {
        // Growing copies every cell.
        charge(if self.0.len() == self.0.capacity() { 1 + self.0.len() } else { 1 });
        self.0.push(value);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        charge(1);
        self.0.pop()
    }
}

/// A copy keeps the spare room too, or one of its pushes would have to move every cell.
impl<T: Clone> Clone for CountedVec<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::with_capacity(self.0.capacity());
        copy.0.extend_from_slice(&self.0);
        copy
    }
}

impl<T> Default for CountedVec<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<Vec<T>> for CountedVec<T> {
    fn from(cells: Vec<T>) -> Self {
        Self(cells)
    }
}

impl<T, Cells: Deref<Target = [T]>> Index<usize> for Counted<Cells> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        charge(1);
        &self.0[index]
    }
}

impl<T, Cells: DerefMut<Target = [T]>> IndexMut<usize> for Counted<Cells> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        charge(1);
        &mut self.0[index]
    }
}

#[cfg(test)]
thread_local!(static TOUCHED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

#[inline(always)]
fn charge(_cells: usize) {
    #[cfg(test)]
    TOUCHED.set(TOUCHED.get() + _cells);
}

/// Runs `work`, and returns its result and the number of cells that it touched.
#[cfg(test)]
pub(crate) fn measure<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let before = TOUCHED.get();
    let result = work();
    (result, TOUCHED.get() - before)
}
