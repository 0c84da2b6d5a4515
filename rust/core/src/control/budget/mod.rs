//! Policies that see the cost so far. The *budget* is a threshold less that cost.
//!
//! Costs are discounted to time 0, and counted in *ticks*: the steps of the grid that they lie on.

mod pass;
mod ticks;
mod windows;

pub(super) use pass::{Loss, solve};
pub(super) use ticks::Ticks;
use windows::{Window, spent_windows};

use super::{Error, Memory, Problem, Slot};
use crate::Level;
use crate::engine::{Cells, Engine};
use crate::model::Runs;

/// The slots of one time: for each level, by budget.
pub(super) type Slots = Cells<Runs<i64, Slot>>;

/// A slot for each time, level and budget, stored once for each run of budgets.
#[derive(Clone, Debug)]
pub struct BudgetPolicy {
    ticks: Ticks,
    threshold: i64,
    slots: Vec<Slots>,
    /// By time and level, the least and the most that can have been spent.
    spent: Vec<Cells<Window>>,
}

impl BudgetPolicy {
    /// The policy with these parts. `runs` gives [`runs`](Self::runs) for each time and each level
    /// that is reachable then, in order.
    ///
    /// # Errors
    /// If the parts do not fit `problem`, or the engine is interrupted.
    pub fn new(
        problem: &Problem,
        tick: f64,
        threshold: i64,
        runs: impl IntoIterator<Item = Runs<i64, Slot>>,
        engine: &mut Engine,
    ) -> Result<Self, Error> {
        let (ticks, mut runs) = (Ticks::new(problem, tick)?, runs.into_iter());
        let of_time = |time| {
            let mut slots = Cells::new(problem.reachable(time).hull(), |_| Runs::default());
            for level in problem.reachable(time).iter() {
                slots[level] = runs.next().filter(|runs| !runs.values().is_empty())?;
            }
            Some(slots)
        };
        let slots = (0..problem.depth()).map(of_time).collect::<Option<_>>();
        let slots = slots.filter(|_| (-Ticks::MOST..=Ticks::MOST).contains(&threshold));
        let spent = spent_windows(problem, ticks, engine)?;
        Ok(Self { ticks, threshold, slots: slots.ok_or(Error::Mismatch)?, spent })
    }

    /// The cost of one tick.
    #[must_use]
    pub fn tick(&self) -> f64 {
        self.ticks.size
    }

    /// The budget at the start, in ticks.
    #[must_use]
    pub fn threshold(&self) -> i64 {
        self.threshold
    }

    /// The slots by budget, if the walk can be at `level` at `time`, before its end.
    #[must_use]
    pub fn runs(&self, time: usize, level: Level) -> Option<&Runs<i64, Slot>> {
        let slots = self.slots.get(time).filter(|slots| slots.levels().contains(&level))?;
        Some(&slots[level]).filter(|runs| !runs.values().is_empty())
    }

    /// The least and the most ticks that can have been spent, wherever there are `runs`.
    #[must_use]
    pub fn spent(&self, time: usize, level: Level) -> Option<(i64, i64)> {
        self.runs(time, level).map(|_| self.spent[time][level]).map(|spent| (spent.low, spent.high))
    }
}

/// It remembers the ticks that were spent.
impl Memory for BudgetPolicy {
    fn first(&self, _: Level) -> i64 {
        0
    }

    fn slot(&self, time: usize, level: Level, spent: i64) -> Option<Slot> {
        Some(*self.runs(time, level)?.get(self.threshold.checked_sub(spent)?))
    }

    fn next(&self, _: usize, spent: i64, paid: [f64; 2], _: Level) -> Option<i64> {
        spent.checked_add(self.ticks.of(paid[0]))?.checked_add(self.ticks.of(paid[1]))
    }
}
