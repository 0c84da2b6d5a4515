//! Reads a slice of an order as rows, in either direction and with any stride.

use pyo3::intern;
use pyo3::prelude::*;
use trilattice::{Cell, Count};

use super::listing::{Cells, Reader};
use super::order::Order;
use crate::convert::Natural;

/// Up to this stride, writing the rows in between costs less than unranking those wanted.
const LONGEST_STEPPED_STRIDE: usize = 128;
/// The cells that are written in a row for a stride to pick from.
const BLOCK_CELLS: usize = 1 << 16;
/// The steps that are retraced between two looks for Ctrl-C.
const RETRACED_STEPS: u64 = 1 << 12;

/// A Python `range` of ranks.
pub struct Ranks {
    pub first: Count,
    stride: Count,
    descending: bool,
    /// Cut to `u64::MAX`, which no reader lives to reach.
    pub length: u64,
}

impl FromPyObject<'_, '_> for Ranks {
    type Error = PyErr;

    /// Takes `(range, length)`, since a long range cannot tell its own.
    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (range, Natural(length)): (Bound<PyAny>, _) = object.extract()?;
        let length = u64::try_from(length).unwrap_or(u64::MAX);
        let (mut first, mut stride, mut descending) = (Count::ZERO, Count::ONE, false);
        if length > 0 {
            Natural(first) = range.getattr(intern!(object.py(), "start"))?.extract()?;
        }
        if length > 1 {
            let step = range.getattr(intern!(object.py(), "step"))?;
            (Natural(stride), descending) = (step.abs()?.extract()?, step.lt(0)?);
        }
        Ok(Self { first, stride, descending, length })
    }
}

impl Ranks {
    fn get(&self, position: u64) -> Option<Count> {
        let distance = &self.stride * position;
        if self.descending {
            (distance <= self.first).then(|| &self.first - distance)
        } else {
            Some(&self.first + distance)
        }
    }
}

/// The rows of a slice, of which the first `taken` have been read.
pub struct Rows {
    pub order: Order,
    pub ranks: Ranks,
    taken: u64,
    /// On the last row that was read, if the slice is contiguous.
    reader: Option<Box<dyn Reader>>,
    /// The steps that the reader still has to take to get there.
    behind: u64,
}

impl Rows {
    pub fn new(order: Order, ranks: Ranks) -> Self {
        Self { order, ranks, taken: 0, reader: None, behind: 0 }
    }

    pub fn taken(&self) -> u64 {
        self.taken
    }

    /// Whether reading on from a `seek` to this position takes the table of ranks.
    pub fn unranks_at(&self, taken: u64) -> bool {
        self.order.indexed && (1..self.ranks.length).contains(&taken)
    }

    pub fn seek(&mut self, taken: u64) {
        (self.taken, self.reader) = (taken.min(self.ranks.length), None);
        self.behind = if self.order.indexed { 0 } else { self.taken.saturating_sub(1) };
    }

    /// Where an order is too deep to unrank, a reader retraces its steps after a `seek`. This takes
    /// some of them, and tells whether that was all. It must be, before rows are read.
    pub fn catch_up(&mut self) -> bool {
        if !self.order.indexed && self.taken > 0 && self.reader.is_none() {
            self.reader = self.order.listing.reader(&self.ranks.first);
        }
        let steps = self.behind.min(RETRACED_STEPS);
        if let Some(reader) = &mut self.reader {
            (0..steps).for_each(|_| _ = reader.advance());
        }
        self.behind -= steps;
        self.behind == 0
    }

    /// Whether each row follows the last in the order, and so costs one step.
    pub fn is_contiguous(&self) -> bool {
        self.ranks.stride.is_one() && !self.ranks.descending
    }

    /// Reads up to `wanted` rows into `out`, which has room for them, and returns how many.
    /// Levels are counted from `start`.
    pub fn read<T: Cell>(&mut self, start: i64, wanted: usize, out: &mut [T]) -> usize {
        let width = self.order.listing.width();
        let rows = (self.ranks.length - self.taken).min(wanted as u64) as usize;
        let out = &mut out[..rows * width];
        let read = if out.is_empty() {
            Some(rows)
        } else if self.is_contiguous() {
            self.read_contiguous(start, out)
        } else {
            self.read_strided(start, out).map(|()| rows)
        };
        let rows = read.unwrap_or(0);
        self.taken += rows as u64;
        rows
    }

    /// The order may end first: a slice of one that was not counted runs on past its end.
    fn read_contiguous<T: Cell>(&mut self, start: i64, out: &mut [T]) -> Option<usize> {
        match &mut self.reader {
            Some(reader) => reader.advance().then_some(())?,
            None => self.reader = Some(self.order.listing.reader(&self.ranks.get(self.taken)?)?),
        }
        Some(self.reader.as_mut()?.write(start, Cells::of(out)))
    }

    fn read_strided<T: Cell>(&self, start: i64, out: &mut [T]) -> Option<()> {
        let (listing, descending) = (&self.order.listing, self.ranks.descending);
        let width = listing.width();
        let stride = usize::try_from(&self.ranks.stride).unwrap_or(usize::MAX);
        if stride > LONGEST_STEPPED_STRIDE {
            for (row, position) in out.chunks_mut(width).zip(self.taken..) {
                let entries = listing.unrank(&self.ranks.get(position)?)?;
                for (cell, entry) in row.iter_mut().zip(entries) {
                    *cell = T::wrap(entry.wrapping_add(start));
                }
            }
            return Some(());
        }
        let (mut block, mut position) = (Vec::new(), self.taken);
        for picks in out.chunks_mut(BLOCK_CELLS.div_ceil(width * stride) * width) {
            let last = picks.len() / width - 1;
            let lowest = self.ranks.get(position + if descending { last as u64 } else { 0 })?;
            block.resize((last * stride + 1) * width, T::wrap(0));
            listing.reader(&lowest)?.write(start, Cells::of(&mut block));
            for (index, row) in picks.chunks_mut(width).enumerate() {
                let pick = if descending { last - index } else { index };
                row.copy_from_slice(&block[pick * stride * width..][..width]);
            }
            position += last as u64 + 1;
        }
        Some(())
    }
}
