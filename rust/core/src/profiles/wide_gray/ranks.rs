//! Ranks, from the number of ways to finish a profile.
//!
//! A subtree is a contiguous range in preorder and in prepostorder alike. In the second it starts
//! earlier by one for each ancestor that is odd, as those come after it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::rule::{Rule, SATURATED, State};
use crate::profiles::wide::strands::Heads;
use crate::{Count, Interrupted, Poll};

/// The ways to finish, by the heads and then by the units left. Heads that allow no more units are
/// left out.
type Row = FxHashMap<Option<Heads>, Vec<Count>>;

#[derive(Clone, Debug)]
pub(super) struct Completions {
    rule: Rule,
    /// After each place.
    rows: Vec<Row>,
    total: Count,
}

impl Completions {
    pub fn bytes(rule: &Rule) -> usize {
        let (radius, units) = (rule.radius() as f64, rule.start().units as f64);
        let places = rule.places() as f64;
        let counts = places * (radius * (radius + 1.0) / 2.0 + 1.0) * (units + 1.0);
        let most_bits = (units * (radius + 1.0).log2()).min(places * (units + 1.0).log2());
        (counts * (size_of::<Count>() as f64 + most_bits / 16.0)) as usize
    }

    pub fn new(rule: Rule, poll: Poll<'_>) -> Result<Self, Interrupted> {
        let (mut rows, mut reached) = (Vec::new(), vec![None]);
        for place in 0..rule.places() {
            poll()?;
            let choices = |&heads| (0..=SATURATED).map(move |n| rule.heads_after(place, heads, n));
            let all = reached.iter().flat_map(choices);
            let goes_on = |&heads: &_| rule.finishing(place, heads).is_some_and(|it| *it.end() > 0);
            let row: Row = all.filter(goes_on).map(|heads| (heads, Vec::new())).collect();
            reached = row.keys().copied().collect();
            rows.push(row);
        }
        let mut table = Self { rule, rows, total: Count::ZERO };
        for place in (0..rule.places()).rev() {
            for heads in Vec::from_iter(table.rows[place].keys().copied()) {
                poll()?;
                let ways = table.count_ways(place, heads);
                table.rows[place].insert(heads, ways);
            }
        }
        let start = rule.start();
        table.total = (0..=start.units).map(|units| table.ways_with(0, start, units)).sum();
        Ok(table)
    }

    /// An entry of the row of `place`, from the next row.
    fn count_ways(&self, place: usize, heads: Option<Heads>) -> Vec<Count> {
        let Some(possible) = self.rule.finishing(place, heads) else { return Vec::new() };
        // One more unit adds one term to the ways in which the next place is saturated.
        let mut saturated = Count::ZERO;
        let ways = |units| {
            let with = |taken| self.ways_with(place + 1, State { heads, units }, taken);
            saturated += with(SATURATED);
            match possible.contains(&units) {
                true => (0..SATURATED).map(with).fold(saturated.clone(), |sum, ways| sum + ways),
                false => Count::ZERO,
            }
        };
        (0..=*possible.end()).map(ways).collect()
    }

    /// The ways to finish from `state` with so many `units` on `place`.
    fn ways_with(&self, place: usize, state: State, units: usize) -> &Count {
        static NONE: Count = Count::ZERO;
        static ONE: Count = Count::ONE;
        match self.rule.take(place, state, units) {
            None => &NONE,
            Some(State { units: 0, .. }) => &ONE,
            Some(next) => &self.rows[place][&next.heads][next.units],
        }
    }

    pub fn rank(&self, wanted: &[usize]) -> Count {
        self.descend(|place, units, _| units >= wanted[place]).1
    }

    pub fn unrank(&self, rank: &Count) -> Option<Vec<usize>> {
        (*rank < self.total).then(|| self.descend(|_, _, ranks| ranks.contains(rank)).0)
    }

    /// Goes down from the root, and returns the units and the rank of the profile where it stops.
    /// `enters(place, units, ranks)` is asked about the child that has so many units on that place,
    /// and whose subtree has those ranks.
    fn descend(&self, enters: impl Fn(usize, usize, &Range<Count>) -> bool) -> (Vec<usize>, Count) {
        let (rule, mut found) = (&self.rule, Vec::new());
        let (mut state, mut preorder, mut distance) = (rule.start(), Count::ZERO, 0usize);
        let mut subtree = Count::ZERO..self.total.clone();
        // The profiles that agree so far, and have no more units on this place.
        let mut candidates = self.total.clone();
        for place in 0..rule.places() {
            let mut units = rule.most(place, state);
            loop {
                let kept = self.ways_with(place, state, units);
                if candidates == *kept {
                    break;
                }
                let first = &preorder + kept - distance.div_ceil(2);
                let child = first.clone()..first + &candidates - kept;
                if !enters(place, units - 1, &child) {
                    candidates = kept.clone();
                    break;
                }
                (preorder, candidates) = (preorder + kept, candidates - kept);
                (units, distance, subtree) = (units - 1, distance + 1, child);
            }
            found.push(units);
            state = rule.after(place, state, units);
        }
        (found, if distance % 2 == 0 { subtree.start } else { subtree.end - Count::ONE })
    }
}
