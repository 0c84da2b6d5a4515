//! Writes the paths of flip families as the rows of an array.
//!
//! Plainly: write the current path as a row, advance, and repeat. It is faster because
//!
//! 1. within a family, a row is the one before it with one range mirrored;
//! 2. a row of up to 32 cells stays in vector registers.

use super::Change;
use super::lanes::{self, LANES};
use crate::order::layout::Layout;
use crate::order::word;
use crate::{Cell, Cpu, PathCursor};

/// A cursor that goes through one flip family or several.
pub(crate) trait InFamily: PathCursor {
    /// What was mirrored, unless `change` has started a new family.
    fn mirrored(change: Self::Change) -> Option<Change>;
}

/// Writes rows as [`write_rows`](crate::Cursor::write_rows) does, on a chosen instruction set.
pub(crate) fn write_on<C: InFamily, T: Cell>(
    cpu: Cpu,
    cursor: &mut C,
    layout: Layout<T>,
    out: &mut [T],
) -> usize {
    let width = layout.width(cursor.item().len());
    let room = out.len().checked_div(width).unwrap_or(0);
    if room == 0 {
        return 0;
    }
    // The steps that change begin with the one that leads to the first level that does.
    let (twice_axis, lead) = match layout {
        Layout::Steps => (T::wrap(0), 1),
        Layout::Levels(start) => (start.plus(start), 0),
    };
    word::write_row(layout, cursor.item(), out);
    cpu.run(
        #[inline(always)]
        || {
            let mut written = 1;
            // A store of all lanes spills into the next row, so the last rows may not fit.
            if width <= LANES
                && let Some(&(mut row)) = out.first_chunk::<LANES>()
            {
                while let Some(cells) = out[written * width..].first_chunk_mut::<LANES>() {
                    let Some(change) = cursor.advance() else { return written };
                    if let Some(Change { first, last }) = C::mirrored(change) {
                        lanes::mirror(&mut row, LANES + lead - first, LANES - 1 - last, twice_axis);
                        *cells = row;
                    } else {
                        word::write_row(layout, cursor.item(), cells);
                        row = *cells;
                    }
                    written += 1;
                }
            }
            while written < room
                && let Some(change) = cursor.advance()
            {
                let (last_row, row) = out[(written - 1) * width..][..2 * width].split_at_mut(width);
                if let Some(Change { first, last }) = C::mirrored(change) {
                    row.copy_from_slice(last_row);
                    for cell in first - lead..last + 1 {
                        row[cell] = twice_axis.minus(last_row[cell]);
                    }
                } else {
                    word::write_row(layout, cursor.item(), row);
                }
                written += 1;
            }
            written
        },
    )
}
