//! Turns the frames of a block into the rows of an array.

use super::SearchCursor;
use super::replay::show;
use crate::layout::Layout;
use crate::word::{self, WORD, last_cells};
use crate::{Cell, Cpu, Cursor};

impl SearchCursor {
    /// Writes rows as [`Cursor::write_rows`] does, on a chosen instruction set.
    pub(super) fn write_on<T: Cell>(
        &mut self,
        cpu: Cpu,
        layout: Layout<T>,
        out: &mut [T],
    ) -> usize {
        let width = layout.width(self.steps.len());
        let room = out.len().checked_div(width).unwrap_or(0);
        if room == 0 {
            return 0;
        }
        cpu.run(
            #[inline(always)]
            || {
                let mut written = 0;
                loop {
                    written +=
                        self.write_block(layout, room - written, &mut out[written * width..]);
                    if written == room || self.advance().is_none() {
                        return written;
                    }
                }
            },
        )
    }

    /// Writes the current path and the frames that are due, at most `room` rows in all.
    #[inline(always)]
    fn write_block<T: Cell>(&mut self, layout: Layout<T>, room: usize, out: &mut [T]) -> usize {
        let width = layout.width(self.steps.len());
        word::write_row(layout, self.item(), out);
        let due = self.next..self.frames.len().min(self.next + room - 1);
        let frames = self.frames.slice(due.clone());
        if let Some(last) = frames.last() {
            match layout {
                Layout::Steps => {
                    repeat_row(
                        out,
                        width,
                        frames,
                        #[inline(always)]
                        |frame, cells| word::write_steps(&frame.steps, cells),
                    );
                }
                Layout::Levels(_) => {
                    let (heights, start) = (self.source.tapes.heights(), out[width - WORD - 1]);
                    repeat_row(
                        out,
                        width,
                        &heights[due.clone()],
                        #[inline(always)]
                        |it, cells| it.write(start, cells),
                    );
                }
            }
            show(&mut self.steps, &last.steps);
            self.next = due.end;
        }
        1 + frames.len()
    }
}

/// Follows the row at the start of `out` with a copy for each of `endings`, on whose last cells
/// `finish` writes it.
#[inline(always)]
fn repeat_row<T: Cell, E>(
    out: &mut [T],
    width: usize,
    endings: &[E],
    finish: impl Fn(&E, &mut [T; WORD]),
) {
    let done = match width {
        ..=16 => repeat_from_registers::<T, E, 16>(out, width, endings, &finish),
        17..=32 => repeat_from_registers::<T, E, 32>(out, width, endings, &finish),
        33..=64 => repeat_from_registers::<T, E, 64>(out, width, endings, &finish),
        _ => 0,
    };
    let (model, mut rest) = out[done * width..].split_at_mut(width);
    for ending in &endings[done..] {
        let row;
        (row, rest) = rest.split_at_mut(width);
        row.copy_from_slice(model);
        finish(ending, last_cells(row));
    }
}

/// Each store is `LANES` wide and spills into the next row, so the last rows may not fit.
/// Returns how many were written.
#[inline(always)]
fn repeat_from_registers<T: Cell, E, const LANES: usize>(
    mut out: &mut [T],
    width: usize,
    endings: &[E],
    finish: &impl Fn(&E, &mut [T; WORD]),
) -> usize {
    let Some(&model) = out.first_chunk::<LANES>() else { return 0 };
    for (done, ending) in endings.iter().enumerate() {
        if out.len() < width + LANES {
            return done;
        }
        out = &mut out[width..];
        let lanes = &mut out[..LANES];
        lanes.copy_from_slice(&model);
        finish(ending, last_cells(&mut lanes[..width]));
    }
    endings.len()
}
