//! The rule for profiles, a visit at a time from the top down.
//!
//! A state is a phase, the level of the last visit, and its *slack*: how far under it the next
//! visit may lie. Where no bound is in reach, an outer phase need not know its level, and all its
//! levels share one row of states.

use std::ops::RangeInclusive;

use super::window::WideWindow;
use crate::{Count, Interrupted, Level, Poll};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// Before the first visit to the end.
    Upper,
    /// From that visit on, but before any other that is on level 0.
    Middle,
    /// The rest.
    Lower,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub phase: Phase,
    pub level: Level,
    slack: Level,
}

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    radius: Level,
    /// It guesses one of these as the end. None is negative.
    ends: RangeInclusive<Level>,
    /// The bounds, if the levels of the upper and of the lower phase are tracked.
    top: Option<Level>,
    bottom: Option<Level>,
}

impl Automaton {
    pub fn new(
        radius: Level,
        ends: RangeInclusive<Level>,
        top: Option<Level>,
        bottom: Option<Level>,
    ) -> Self {
        Self { radius, ends, top, bottom }
    }

    /// The automaton for the one end of `window`.
    pub fn within(window: &WideWindow, top: Option<Level>, bottom: Option<Level>) -> Self {
        let end = window.strands.upper_end;
        Self::new(window.strands.radius, end..=end, top, bottom)
    }

    /// The smallest automaton that counts the profiles of `window`.
    pub fn counting(window: &WideWindow) -> Self {
        let [floor, ceiling] = window.is_cut;
        Self::within(window, ceiling.then_some(window.highest), floor.then_some(window.lowest))
    }

    /// The levels that have a row of states in `phase`.
    #[inline(always)]
    fn levels(&self, phase: Phase) -> std::ops::Range<Level> {
        let least = self.ends.start() + 1;
        match phase {
            Phase::Upper => least..self.top.unwrap_or(least) + 1,
            Phase::Middle => 0..self.ends.end() + 1,
            Phase::Lower => self.bottom.unwrap_or(0)..1,
        }
    }

    /// Every state, in the order of [`index`](Self::index).
    pub fn states(&self) -> impl Iterator<Item = State> {
        let rows = |phase| self.levels(phase).map(move |level| (phase, level));
        let row =
            |(phase, level)| (0..=self.radius).map(move |slack| State { phase, level, slack });
        [Phase::Lower, Phase::Middle, Phase::Upper].into_iter().flat_map(rows).flat_map(row)
    }

    #[inline(always)]
    pub fn index(&self, State { phase, level, slack }: State) -> usize {
        let row = match phase {
            Phase::Lower => level,
            Phase::Middle => level + 1,
            Phase::Upper => level + 1 + self.ends.end() - self.ends.start(),
        };
        (row - self.bottom.unwrap_or(0)) as usize * (self.radius as usize + 1) + slack as usize
    }

    /// The states after the highest visit. With one end and a top, their levels descend.
    pub fn starts(&self) -> impl Iterator<Item = State> {
        let on = |phase| move |level| State { phase, level, slack: self.radius };
        let upper = self.levels(Phase::Upper).rev().map(on(Phase::Upper));
        upper.chain(self.ends.clone().map(on(Phase::Middle)))
    }

    /// Whether the visits may stop in `state`, if they are those of a path of this `depth`.
    pub fn accepts(state: State, depth: usize) -> bool {
        state.phase == Phase::Lower
            || (depth == 0 && (state.phase, state.level) == (Phase::Middle, 0))
    }

    /// Calls `next` with the state after each possible visit. With one end and both bounds, there
    /// is at most one for a level, and the levels descend.
    #[inline(always)]
    pub fn for_each_next(&self, state: State, mut next: impl FnMut(State)) {
        for gap in 0..state.slack + 1 {
            let level = state.level - gap;
            let mut go = |phase, level, slack| next(State { phase, level, slack });
            // On two strands, this gap and the next are one jump.
            let rest = self.radius - gap;
            match state.phase {
                Phase::Upper if self.top.is_none() => {
                    go(Phase::Upper, state.level, rest);
                    self.ends
                        .clone()
                        .filter(|_| gap > 0)
                        .for_each(|end| go(Phase::Middle, end, rest));
                }
                Phase::Upper => {
                    if level > *self.ends.start() {
                        go(Phase::Upper, level, rest);
                    }
                    if gap > 0 && self.ends.contains(&level) {
                        go(Phase::Middle, level, rest);
                    }
                }
                Phase::Middle if level > 0 => go(Phase::Middle, level, self.radius),
                Phase::Middle if level == 0 => go(Phase::Lower, 0, state.slack - gap),
                Phase::Lower if self.bottom.is_none() => go(Phase::Lower, 0, rest),
                Phase::Lower if self.bottom <= Some(level) => go(Phase::Lower, level, rest),
                Phase::Middle | Phase::Lower => break,
            }
        }
    }

    /// Each state in which the visits of a path of this `depth` stop, with how many do.
    pub fn finals(&self, depth: usize, poll: Poll<'_>) -> Result<Vec<(State, Count)>, Interrupted> {
        let mut counts = vec![Count::ZERO; self.states().count()];
        let mut next = counts.clone();
        self.starts().for_each(|state| counts[self.index(state)] = Count::ONE);
        for left in (1..=depth as Level).rev() {
            let reached = self.states().zip(&mut counts).filter(|(_, count)| !count.is_zero());
            for (done, (state, count)) in reached.enumerate() {
                if done % 1024 == 0 {
                    poll()?;
                }
                let count = std::mem::take(count);
                if state.phase != Phase::Middle || state.level <= left * self.radius {
                    self.for_each_next(state, |state| next[self.index(state)] += &count);
                }
            }
            std::mem::swap(&mut counts, &mut next);
        }
        Ok(self.states().zip(counts).filter(|&(state, _)| Self::accepts(state, depth)).collect())
    }

    pub fn count(&self, depth: usize, poll: Poll<'_>) -> Result<Count, Interrupted> {
        Ok(self.finals(depth, poll)?.into_iter().map(|(_, count)| count).sum())
    }
}
