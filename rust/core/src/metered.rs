//! The array that loopless cursors keep their state in.
//!
//! In unit tests it counts each cell that is touched. A successor that has no other array
//! cannot scan or copy unseen, so the tests can bound the work of every step.

use std::ops::{Index, IndexMut};

/// A `Vec` that is reached one cell at a time.
#[derive(Clone, Debug)]
pub(crate) struct Metered<T>(Vec<T>);

impl<T> Metered<T> {
    /// All the cells, charged in full.
    #[inline(always)]
    pub fn as_slice(&self) -> &[T] {
        charge(self.0.len());
        &self.0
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

impl<T> From<Vec<T>> for Metered<T> {
    fn from(cells: Vec<T>) -> Self {
        Self(cells)
    }
}

impl<T> Index<usize> for Metered<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        charge(1);
        &self.0[index]
    }
}

impl<T> IndexMut<usize> for Metered<T> {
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
