//! Expectations, going backward: `value[x] = Σ chance · later[x + jump]`.
//!
//! 1. Only the active levels are worked out.
//! 2. The value at a bound is copied to the cells beyond it, so no jump needs to be cut.
//! 3. A run of levels with equal chances is one convolution. Chances that vary from level to level
//!    are laid out by jump, once for each period.

use std::ops::{Deref, DerefMut, Range};

use super::convolve::{convolve, diagonals};
use super::{Backward, Cells, Engine, Step};
use crate::model::{Model, Transition};
use crate::{Interrupted, Level};

/// Runs that are shorter than this on average are not worth a convolution each.
const LEAST_RUN: usize = 32;
/// Laying out the chances by jump costs about as much as this many steps without.
pub(super) const LEAST_PERIOD: usize = 4;

/// One transition, prepared for taking expectations.
#[derive(Clone, Debug, Default)]
pub struct Expectation {
    diagonals: Option<Vec<(Level, Cells)>>,
}

impl Expectation {
    /// Prepares `transition` for some of `levels` at a time, and for so many `steps`.
    #[must_use]
    pub fn new(transition: &Transition, levels: Range<Level>, steps: usize) -> Self {
        let runs = transition.values().len();
        let pays = runs > 1 && runs * LEAST_RUN > levels.len() && steps >= LEAST_PERIOD;
        Self { diagonals: pays.then(|| diagonals(transition, levels)).flatten() }
    }

    /// Writes to `out`, for each of `levels`, the mean of `later` after one step of the same
    /// `transition`. Returns the number of terms.
    ///
    /// A jump counts as `reach` at most, and `later` must be finite that far around `levels`.
    #[inline(always)]
    pub fn take(
        &self,
        transition: &Transition,
        levels: Range<Level>,
        later: &Cells,
        reach: Level,
        out: &mut [f64],
    ) -> usize {
        if let Some(diagonals) = &self.diagonals {
            convolve(out, levels.clone(), later, diagonals, reach, |sum| sum);
            return levels.len() * diagonals.len();
        }
        let mut terms = 0;
        for (run, chances) in transition.over(levels.clone()) {
            terms += run.len() * chances.pairs().len();
            let out = &mut out[(run.start - levels.start) as usize..];
            convolve(out, run, later, chances.pairs(), reach, |sum| sum);
        }
        terms
    }
}

/// The expectation, from each level, of what is paid later. It is indexed by level.
#[derive(Clone, Debug)]
pub struct Values<'a, A = fn(&Model, usize) -> Range<Level>> {
    model: &'a Model,
    now: Cells,
    later: Cells,
    reach: Level,
    active: Range<Level>,
    active_at: A,
    expectation: Expectation,
}

impl<'a> Values<'a> {
    /// The layer at the last time, with `value_at` each level of the model. Those must be finite.
    pub fn new(model: &'a Model, mut value_at: impl FnMut(Level) -> f64) -> Self {
        let (levels, (fall, rise)) = (model.levels(), model.longest_steps());
        let reach = fall.max(rise);
        let padded = levels.start - reach..levels.end + reach;
        let now = Cells::new(padded, |x| if levels.contains(&x) { value_at(x) } else { 0.0 });
        Self {
            model,
            later: Cells::default(),
            now,
            reach,
            active: levels,
            active_at: |model, time| model.span(time, None),
            expectation: Expectation::default(),
        }
    }

    /// Works out only the levels that `active_at` gives for each time, where the default is all
    /// that the walk can be at. Any other level keeps a value from a later time.
    pub fn within<A: Fn(&Model, usize) -> Range<Level>>(self, active_at: A) -> Values<'a, A> {
        let Self { model, now, later, reach, active, expectation, .. } = self;
        Values { model, now, later, reach, active, active_at, expectation }
    }
}

impl<A> Values<'_, A> {
    /// The levels that the last step worked out.
    #[inline(always)]
    pub fn active(&self) -> Range<Level> {
        self.active.clone()
    }
}

impl<A: Fn(&Model, usize) -> Range<Level>> Backward for Values<'_, A> {
    type Error = Interrupted;

    #[inline(always)]
    fn backward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        let (levels, reach) = (self.model.levels(), self.reach);
        if step.is_first {
            self.expectation = Expectation::new(step.stage, levels.clone(), step.period.len());
            if self.later.levels().is_empty() {
                self.later = self.now.clone();
            }
        }
        std::mem::swap(&mut self.now, &mut self.later);
        let wanted = (self.active_at)(self.model, step.time);
        let first = wanted.start.max(levels.start).min(levels.end);
        self.active = first..wanted.end.min(levels.end).max(first);
        if self.active.start - reach < levels.start {
            let value = self.later[levels.start];
            self.later[levels.start - reach..levels.start].fill(value);
        }
        if self.active.end + reach > levels.end {
            let value = self.later[levels.end - 1];
            self.later[levels.end..levels.end + reach].fill(value);
        }
        let (active, out) = (self.active.clone(), &mut self.now[self.active.clone()]);
        engine.worked(self.expectation.take(step.stage, active, &self.later, reach, out))
    }
}

impl<A> Deref for Values<'_, A> {
    type Target = Cells;

    #[inline(always)]
    fn deref(&self) -> &Cells {
        &self.now
    }
}

impl<A> DerefMut for Values<'_, A> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Cells {
        &mut self.now
    }
}
