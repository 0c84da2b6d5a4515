//! The tuned successor: it plays [tapes](super::cache), and steps plainly where it has none.
//!
//! Playing or recording a frame is bounded work, so the guarantees of the plain successor hold.
//! A new cursor has no tapes, and costs no more than its path. Where blocks are too short to be
//! worth a tape, most steps are those of a [`Slide`].

use super::Change;
use super::branching::{Branching, Trinomial};
use super::cache::{Frame, Tapes};
use super::region::Region;
use super::shortcuts::Slide;
use super::successor::Successor;
use crate::order::layout::Layout;
use crate::order::metered::{Lent, Metered};
use crate::order::word::WORD;
use crate::runtime::cpu::rarely;
use crate::{Cell, Cpu, Cursor, PathCursor};

/// A position in [`Gray`](crate::paths::Gray), [`Lex`](crate::paths::Lex) or [`Wide`](crate::paths::Wide).
///
/// It takes O(depth) memory, and what it has recorded of short sub-lists: under 1 MB for a
/// fixed end and a few jumps, and never over 25 MB.
#[derive(Clone, Debug)]
pub struct SearchCursor<B: Branching = Trinomial> {
    /// The path, and padding that fills its last block up to a word.
    pub(crate) steps: Metered<B::Step>,
    pub(crate) padding: usize,
    /// The tape of the current block, or nothing. Its frames from `next` on are still due.
    pub(crate) frames: Metered<Frame<B::Step>>,
    pub(crate) next: usize,
    /// Boxed, so that the fields above can stay in registers.
    pub(crate) source: Box<Source<B>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Source<B: Branching> {
    pub successor: Successor<B>,
    pub tapes: Tapes<B::Step>,
    slide: Slide<B::Step>,
}

impl<B: Branching> Source<B> {
    /// Takes a plain step. If it enters a slide or a recorded block, the rest is left to that.
    #[inline(never)]
    fn step(&mut self, mut steps: Lent<B::Step>) -> Option<Change> {
        let Self { successor, tapes, slide } = self;
        let (change, start) = successor.advance(&mut steps)?;
        if change.first() + WORD < steps.len() {
            tapes.leave_block();
            if let Some(found) = successor.region.slide(start) {
                *slide = found;
                successor.skip(start, &steps);
            } else if let Some(node) = successor.node_with_forks(steps.len() - WORD, &steps)
                && tapes.enter_block(&successor.region, node)
            {
                successor.skip(node, &steps);
            }
        } else if let Some(tail) = steps.last_chunk_mut() {
            tapes.record(change, tail);
        }
        Some(change)
    }
}

impl<B: Branching> SearchCursor<B> {
    pub(crate) fn new(region: Region<B>, mut steps: Vec<B::Step>) -> Self {
        let (padding, tapes) = (WORD - region.tree.block_length(), Tapes::new());
        let successor = Successor::new(region, &steps);
        let source = Box::new(Source { successor, tapes, slide: Slide::over() });
        steps.resize(steps.len() + padding, Cell::wrap(0));
        Self { steps: steps.into(), padding, frames: Metered::default(), next: 0, source }
    }

    /// Advances if a frame is due, and returns the last steps: no others have changed.
    #[inline(always)]
    pub(crate) fn advance_on_tape(&mut self) -> Option<[B::Step; WORD]> {
        self.play().map(|frame| frame.steps)
    }

    #[inline(always)]
    fn play(&mut self) -> Option<Frame<B::Step>> {
        let frame = (self.next < self.frames.len()).then(|| self.frames[self.next])?;
        self.next += 1;
        show(&mut self.steps, &frame.steps);
        Some(frame)
    }

    /// The index and new value of each step that differs from the path before, by ascending
    /// index. `change` must be what the latest [`advance`](Cursor::advance) returned.
    #[inline]
    pub fn changed_steps(&self, change: Change) -> impl Iterator<Item = (usize, B::Step)> {
        change.steps_in(&self.source.successor.region, self.item())
    }
}

/// Replaces the last steps of a path. One that is too short for that has no blocks.
#[inline(always)]
pub(crate) fn show<S: Copy>(steps: &mut Metered<S>, tail: &[S; WORD]) {
    *steps.last_chunk_mut().expect("a path with blocks has a word of steps") = *tail;
}

impl<B: Branching> Cursor for SearchCursor<B> {
    type Entry = B::Step;
    type Change = Change;

    #[inline(always)]
    fn item(&self) -> &[B::Step] {
        self.steps.slice(0..self.steps.len() - if B::IS_PADDED { self.padding } else { 0 })
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Change> {
        if let Some(frame) = self.play() {
            return Some(frame.change);
        }
        rarely();
        if let Some(change) = self.source.slide.advance(self.steps.lend()) {
            return Some(change);
        }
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
    fn fold<A>(mut self, initial: A, mut combine: impl FnMut(A, &[B::Step]) -> A) -> A {
        let mut folded = initial;
        loop {
            folded = combine(folded, self.item());
            for frame in self.frames.slice(self.next..self.frames.len()) {
                show(&mut self.steps, &frame.steps);
                folded = combine(folded, self.item());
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
