//! Ranks. A pass of the automaton gives the size of each *stage*, the profiles with one bottom.
//! Within a stage, a table gives the ways to finish from each state.

use std::collections::VecDeque;
use std::iter::repeat_n;
use std::sync::{Arc, Mutex};

use super::automaton::{Automaton, State};
use super::window::{Span, WideWindow};
use crate::profiles::Visits;
use crate::{Count, Interrupted, Level, Poll};

/// The latest tables are kept, up to this size. The very last is kept at any size.
const KEPT_BYTES: usize = 64 << 20;

const MOST_TABLE_BYTES: usize = 1 << 30;
const MOST_ADDITIONS: usize = 1 << 30;

pub(super) fn is_within_reach(window: &WideWindow) -> bool {
    let (bytes, additions) = table_cost(window);
    bytes <= MOST_TABLE_BYTES && additions <= MOST_ADDITIONS
}

/// The most memory in use at one time: a new table, and those that are kept until it is done.
pub(super) fn peak_bytes(window: &WideWindow) -> usize {
    let (bytes, stages) = (table_cost(window).0, 1 + window.lowest.unsigned_abs() as usize);
    bytes.saturating_mul(stages).min(bytes.saturating_add(bytes.max(KEPT_BYTES)))
}

/// Estimates the bytes of the largest table, and the additions that make it.
fn table_cost(window: &WideWindow) -> (usize, usize) {
    let radius = window.strands.radius as usize;
    let height =
        window.width().min((radius * window.depth + window.strands.upper_end as usize) / 2 + 2);
    let entries = (window.depth + 1) * height * (radius + 1);
    // A count has up to log2(radius + 1) bits for each visit left, and many are 0. Between near
    // bounds it is less than (depth + 1) to the power of the height.
    let bits = |most: usize| (most as f64 + 1.0).log2();
    let longest = (window.depth as f64 * bits(radius)).min(height as f64 * bits(window.depth));
    let entry_bytes = size_of::<Count>() + longest as usize / 20;
    (entries.saturating_mul(entry_bytes), entries.saturating_mul(radius))
}

#[derive(Clone, Debug)]
pub(super) struct Ranks {
    window: WideWindow,
    /// The rank of the first profile of each stage, and then the number of profiles.
    firsts: Vec<Count>,
    kept: Arc<Mutex<VecDeque<Arc<Stage>>>>,
}

impl Ranks {
    pub fn new(window: WideWindow, poll: Poll<'_>) -> Result<Self, Interrupted> {
        let automaton = Automaton::within(
            &window,
            window.is_cut[1].then_some(window.highest),
            Some(window.lowest),
        );
        let mut firsts = vec![Count::ZERO; 2 + window.lowest.unsigned_abs() as usize];
        for (state, count) in automaton.finals(window.depth, poll)? {
            firsts[1 + state.level.unsigned_abs() as usize] += count;
        }
        for stage in 1..firsts.len() {
            firsts[stage] = &firsts[stage] + &firsts[stage - 1];
        }
        Ok(Self { window, firsts, kept: Arc::default() })
    }

    /// It never waits for the lock, which a forked process may inherit shut.
    fn stage(&self, bottom: Level) -> Arc<Stage> {
        if let Ok(kept) = self.kept.try_lock()
            && let Some(stage) = kept.iter().find(|stage| stage.bottom == bottom)
        {
            return stage.clone();
        }
        let stage = Arc::new(Stage::new(&self.window, bottom));
        if let Ok(mut kept) = self.kept.try_lock() {
            let mut bytes = stage.bytes + kept.iter().map(|stage| stage.bytes).sum::<usize>();
            while bytes > KEPT_BYTES
                && let Some(oldest) = kept.pop_front()
            {
                bytes -= oldest.bytes;
            }
            kept.push_back(stage.clone());
        }
        stage
    }

    pub fn rank(&self, span: Span, profile: &[Visits]) -> Count {
        let stage = self.stage(span.bottom);
        let mut rank = self.firsts[span.bottom.unsigned_abs() as usize].clone();
        let mut visits =
            self.window.visited(profile).flat_map(|(level, visits)| repeat_n(level, visits.into()));
        let mut wanted = visits.next();
        stage.descend(|level, ways| {
            let is_taken = Some(level) == wanted;
            if is_taken {
                wanted = visits.next();
            } else {
                rank += ways;
            }
            is_taken
        });
        rank
    }

    pub fn unrank(&self, rank: &Count) -> Option<Vec<Visits>> {
        let stages = self.firsts.partition_point(|first| first <= rank);
        self.firsts.get(stages)?;
        let (mut rank, mut profile) =
            (rank - &self.firsts[stages - 1], vec![0; self.window.width()]);
        self.stage(1 - stages as Level).descend(|level, ways| {
            let is_taken = rank < *ways;
            if is_taken {
                profile[self.window.column(level)] += 1;
            } else {
                rank -= ways;
            }
            is_taken
        });
        Some(profile)
    }
}

#[derive(Debug)]
struct Stage {
    bottom: Level,
    automaton: Automaton,
    /// By the number of visits to come, then by state: the ways to finish on the bottom.
    ways: Vec<Vec<Count>>,
    bytes: usize,
}

impl Stage {
    fn new(window: &WideWindow, bottom: Level) -> Self {
        let automaton =
            Automaton::within(window, Some(window.tallest_span(bottom).top), Some(bottom));
        let states: Vec<State> = automaton.states().collect();
        let is_final =
            |&state: &State| state.level == bottom && Automaton::accepts(state, window.depth);
        let mut ways =
            vec![Vec::from_iter(states.iter().map(|state| Count::from(is_final(state))))];
        for left in 0..window.depth {
            let ways_from = |&state: &State| {
                let mut sum = Count::ZERO;
                automaton.for_each_next(state, |next| sum += &ways[left][automaton.index(next)]);
                sum
            };
            ways.push(states.iter().map(ways_from).collect());
        }
        let heap = |count: &Count| Some(size_of_val(count.as_words())).filter(|&bytes| bytes > 16);
        let bytes =
            ways.iter().flatten().map(|count| size_of::<Count>() + heap(count).unwrap_or(0)).sum();
        Self { bottom, automaton, ways, bytes }
    }

    /// Chooses each visit in turn. `takes(level, ways)` is asked of its levels from the highest
    /// down, with the ways to finish after each, until it takes one.
    fn descend(&self, mut takes: impl FnMut(Level, &Count) -> bool) {
        let mut state = None;
        for ways in self.ways.iter().rev() {
            let mut taken = None;
            let offer = |next: State| {
                if taken.is_none() && takes(next.level, &ways[self.automaton.index(next)]) {
                    taken = Some(next);
                }
            };
            match state {
                Some(state) => self.automaton.for_each_next(state, offer),
                None => self.automaton.starts().for_each(offer),
            }
            state = taken;
        }
    }
}
