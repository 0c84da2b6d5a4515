//! The tuned successor: it plays [tapes](super::tapes), and steps plainly where it has none.
//!
//! Playing or recording a frame is bounded work, so the guarantees of the plain successor hold.
//! A new cursor has no tapes, and costs no more than its path.

use super::Change;
use super::region::Region;
use super::successor::Successor;
use super::tapes::{Frame, Tapes};
use crate::cpu::rarely;
use crate::layout::Layout;
use crate::metered::{Lent, Metered};
use crate::word::{WORD, Word};
use crate::{Cell, Cpu, Cursor, PathCursor, Step};

/// A position in [`Gray`](super::Gray) or [`Lex`](super::Lex).
///
/// It takes O(depth) memory, and what it has recorded of short sub-lists: under 500 kB for a
/// fixed end, and 3 MB for a free one.
#[derive(Clone, Debug)]
pub struct SearchCursor {
    pub(super) steps: Metered<Step>,
    /// The tape of the current block, or nothing. Its frames from `next` on are still due.
    pub(super) frames: Metered<Frame>,
    pub(super) next: usize,
    /// Boxed, so that the fields above can stay in registers.
    pub(super) source: Box<Source>,
}

#[derive(Clone, Debug)]
pub(super) struct Source {
    successor: Successor,
    pub tapes: Tapes,
}

impl Source {
    /// Takes a plain step. If it enters a recorded block, the rest of that is left to its tape.
    #[inline(never)]
    fn step(&mut self, mut steps: Lent<Step>) -> Option<Change> {
        let Self { successor, tapes } = self;
        let change = successor.advance(&mut steps)?;
        if change.first() + WORD < steps.len() {
            tapes.leave_block();
            if let Some(fork) = successor.new_fork(steps.len() - WORD, &steps)
                && tapes.enter_block(&successor.region, fork)
            {
                successor.skip(fork, &steps);
            }
        } else if let Some(tail) = steps.last_chunk_mut() {
            tapes.record(change, tail);
        }
        Some(change)
    }
}

impl SearchCursor {
    pub(super) fn new(region: Region, steps: Vec<Step>) -> Self {
        let source = Source { successor: Successor::new(region, &steps), tapes: Tapes::new() };
        Self { steps: steps.into(), frames: Metered::default(), next: 0, source: Box::new(source) }
    }

    /// Advances if a frame is due, and returns the last steps: no others have changed.
    #[inline(always)]
    pub(super) fn advance_on_tape(&mut self) -> Option<Word> {
        self.play().map(|frame| frame.steps)
    }

    #[inline(always)]
    fn play(&mut self) -> Option<Frame> {
        let frame = (self.next < self.frames.len()).then(|| self.frames[self.next])?;
        self.next += 1;
        show(&mut self.steps, &frame.steps);
        Some(frame)
    }

    /// The index and new value of each step that differs from the path before, by ascending
    /// index. `change` must be what the latest [`advance`](Cursor::advance) returned.
    #[inline]
    pub fn changed_steps(&self, change: Change) -> impl Iterator<Item = (usize, Step)> {
        change.steps_in(&self.source.successor.region, self.item())
    }
}

/// Replaces the last steps of a path. One that is too short for that has no blocks.
#[inline(always)]
pub(super) fn show(steps: &mut Metered<Step>, tail: &Word) {
    *steps.last_chunk_mut().expect("a path with blocks has a word of steps") = *tail;
}

impl Cursor for SearchCursor {
    type Entry = Step;
    type Change = Change;

    #[inline(always)]
    fn item(&self) -> &[Step] {
        self.steps.as_slice()
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Change> {
        if let Some(frame) = self.play() {
            return Some(frame.change);
        }
        rarely();
        if let Some(shelved) = self.source.tapes.playing() {
            *shelved = std::mem::take(&mut self.frames);
            self.source.tapes.leave_block();
        }
        let change = self.source.step(self.steps.lend());
        if let Some(shelved) = self.source.tapes.playing() {
            self.frames = std::mem::take(shelved);
        }
        self.next = 0;
        change
    }

    #[inline]
    fn fold<B>(mut self, initial: B, mut combine: impl FnMut(B, &[Step]) -> B) -> B {
        let mut folded = initial;
        loop {
            folded = combine(folded, self.item());
            for frame in self.frames.slice(self.next..self.frames.len()) {
                show(&mut self.steps, &frame.steps);
                folded = combine(folded, self.steps.as_slice());
            }
            self.next = self.frames.len();
            if self.advance().is_none() {
                return folded;
            }
        }
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        self.write_on(Cpu::best(), Layout::Steps, out)
    }
}

impl PathCursor for SearchCursor {
    fn write_levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize {
        self.write_on(Cpu::best(), Layout::Levels(start), out)
    }
}
