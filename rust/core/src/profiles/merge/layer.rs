//! The classes of one time.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use super::MergeError;
use super::packing::Packing;
use crate::{Cell, Level, Poll};

/// The classes whose successors are found together.
const BLOCK_CLASSES: usize = 512;

/// The distinct (profile, level) of the paths up to one time, each with its weight.
///
/// Classes are numbered from 0. Their levels ascend, and on one level the profiles descend when
/// compared from the top down. A profile counts the start and the current level.
#[derive(Clone, Debug)]
pub struct Layer<W> {
    pub(super) packing: Arc<Packing>,
    pub(super) time: usize,
    pub(super) ends: Vec<(Level, Range<usize>)>,
    pub(super) keys: Vec<u64>,
    pub(super) weights: Vec<W>,
}

impl<W> Layer<W> {
    /// The number of steps so far.
    #[must_use]
    pub fn time(&self) -> usize {
        self.time
    }

    /// The number of classes.
    #[must_use]
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Whether there is no path.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.weights.is_empty()
    }

    /// The memory that the classes take, without any that a weight owns.
    #[must_use]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.keys[..]) + size_of_val(&self.weights[..]) + size_of_val(&self.ends[..])
    }

    /// Every level that some whole path visits, lowest first: the same in every layer.
    #[must_use]
    pub fn levels(&self) -> &[Level] {
        self.packing.levels()
    }

    /// Each level that a path is on at this time, with its classes.
    #[must_use]
    pub fn ends(&self) -> &[(Level, Range<usize>)] {
        &self.ends
    }

    /// The classes that are on `level`, which may be none.
    #[must_use]
    pub fn ending_at(&self, level: Level) -> Range<usize> {
        let found = self.ends.binary_search_by_key(&level, |(end, _)| *end);
        found.map_or(0..0, |index| self.ends[index].1.clone())
    }

    /// The weight of each class.
    #[must_use]
    pub fn weights(&self) -> &[W] {
        &self.weights
    }

    /// The visited levels of a class with their visits, lowest first.
    ///
    /// # Panics
    /// If there is no such class.
    #[must_use]
    pub fn profile(&self, class: usize) -> Vec<(Level, usize)> {
        let mut profile: Vec<(Level, usize)> = Vec::new();
        self.unpack(class, |level, visits| match profile.last_mut() {
            Some((last, total)) if *last == level => *total += visits,
            _ => profile.push((level, visits)),
        });
        profile.sort_unstable();
        profile
    }

    /// Writes a row for each of the `classes`: its visits to `width` levels from `lowest` up.
    ///
    /// # Panics
    /// If `out` is too short, or a class does not exist or visits a level outside the row.
    pub fn write_rows<T: Cell>(
        &self,
        classes: Range<usize>,
        lowest: Level,
        width: usize,
        out: &mut [T],
    ) {
        let out = &mut out[..classes.len() * width];
        out.fill(T::wrap(0));
        for (class, row) in classes.zip(out.chunks_exact_mut(width.max(1))) {
            self.unpack(class, |level, visits| {
                let cell = &mut row[(i64::from(level) - i64::from(lowest)) as usize];
                *cell = cell.plus(T::wrap(visits as i64));
            });
        }
    }

    /// The class on `level` that has these (level, visits), which may come in any order.
    #[must_use]
    pub fn find(
        &self,
        level: Level,
        profile: impl IntoIterator<Item = (Level, usize)>,
    ) -> Option<usize> {
        let (mut key, mut left) = (vec![0; self.packing.words()], self.time + 1);
        for (level, visits) in profile.into_iter().filter(|&(_, visits)| visits > 0) {
            left = left.checked_sub(visits)?;
            let column = self.packing.column(level)?;
            (0..visits).for_each(|_| self.packing.add_visit(&mut key, column));
        }
        self.search(&key, self.ending_at(level)).filter(|_| left == 0)
    }

    /// For each class on `level`, in order, the class of the `next` layer that a move to
    /// `next_level` leads to. It stops early if there is no such move.
    pub fn successors<'a>(
        &'a self,
        level: Level,
        next: &'a Self,
        next_level: Level,
    ) -> impl Iterator<Item = usize> + 'a {
        let (column, mut rest) = (self.packing.column(next_level), next.ending_at(next_level));
        let (Range { start, end }, words) = (self.ending_at(level), self.packing.words());
        let blocks = self.keys[start * words..end * words].chunks(BLOCK_CLASSES * words);
        let of_block = move |keys: &[u64]| {
            let (mut keys, mut found) = (keys.to_vec(), Vec::with_capacity(BLOCK_CLASSES));
            self.packing.add_visit(&mut keys, column?);
            for key in keys.chunks_exact(words) {
                let class = match *key {
                    [word] => gallop(&mut rest, |class| next.keys[class].cmp(&word)),
                    _ => gallop(&mut rest, |class| next.key(class).cmp(key)),
                };
                found.push(class?);
            }
            Some(found)
        };
        blocks.map_while(of_block).flatten()
    }

    /// The class of the `next` layer that a move from `class` to `next_level` leads to.
    #[must_use]
    pub fn successor(&self, class: usize, next: &Self, next_level: Level) -> Option<usize> {
        let mut key = self.key(class).to_vec();
        self.packing.add_visit(&mut key, self.packing.column(next_level)?);
        next.search(&key, next.ending_at(next_level))
    }

    /// The index in [`levels`](Self::levels) of the lowest level that `class` visits.
    #[inline]
    pub(crate) fn bottom(&self, class: usize) -> usize {
        self.packing.bottom(self.key(class))
    }

    /// The classes in a stable counting sort, the highest bottom first.
    pub(crate) fn by_bottom(&self, poll: Poll<'_>) -> Result<Vec<u32>, MergeError> {
        let mut sorted = Vec::new();
        sorted.try_reserve_exact(self.len()).map_err(|_| MergeError::TooLarge {
            log10_classes: (self.len() as f64).log10(),
            log10_bytes: ((self.bytes() + 4 * self.len()) as f64).log10(),
            budget: self.bytes(),
        })?;
        sorted.resize(self.len(), 0);
        let mut slots = vec![0; self.levels().len()];
        (0..self.len()).for_each(|class| slots[self.bottom(class)] += 1);
        slots.iter_mut().rev().fold(0, |before, slot| before + std::mem::replace(slot, before));
        for class in 0..self.len() {
            if class % (1 << 20) == 0 {
                poll()?;
            }
            let slot = &mut slots[self.bottom(class)];
            sorted[*slot] = class as u32;
            *slot += 1;
        }
        Ok(sorted)
    }

    /// Calls `visit(level, visits)` with parts that add up to the profile of `class`.
    #[inline(always)]
    pub(crate) fn unpack(&self, class: usize, visit: impl FnMut(Level, usize)) {
        self.packing.unpack(self.key(class), visit);
    }

    #[inline(always)]
    pub(super) fn key(&self, class: usize) -> &[u64] {
        &self.keys[class * self.packing.words()..][..self.packing.words()]
    }

    #[inline]
    fn search(&self, key: &[u64], classes: Range<usize>) -> Option<usize> {
        bisect(classes, |class| self.key(class).cmp(key))
    }
}

/// The one of `classes` that is equal, if the greater ones come before it and the less after.
#[inline(always)]
fn bisect(mut classes: Range<usize>, compare: impl Fn(usize) -> Ordering) -> Option<usize> {
    while !classes.is_empty() {
        let middle = classes.start.midpoint(classes.end - 1);
        match compare(middle) {
            Ordering::Equal => return Some(middle),
            Ordering::Greater => classes.start = middle + 1,
            Ordering::Less => classes.end = middle,
        }
    }
    None
}

/// Like [`bisect`], for a class that is mostly near the start. It leaves the `rest` after that.
#[inline(always)]
fn gallop(rest: &mut Range<usize>, compare: impl Fn(usize) -> Ordering) -> Option<usize> {
    let mut reach = 1;
    while reach < rest.len() && compare(rest.start + reach - 1).is_gt() {
        (rest.start, reach) = (rest.start + reach, 2 * reach);
    }
    let found = bisect(rest.start..rest.end.min(rest.start + reach), compare)?;
    rest.start = found + 1;
    Some(found)
}
