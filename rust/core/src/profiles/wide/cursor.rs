//! The successor for the jumps -m … m.
//!
//! Plainly: the lowest level that can take fewer visits does, and each level under it takes the
//! most that it can. It is faster because
//!
//! 1. a level takes only a number that leaves enough to finish, so there are no dead ends;
//! 2. the levels that have a smaller number to come are kept on a stack, so none is searched for;
//! 3. rewriting stops where it meets a forced descent that is already in place. Without this, an
//!    end near the edge of the tree would cost O(depth) a step;
//! 4. the lists of the lowest levels are [replayed](crate::profiles::replay).

use super::strands::Heads;
use super::window::{Span, WideWindow};
use crate::Level;
use crate::order::counted::{CountedSlice, CountedVec};
use crate::profiles::Visits;
use crate::profiles::replay::{CACHED_HEIGHT, List, Successor, replay_cursor};

replay_cursor! {
    /// A position in [`Wide`](super::Wide).
    ///
    /// For a given m, a step takes constant time on average. The memory is O(width).
    WideCursor(Choices)
}

impl WideCursor {
    pub(super) fn new(window: WideWindow, profile: &[Visits]) -> Option<Self> {
        let mut choices = Choices::new(window, window.span(profile)?);
        let (mut state, Span { bottom, top }) = (choices.top_state(), choices.span);
        for level in (bottom..=top).rev() {
            state = choices.note(level, state, profile[window.column(level)]);
        }
        Some(Self::start(choices, profile.to_vec(), window.is_mirrored))
    }
}

pub(super) fn first_profile(window: WideWindow) -> Vec<Visits> {
    let mut profile = CountedVec::from(vec![0; window.width()]);
    Choices::new(window, window.tallest_span(0)).write_first(profile.reborrow());
    profile.as_slice().to_vec()
}

/// What the levels over some level leave to it and to those under it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct State {
    heads: Heads,
    visits: Visits,
}

#[derive(Clone, Debug)]
struct Choices {
    window: WideWindow,
    span: Span,
    /// By column. Those within the height of a cached list may be stale, unless they are on the
    /// stack.
    states: CountedVec<State>,
    /// Each level that can take fewer visits, with the next number; the lowest last.
    stack: CountedVec<(Level, Visits)>,
    /// Every level under this one is known to have the most that it can take.
    first_under: Level,
    pending: Option<(Level, State)>,
}

impl Choices {
    fn new(window: WideWindow, span: Span) -> Self {
        let states = vec![State::default(); window.width()].into();
        let stack = CountedVec::with_capacity(window.width());
        Self { window, span, states, stack, first_under: span.bottom, pending: None }
    }

    fn top_state(&self) -> State {
        State { heads: [self.span.top; 2], visits: self.window.depth as Visits + 1 }
    }

    /// The most visits, up to `limit`, that `level` can take. It is over the bottom.
    #[inline(always)]
    fn most(&self, level: Level, state: State, limit: Visits) -> Option<Visits> {
        let strands = &self.window.strands;
        let spare = |visits| {
            let heads = strands.after(state.heads, level, visits);
            let needed = strands.fewest_under(level, heads, self.span.bottom)?;
            usize::from(state.visits).checked_sub(needed).map(|spare| spare as Visits)
        };
        // From three visits on, the heads are the same, and the best that there are.
        let most = spare(3)?.min(limit);
        if most >= 3 {
            return Some(most);
        }
        let least = strands.ends_on(level).max((level == self.span.top).into());
        (least..most + 1).rev().find(|&visits| spare(visits).is_some_and(|spare| visits <= spare))
    }

    /// Notes that `level` takes so many `visits`, and returns the state of the level under it.
    #[inline(always)]
    fn note(&mut self, level: Level, state: State, visits: Visits) -> State {
        self.states[self.window.column(level)] = state;
        if level > self.span.bottom
            && visits > 0
            && let Some(fewer) = self.most(level, state, visits - 1)
        {
            self.stack.push((level, fewer));
        }
        let heads = self.window.strands.after(state.heads, level, visits);
        State { heads, visits: state.visits - visits }
    }

    #[inline(always)]
    fn take_most(
        &mut self,
        level: Level,
        state: State,
        mut profile: CountedSlice<Visits>,
    ) -> State {
        let most = (level > self.span.bottom).then(|| self.most(level, state, Visits::MAX));
        let visits = most.flatten().unwrap_or(state.visits);
        profile[self.window.column(level)] = visits;
        self.note(level, state, visits)
    }

    /// Writes the first profile of the span over its levels.
    fn write_first(&mut self, mut profile: CountedSlice<Visits>) {
        let levels = (self.span.bottom..=self.span.top).rev();
        levels.fold(self.top_state(), |state, level| {
            self.take_most(level, state, profile.reborrow())
        });
    }

    #[cold]
    fn next_span(&mut self, mut profile: CountedSlice<Visits>) -> Option<usize> {
        let (window, span) = (self.window, self.window.after(self.span)?);
        let old = profile.as_slice().to_vec();
        profile.slice_mut(0..old.len()).fill(0);
        (self.span, self.first_under) = (span, span.top);
        self.write_first(profile.reborrow());
        let mut columns = (window.lowest..=window.highest).rev().map(|level| window.column(level));
        columns.find(|&column| profile[column] != old[column])
    }
}

impl Successor for Choices {
    #[inline(always)]
    fn branch(&mut self, mut profile: CountedSlice<Visits>) -> Option<usize> {
        let Some((changed, visits)) = self.stack.pop() else { return self.next_span(profile) };
        let (window, bottom) = (self.window, self.span.bottom);
        let column = window.column(changed);
        profile[column] = visits;
        let (mut level, mut state) = (changed - 1, self.note(changed, self.states[column], visits));
        let first_under = std::mem::replace(&mut self.first_under, changed);
        while level - bottom > CACHED_HEIGHT as Level {
            // What stands from here down is both the first and the last item of its list.
            if level < first_under && self.states[window.column(level)] == state {
                return Some(column);
            }
            (level, state) = (level - 1, self.take_most(level, state, profile.reborrow()));
        }
        (bottom..level + 1).for_each(|level| profile[window.column(level)] = 0);
        self.pending = Some((level, state));
        Some(column)
    }

    #[inline(always)]
    fn pending(&self) -> Option<List> {
        let (level, State { heads, visits }) = self.pending?;
        let height = |level: Level| (level - self.span.bottom).max(0) as u16;
        // Heads differ only in the lowest level that they reach.
        let [high, low] = heads.map(|head| height(head - self.window.strands.radius));
        let shape = height(level) << 8 | high << 4 | low;
        Some(List { bottom: self.window.column(self.span.bottom) as u32, visits, shape })
    }

    fn enter(&mut self, profile: CountedSlice<Visits>) {
        if let Some((level, state)) = self.pending {
            let state = self.take_most(level, state, profile);
            self.pending = (level > self.span.bottom).then_some((level - 1, state));
        }
    }

    #[inline(always)]
    fn skip(&mut self, items: usize) {
        self.pending = None;
        if items > 1 {
            self.first_under = self.span.bottom;
        }
    }

    fn open_lists(&self) -> usize {
        self.stack.len()
    }
}
