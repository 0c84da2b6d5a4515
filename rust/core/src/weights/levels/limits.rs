//! How many visits and entries the sweep allows each level.
//!
//! A level has more than n visits only if the walk reaches it and returns n times within the
//! depth D. These times are independent, so for any z in (0, 1) Markov's inequality gives
//!
//! ```text
//! P(more than n visits) ≤ E z^(time to reach) · (E z^(time to return))^n / z^D
//! ```
//!
//! (Chernoff's bound). The same holds for entries, with a round trip across the edge in place of
//! a return. The means are continued fractions over the levels, and the best of many z is taken.

use super::LevelSweep;
use crate::Level;
use crate::walk::Law;

/// From one value of -log z to the next, and the last of them.
const RATE_STEP: f64 = 1.3;
const MOST_RATE: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Limit {
    pub visits: usize,
    /// One more than the free departures inward. Away from the start, that is the arrivals from
    /// the side of the start.
    pub entries: usize,
}

/// A limit for each level.
#[derive(Clone, Debug)]
pub(super) struct Limits {
    floor: Level,
    levels: Vec<Limit>,
}

impl Limits {
    /// Allows the levels from `floor` up so many `visits` each.
    pub fn new(floor: Level, visits: impl Iterator<Item = usize>, depth: usize) -> Self {
        let limit = |(level, visits): (Level, usize)| {
            let round_trips = depth.saturating_sub(level.unsigned_abs() as usize) / 2;
            Limit { visits, entries: visits.min(round_trips + 2) }
        };
        Self { floor, levels: (floor..).zip(visits).map(limit).collect() }
    }

    /// Allows each level the visits that the way there, and on to the end, leaves.
    pub fn by_room(sweep: &LevelSweep<'_>) -> Self {
        let (law, lattice) = (sweep.law, sweep.law.lattice());
        let lowest = (lattice.floor()..=0).rfind(|&level| law.at(level).down == 0.0);
        let highest = (0..=lattice.ceiling()).find(|&level| law.at(level).up == 0.0);
        let levels = lowest.unwrap_or(0)..=highest.unwrap_or(0);
        let visits = levels.clone().map(|level| {
            let steps = level.unsigned_abs() + sweep.end.map_or(0, |end| end.abs_diff(level));
            (lattice.depth() + 1).saturating_sub(steps as usize)
        });
        Self::new(*levels.start(), visits, lattice.depth())
    }

    /// Allows each level the most visits that it can have.
    pub fn possible(sweep: &LevelSweep<'_>) -> Self {
        let lattice = sweep.law.lattice();
        let most = |level| sweep.possible_visits(level).pop().unwrap_or(0);
        Self::new(lattice.floor(), (lattice.floor()..=lattice.ceiling()).map(most), lattice.depth())
    }

    pub fn at(&self, level: Level) -> Limit {
        self.levels[(level - self.floor) as usize]
    }

    /// The distance from the start, in this direction, up to which every level may be visited.
    pub fn farthest(&self, outward: Level) -> Level {
        let is_allowed = |distance: &Level| {
            let index = usize::try_from(distance * outward - self.floor).ok();
            index.and_then(|index| self.levels.get(index)).is_some_and(|limit| limit.visits > 0)
        };
        (1..).take_while(is_allowed).last().unwrap_or(0)
    }

    pub fn most_visits(&self) -> usize {
        self.levels.iter().map(|limit| limit.visits).max().unwrap_or(0)
    }

    /// The number of pairs of a level and its visits.
    pub fn arguments(&self) -> f64 {
        self.levels.iter().map(|limit| limit.visits as f64).sum()
    }

    pub fn at_most(mut self, visits: usize) -> Self {
        for limit in &mut self.levels {
            *limit = Limit { visits: limit.visits.min(visits), entries: limit.entries.min(visits) };
        }
        self
    }

    /// Lowers each limit as far as the walk passes it with a chance under e^`log_chance`.
    /// Also returns how many were lowered.
    pub fn cut(&self, law: &Law, log_chance: f64) -> (Self, usize) {
        let (lattice, mut cut) = (law.lattice(), self.clone());
        let (floor, ceiling, depth) = (lattice.floor(), lattice.ceiling(), lattice.depth() as f64);
        let rates = std::iter::successors(Some(1.0 / (depth + 1.0)), |rate| Some(rate * RATE_STEP));
        for rate in rates.take_while(|&rate| rate < MOST_RATE) {
            let z = libm::exp(-rate);
            let rises = passages(z, (floor..=ceiling).map(|level| law.at(level).by_step()));
            let mirrored = (floor..=ceiling).rev().map(|level| law.at(level));
            let falls = passages(z, mirrored.map(|at| [at.up, at.stay, at.down]));
            // E z^(time to the next level in a direction). It is 0 past the bounds.
            let passage = |level: Level, direction: Level| match direction {
                1 => rises[(level - floor + 1) as usize],
                _ => falls[(ceiling - level + 1) as usize],
            };
            for outward in [-1, 1] {
                let mut log_excess = rate * depth - log_chance;
                for level in (0..=self.farthest(outward)).map(|distance| distance * outward) {
                    let (at, limit) = (law.at(level), (level - self.floor) as usize);
                    let limit = &mut cut.levels[limit];
                    if level != 0 {
                        let entry = passage(level - outward, outward);
                        log_excess += libm::log(entry);
                        let round_trip = entry * passage(level, -outward);
                        limit.entries = limit.entries.min(repeats(log_excess, round_trip));
                    }
                    let away = at.down * passage(level - 1, 1) + at.up * passage(level + 1, -1);
                    limit.visits = limit.visits.min(repeats(log_excess, z * (at.stay + away)));
                    limit.entries = limit.entries.min(limit.visits);
                }
            }
        }
        let pairs = self.levels.iter().zip(&cut.levels);
        let cuts = 2 * pairs.filter(|(before, after)| before != after).count();
        (cut, cuts)
    }
}

/// 0, and then E z^(time to the next level) for each level, from its chances `[back, stay, on]`.
fn passages(z: f64, chances: impl Iterator<Item = [f64; 3]>) -> Vec<f64> {
    let means = chances.scan(0.0, |behind: &mut f64, [back, stay, on]| {
        // Rounding up keeps the bound true, and its logarithm finite.
        *behind = (z * on / (1.0 - z * (stay + back * *behind))).max(1e-150);
        Some(*behind)
    });
    std::iter::once(0.0).chain(means).collect()
}

/// The least n with e^`log_excess` · `factor`^n ≤ 1.
fn repeats(log_excess: f64, factor: f64) -> usize {
    (log_excess / -libm::log(factor)).ceil() as usize
}
