//! Writes the paths of a search as the rows of an array.
//!
//! Plainly: write the current path as a row, advance, and repeat. It is faster because
//!
//! 1. after a plain step, the row before is copied and only the changed cells are written;
//! 2. the rows of a block share all but their last cells, which each cached list keeps ready in the
//!    type of the array;
//! 3. a short row of a block is then one load, one mask, one addition and one store.

use super::SearchCursor;
use super::branching::Branching;
use super::cache::CachedItem;
use super::cursor::show;
use crate::order::layout::{Layout, write_entries};
use crate::order::word::{self, WORD};
use crate::{Cell, Cpu, Cursor};

/// The most cells in a row that is written from registers, and the most bytes.
const MAX_LANES: usize = 64;
const MAX_LANE_BYTES: usize = 128;

/// Zeros, then ones. A mask is read from here, as the compiler would work out a computed one
/// again for each row.
static MASKS: [[i64; MAX_LANE_BYTES / 8]; 2] = [[0; MAX_LANE_BYTES / 8], [-1; MAX_LANE_BYTES / 8]];

/// The last cells of the row of each item of a cached list, with levels counted from the block's
/// start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Endings {
    /// The size of a cell, and whether the cells are levels.
    kind: (usize, bool),
    /// A word of cells for each item, between margins of [`MAX_LANES`]. Held in the widest type.
    cells: Vec<i64>,
}

impl Endings {
    #[inline(always)]
    fn of<S: Cell, T: Cell>(&mut self, items: &[CachedItem<S>], layout: Layout<T>) -> &[T] {
        let kind = (size_of::<T>(), matches!(layout, Layout::Levels(_)));
        if self.kind != kind {
            *self = Self::new::<S, T>(items, kind);
        }
        bytemuck::cast_slice(&self.cells)
    }

    #[cold]
    fn new<S: Cell, T: Cell>(items: &[CachedItem<S>], kind: (usize, bool)) -> Self {
        let length = items.len() * WORD + 2 * MAX_LANES;
        let mut cells = vec![0; length * size_of::<T>() / size_of::<i64>()];
        let words = bytemuck::cast_slice_mut::<_, T>(&mut cells)[MAX_LANES..].chunks_mut(WORD);
        for (word, item) in words.zip(items) {
            let mut level = 0;
            for (cell, &step) in word.iter_mut().zip(&item.steps) {
                level += step.into();
                *cell = T::wrap(if kind.1 { level } else { step.into() });
            }
        }
        Self { kind, cells }
    }
}

impl<B: Branching> SearchCursor<B> {
    /// Writes rows as [`Cursor::write_rows`] does, on a chosen instruction set.
    pub(crate) fn write_on<T: Cell>(
        &mut self,
        cpu: Cpu,
        layout: Layout<T>,
        out: &mut [T],
    ) -> usize {
        let width = layout.width(self.steps.len() - self.padding);
        let room = out.len().checked_div(width).unwrap_or(0);
        if room == 0 {
            return 0;
        }
        cpu.run(
            #[inline(always)]
            || {
                match B::IS_PADDED {
                    true => layout.write(self.item(), &mut out[..width]),
                    false => word::write_row(layout, bytemuck::cast_slice(self.item()), out),
                }
                let mut written = 1;
                loop {
                    let rest = &mut out[(written - 1) * width..];
                    written += self.write_block(layout, width, room - written, rest);
                    let Some(change) = (written < room).then(|| self.advance()).flatten() else {
                        return written;
                    };
                    let (before, row) = out[(written - 1) * width..].split_at_mut(width);
                    row[..width].copy_from_slice(before);
                    self.rewrite(layout, change.first(), change.last(), &mut row[..width]);
                    written += 1;
                }
            },
        )
    }

