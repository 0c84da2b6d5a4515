//! The successor of the mass-shift order.

use super::tape::Run;
use crate::cpu::rarely;
use crate::layout::write_entries;
use crate::profiles::window::Span;
use crate::profiles::{Visits, Window};
use crate::{Cell, Cursor};

/// A position in [`Shift`](super::Shift).
///
/// A step takes one visit from the lowest *heap*, and puts it and the bottom's whole surplus on
/// the level under that heap. That is O(1); only a new span costs O(depth). Most steps stay
/// among the lowest levels, and are played from a tape.
#[derive(Clone, Debug)]
pub struct ShiftCursor {
    window: Window,
    span: Span,
    profile: Vec<Visits>,
    /// The column of the bottom, whose surplus is its visits less `bottom_needs`.
    bottom: usize,
    bottom_needs: Visits,
    /// The column and surplus of each other level that has any, the lowest last.
    heaps: Vec<(usize, Visits)>,
    /// While frames are due, `heaps` has none of the levels on the tape.
    run: Run,
}

impl ShiftCursor {
    pub(super) fn new(window: Window, span: Span, profile: Vec<Visits>) -> Self {
        let places = (1..span.places()).rev();
        let heaps = places
            .zip(window.surpluses(span, &profile).rev())
            .filter(|&(_, surplus)| surplus > 0)
            .map(|(place, surplus)| (window.column(span, place), surplus as Visits))
            .collect();
        let (bottom, bottom_needs) = (window.column(span, 0), window.needed(span, 0));
        Self { window, span, profile, bottom, bottom_needs, heaps, run: Run::default() }
    }

    /// The plain step, which may start a run.
    #[inline(always)]
    fn shift(&mut self) -> Option<usize> {
        let Some((column, surplus)) = self.heaps.last_mut() else {
            return self.next_span();
        };
        let column = *column;
        *surplus -= 1;
        if *surplus == 0 {
            self.heaps.pop();
        }
        let under = column.wrapping_add_signed(self.window.lower.stride);
        self.profile[column] -= 1;
        if under == self.bottom {
            self.profile[under] += 1;
            return Some(column);
        }
        let bottom = std::mem::replace(&mut self.profile[self.bottom], self.bottom_needs);
        let carried = bottom - self.bottom_needs + 1;
        self.profile[under] += carried;
        match Run::new(&self.profile, self.bottom, under, carried) {
            Some(run) => self.run = run,
            None => self.heaps.push((under, carried)),
        }
        Some(column)
    }

    #[cold]
    fn next_span(&mut self) -> Option<usize> {
        let (window, Span { below, above }) = (self.window, self.span);
        let span = if above > window.upper.forced {
            Span { below, above: above - 1 }
        } else if below < window.lower.length {
            window.tallest_span(below + 1)
        } else {
            return None;
        };
        let old = std::mem::replace(self, Self::new(window, span, window.top_heavy(span)));
        let reach = Span { above: above.max(span.above), ..span };
        let mut columns = (0..reach.places()).map(|place| window.column(reach, place));
        columns.rfind(|&column| old.profile[column] != self.profile[column])
    }
}

impl Cursor for ShiftCursor {
    type Entry = Visits;
    /// The column of the highest level that changed; of the lowest, if the order is mirrored.
    type Change = usize;

    #[inline]
    fn item(&self) -> &[Visits] {
        &self.profile
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<usize> {
        if let Some(column) = self.run.play(&mut self.profile) {
            return Some(column);
        }
        rarely();
        self.shift()
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        let (mut rows, mut written) = (out.chunks_exact_mut(self.profile.len()), 0);
        while let Some(model) = rows.next()
            && (written == 0 || self.advance().is_some())
        {
            write_entries(&self.profile, model);
            written += 1;
            // The rows of a run differ only in the levels on the tape.
            let (due, columns) = self.run.due();
            for row in rows.by_ref().take(due) {
                self.run.play(&mut self.profile);
                row.copy_from_slice(model);
                write_entries(&self.profile[columns.clone()], &mut row[columns.clone()]);
                written += 1;
            }
        }
        written
    }
}
