//! The profiles of the trinomial and the binomial tree, as a span and a weak composition.
//!
//! Take the shortest path that covers a span. Its spare steps are a *surplus* that can be spread
//! freely over *places*. In the trinomial tree a unit of surplus is a flat step, and a place is a
//! level. In the binomial tree a unit is a step up and back, and a place is an edge, so the unit
//! adds a visit to both of its levels.

use crate::order::counted::{CountedSlice, CountedVec};
use crate::profiles::coefficients::Compositions;
use crate::profiles::window::Span;
use crate::profiles::{Visits, Window};
use crate::{Count, Lattice, Level};

#[derive(Clone, Copy, Debug)]
pub(in crate::profiles) struct Spans {
    pub window: Window,
    /// The levels of a place past its first: 0 for a level, and 1 for an edge.
    pub extra: usize,
}

impl Spans {
    pub fn trinomial(lattice: Lattice, end: Level) -> Option<Self> {
        Some(Self { window: Window::new(lattice, end)?, extra: 0 })
    }

    pub fn binomial(lattice: Lattice, end: Level) -> Option<Self> {
        // The one path of depth 0 has no edge, and is the same in both trees.
        let (window, extra) = (Window::new(lattice, end)?, lattice.depth().min(1));
        let has_paths = window.surplus(0).is_multiple_of(2) && window.width() > extra;
        has_paths.then_some(Self { window, extra })
    }

    pub fn surplus(&self, span: Span) -> usize {
        self.window.surplus(self.window.detour(span)) >> self.extra
    }

    pub fn places(&self, span: Span) -> usize {
        span.places() - self.extra
    }

    /// The first span in the order, from the stage `below` on.
    pub fn first_from(&self, below: usize) -> Option<Span> {
        let mut spans =
            (below..=self.window.lower.length).map(|below| self.window.tallest_span(below));
        spans.find(|&span| self.places(span) > 0)
    }

    pub fn after(&self, span @ Span { below, above }: Span) -> Option<Span> {
        if above > self.window.upper.forced && self.places(span) > 1 {
            return Some(Span { below, above: above - 1 });
        }
        self.first_from(below + 1)
    }

    /// The number of profiles of one span, for each detour from 0.
    pub fn sizes(self) -> impl Iterator<Item = Count> {
        let span = move |detour| Span { below: detour, above: self.window.upper.forced };
        let shortest = usize::from(self.places(span(0)) == 0);
        let mut spreads =
            Compositions::new(self.surplus(span(shortest)), self.places(span(shortest)));
        (0..=self.window.longest_detour()).map(move |detour| {
            if detour > shortest {
                (self.extra..2).for_each(|_| spreads.take_visit());
                spreads.add_place();
            }
            if detour < shortest { Count::ZERO } else { spreads.count.clone() }
        })
    }

    pub fn count(self) -> Count {
        let (lower, upper) = (self.window.lower, self.window.upper);
        // The spans with one detour differ in how they share it between the two arms.
        let spans = |detour: usize| {
            detour.min(lower.length) + 1 - detour.saturating_sub(upper.length - upper.forced)
        };
        self.sizes().enumerate().map(|(detour, size)| size * spans(detour)).sum()
    }

    /// The span of `profile` and the surplus on each place from the bottom, if it is a profile.
    pub fn decompose(&self, profile: &[Visits]) -> Option<(Span, Vec<usize>)> {
        let span = self.window.span(profile)?;
        let mut surpluses: Vec<usize> = self.window.surpluses(span, profile).collect();
        if self.extra == 1 {
            for place in 1..surpluses.len() {
                surpluses[place] = surpluses[place].checked_sub(surpluses[place - 1])?;
            }
            surpluses.pop().filter(|&over_the_top| over_the_top == 0)?;
        }
        Some((span, surpluses))
    }

    /// The profile of `span` with these (place, surplus).
    pub fn compose(
        &self,
        span: Span,
        surpluses: impl IntoIterator<Item = (usize, usize)>,
    ) -> Vec<Visits> {
        let mut profile = CountedVec::from(vec![0; self.window.width()]);
        for place in 0..span.places() {
            profile[self.window.column(span, place)] = self.window.needed(span, place);
        }
        for (place, surplus) in surpluses {
            self.add(profile.reborrow(), self.window.column(span, place), surplus as Visits);
        }
        profile.as_slice().to_vec()
    }

    /// The first profile of `span`: the one with the whole surplus on its top.
    pub fn top_heavy(&self, span: Span) -> Vec<Visits> {
        self.compose(span, [(self.places(span) - 1, self.surplus(span))])
    }

    /// Adds `units`, which wrap if negative, to the place whose lowest level is in `column`.
    #[inline(always)]
    pub fn add(&self, mut profile: CountedSlice<Visits>, column: usize, units: Visits) {
        profile[column] = profile[column].wrapping_add(units);
        if self.extra == 1 {
            let over = column.wrapping_add_signed(self.window.upper.stride);
            profile[over] = profile[over].wrapping_add(units);
        }
    }
}
