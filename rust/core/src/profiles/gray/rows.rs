//! Writes the profiles of the Gray order as the rows of an array.
//!
//! Plainly: copy the row before, and move one visit. It is faster because
//!
//! 1. a profile of up to 64 levels and 255 visits stays [in vector registers](super::packed), as
//!    bytes, and a cached item is put in by a mask and an addition;
//! 2. the passes of the upper arm in one cell are written by two nested loops, without the cursor;
//! 3. wider cells are written as bytes first, and then widened in bulk.

use super::GrayCursor;
use super::Transfer;
use super::packed::{self, Placement, Row};
use super::replay::ArmProduct;
use super::runs::Run;
use crate::order::counted::CountedSlice;
use crate::order::layout::write_entries;
use crate::profiles::Visits;
use crate::{Cell, Cpu, Cursor};

/// Rows of wider cells are made as bytes, this many at a time, and then widened.
const STAGED: usize = 4096;

impl GrayCursor {
    /// [`Cursor::write_rows`] on a chosen instruction set.
    pub fn write_rows_on<T: Cell>(&mut self, cpu: Cpu, out: &mut [T]) -> usize {
        let width = self.item().len();
        let room = out.len() / width;
        if room == 0 {
            return 0;
        }
        write_entries(self.item(), out);
        let mut written = 1 + self.follow_narrow(cpu, &mut out[width..room * width]);
        while written < room
            && let Some(Transfer { from, to }) = self.advance()
        {
            let (last, row) = out[(written - 1) * width..][..2 * width].split_at_mut(width);
            row.copy_from_slice(last);
            let [from, to] = [from, to].map(usize::from);
            (row[from], row[to]) = (last[from].minus(T::wrap(1)), last[to].plus(T::wrap(1)));
            written += 1;
        }
        written
    }

    /// Writes as many of the next rows as can be made from bytes, and returns their number.
    fn follow_narrow<T: Cell>(&mut self, cpu: Cpu, out: &mut [T]) -> usize {
        let width = self.item().len();
        if !packed::fits(self.item()) {
            return 0;
        }
        if size_of::<T>() == 1 {
            return self.follow_in_bytes(cpu, bytemuck::cast_slice_mut(out), usize::MAX);
        }
        let (mut staged, mut written) = ([0; STAGED], 0);
        loop {
            let rest = &mut out[written * width..];
            let rows = self.follow_in_bytes(cpu, &mut staged, rest.len() / width);
            if rows == 0 {
                return written;
            }
            cpu.run(
                #[inline(always)]
                || write_entries(&staged[..rows * width], rest),
            );
            written += rows;
        }
    }

    fn follow_in_bytes(&mut self, cpu: Cpu, out: &mut [u8], most_rows: usize) -> usize {
        match self.item().len() {
            ..=16 => cpu.run(
                #[inline(always)]
                || self.follow_in_registers::<2>(out, most_rows),
            ),
            17..=32 => cpu.run(
                #[inline(always)]
                || self.follow_in_registers::<4>(out, most_rows),
            ),
            _ => cpu.run(
                #[inline(always)]
                || self.follow_in_registers::<8>(out, most_rows),
            ),
        }
    }

    /// Each store is `WORDS` wide and spills into the next row, so the last rows may not fit.
    #[inline(always)]
    fn follow_in_registers<const WORDS: usize>(
        &mut self,
        out: &mut [u8],
        most_rows: usize,
    ) -> usize {
        let stored = size_of::<Row<WORDS>>();
        let width = self.item().len().min(stored);
        let room = most_rows.min((out.len() + width).saturating_sub(stored) / width);
        let mut writer = RowWriter::<WORDS> { row: Row::of(self.item()), width, out };
        let mut left = room;
        loop {
            let run = self.run.take(left);
            left -= writer.write_run(&run, self.padded.reborrow());
            if left > 0
                && let Some(product) = self.take_product(left)
            {
                left -= writer.write_product(&product, self.padded.reborrow());
            }
            if left == 0 {
                return room;
            }
            let Some(transfer) = self.start_run() else { return room - left };
            writer.write(writer.row.after(transfer));
            left -= 1;
        }
    }
}

/// Appends rows to `out`. Its methods return their number, and show the last in `padded`.
struct RowWriter<'a, const WORDS: usize> {
    /// The last row.
    row: Row<WORDS>,
    width: usize,
    out: &'a mut [u8],
}

impl<const WORDS: usize> RowWriter<'_, WORDS> {
    #[inline(always)]
    fn write(&mut self, row: Row<WORDS>) {
        self.out[..size_of_val(&row)].copy_from_slice(bytemuck::cast_slice(&row.0));
        (self.row, self.out) = (row, &mut std::mem::take(&mut self.out)[self.width..]);
    }

    #[inline(always)]
    fn write_run(&mut self, run: &Run, padded: CountedSlice<Visits>) -> usize {
        let (Some((span, rest)), Some(last)) = (self.around(run), run.items.as_slice().last())
        else {
            return 0;
        };
        for item in run.items.clone() {
            self.write(rest.plus(span.place(item)));
        }
        run.show(last, padded);
        run.items.len()
    }

    #[inline(always)]
    fn write_product(
        &mut self,
        ArmProduct { lower, passes }: &ArmProduct,
        mut padded: CountedSlice<Visits>,
    ) -> usize {
        let [mut pass, mut other] = [0, 1].map(|turn| passes[turn].items.as_slice());
        let (Some((outer, rest)), Some(mut turning)) = (self.around(lower), other.last()) else {
            return 0;
        };
        let inner = Placement::new(passes[0].first_column());
        let rest = rest.minus(inner.place(turning));
        for item in lower.items.clone() {
            let rest = rest.plus(outer.place(item));
            self.write(rest.plus(inner.place(turning)));
            for item in pass {
                self.write(rest.plus(inner.place(item)));
                turning = item;
            }
            (pass, other) = (other, pass);
        }
        passes[0].show(turning, padded.reborrow());
        if let Some(last) = lower.items.as_slice().last() {
            lower.show(last, padded);
        }
        lower.items.len() * (1 + pass.len())
    }

    /// The span of a `run` that starts here, and what its rows have beside their items.
    #[inline(always)]
    fn around(&self, run: &Run) -> Option<(Placement<WORDS>, Row<WORDS>)> {
        let (first, span) = (run.items.as_slice().first()?, Placement::new(run.first_column()));
        let rest = self.row.after(run.transfer_to(first)).minus(span.place(first));
        Some((span, rest))
    }
}
