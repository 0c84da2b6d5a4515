//! Random models, and all their paths one by one.

use proptest::prelude::*;

use super::{Edge, Error, Frame, JumpChances, Model, Runs, Terms};
use crate::Level;

/// A path: its first level, its steps and its probability.
#[derive(Clone, Debug)]
pub struct Path {
    pub first: Level,
    pub edges: Vec<Edge>,
    pub chance: f64,
}

impl Path {
    pub fn level(&self, time: usize) -> Level {
        time.checked_sub(1).map_or(self.first, |step| self.edges[step].to)
    }

    pub fn levels(&self) -> Vec<Level> {
        (0..=self.edges.len()).map(|time| self.level(time)).collect()
    }

    pub fn total(&self, terms: &Terms, discount: f64) -> f64 {
        let term = |time: usize| {
            let of_jump = self.edges.get(time).map_or(0.0, |&edge| terms.of_jump(time, edge));
            discount.powi(time as i32) * (terms.value(time, self.level(time)) + of_jump)
        };
        (0..=self.edges.len()).map(term).sum()
    }
}

/// Every path to `end`, or every path.
pub fn paths(model: &Model, end: Option<Level>) -> Vec<Path> {
    let start = |&(first, chance)| Path { first, edges: Vec::new(), chance };
    let mut paths: Vec<_> = model.start().iter().map(start).collect();
    for time in 0..model.depth() {
        let longer = |path: Path| {
            model.departures(time, path.level(time)).map(move |edge| Path {
                edges: [&path.edges[..], &[edge]].concat(),
                chance: path.chance * edge.chance,
                ..path
            })
        };
        paths = paths.into_iter().flat_map(longer).collect();
    }
    paths.retain(|path| end.is_none_or(|end| path.level(model.depth()) == end));
    paths
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-11 * a.abs().max(b.abs())
}

fn odds(
    keys: std::ops::RangeInclusive<Level>,
    most: usize,
) -> impl Strategy<Value = Vec<(Level, f64)>> {
    prop::collection::btree_map(keys, 1..5u8, 1..=most).prop_map(|odds| {
        let all: u8 = odds.values().sum();
        odds.into_iter().map(|(key, odds)| (key, f64::from(odds) / f64::from(all))).collect()
    })
}

prop_compose! {
    /// Models with any jumps, clocks, bounds, starts and absorbing levels.
    pub fn models(depths: std::ops::RangeInclusive<usize>, reach: Level)(
        depth in depths,
        start in odds(-1..=1, 2),
        (floor, ceiling) in (-reach..=-1, 1..=reach),
        rows in prop::collection::vec(prop::option::weighted(0.93, odds(-3..=3, 4)), 1..=4),
        (run, period) in (1..=reach, prop::sample::select(vec![1, 2, 5, 1000, 1000])),
    ) -> Model {
        let frame = Frame::new(depth).with_start(start).with_floor(floor).with_ceiling(ceiling);
        let chances_at = |level: Level, time: usize| -> Result<_, Error> {
            let row = &rows[(level.div_euclid(run).unsigned_abs() as usize + time / period) % rows.len()];
            row.clone().map_or(Ok(JumpChances::absorbed()), JumpChances::new)
        };
        if period > depth {
            Model::by_level(frame, |level| chances_at(level, 0)).unwrap()
        } else {
            Model::by_level_and_time(frame, chances_at).unwrap()
        }
    }
}

prop_compose! {
    /// Integer terms that may depend on the time and on the jump.
    pub fn terms()(
        table in prop::collection::vec(-5..=5i8, 1..=9),
        (by_time, by_jump) in any::<(bool, bool)>(),
    ) -> Terms {
        let term = |key: Level| f64::from(table[key.rem_euclid(table.len() as Level) as usize]);
        let by_level = |shift| Runs::from_iter((-40..40).map(|level| (level, term(level + shift))));
        let values = (0..if by_time { 9 } else { 1 }).map(|time| (time, by_level(time as Level / 2)));
        let per_jump = (-40..40).map(|level| (level, by_level(2 * level).into()));
        Terms { values: values.collect(), per_jump: by_jump.then(|| Runs::constant(per_jump.collect())) }
    }
}
