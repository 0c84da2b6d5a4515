//! The successor of flip order: step through a family, and then march on to the next.
//!
//! Families are small, so starting one has to be as cheap as a step. See [`march`](super::march).

use super::march::March;
use crate::flips::{self, GrayCursor, InFamily, Near};
use crate::order::layout::Layout;
use crate::{Cell, Cpu, Cursor, PathCursor, Step};

/// How a path of [`Flip`](super::Flip) differs from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlipChange {
    /// It is the next of the same family.
    Mirrored(flips::Change),
    /// It is the one-sided path that starts a family.
    NewFamily,
}

/// A position in [`Flip`](super::Flip).
#[derive(Clone, Debug)]
pub struct FlipCursor {
    pub(super) family: GrayCursor,
    pub(super) march: Box<March>,
}

impl Cursor for FlipCursor {
    type Entry = Step;
    type Change = FlipChange;

    #[inline(always)]
    fn item(&self) -> &[Step] {
        self.family.item()
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<FlipChange> {
        if let Some(change) = self.family.advance() {
            return Some(FlipChange::Mirrored(change));
        }
        let GrayCursor { padded, near, last, far, .. } = &mut self.family;
        *near = Near::new(self.march.next_family(padded.reborrow(), last, far)?);
        Some(FlipChange::NewFamily)
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        flips::write_on(Cpu::best(), self, Layout::Steps, out)
    }
}

impl PathCursor for FlipCursor {
    fn write_levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize {
        flips::write_on(Cpu::best(), self, Layout::Levels(start), out)
    }
}

impl InFamily for FlipCursor {
    #[inline(always)]
    fn mirrored(change: FlipChange) -> Option<flips::Change> {
        match change {
            FlipChange::Mirrored(change) => Some(change),
            FlipChange::NewFamily => None,
        }
    }
}
