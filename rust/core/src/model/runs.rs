//! Functions of the level or the time, stored once for each run of equal values.

use std::ops::Range;

use crate::Level;

/// A value for each level.
pub type ByLevel<T> = Runs<Level, T>;

/// A value for each time.
pub type ByTime<T> = Runs<usize, T>;

/// A step function. Its first value also holds before its first key, and its last for ever.
///
/// ```
/// use trilattice::model::ByLevel;
///
/// let cost: ByLevel<_> = [(0, 1.5), (1, 1.5), (4, 2.0)].into_iter().collect();
/// assert_eq!((cost.values(), *cost.get(3)), (&[1.5, 2.0][..], 1.5));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Runs<K, T> {
    /// The first key of each run, ascending.
    firsts: Vec<K>,
    values: Vec<T>,
}

impl<K, T> Default for Runs<K, T> {
    fn default() -> Self {
        Self { firsts: Vec::new(), values: Vec::new() }
    }
}

impl<K: Copy + Ord + Default, T> Runs<K, T> {
    /// The same value everywhere.
    pub fn constant(value: T) -> Self {
        Self { firsts: vec![K::default()], values: vec![value] }
    }

    /// Gives `value` to `first` and all later keys.
    ///
    /// # Panics
    /// If `first` is not past the keys of the earlier runs.
    pub fn push(&mut self, first: K, value: T)
    where
        T: PartialEq,
    {
        assert!(self.firsts.last().is_none_or(|&last| last < first), "keys must ascend");
        if self.values.last() != Some(&value) {
            self.firsts.push(first);
            self.values.push(value);
        }
    }

    /// The value of each run.
    #[must_use]
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The first key and the value of each run.
    pub fn iter(&self) -> impl Iterator<Item = (K, &T)> {
        self.firsts.iter().copied().zip(&self.values)
    }

    /// The value at `key`.
    ///
    /// # Panics
    /// If nothing was ever pushed.
    #[inline(always)]
    pub fn get(&self, key: K) -> &T {
        &self.values[self.index(key)]
    }

    /// The first key past `key` that has another value.
    pub fn next_change(&self, key: K) -> Option<K> {
        self.firsts.get(self.index(key) + 1).copied()
    }

    /// The keys of `within` that are in the same run as `key`.
    pub(crate) fn run_of(&self, key: K, within: Range<K>) -> Range<K> {
        let index = self.index(key);
        let first = if index == 0 { within.start } else { self.firsts[index].max(within.start) };
        first..self.next_change(key).map_or(within.end, |next| next.min(within.end))
    }

    /// The runs that meet `keys`, cut to them.
    #[inline(always)]
    pub fn over(&self, keys: Range<K>) -> impl DoubleEndedIterator<Item = (Range<K>, &T)> {
        let Range { start, end } = keys;
        let first = self.index(start);
        let after = self.firsts.partition_point(|&key| key < end).max(first + 1);
        (first..if start < end { after.min(self.values.len()) } else { first }).map(move |run| {
            let from = if run == first { start } else { self.firsts[run] };
            (from..self.firsts.get(run + 1).map_or(end, |&next| next.min(end)), &self.values[run])
        })
    }

    /// The same runs with other values.
    pub fn map<U>(&self, change: impl FnMut(&T) -> U) -> Runs<K, U> {
        Runs { firsts: self.firsts.clone(), values: self.values.iter().map(change).collect() }
    }

    #[inline(always)]
    fn index(&self, key: K) -> usize {
        self.firsts.get(1..).map_or(0, |later| later.partition_point(|&first| first <= key))
    }
}

impl<K: Copy + Ord + Default, T: PartialEq> FromIterator<(K, T)> for Runs<K, T> {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(pairs: I) -> Self {
        let mut runs = Self::default();
        pairs.into_iter().for_each(|(first, value)| runs.push(first, value));
        runs
    }
}
