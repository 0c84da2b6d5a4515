//! Writes the items of a run as copies of the row before them, each with its own lanes.

use bytemuck::{bytes_of, cast_slice, cast_slice_mut};

use super::tapes::{Frame, LANES, Run};
use super::{Replay, Successor};
use crate::order::layout::write_entries;
use crate::{Cell, Cpu};

impl<S: Successor> Replay<S> {
    /// See [`Cursor::write_rows`](crate::Cursor::write_rows).
    pub fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        Cpu::best().run(
            #[inline(always)]
            || match self.profile.len() * size_of::<T>() {
                ..=16 => self.write_runs::<T, 16>(out),
                17..=32 => self.write_runs::<T, 32>(out),
                33..=48 => self.write_runs::<T, 48>(out),
                49..=64 => self.write_runs::<T, 64>(out),
                65..=96 => self.write_runs::<T, 96>(out),
                97..=128 => self.write_runs::<T, 128>(out),
                _ => self.write_runs::<T, 0>(out),
            },
        )
    }

    /// Copies `BYTES` for each row, which spill into the next, or exact rows if that is 0.
    #[inline(always)]
    fn write_runs<T: Cell, const BYTES: usize>(&mut self, out: &mut [T]) -> usize {
        let width = self.width;
        let room = out.len() / width;
        // The last rows have nothing to spill into, and are written one by one.
        let spill = (BYTES / size_of::<T>()).saturating_sub(width);
        let room_to_spill = out.len().saturating_sub(spill) / width;
        let mut written = 0;
        while written < room && (written == 0 || self.advance().is_some()) {
            let rest = &mut out[written * width..];
            write_entries(self.item(), rest);
            written += 1;
            let due = self.run.frames.len().min(room_to_spill.saturating_sub(written));
            let frames = &self.tapes.frames[self.run.frames.start..][..due];
            if let Some(last) = frames.last() {
                copy_rows::<T, BYTES>(&self.run, frames, width, rest);
                self.run.show(last, self.profile.lend());
                self.run.frames.start += due;
                written += due;
            }
        }
        written
    }
}

/// Writes a row for each frame after the first row of `out`.
#[inline(always)]
fn copy_rows<T: Cell, const BYTES: usize>(
    run: &Run,
    frames: &[Frame],
    width: usize,
    out: &mut [T],
) {
    let base = run.base.map(|visits| T::wrap(visits.into()));
    let lanes = |frame: &Frame| -> [T; LANES] {
        std::array::from_fn(|lane| base[lane].plus(T::wrap(frame.gains[lane].into())))
    };
    if BYTES == 0 {
        let (model, rest) = out.split_at_mut(width);
        for (row, frame) in rest.chunks_exact_mut(width).zip(frames) {
            row.copy_from_slice(model);
            row[run.lanes()].copy_from_slice(&lanes(frame));
        }
        return;
    }
    let mut model = [0u8; BYTES];
    model.copy_from_slice(&cast_slice(out)[..BYTES]);
    let (mut rest, row_bytes): (&mut [u8], _) = (cast_slice_mut(out), width * size_of::<T>());
    let (first_lane, lane_bytes) = (run.first_column * size_of::<T>(), LANES * size_of::<T>());
    for frame in frames {
        rest = &mut rest[row_bytes..];
        let row = &mut rest[..BYTES];
        row.copy_from_slice(&model);
        row[first_lane..][..lane_bytes].copy_from_slice(bytes_of(&lanes(frame)));
    }
}
