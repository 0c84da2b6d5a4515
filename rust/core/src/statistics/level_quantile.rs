//! The level of the visit that has a given rank.
//!
//! Sort the visits by level, and equal ones by time. A visit to `x` then comes after the earlier
//! visits at or under `x`, and after the later visits under `x`. So for each `x`, one pass carries
//! two histograms: of the visits at or under `x`, and of the place in that order of some visit to
//! `x`. Nothing is subtracted, so a small probability keeps its digits.

use std::ops::Range;

use super::cost::{self, ROW_WORK};
use super::free::Free;
use super::layers::{Arrivals, FLUSH_INTERVAL, add_scaled, first_that_holds, flush, gather, least};
use super::{Cost, Distribution, Error};
use crate::engine::{Cells, Engine, Forward, Step, Visited};
use crate::model::Model;
use crate::{Interrupted, Level};

/// The distribution of the level of the visit that has `rank` others before it, when they are
/// sorted by level. Rank 0 is the minimum, and any rank from the depth up the maximum.
///
/// # Errors
/// As [`distribution`](super::distribution).
pub fn level_quantile(
    model: &Model,
    rank: usize,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    let (depth, rank, levels) = (model.depth(), rank.min(model.depth()), model.levels());
    let mut found = match (Free::of(model), end) {
        (Some(free), None) => return free.ranked(rank, engine),
        (Some(free), Some(end)) if levels.contains(&end) => free.ranked_to(rank, end, engine)?,
        _ => level_by_level(model, rank + 1, end, engine)?,
    };
    let mut can_have = |visits: usize, among: Range<Level>| {
        let negated = least((model, end), depth, [0], engine, |_, layer| {
            layer.update(among.clone(), |_, [count]| Some([count - 1]));
        });
        Ok(negated?.is_some_and(|[count]| -count >= visits as i32))
    };
    let lower = levels.start..found.least as Level;
    found.least = first_that_holds(lower, |x| can_have(rank + 1, levels.start..x + 1))?.into();
    let higher = 1 - levels.end..-found.greatest as Level;
    found.greatest =
        (-first_that_holds(higher, |x| can_have(depth + 1 - rank, -x..levels.end))?).into();
    Ok(found)
}

/// The distribution of the level of the visit in this `place`, counted from 1.
fn level_by_level(
    model: &Model,
    place: usize,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    let (depth, candidates) =
        (model.depth(), Visited::new(model, end).levels_by(model.depth(), engine)?);
    let row = |time| counts(place, depth, time).len() as f64 + ROW_WORK;
    let pass = cost::of_pass(model, |time| 2.0 * row(time) * model.span(time, end).len() as f64);
    let held = 4.0 * (place + 2) as f64 * model.levels().len() as f64;
    Cost { held, work: pass.work * candidates.len() as f64 }.check()?;
    let (mut chances, mut arrivals) = (Vec::new(), Arrivals::default());
    for (done, &level) in candidates.iter().enumerate() {
        let [now, before] = [(); 2].map(|()| Cells::new(model.levels(), |_| Default::default()));
        let mut layer = Places { model, end, level, place, now, before, arrivals };
        for &(first, chance) in model.start() {
            let [visits, places] = &mut layer.now[first];
            (*visits, *places) = (vec![0.0; place + 2], vec![0.0; place + 2]);
            visits[1 + usize::from(first <= level)] = chance;
            places[2] = if first == level { chance } else { 0.0 };
        }
        engine.part_of(done..done + 1, candidates.len(), |engine| {
            engine.forward(model.transitions(), 0..depth, &mut layer, |_, _| Ok(()))
        })?;
        let last = layer.now[model.span(depth, end)].iter();
        chances.push((level.into(), last.filter_map(|[_, places]| places.get(place + 1)).sum()));
        arrivals = layer.arrivals;
    }
    Distribution::observed(chances)
}

/// The counts at `time` that can still come to `place`.
fn counts(place: usize, depth: usize, time: usize) -> Range<usize> {
    place.saturating_sub(depth - time)..place.min(time + 1) + 1
}

/// The two histograms of each level. Both begin at the count -1, which has no paths.
struct Places<'a> {
    model: &'a Model,
    end: Option<Level>,
    /// The `x` of this pass.
    level: Level,
    place: usize,
    now: Cells<[Vec<f64>; 2]>,
    before: Cells<[Vec<f64>; 2]>,
    arrivals: Arrivals,
}

impl Forward for Places<'_> {
    type Error = Interrupted;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        self.arrivals.prepare(self.model, &step);
        let Self { model, now, before, .. } = self;
        std::mem::swap(now, before);
        let sources = model.span(step.time, self.end);
        let counts = counts(self.place, model.depth(), step.time + 1);
        for level in sources.clone() {
            before[level].iter_mut().for_each(|row| row.resize(self.place + 2, 0.0));
        }
        for level in model.span(step.time + 1, self.end) {
            let arrivals = self.arrivals.at(level, &sources);
            let [visits, places] = now[level].each_mut().map(|row| {
                row.resize(self.place + 2, 0.0);
                &mut row[counts.start + 1..counts.end + 1]
            });
            let first = |is_counted: bool| counts.start + usize::from(!is_counted);
            gather(visits, arrivals, |from| &before[from][0][first(level <= self.level)..]);
            gather(places, arrivals, |from| &before[from][1][first(level < self.level)..]);
            if level == self.level {
                add_scaled(places, visits, 1.0);
            }
            if step.time.is_multiple_of(FLUSH_INTERVAL) {
                flush(visits);
                flush(places);
            }
            engine.worked(2 * arrivals.len() * counts.len() + ROW_WORK as usize)?;
        }
        Ok(())
    }
}
