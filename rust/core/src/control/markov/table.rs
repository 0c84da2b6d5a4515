//! The choices of a policy, by time and level.

use crate::Level;
use crate::control::pool::{Pool, fingerprint, word};
use crate::control::select::find_runs;
use crate::control::{Choice, Error, LevelSet, Problem, Slot};
use crate::engine::Cells;
use crate::model::{ByLevel, ByTime};

/// A slot for each level and time. It is stored once for each run of levels, and equal rows once,
/// so a threshold rule takes a few words for each change of its threshold.
///
/// What it holds where the walk cannot be has no meaning.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    rows: Vec<ByLevel<Slot>>,
    schedule: ByTime<u32>,
}

impl Table {
    /// The slot of a policy that has no action.
    pub const NONE: Slot = Slot::MAX;

    /// The table with these [`rows`](Self::rows) and this [`schedule`](Self::schedule).
    ///
    /// # Errors
    /// If the schedule or a row is empty, or a row does not exist.
    pub fn new(rows: Vec<ByLevel<Slot>>, schedule: ByTime<u32>) -> Result<Self, Error> {
        let is_full = |&row: &u32| rows.get(row as usize).is_some_and(|x| !x.values().is_empty());
        let fits = !schedule.values().is_empty() && schedule.values().iter().all(is_full);
        fits.then_some(Self { rows, schedule }).ok_or(Error::Mismatch)
    }

    /// The distinct rows.
    #[must_use]
    pub fn rows(&self) -> &[ByLevel<Slot>] {
        &self.rows
    }

    /// The number of the row at each time.
    #[must_use]
    pub fn schedule(&self) -> &ByTime<u32> {
        &self.schedule
    }

    /// The slot that is chosen, if any is.
    #[must_use]
    pub fn slot(&self, time: usize, level: Level) -> Option<Slot> {
        Some(*self.row(time).get(level)).filter(|&slot| slot != Self::NONE)
    }

    /// The choice that is made, if any is, and if the walk can be there before its end.
    #[must_use]
    pub fn choice<'a>(
        &self,
        problem: &'a Problem,
        time: usize,
        level: Level,
    ) -> Option<&'a Choice> {
        let can_be = time < problem.depth() && problem.reachable(time).contains(level);
        let slot = self.slot(time, level).filter(|_| can_be)?;
        problem.choices(time, level).get(slot as usize)
    }

    #[inline(always)]
    pub(in crate::control) fn row(&self, time: usize) -> &ByLevel<Slot> {
        &self.rows[*self.schedule.get(time) as usize]
    }
}

/// Makes a [`Table`], from the last time to the first.
#[derive(Default)]
pub(in crate::control) struct TableBuilder {
    rows: Pool<ByLevel<Slot>>,
    /// The earliest time so far of each run of equal rows.
    schedule: Vec<(usize, u32)>,
    runs: Vec<(Level, Slot)>,
}

impl TableBuilder {
    /// Records the `slots` of the `reachable` levels, so that no other level breaks a run.
    #[inline(always)]
    pub fn record(&mut self, time: usize, reachable: &LevelSet, slots: &Cells<Slot>) {
        for (levels, stride) in reachable.progressions() {
            if *stride == 1 {
                let found = |index, slot| self.push(levels.start + index as Level, slot);
                find_runs(&slots[levels.clone()], found);
            } else {
                levels.clone().step_by(*stride).for_each(|level| self.push(level, slots[level]));
            }
        }
        self.end_row(time);
    }

    /// Adds to the current row. Levels must ascend.
    #[inline(always)]
    pub fn push(&mut self, level: Level, slot: Slot) {
        match self.runs.last() {
            None => self.runs.push((Level::MIN, slot)),
            Some(&(_, last)) if last != slot => self.runs.push((level, slot)),
            Some(_) => {}
        }
    }

    pub fn end_row(&mut self, time: usize) {
        let runs = || self.runs.iter().copied();
        let is_it = |row: &ByLevel<Slot>| row.iter().map(|(level, &slot)| (level, slot)).eq(runs());
        match self.schedule.last_mut() {
            Some((first, row)) if is_it(&self.rows.items[*row as usize]) => *first = time,
            _ => {
                let fingerprint = fingerprint(runs().map(|(level, slot)| word(level, slot)));
                self.schedule.push((time, self.rows.add(fingerprint, runs().collect())));
            }
        }
        self.runs.clear();
    }

    pub fn finish(mut self) -> Table {
        if self.schedule.is_empty() {
            self.push(0, 0);
            self.end_row(0);
        }
        Table { rows: self.rows.items, schedule: self.schedule.into_iter().rev().collect() }
    }
}
