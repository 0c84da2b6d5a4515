//! Takes an arm through its list in runs: a plain move, and then as much as a cached list covers.

use std::slice;

use super::Transfer;
use super::arm_walk::{ArmWalk, List};
use super::cache::{CachedItem, CachedList, SPAN};
use super::transfer_lists::TransferList;
use crate::order::counted::CountedSlice;
use crate::profiles::Visits;
use crate::profiles::arm::Arm;

/// Items that are due, and where they go.
///
/// A span may reach past either end of a profile, so runs play on one that is *padded* with
/// [`SPAN`] zeros on each side.
#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub items: slice::Iter<'static, CachedItem>,
    /// The first cell of the span in the padded profile.
    start: u16,
    /// What the profile has over the items. It wraps.
    excess: [Visits; SPAN],
}

impl Run {
    #[inline]
    fn new(arm: Arm, level: usize, visits: usize, items: &'static [CachedItem]) -> Self {
        let extra = visits.wrapping_sub(CachedList::recorded_visits(visits)) as Visits;
        let (column, lane) = (arm.column(level), if arm.stride < 0 { SPAN - 1 } else { 0 });
        let excess = std::array::from_fn(|it| if it == lane { extra } else { 0 });
        Self { items: items.iter(), start: (SPAN + column - lane) as u16, excess }
    }

    /// Field by field, or the compiler would copy a block of memory and keep none in registers.
    #[inline(always)]
    pub fn replace(&mut self, Self { items, start, excess }: Self) {
        (self.items, self.start, self.excess) = (items, start, excess);
    }

    /// Splits off the next `items`, or all if there are fewer.
    #[inline(always)]
    pub fn take(&mut self, items: usize) -> Self {
        let (taken, rest) = self.items.as_slice().split_at(items.min(self.items.len()));
        self.items = rest.iter();
        Self { items: taken.iter(), ..*self }
    }

    /// Shows the next item, if one is due.
    #[inline(always)]
    pub fn play(&mut self, padded: CountedSlice<Visits>) -> Option<Transfer> {
        let item = self.items.next()?;
        self.show(item, padded);
        Some(self.transfer_to(item))
    }

    #[inline(always)]
    pub fn show(&self, item: &CachedItem, mut padded: CountedSlice<Visits>) {
        let visits: [Visits; SPAN] =
            std::array::from_fn(|lane| self.excess[lane].wrapping_add(item.visits[lane].into()));
        let start = usize::from(self.start);
        padded.slice_mut(start..start + SPAN).copy_from_slice(&visits);
    }

    #[inline(always)]
    pub fn transfer_to(&self, item: &CachedItem) -> Transfer {
        item.transfer.shifted(self.first_column())
    }

    /// Where the span starts in the profile itself.
    #[inline(always)]
    pub fn first_column(&self) -> isize {
        self.start as isize - SPAN as isize
    }
}

impl ArmWalk {
    /// The next move of this pass and the run that follows it, after which the walk then stands.
    #[inline]
    pub(super) fn next_run(&mut self) -> Option<(Transfer, Run)> {
        let (arm, crossing) = (self.arm, self.cross()?);
        let list @ List { level, visits, passed, forward, .. } = crossing.list;
        if !forward && let Some(run) = run_back(arm, level, visits, passed) {
            self.keep_if_unfinished(List { passed: arm.least_passed(level), ..list });
            return Some((crossing.transfer, run));
        }
        self.keep_if_unfinished(list);
        Some((crossing.transfer, self.open_run(level + 1, passed, crossing.opens_forward)))
    }

    /// Like [`open`](Self::open), but goes on through the run that it returns.
    #[inline]
    pub(super) fn open_run(&mut self, level: usize, visits: usize, forward: bool) -> Run {
        if !self.arm.has_choice(level, visits) {
            return Run::default();
        }
        if let Some(list) = TransferList::of(self.arm, level, visits, forward) {
            self.due = list;
            return Run::default();
        }
        let run = if forward {
            self.leave_pile(level, visits)
        } else {
            self.leave_staircase(level, visits)
        };
        run.unwrap_or_else(|| {
            self.open(level, visits, forward);
            Run::default()
        })
    }

    #[inline]
    fn leave_pile(&mut self, level: usize, visits: usize) -> Option<Run> {
        let (arm, least) = (self.arm, self.arm.least_passed(level));
        let last = arm.most_passed(level, visits) - least;
        let (items, reached) = CachedList::of(arm, level, visits)?.forward_through(last);
        self.keep_if_unfinished(List::ascending(level, visits, least + reached));
        Some(Run::new(arm, level, visits, items))
    }

    /// Plays the innermost list of the staircase that is cached whole.
    #[inline]
    fn leave_staircase(&mut self, level: usize, visits: usize) -> Option<Run> {
        let (arm, tip) = (self.arm, self.arm.tip(level, visits));
        let visits_from = |outer| visits - arm.kept_between(level, outer);
        let (played, run) = (level.max((tip + 1).saturating_sub(SPAN))..tip).find_map(|outer| {
            let visits = visits_from(outer);
            Some((outer, run_back(arm, outer, visits, arm.most_passed(outer, visits))?))
        })?;
        if played > level {
            self.push_staircase(played - 1, visits_from(played - 1), played - 1 - level);
        }
        Some(run)
    }
}

/// The run from the end of the sub-list for `passed` back to the pile of `(level, visits)`.
#[inline]
fn run_back(arm: Arm, level: usize, visits: usize, passed: usize) -> Option<Run> {
    let items = CachedList::of(arm, level, visits)?.back_from(passed - arm.least_passed(level))?;
    Some(Run::new(arm, level, visits, items))
}
