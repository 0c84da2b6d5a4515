//! The successor: it walks along the spanning tree to the next profile that is due.
//!
//! A child moves one unit from a place to the next. That place is the one where its parent was
//! reached, or lies at most m further down. So a step takes O(m) time at any depth.

use super::rule::{Rule, State};
use crate::Cursor;
use crate::order::counted::CountedVec;
use crate::profiles::Visits;

/// The visits that one step moves: one to three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Transfers {
    pairs: [(usize, usize); 3],
    len: usize,
}

impl Transfers {
    /// For each visit, the column that loses it and the column that gains it. No column does both.
    #[must_use]
    pub fn as_slice(&self) -> &[(usize, usize)] {
        &self.pairs[..self.len]
    }

    /// Adds a transfer, joined to any that it continues or that continues it.
    fn push(&mut self, (mut from, mut to): (usize, usize)) {
        if let Some((earlier, _)) = self.remove(|pair| pair.1 == from) {
            from = earlier;
        }
        if let Some((_, later)) = self.remove(|pair| pair.0 == to) {
            to = later;
        }
        if from != to {
            self.pairs[self.len] = (from, to);
            self.len += 1;
        }
    }

    fn remove(&mut self, matches: impl Fn(&(usize, usize)) -> bool) -> Option<(usize, usize)> {
        let index = self.as_slice().iter().position(matches)?;
        self.len -= 1;
        self.pairs.swap(index, self.len);
        Some(std::mem::take(&mut self.pairs[self.len]))
    }
}

/// A position in [`WideGray`](super::WideGray). It takes O(width) memory.
#[derive(Clone, Debug)]
pub struct WideGrayCursor {
    rule: Rule,
    profile: CountedVec<Visits>,
    units: CountedVec<usize>,
    /// The state before each place. Those after the last place of `ancestry` may be stale.
    states: CountedVec<State>,
    /// The way from the root: each place that holds less than it could, and by how much.
    ancestry: CountedVec<(usize, usize)>,
    /// Whether that way has an odd length.
    is_odd: bool,
}

impl WideGrayCursor {
    pub(super) fn new(rule: Rule, units: Vec<usize>) -> Self {
        let (mut state, mut states, mut is_odd) = (rule.start(), Vec::new(), false);
        let mut ancestry = CountedVec::with_capacity(units.len());
        for (place, &held) in units.iter().enumerate() {
            let passed_on = rule.most(place, state) - held;
            if passed_on > 0 {
                ancestry.push((place, passed_on));
            }
            is_odd ^= passed_on % 2 == 1;
            states.push(state);
            state = rule.after(place, state, held);
        }
        let profile = rule.profile_of(&units).into();
        Self { rule, profile, units: units.into(), states: states.into(), ancestry, is_odd }
    }

    /// The last place before `limit` from which a unit can move on to make a child.
    fn last_child_before(&mut self, limit: usize) -> Option<usize> {
        let first = self.ancestry.len().checked_sub(1).map_or(0, |last| self.ancestry[last].0);
        let limit = limit.min(first + self.rule.radius() + 1).min(self.units.len() - 1);
        let mut found = None;
        for place in first..limit {
            let (state, units) = (self.states[place], self.units[place]);
            if units > 0 && self.rule.take(place, state, units - 1).is_some() {
                found = Some(place);
            }
            self.states[place + 1] = self.rule.after(place, state, units);
        }
        found
    }

    fn go_to_child(&mut self, place: usize, moved: &mut Transfers) {
        match self.ancestry.pop() {
            Some((last, passed_on)) if last == place => self.ancestry.push((place, passed_on + 1)),
            other => other.into_iter().chain([(place, 1)]).for_each(|it| self.ancestry.push(it)),
        }
        self.move_unit((place, place + 1), self.rule.transfer(place), moved);
    }

    /// Returns the place by which the parent has this child, unless this is the root.
    fn go_to_parent(&mut self, moved: &mut Transfers) -> Option<usize> {
        let (place, passed_on) = self.ancestry.pop()?;
        if passed_on > 1 {
            self.ancestry.push((place, passed_on - 1));
        }
        let (upper, lower) = self.rule.transfer(place);
        self.move_unit((place + 1, place), (lower, upper), moved);
        Some(place)
    }

    fn move_unit(
        &mut self,
        places: (usize, usize),
        columns: (usize, usize),
        moved: &mut Transfers,
    ) {
        self.units[places.0] -= 1;
        self.units[places.1] += 1;
        self.profile[columns.0] -= 1;
        self.profile[columns.1] += 1;
        self.is_odd ^= true;
        moved.push(columns);
    }
}

impl Cursor for WideGrayCursor {
    type Entry = Visits;
    type Change = Transfers;

    fn item(&self) -> &[Visits] {
        self.profile.as_slice()
    }

    fn advance(&mut self) -> Option<Transfers> {
        let mut moved = Transfers::default();
        // The children from this place on are done. An odd profile came after all of its own.
        let mut done = if self.is_odd { 0 } else { usize::MAX };
        let mut is_shown = true;
        loop {
            if let Some(place) = self.last_child_before(done) {
                self.go_to_child(place, &mut moved);
                if !self.is_odd {
                    return Some(moved);
                }
                done = usize::MAX;
            } else if self.is_odd && !is_shown {
                return Some(moved);
            } else if let Some(place) = self.go_to_parent(&mut moved) {
                done = place;
            } else {
                // The last item is the root, or the child that has just been left.
                if !is_shown {
                    self.go_to_child(done, &mut moved);
                }
                return None;
            }
            is_shown = false;
        }
    }
}
