//! The number of paths from each node: the table behind ranks.

use std::ops::{AddAssign, Shl, SubAssign};

use crate::{Count, Level};

/// What ranks are worked out in.
pub(super) trait Number:
    Clone
    + Ord
    + From<u8>
    + Into<Count>
    + Shl<usize, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    /// A table keeps one row in this many.
    const STRIDE: usize;

    fn from_count(count: &Count) -> Option<Self>;
}

impl Number for u128 {
    const STRIDE: usize = 1;

    fn from_count(count: &Count) -> Option<Self> {
        count.try_into().ok()
    }
}

impl Number for Count {
    /// At depth 2,000 all rows would take 500 MB.
    const STRIDE: usize = 32;

    fn from_count(count: &Count) -> Option<Self> {
        Some(count.clone())
    }
}

/// A [`Table`] in the quickest type that holds its numbers.
#[derive(Clone, Debug)]
pub(super) enum Sizes {
    Small(Table<u128>),
    Large(Table<Count>),
}

impl Sizes {
    /// `spans[left]` holds the lowest and highest level that has `left` steps to go.
    pub fn new(spans: Vec<Span>) -> Self {
        // 2 · 3^80 < 2^128.
        if spans.len() <= 81 {
            Self::Small(Table::new(spans))
        } else {
            Self::Large(Table::new(spans))
        }
    }
}

/// The lowest and the highest of some levels.
pub(super) type Span = (Level, Level);

/// The paths from each level of a span, for one number of steps. Other levels have none.
#[derive(Clone, Debug)]
struct Row<N> {
    lowest: Level,
    sizes: Vec<N>,
}

impl<N: Number> Row<N> {
    #[inline(always)]
    fn get(&self, level: Level) -> Option<&N> {
        self.sizes.get((level - self.lowest) as usize)
    }

    /// The row for one step more.
    fn extended(&self, (lowest, highest): Span) -> Self {
        let size = |level: Level| {
            let mut children = (level - 1..=level + 1).filter_map(|child| self.get(child));
            let mut size = children.next().cloned().unwrap_or(N::from(0));
            children.for_each(|child| size += child);
            size
        };
        Self { lowest, sizes: (lowest..highest + 1).map(size).collect() }
    }
}

/// The rows for every [`Number::STRIDE`]th number of steps left.
#[derive(Clone, Debug)]
pub(super) struct Table<N> {
    spans: Vec<Span>,
    kept: Vec<Row<N>>,
    longest: Row<N>,
}

impl<N: Number> Table<N> {
    fn new(spans: Vec<Span>) -> Self {
        let (lowest, highest) = spans[0];
        let mut row = Row { lowest, sizes: (lowest..=highest).map(|_| N::from(1)).collect() };
        let mut kept = Vec::with_capacity(spans.len().div_ceil(N::STRIDE));
        for (left, &span) in spans[1..].iter().enumerate() {
            let next = row.extended(span);
            let done = std::mem::replace(&mut row, next);
            if left.is_multiple_of(N::STRIDE) {
                kept.push(done);
            }
        }
        Self { spans, kept, longest: row }
    }

    /// The paths of full depth from each level of the last span, ascending.
    pub fn totals(&self) -> &[N] {
        &self.longest.sizes
    }

    pub fn reader(&self) -> Reader<'_, N> {
        Reader { table: self, cone: Vec::new() }
    }
}

/// Follows one path through a table, and works out the missing rows within its reach.
pub(super) struct Reader<'a, N> {
    table: &'a Table<N>,
    /// The rows over the nearest kept one that the path has yet to cross, the next on top.
    cone: Vec<Row<N>>,
}

impl<N: Number> Reader<'_, N> {
    /// The paths of `left` steps from `level + 1`, `level` and `level - 1`.
    ///
    /// From one call to the next, `left` must fall by 1 and `level` move by at most 1.
    #[inline(always)]
    pub fn around(&mut self, left: usize, level: Level) -> [N; 3] {
        let read = |row: &Row<N>| {
            [1, 0, -1].map(|step| row.get(level + step).cloned().unwrap_or(0.into()))
        };
        let (kept, missing) = (&self.table.kept[left / N::STRIDE], left % N::STRIDE);
        if missing > 0 && self.cone.is_empty() {
            for reach in (1..=missing).rev() {
                let (lowest, highest) = self.table.spans[left + 1 - reach];
                let span =
                    (lowest.max(level - reach as Level), highest.min(level + reach as Level));
                self.cone.push(self.cone.last().unwrap_or(kept).extended(span));
            }
        }
        if missing > 0
            && let Some(row) = self.cone.pop()
        {
            read(&row)
        } else {
            read(kept)
        }
    }
}
