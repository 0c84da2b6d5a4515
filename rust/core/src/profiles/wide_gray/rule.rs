//! A profile as *units* on *places*, numbered from the top down, and how many a place can hold.
//!
//! With the jumps -m … m a unit is a visit, and a place is a level. In the binomial tree a unit is
//! a step up, and a place is the edge over a level. All is written for an end at or over the start.

use std::ops::RangeInclusive;

use crate::profiles::Visits;
use crate::profiles::wide::strands::{Heads, Strands};
use crate::{Level, WideLattice};

/// From this many units on a place, more make no difference to the heads.
pub(super) const SATURATED: usize = 3;

/// What the places so far leave to the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    /// `None` until the first unit.
    pub heads: Option<Heads>,
    pub units: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    strands: Strands,
    lowest: Level,
    highest: Level,
    depth: usize,
    has_edges: bool,
    is_mirrored: bool,
}

impl Rule {
    /// For the paths to `end`, which visit these `levels`.
    pub fn new(lattice: &WideLattice, levels: RangeInclusive<Level>, end: Level) -> Self {
        let (lowest, highest) = levels.into_inner();
        let (lowest, highest) = if end < 0 { (-highest, -lowest) } else { (lowest, highest) };
        let radius = lattice.jumps().highest().min(highest - lowest).max(1);
        let (depth, strands) = (lattice.depth(), Strands::new(radius, 0, end.abs()));
        // The one path of depth 0 has no edge.
        let has_edges = lattice.jumps().is_binomial() && depth > 0;
        Self { strands, lowest, highest, depth, has_edges, is_mirrored: end < 0 }
    }

    pub fn width(&self) -> usize {
        (self.highest - self.lowest) as usize + 1
    }

    pub fn places(&self) -> usize {
        self.width() - usize::from(self.has_edges)
    }

    /// The longest jump.
    pub fn radius(&self) -> usize {
        self.strands.radius as usize
    }

    pub fn start(&self) -> State {
        let steps_up = (self.depth + self.strands.upper_end as usize) / 2;
        State { heads: None, units: if self.has_edges { steps_up } else { self.depth + 1 } }
    }

    /// The level of a place, or the one under it if it is an edge.
    fn level(&self, place: usize) -> Level {
        self.highest - Level::from(self.has_edges) - place as Level
    }

    fn column(&self, level: Level) -> usize {
        (if self.is_mirrored { self.highest - level } else { level - self.lowest }) as usize
    }

    /// Whether the edge over `level` lies between the start and the end.
    fn is_between(&self, level: Level) -> bool {
        (0..self.strands.upper_end).contains(&level)
    }

    /// The fewest units that the start and the end ask of `place`.
    pub fn least(&self, place: usize) -> usize {
        let level = self.level(place);
        match self.has_edges {
            true => self.is_between(level).into(),
            false => usize::from(self.strands.ends_on(level)).min(self.depth + 1),
        }
    }

    /// The heads after `place` has taken so many `units`.
    pub fn heads_after(&self, place: usize, heads: Option<Heads>, units: usize) -> Option<Heads> {
        let level = self.level(place);
        match units {
            0 => heads,
            _ if self.has_edges => Some([level; 2]),
            _ => Some(self.strands.after(heads.unwrap_or([level; 2]), level, units as Visits)),
        }
    }

    /// The numbers of units with which the places after `place` can finish a profile.
    pub fn finishing(&self, place: usize, heads: Option<Heads>) -> Option<RangeInclusive<usize>> {
        let (level, all) = (self.level(place), self.start().units);
        let Some(heads) = heads else {
            let top_at_least = self.strands.upper_end - Level::from(self.has_edges);
            return (level > top_at_least.max(self.lowest)).then_some(all..=all);
        };
        let goes_on = level > self.lowest && heads[0] - level < self.strands.radius;
        match () {
            () if level <= 0 => Some(0..=if goes_on { all } else { 0 }),
            () if !goes_on => None,
            () if self.has_edges => Some(level as usize..=all),
            () => Some(self.strands.fewest_under(level, heads, 0)?..=all),
        }
    }

    /// The state after `place` has taken so many `units`, if a profile goes on from there.
    pub fn take(&self, place: usize, state: State, units: usize) -> Option<State> {
        let left = state.units.checked_sub(units).filter(|_| units >= self.least(place))?;
        let heads = self.heads_after(place, state.heads, units);
        self.finishing(place, heads)?.contains(&left).then_some(State { heads, units: left })
    }

    /// The most units that `place` can take.
    pub fn most(&self, place: usize, state: State) -> usize {
        let at_best = self.finishing(place, self.heads_after(place, state.heads, SATURATED));
        let limit = state.units.saturating_sub(at_best.map_or(0, |units| *units.start()));
        (0..=limit).rfind(|&units| self.take(place, state, units).is_some()).unwrap_or(0)
    }

    /// [`take`](Self::take), for a number that is known to be possible.
    pub fn after(&self, place: usize, state: State, units: usize) -> State {
        State { heads: self.heads_after(place, state.heads, units), units: state.units - units }
    }

    /// The units of the first profile: each place takes the most that it can.
    pub fn root(&self) -> Vec<usize> {
        let mut state = self.start();
        let take_most = |place| {
            let units = self.most(place, state);
            state = self.after(place, state, units);
            units
        };
        (0..self.places()).map(take_most).collect()
    }

    /// The columns that lose and gain a visit when a unit goes from `place` to the next.
    pub fn transfer(&self, place: usize) -> (usize, usize) {
        let level = self.level(place);
        (self.column(level + Level::from(self.has_edges)), self.column(level - 1))
    }

    pub fn profile_of(&self, units: &[usize]) -> Vec<Visits> {
        let mut profile = vec![0; self.width()];
        profile[self.column(0)] = self.has_edges.into();
        for (place, &units) in units.iter().enumerate() {
            let (level, units) = (self.level(place), units as Visits);
            if self.has_edges {
                // Each step up arrives over the edge, and each step down under it.
                profile[self.column(level + 1)] += units;
                profile[self.column(level)] += units - Visits::from(self.is_between(level));
            } else {
                profile[self.column(level)] = units;
            }
        }
        profile
    }

    /// The inverse of [`profile_of`](Self::profile_of).
    pub fn units_of(&self, profile: &[Visits]) -> Vec<usize> {
        let visits = |level| usize::from(profile[self.column(level)]);
        let mut steps_down = 0;
        let units_on = |level: Level| {
            if !self.has_edges {
                return visits(level);
            }
            let steps_up = visits(level + 1) - steps_down - usize::from(level + 1 == 0);
            steps_down = steps_up - usize::from(self.is_between(level));
            steps_up
        };
        (0..self.places()).map(|place| self.level(place)).map(units_on).collect()
    }
}
