//! An order of the core with its type erased, and its items shown as rows of integers.

use std::marker::PhantomData;

use trilattice::{Cell, Count, Cursor, Interrupted, Jump, Poll};

use super::families::{Family, LevelCursor};

/// [`Order`](trilattice::Order), for any family. Levels in a row are counted from the start.
pub trait Listing: Send + Sync {
    fn width(&self) -> usize;
    fn count(&self, poll: Poll<'_>) -> Result<Count, Interrupted>;
    fn prepare_ranks(&self, poll: Poll<'_>) -> Result<(), Interrupted>;
    fn rank_table_bytes(&self) -> usize;
    fn contains(&self, row: &[i64]) -> bool;
    fn rank(&self, row: &[i64]) -> Option<Count>;
    fn unrank(&self, rank: &Count) -> Option<Vec<i64>>;
    fn reader(&self, rank: &Count) -> Option<Box<dyn Reader>>;
}

/// [`Cursor`], for any family.
pub trait Reader: Send {
    /// False on the last item.
    fn advance(&mut self) -> bool;
    /// Advances and tells how, if this is a Gray order.
    fn next_move(&mut self) -> Option<Move>;
    /// [`Cursor::write_rows`], with levels counted from `start`.
    fn write(&mut self, start: i64, out: Cells<'_>) -> usize;
}

/// How an item of a Gray order came from the last one.
pub enum Move {
    /// Two columns of a row.
    Pair(usize, usize),
    /// Several pairs of columns.
    Pairs(Vec<(usize, usize)>),
    /// The index and new value of each step that changed.
    Steps(Vec<(usize, Jump)>),
}

/// A buffer of any cell type: a trait object cannot have a generic method.
pub enum Cells<'a> {
    I8(&'a mut [i8]),
    I16(&'a mut [i16]),
    I32(&'a mut [i32]),
    I64(&'a mut [i64]),
}

impl<'a> Cells<'a> {
    pub fn of<T: Cell>(cells: &'a mut [T]) -> Self {
        match size_of::<T>() {
            1 => Self::I8(bytemuck::cast_slice_mut(cells)),
            2 => Self::I16(bytemuck::cast_slice_mut(cells)),
            4 => Self::I32(bytemuck::cast_slice_mut(cells)),
            _ => Self::I64(bytemuck::cast_slice_mut(cells)),
        }
    }
}

/// How the items of a cursor are shown as rows.
pub trait View<C: Cursor>: Send + Sync + 'static {
    /// How much wider a row is than an item.
    const MARGIN: usize;
    fn item(row: &[i64]) -> Option<Vec<C::Entry>>;
    fn row(item: &[C::Entry]) -> Vec<i64>;
    fn write<T: Cell>(cursor: &mut C, start: i64, out: &mut [T]) -> usize;
}

/// Visits or steps, as the core has them.
pub struct Entries;

impl<C: Cursor<Entry: TryFrom<i64>>> View<C> for Entries {
    const MARGIN: usize = 0;

    fn item(row: &[i64]) -> Option<Vec<C::Entry>> {
        narrowed(row.iter().copied())
    }

    fn row(item: &[C::Entry]) -> Vec<i64> {
        item.iter().map(|&entry| entry.into()).collect()
    }

    fn write<T: Cell>(cursor: &mut C, _start: i64, out: &mut [T]) -> usize {
        cursor.write_rows(out)
    }
}

/// The levels that steps lead through.
pub struct Levels;

impl<C: LevelCursor> View<C> for Levels {
    const MARGIN: usize = 1;

    fn item(row: &[i64]) -> Option<Vec<C::Entry>> {
        let steps = row.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        narrowed(steps).filter(|_| row.first() == Some(&0))
    }

    fn row(steps: &[C::Entry]) -> Vec<i64> {
        let mut level = 0;
        let levels = [0].into_iter().chain(steps.iter().map(|&step| step.into())).map(|step| {
            level += step;
            level
        });
        levels.collect()
    }

    fn write<T: Cell>(cursor: &mut C, start: i64, out: &mut [T]) -> usize {
        cursor.levels(T::wrap(start), out)
    }
}

fn narrowed<E: TryFrom<i64>>(values: impl ExactSizeIterator<Item = i64>) -> Option<Vec<E>> {
    let mut entries = Vec::with_capacity(values.len());
    for value in values {
        entries.push(value.try_into().ok()?);
    }
    Some(entries)
}

/// Tells how the item under a cursor came from the last one.
pub type Describe<C> = fn(&C, <C as Cursor>::Change) -> Move;

/// An order, or a cursor `C` on it, seen through the view `V`.
pub struct Shown<T, C: Cursor, V> {
    inner: T,
    describe: Option<Describe<C>>,
    view: PhantomData<V>,
}

impl<T, C: Cursor, V> Shown<T, C, V> {
    pub fn new(inner: T, describe: Option<Describe<C>>) -> Self {
        Self { inner, describe, view: PhantomData }
    }
}

impl<O, C, V> Listing for Shown<O, C, V>
where
    O: Family<Cursor = C, Entry = C::Entry>,
    C: Cursor + Send + 'static,
    V: View<C>,
{
    fn width(&self) -> usize {
        self.inner.width() + V::MARGIN
    }

    fn count(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
        self.inner.polled_count(poll)
    }

    fn prepare_ranks(&self, poll: Poll<'_>) -> Result<(), Interrupted> {
        self.inner.polled_ranks(poll)
    }

    fn rank_table_bytes(&self) -> usize {
        self.inner.table_bytes()
    }

    fn contains(&self, row: &[i64]) -> bool {
        V::item(row).is_some_and(|item| self.inner.contains(&item))
    }

    fn rank(&self, row: &[i64]) -> Option<Count> {
        self.inner.rank(&V::item(row)?)
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<i64>> {
        // The first item needs no tables, so it can be had at any depth.
        if rank.is_zero() {
            return Some(V::row(self.inner.first()?.item()));
        }
        Some(V::row(&self.inner.unrank(rank)?))
    }

    fn reader(&self, rank: &Count) -> Option<Box<dyn Reader>> {
        Some(Box::new(Shown::<C, C, V>::new(self.inner.cursor(rank)?, self.describe)))
    }
}

impl<C: Cursor + Send, V: View<C>> Reader for Shown<C, C, V> {
    fn advance(&mut self) -> bool {
        self.inner.advance().is_some()
    }

    fn next_move(&mut self) -> Option<Move> {
        let (describe, change) = (self.describe?, self.inner.advance()?);
        Some(describe(&self.inner, change))
    }

    fn write(&mut self, start: i64, out: Cells<'_>) -> usize {
        match out {
            Cells::I8(out) => V::write(&mut self.inner, start, out),
            Cells::I16(out) => V::write(&mut self.inner, start, out),
            Cells::I32(out) => V::write(&mut self.inner, start, out),
            Cells::I64(out) => V::write(&mut self.inner, start, out),
        }
    }
}
