//! The cursor of a search.

use super::region::Region;
use super::successor::{Change, Successor};
use crate::{Cursor, PathCursor, Step};

/// A position in [`Gray`](super::Gray) or [`Lex`](super::Lex).
#[derive(Clone, Debug)]
pub struct SearchCursor {
    successor: Successor,
}

impl SearchCursor {
    pub(super) fn new(region: Region, steps: Vec<Step>) -> Self {
        Self { successor: Successor::new(region, steps) }
    }

    /// The index and new value of each step that differs from the path before, by ascending
    /// index. `change` must be what the latest [`advance`](Cursor::advance) returned.
    pub fn changed_steps(&self, change: Change) -> impl Iterator<Item = (usize, Step)> {
        self.successor.changed_steps(change)
    }
}

impl Cursor for SearchCursor {
    type Entry = Step;
    type Change = Change;

    #[inline]
    fn item(&self) -> &[Step] {
        self.successor.steps.as_slice()
    }

    #[inline]
    fn advance(&mut self) -> Option<Change> {
        self.successor.advance()
    }
}

impl PathCursor for SearchCursor {}
