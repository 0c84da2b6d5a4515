//! The successor of the mass-shift order.

use super::spans::Spans;
use crate::order::metered::{Lent, Metered};
use crate::profiles::Visits;
use crate::profiles::replay::{List, Successor, TAPED_HEIGHT, replay_cursor};
use crate::profiles::window::Span;

replay_cursor! {
    /// A position in [`Shift`](super::Shift).
    ///
    /// A step takes one unit from the lowest *heap*, and puts it and the bottom's whole surplus on
    /// the place under that heap. That is O(1); only a new span costs O(depth). Most steps stay
    /// among the lowest levels, and are played from a tape.
    ShiftCursor(Heaps)
}

impl ShiftCursor {
    pub(super) fn new(spans: Spans, profile: &[Visits]) -> Option<Self> {
        let (span, surpluses) = spans.decompose(profile)?;
        let mut heaps = Heaps::new(spans, span);
        for (place, &surplus) in surpluses.iter().enumerate().rev() {
            heaps.note(place, surplus as Visits);
        }
        Some(Self::start(heaps, profile.to_vec(), spans.window.upper.stride < 0))
    }
}

#[derive(Clone, Debug)]
struct Heaps {
    spans: Spans,
    span: Span,
    on_bottom: Visits,
    /// The place and surplus of each other place that has any, the lowest last.
    heaps: Metered<(usize, Visits)>,
    pending: Option<(usize, Visits)>,
}

impl Heaps {
    fn new(spans: Spans, span: Span) -> Self {
        let heaps = Metered::with_capacity(spans.places(span));
        Self { spans, span, on_bottom: 0, heaps, pending: None }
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
            self.heaps.push((place, surplus));
        }
    }

    #[cold]
    fn next_span(&mut self, mut profile: Lent<Visits>) -> Option<usize> {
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

impl Successor for Heaps {
    #[inline(always)]
    fn branch(&mut self, mut profile: Lent<Visits>) -> Option<usize> {
        let Some((place, surplus)) = self.heaps.pop() else { return self.next_span(profile) };
        self.note(place, surplus - 1);
        let from_bottom = std::mem::take(&mut self.on_bottom);
        self.spans.add(profile.lend(), self.column(place), Visits::MAX);
        self.spans.add(profile.lend(), self.column(0), from_bottom.wrapping_neg());
        self.pending = Some((place - 1, from_bottom + 1));
        if !(1..=TAPED_HEIGHT - self.spans.extra).contains(&(place - 1)) {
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
    fn enter(&mut self, profile: Lent<Visits>) {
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
        self.heaps.len()
    }
}
