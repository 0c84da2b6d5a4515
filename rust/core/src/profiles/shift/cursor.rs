//! The successor of the mass-shift order.

use super::spans::Spans;
use crate::order::counted::{CountedSlice, CountedVec};
use crate::profiles::Visits;
use crate::profiles::replay::{CACHED_HEIGHT, List, Successor, replay_cursor};
use crate::profiles::window::Span;

replay_cursor! {
    /// A position in [`Shift`](super::Shift).
    ///
    /// A step takes one unit from the lowest place over the bottom that has a surplus. It puts that
    /// unit, and the bottom's whole surplus, on the place under it. That is O(1); only a new span
    /// costs O(depth). Most steps stay among the lowest levels, and are replayed from the cache.
    ShiftCursor(Surpluses)
}

impl ShiftCursor {
    pub(super) fn new(spans: Spans, profile: &[Visits]) -> Option<Self> {
        let (span, surpluses) = spans.decompose(profile)?;
        let mut successor = Surpluses::new(spans, span);
        for (place, &surplus) in surpluses.iter().enumerate().rev() {
            successor.note(place, surplus as Visits);
        }
        Some(Self::start(successor, profile.to_vec(), spans.window.upper.stride < 0))
    }
}

#[derive(Clone, Debug)]
struct Surpluses {
    spans: Spans,
    span: Span,
    on_bottom: Visits,
    /// The place and surplus of each other place that has any, the lowest last.
    stack: CountedVec<(usize, Visits)>,
    pending: Option<(usize, Visits)>,
}

impl Surpluses {
    fn new(spans: Spans, span: Span) -> Self {
        let stack = CountedVec::with_capacity(spans.places(span));
        Self { spans, span, on_bottom: 0, stack, pending: None }
    }

    #[inline(always)]
    fn column(&self, place: usize) -> usize {
        self.spans.window.column(self.span, place)
    }

    #[inline(always)]
    fn note(&mut self, place: usize, surplus: Visits) {
        if place == 0 {
            self.on_bottom = surplus;
        } else if surplus > 0 {
            self.stack.push((place, surplus));
        }
    }

    #[cold]
    fn next_span(&mut self, mut profile: CountedSlice<Visits>) -> Option<usize> {
        let (spans, span) = (self.spans, self.spans.after(self.span)?);
        let (next, reach) =
            (spans.top_heavy(span), Span { above: self.span.above.max(span.above), ..span });
        let mut columns = (0..reach.places()).map(|place| spans.window.column(reach, place));
        let changed = columns.rfind(|&column| profile[column] != next[column]);
        profile.slice_mut(0..next.len()).copy_from_slice(&next);
        *self = Self::new(spans, span);
        self.note(spans.places(span) - 1, spans.surplus(span) as Visits);
        changed
    }
}

impl Successor for Surpluses {
    #[inline(always)]
    fn branch(&mut self, mut profile: CountedSlice<Visits>) -> Option<usize> {
        let Some((place, surplus)) = self.stack.pop() else { return self.next_span(profile) };
        self.note(place, surplus - 1);
        let from_bottom = std::mem::take(&mut self.on_bottom);
        self.spans.add(profile.reborrow(), self.column(place), Visits::MAX);
        self.spans.add(profile.reborrow(), self.column(0), from_bottom.wrapping_neg());
        self.pending = Some((place - 1, from_bottom + 1));
        if !(1..=CACHED_HEIGHT - self.spans.extra).contains(&(place - 1)) {
            self.enter(profile);
        }
        Some(self.column(place + self.spans.extra))
    }

    #[inline(always)]
    fn pending(&self) -> Option<List> {
        let bottom = self.column(0) as u32;
        self.pending.map(|(place, visits)| List { bottom, visits, shape: place as u16 })
    }

    #[inline(always)]
    fn enter(&mut self, profile: CountedSlice<Visits>) {
        if let Some((place, surplus)) = self.pending.take() {
            self.spans.add(profile, self.column(place), surplus);
            self.note(place, surplus);
        }
    }

    #[inline(always)]
    fn skip(&mut self, _items: usize) {
        self.on_bottom = self.pending.take().map_or(0, |(_, surplus)| surplus);
    }

    fn open_lists(&self) -> usize {
        self.stack.len()
    }
}
