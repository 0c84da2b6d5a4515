//! The tuned successor of a depth-first search.
//!
//! The [plain step](super::successor) takes the next jump at the last fork that has one left, and
//! first jumps from there on. This cursor gives the same paths faster:
//!
//! 1. The paths that share all but their last few steps form a *block*. Each kind of block is
//!    [cached](super::cache) at its first use, and after that a step is one store.
//! 2. Near the edge of a deep tree, blocks are too short for that. There most steps move one odd
//!    jump by one place, which a [`Slide`] does without the search.
//!
//! Recording or replaying an item is bounded work, so the guarantees of the plain step hold. A new
//! cursor has an empty cache, and costs no more than its path.

use super::Change;
use super::branching::{Branching, Trinomial};
use super::cache::{CachedItem, ListCache};
use super::region::Region;
use super::shortcuts::Slide;
use super::successor::Successor;
use crate::order::counted::{CountedSlice, CountedVec};
use crate::order::layout::Layout;
use crate::order::word::WORD;
use crate::runtime::cpu::rarely;
use crate::{Cell, Cpu, Cursor, PathCursor};

/// A position in [`Gray`](crate::paths::Gray), [`Lex`](crate::paths::Lex) or
/// [`Wide`](crate::paths::Wide).
///
/// It takes O(depth) memory, and what it has recorded of short sub-lists: under 1 MB for a
/// fixed end and a few jumps, and never over 25 MB.
#[derive(Clone, Debug)]
pub struct SearchCursor<B: Branching = Trinomial> {
    /// The path, and padding that fills its last block up to a word.
    pub(crate) steps: CountedVec<B::Step>,
    pub(crate) padding: usize,
    /// The cached list of the current block, or nothing. Its items from `next` on are still due.
    pub(crate) items: CountedVec<CachedItem<B::Step>>,
    pub(crate) next: usize,
    /// Boxed, so that the fields above can stay in registers.
    pub(crate) slow: Box<SlowPath<B>>,
}

#[derive(Clone, Debug)]
pub(crate) struct SlowPath<B: Branching> {
    pub successor: Successor<B>,
    pub cache: ListCache<B::Step>,
    slide: Slide<B::Step>,
}

impl<B: Branching> SlowPath<B> {
    /// Takes a plain step. If it enters a slide or a recorded block, the rest is left to that.
    #[inline(never)]
    fn step(&mut self, mut steps: CountedSlice<B::Step>) -> Option<Change> {
        let Self { successor, cache, slide } = self;
        let (change, start) = successor.advance(&mut steps)?;
        if change.first() + WORD < steps.len() {
            cache.leave_block();
            if let Some(found) = successor.region.slide(start) {
                *slide = found;
                successor.skip(start, &steps);
            } else if let Some(node) = successor.node_with_forks(steps.len() - WORD, &steps)
                && cache.enter_block(&successor.region, node)
            {
                successor.skip(node, &steps);
            }
        } else if let Some(tail) = steps.last_chunk_mut() {
            cache.record(change, tail);
        }
        Some(change)
    }
}

impl<B: Branching> SearchCursor<B> {
    pub(crate) fn new(region: Region<B>, mut steps: Vec<B::Step>) -> Self {
        let (padding, cache) = (WORD - region.tree.block_length(), ListCache::new());
        let successor = Successor::new(region, &steps);
        let slow = Box::new(SlowPath { successor, cache, slide: Slide::over() });
        steps.resize(steps.len() + padding, Cell::wrap(0));
        Self { steps: steps.into(), padding, items: CountedVec::default(), next: 0, slow }
    }

    /// Advances if an item is due, and returns the last steps: no others have changed.
    #[inline(always)]
    pub(crate) fn advance_from_cache(&mut self) -> Option<[B::Step; WORD]> {
        self.play().map(|item| item.steps)
    }

    #[inline(always)]
    fn play(&mut self) -> Option<CachedItem<B::Step>> {
        let item = (self.next < self.items.len()).then(|| self.items[self.next])?;
        self.next += 1;
        show(&mut self.steps, &item.steps);
        Some(item)
    }

    /// The index and new value of each step that differs from the path before, by ascending
    /// index. `change` must be what the latest [`advance`](Cursor::advance) returned.
    #[inline]
    pub fn changed_steps(&self, change: Change) -> impl Iterator<Item = (usize, B::Step)> {
        change.steps_in(&self.slow.successor.region, self.item())
    }
}

/// Replaces the last steps of a path. One that is too short for that has no blocks.
#[inline(always)]
pub(crate) fn show<S: Copy>(steps: &mut CountedVec<S>, tail: &[S; WORD]) {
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
        if let Some(item) = self.play() {
            return Some(item.change);
        }
        rarely();
        if let Some(change) = self.slow.slide.advance(self.steps.reborrow()) {
            return Some(change);
        }
        if let Some(lent) = self.slow.cache.playing() {
            *lent = std::mem::take(&mut self.items);
            self.slow.cache.leave_block();
        }
        let change = self.slow.step(self.steps.reborrow());
        if let Some(lent) = self.slow.cache.playing() {
            self.items = std::mem::take(lent);
        }
        self.next = 0;
        change
    }

    #[inline]
    fn fold<A>(mut self, initial: A, mut combine: impl FnMut(A, &[B::Step]) -> A) -> A {
        let mut folded = initial;
        loop {
            folded = combine(folded, self.item());
            for item in self.items.slice(self.next..self.items.len()) {
                show(&mut self.steps, &item.steps);
                folded = combine(folded, self.item());
            }
            self.next = self.items.len();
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
