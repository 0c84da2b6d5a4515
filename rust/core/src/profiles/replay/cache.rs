//! Records the lists of the lowest levels, and finds them again.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{List, Successor};
use crate::order::counted::CountedSlice;
use crate::profiles::Visits;

/// The neighbouring columns that a cached list covers.
pub(super) const LANES: usize = 8;

/// A list that is unfinished after so many items is not kept. Its sub-lists are.
const LONGEST_LIST: usize = 2048;

/// With more items or lists than these, all are forgotten. That bounds a cursor to some 5 MB.
const MOST_ITEMS: usize = 1 << 18;
const MOST_LISTS: usize = 1 << 13;

/// An item in a cached list.
#[derive(Clone, Copy, Debug)]
pub(super) struct CachedItem {
    /// What the list adds to each lane.
    pub gains: [u8; LANES],
    /// The lane of the highest level that differs from the item before.
    changed: u8,
}

/// Items that are due, and where they go.
#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub items: Range<usize>,
    pub first_column: usize,
    /// The visits in the lanes without those of the list.
    pub base: [Visits; LANES],
}

impl Run {
    /// Writes `item` into the profile, and returns the column that it names as changed.
    #[inline(always)]
    pub fn show(&self, item: &CachedItem, mut profile: CountedSlice<Visits>) -> usize {
        let visits: [Visits; LANES] =
            std::array::from_fn(|lane| self.base[lane] + Visits::from(item.gains[lane]));
        profile.slice_mut(self.lanes()).copy_from_slice(&visits);
        self.first_column + usize::from(item.changed)
    }

    /// What `visits` have over the base, in each lane.
    fn gains_to(&self, visits: &[Visits]) -> [u8; LANES] {
        std::array::from_fn(|lane| (visits[lane] - self.base[lane]) as u8)
    }

    #[inline(always)]
    pub fn lanes(&self) -> Range<usize> {
        self.first_column..self.first_column + LANES
    }
}

/// A successor with its cached lists. While items are due, it stands on the last of them.
#[derive(Clone, Debug)]
pub(super) struct ListCache<S> {
    successor: S,
    is_mirrored: bool,
    pub items: Vec<CachedItem>,
    /// The items after these are the start of a list that was too long.
    kept: usize,
    /// The items of each list that has been seen: none, if it is too long.
    lists: FxHashMap<u64, Range<u32>>,
}

impl<S: Successor> ListCache<S> {
    pub fn new(successor: S, is_mirrored: bool) -> Self {
        Self { successor, is_mirrored, items: Vec::new(), kept: 0, lists: FxHashMap::default() }
    }

    /// Makes one step, and returns its changed column and the items that follow it.
    #[inline(never)]
    pub fn step(&mut self, mut profile: CountedSlice<Visits>) -> Option<(usize, Run)> {
        let changed = self.successor.branch(profile.reborrow())?;
        Some((changed, self.complete_item(profile)))
    }

    /// Writes the first item of any pending list, and returns the items that follow it.
    #[inline(always)]
    fn complete_item(&mut self, mut profile: CountedSlice<Visits>) -> Run {
        while let Some(list) = self.successor.pending() {
            if let Some(mut run) = self.run_of(list, profile.reborrow()) {
                run.show(&self.items[run.items.start], profile);
                run.items.start += 1;
                return run;
            }
            self.successor.enter(profile.reborrow());
        }
        Run::default()
    }

    /// The run through the pending `list`, or through its start, unless it cannot be cached.
    #[inline(always)]
    fn run_of(&mut self, list: List, profile: CountedSlice<Visits>) -> Option<Run> {
        let visits = u8::try_from(list.visits).ok()?;
        let key = u64::from(list.bottom) << 32 | u64::from(list.shape) << 8 | u64::from(visits);
        let known = self.lists.get(&key).map(|items| items.start as usize..items.end as usize);
        if known.as_ref().is_some_and(Range::is_empty) {
            return None;
        }
        let first_column = match self.is_mirrored {
            true => (list.bottom as usize).saturating_sub(LANES - 1),
            false => (list.bottom as usize).min(profile.len() - LANES),
        };
        let mut run = Run { first_column, ..Run::default() };
        run.base.copy_from_slice(profile.slice(first_column..first_column + LANES));
        run.items = match known {
            Some(items) => {
                self.successor.skip(items.len());
                items
            }
            None => self.record(key, &run, profile),
        };
        Some(run)
    }

    /// Goes through the pending list, replaying its sub-lists, and returns its items.
    #[cold]
    #[inline(never)]
    fn record(&mut self, key: u64, run: &Run, mut profile: CountedSlice<Visits>) -> Range<usize> {
        let (mut recorded, outer_lists) = (Vec::new(), self.successor.open_lists());
        let mut changed = Some(run.first_column);
        self.successor.enter(profile.reborrow());
        while let Some(column) = changed {
            let inner = self.complete_item(profile.reborrow());
            let gains = run.gains_to(profile.slice(run.lanes()));
            recorded.push(CachedItem { gains, changed: (column - run.first_column) as u8 });
            let rest = &self.items[inner.items.clone()];
            if let Some(last) = rest.last() {
                // A sub-list has the same lanes, over a base that holds the choices before it.
                let choices = u64::from_le_bytes(run.gains_to(&inner.base));
                let plus = |gains| (u64::from_le_bytes(gains) + choices).to_le_bytes();
                recorded.extend(rest.iter().map(|it| CachedItem { gains: plus(it.gains), ..*it }));
                inner.show(last, profile.reborrow());
            }
            if self.successor.open_lists() == outer_lists || recorded.len() >= LONGEST_LIST {
                break;
            }
            changed = self.successor.branch(profile.reborrow());
        }
        self.store(key, &recorded, self.successor.open_lists() == outer_lists)
    }

    /// Keeps the items of a list: for good if it is whole, and else until the next is stored.
    fn store(&mut self, key: u64, recorded: &[CachedItem], is_whole: bool) -> Range<usize> {
        if self.kept > MOST_ITEMS || self.lists.len() > MOST_LISTS {
            self.kept = 0;
            self.lists.clear();
        }
        let first = self.kept;
        self.items.truncate(first);
        self.items.extend_from_slice(recorded);
        if is_whole {
            self.kept = self.items.len();
        }
        self.lists.insert(key, first as u32..self.kept as u32);
        first..self.items.len()
    }
}
