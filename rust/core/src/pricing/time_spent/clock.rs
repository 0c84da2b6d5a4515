//! A layer with a row of values for each value of a clock, which counts dates beyond a barrier.
//!
//! Between dates, each row steps back on its own. On a date, row `c` takes its values beyond the
//! barrier from row `c + 1`. Elsewhere it keeps them, or takes those of row 0 if the clock is reset.
//!
//! 1. A clock value has no row before enough dates have passed to reach it.
//! 2. The values from which a Parisian's window can no longer be reached share one row.
//! 3. With a clock that is reset, rows past the first skip the levels that only lead to a reset.

use std::collections::VecDeque;
use std::ops::Range;

use super::region::Alignment;
use crate::engine::{Backward, Cells, Engine, Expectation, Step};
use crate::pricing::tree::ActiveLevels;
use crate::{Interrupted, Level};

/// How the dates beyond a barrier wear a payoff away. Each kind holds its window, in dates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decay {
    /// A Parisian: nothing is paid after so many dates in a row, and at least one.
    Consecutive(usize),
    /// A cumulative Parisian: nothing is paid after so many dates in all, and at least one.
    Cumulative(usize),
    /// A step option: the payoff is scaled by `max(1 - dates / window, 0)`.
    Linear(f64),
    /// A step option: the payoff is scaled by `exp(-dates / window)`. This needs no clock.
    Exponential(f64),
}

impl Decay {
    /// What is left of a payoff of 1 when the clock shows `count`.
    pub(super) fn scale(self, count: usize) -> f64 {
        match self {
            _ if count == 0 => 1.0,
            Self::Consecutive(window) | Self::Cumulative(window) => f64::from(count < window),
            Self::Linear(window) => (1.0 - count as f64 / window).max(0.0),
            Self::Exponential(window) => (-(count as f64) / window).exp(),
        }
    }

    /// The most that the clock can show while something is left.
    pub(super) fn last_count(self) -> usize {
        match self {
            Self::Consecutive(window) | Self::Cumulative(window) => window.saturating_sub(1),
            Self::Linear(window) => window as usize,
            Self::Exponential(_) => usize::MAX,
        }
    }

    /// The clock values that need a row, with so many dates `past` and `left`.
    #[inline(always)]
    pub(super) fn counts(self, past: usize, left: usize) -> Range<usize> {
        let (first, end) = match self {
            Self::Consecutive(window) | Self::Cumulative(window) => {
                (window.saturating_sub(left + 1).min(past), window)
            }
            Self::Linear(window) => (0, window.ceil() as usize),
            Self::Exponential(_) => (0, 1),
        };
        first..end.clamp(1, past + 1)
    }
}

pub(super) struct ClockValues {
    decay: Decay,
    /// The clock values of the rows.
    counts: Range<usize>,
    rows: VecDeque<Cells>,
    spare: Cells,
    active: Range<Level>,
    likely: ActiveLevels,
    /// Rows past the first are not needed under this level.
    floor: Level,
}

impl ClockValues {
    /// The layer at expiry, from the row for each of `counts`. Those must cover the hull of `likely`.
    pub fn new(
        decay: Decay,
        counts: Range<usize>,
        row_of: impl FnMut(usize) -> Cells,
        floor: Level,
        likely: ActiveLevels,
    ) -> Self {
        let rows: VecDeque<_> = counts.clone().map(row_of).collect();
        Self { decay, counts, spare: rows[0].clone(), rows, active: 0..0, likely, floor }
    }

    /// The values while the clock shows 0.
    pub fn fresh(&self) -> &Cells {
        &self.rows[0]
    }

    /// Goes from just after a date to just before it, when `counts` are the rows needed.
    #[inline(always)]
    pub fn observe(&mut self, alignment: &Alignment, counts: Range<usize>) {
        if counts.start < self.counts.start {
            self.rows.push_front(self.rows[0].clone());
        }
        let Range { start, end } = self.active;
        let [low, high] =
            [alignment.shared.start, alignment.shared.end].map(|x| x.clamp(start, end));
        let resets = matches!(self.decay, Decay::Consecutive(_));
        let reset = self.floor.clamp(start, low)..high;
        if resets {
            self.spare[reset.clone()].copy_from_slice(&self.rows[0][reset.clone()]);
        }
        // What a date beyond the barrier leaves of the last row.
        let kept =
            if matches!(self.decay, Decay::Exponential(_)) { self.decay.scale(1) } else { 0.0 };
        let mut rows = self.rows.iter_mut().peekable();
        while let Some(row) = rows.next() {
            if resets {
                row[reset.clone()].copy_from_slice(&self.spare[reset.clone()]);
            }
            for level in low..high {
                let beyond = rows.peek().map_or(kept * row[level], |next| next[level]);
                row[level] += alignment.share(level) * (beyond - row[level]);
            }
            match rows.peek() {
                Some(next) => row[high..end].copy_from_slice(&next[high..end]),
                None => row[high..end].iter_mut().for_each(|value| *value = flushed(*value * kept)),
            }
        }
        self.rows.truncate(counts.len());
        self.counts = counts;
    }
}

/// Keeps a value that decays from becoming subnormal, and slow.
#[inline(always)]
fn flushed(value: f64) -> f64 {
    if value.abs() < 1e-100 { 0.0 } else { value }
}

impl Backward for ClockValues {
    type Error = Interrupted;

    #[inline(always)]
    fn backward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        self.active = self.likely.at(step.time);
        let (mut levels, expectation) = (self.active.clone(), Expectation::default());
        for row in &mut self.rows {
            let out = &mut self.spare[levels.clone()];
            engine.worked(expectation.take(step.stage, levels.clone(), row, 1, out))?;
            std::mem::swap(row, &mut self.spare);
            levels.start = self.floor.clamp(levels.start, levels.end);
        }
        Ok(())
    }
}
