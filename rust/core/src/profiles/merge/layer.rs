//! The classes of one time.

use std::ops::Range;
use std::sync::Arc;

use super::MergeError;
use super::packing::Packing;
use crate::{Cell, Level, Poll};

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
        let mut key = vec![0; self.packing.words()];
        self.ending_at(level).map_while(move |class| {
            key.copy_from_slice(self.key(class));
            self.packing.add_visit(&mut key, column?);
            // The successors ascend, and mostly the next one is near.
            let mut reach = 1;
            while reach < rest.len() && next.key(rest.start + reach - 1) > &key[..] {
                (rest.start, reach) = (rest.start + reach, 2 * reach);
            }
            let found = next.search(&key, rest.start..rest.end.min(rest.start + reach))?;
            rest.start = found + 1;
            Some(found)
        })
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
    fn search(&self, key: &[u64], mut classes: Range<usize>) -> Option<usize> {
        while !classes.is_empty() {
            let middle = classes.start.midpoint(classes.end - 1);
            match self.key(middle).cmp(key) {
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => classes.start = middle + 1,
                std::cmp::Ordering::Less => classes.end = middle,
            }
        }
        None
    }
}