    /// Brings `row` up to date with the steps from `first` to `last`.
    #[inline(always)]
    fn rewrite<T: Cell>(&self, layout: Layout<T>, first: usize, last: usize, row: &mut [T]) {
        let (steps, has_end) = (self.item(), self.slow.successor.region.end.is_some());
        match layout {
            Layout::Steps => write_entries(&steps[first..=last], &mut row[first..]),
            Layout::Levels(_) => {
                let steps = if has_end { &steps[first..last] } else { &steps[first..] };
                Layout::Levels(row[first]).write(steps, &mut row[first..]);
            }
        }
    }

    /// Follows the row at the start of `out` with at most `room` of the items that are due, and
    /// returns how many.
    #[inline(always)]
    fn write_block<T: Cell>(
        &mut self,
        layout: Layout<T>,
        width: usize,
        room: usize,
        out: &mut [T],
    ) -> usize {
        let rows = room.min(self.items.len() - self.next);
        let Some(endings) = self.slow.cache.endings().filter(|_| rows > 0) else { return 0 };
        let endings = &endings.of(self.items.as_slice(), layout)[self.next * WORD..];
        let shared = width + self.padding - WORD;
        let base = if let Layout::Steps = layout { T::wrap(0) } else { out[shared - 1] };
        Block { width, shared, base, rows, endings }.write(out);
        self.next += rows;
        show(&mut self.steps, &self.items[self.next - 1].steps);
        rows
    }
}

/// Rows that share their first cells. The others are `base` plus an ending.
struct Block<'a, T> {
    width: usize,
    shared: usize,
    base: T,
    rows: usize,
    /// Those of the rows, after a margin.
    endings: &'a [T],
}

impl<T: Cell> Block<'_, T> {
    /// Writes the rows after the one at the start of `out`, which has the shared cells.
    #[inline(always)]
    fn write(&self, out: &mut [T]) {
        let done = match self.width {
            ..=16 => self.write_from_registers::<16>(out),
            17..=32 => self.write_from_registers::<32>(out),
            33..=MAX_LANES => self.write_from_registers::<MAX_LANES>(out),
            _ => 0,
        };
        let (model, rest) = out[done * self.width..].split_at_mut(self.width);
        let endings = &self.endings[MAX_LANES..].as_chunks::<WORD>().0[done..self.rows];
        for (row, ending) in rest.chunks_exact_mut(self.width).zip(endings) {
            row.copy_from_slice(model);
            let cells = ending.map(|cell| cell.plus(self.base));
            match <&mut [T; WORD]>::try_from(&mut row[self.shared..]) {
                Ok(word) => *word = cells,
                Err(_) => write_entries(&cells, &mut row[self.shared..]),
            }
        }
    }

    /// Each store is `LANES` wide and spills into the next row, so the last rows may not fit.
    /// Returns how many were written.
    #[inline(always)]
    fn write_from_registers<const LANES: usize>(&self, out: &mut [T]) -> usize {
        let fits = size_of::<[T; LANES]>() <= MAX_LANE_BYTES;
        let Some(&first) = out.first_chunk::<LANES>().filter(|_| fits) else { return 0 };
        let masks: &[T] = bytemuck::cast_slice(MASKS.as_flattened());
        let mut mask = first;
        mask.copy_from_slice(&masks[masks.len() / 2 - self.shared..][..LANES]);
        let mut model = first;
        for lane in 0..LANES {
            model[lane] = first[lane].plus(masked(self.base.minus(first[lane]), mask[lane]));
        }
        let mut rows = self.rows;
        while rows * self.width + LANES > out.len() {
            rows -= 1;
        }
        let (mut out, mut endings) = (out, &self.endings[MAX_LANES - self.shared..]);
        for _ in 0..rows {
            out = &mut out[self.width..];
            let (mut cells, ending) = (model, &endings[..LANES]);
            for lane in 0..LANES {
                cells[lane] = cells[lane].plus(masked(ending[lane], mask[lane]));
            }
            out[..LANES].copy_from_slice(&cells);
            endings = &endings[WORD..];
        }
        rows
    }
}

#[inline(always)]
fn masked<T: Cell>(cell: T, mask: T) -> T {
    T::wrap(cell.into() & mask.into())
}
