//! Writes the items of a run as copies of the row before them. Only the *lanes* differ: the eight
//! columns that a cached list covers.

use bytemuck::{bytes_of, cast_slice_mut, pod_read_unaligned};

use super::cache::{CachedItem, LANES, Run};
use super::{Replay, Successor};
use crate::order::layout::write_entries;
use crate::{Cell, Cpu};

/// The most bytes in a row that is written from registers.
const WIDEST: usize = 128;

/// A word of ones amid zeros. A view that starts so many bytes before it has it in that column.
static MASK: [u8; 2 * WIDEST] = {
    let (mut bytes, mut lane) = ([0; 2 * WIDEST], 0);
    while lane < LANES {
        bytes[WIDEST + lane] = u8::MAX;
        lane += 1;
    }
    bytes
};

impl<S: Successor> Replay<S> {
    /// See [`Cursor::write_rows`](crate::Cursor::write_rows).
    pub fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        Cpu::best().run(
            #[inline(always)]
            || match self.profile.len() * size_of::<T>() {
                ..=16 => self.write_runs::<T, 2>(out),
                17..=32 => self.write_runs::<T, 4>(out),
                33..=48 => self.write_runs::<T, 6>(out),
                49..=64 => self.write_runs::<T, 8>(out),
                65..=96 => self.write_runs::<T, 12>(out),
                97..=WIDEST => self.write_runs::<T, 16>(out),
                _ => self.write_runs::<T, 0>(out),
            },
        )
    }

    /// Copies `WORDS` for each row, which spill into the next, or exact rows if that is 0.
    #[inline(always)]
    fn write_runs<T: Cell, const WORDS: usize>(&mut self, out: &mut [T]) -> usize {
        let width = self.width;
        let room = out.len() / width;
        // The last rows have nothing to spill into, and are written one by one.
        let spill = (size_of::<[u64; WORDS]>() / size_of::<T>()).saturating_sub(width);
        let room_to_spill = out.len().saturating_sub(spill) / width;
        let mut written = 0;
        while written < room && (written == 0 || self.advance().is_some()) {
            let rest = &mut out[written * width..];
            write_entries(self.item(), rest);
            written += 1;
            let due = self.run.items.len().min(room_to_spill.saturating_sub(written));
            let items = &self.cache.items[self.run.items.start..][..due];
            if let Some(last) = items.last() {
                copy_rows::<T, WORDS>(&self.run, items, width, self.fits_bytes, rest);
                self.run.show(last, self.profile.reborrow());
                self.run.items.start += due;
                written += due;
            }
        }
        written
    }
}

/// Writes a row for each item after the first row of `out`.
#[inline(always)]
fn copy_rows<T: Cell, const WORDS: usize>(
    run: &Run,
    items: &[CachedItem],
    width: usize,
    fits_bytes: bool,
    out: &mut [T],
) {
    let base = run.base.map(|visits| T::wrap(visits.into()));
    let lanes = |item: &CachedItem| -> [T; LANES] {
        std::array::from_fn(|lane| base[lane].plus(T::wrap(item.gains[lane].into())))
    };
    if WORDS == 0 {
        let (model, rest) = out.split_at_mut(width);
        for (row, item) in rest.chunks_exact_mut(width).zip(items) {
            row.copy_from_slice(model);
            row[run.lanes()].copy_from_slice(&lanes(item));
        }
        return;
    }
    let (mut rest, row_bytes): (&mut [u8], _) = (cast_slice_mut(out), width * size_of::<T>());
    let model: [u64; WORDS] = pod_read_unaligned(&rest[..8 * WORDS]);
    if size_of::<T>() == 1 && fits_bytes {
        // The lanes are one word, and no sum carries. Rotated and repeated, it is put in place by a
        // mask.
        let mask: [u64; WORDS] =
            pod_read_unaligned(&MASK[WIDEST - run.first_column..][..8 * WORDS]);
        let base = u64::from_le_bytes(run.base.map(|visits| visits as u8));
        let turn = 8 * run.first_column as u32;
        for item in items {
            let lanes = (base + u64::from_le_bytes(item.gains)).rotate_left(turn).to_le();
            let mut row = model;
            for word in 0..WORDS {
                row[word] = (model[word] & !mask[word]) | (lanes & mask[word]);
            }
            rest = &mut rest[row_bytes..];
            rest[..8 * WORDS].copy_from_slice(bytes_of(&row));
        }
        return;
    }
    let (first_lane, lane_bytes) = (run.first_column * size_of::<T>(), LANES * size_of::<T>());
    for item in items {
        rest = &mut rest[row_bytes..];
        let row = &mut rest[..8 * WORDS];
        row.copy_from_slice(bytes_of(&model));
        row[first_lane..][..lane_bytes].copy_from_slice(bytes_of(&lanes(item)));
    }
}
