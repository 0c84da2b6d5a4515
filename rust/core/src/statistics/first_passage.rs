//! The first time in a set of levels.
//!
//! It carries the chance of being at each level without having been in the set. What a step brings
//! into the set is taken out, and is the chance of that time. With an end, each such *hit* is then
//! weighed by the chance of going on from there to the end, which a backward pass gives.

use std::ops::Range;

use super::layers::{Least, least};
use super::{Distribution, Error, LevelSet, cost};
use crate::engine::{Engine, Mass, Values};
use crate::model::Model;
use crate::{Interrupted, Level};

/// About the most hits that are kept. Earlier ones are worked out again from a saved layer.
const MOST_HITS: usize = if cfg!(test) { 2 } else { 1 << 20 };

/// A time, a level of the set, and the chance of first being in the set then and there.
type Hit = (usize, Level, f64);

/// The distribution of the first time in `set`, which is the depth plus 1 if there is none.
///
/// # Errors
/// As [`distribution`](super::distribution).
pub fn first_passage(
    model: &Model,
    set: &LevelSet,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    cost::of_levels(model).check()?;
    let (depth, stride) = (model.depth(), MOST_HITS / model.levels().len() + 1);
    let (mut mass, mut hits, mut chances) = (Mass::new(model), Vec::new(), vec![0.0; depth + 2]);
    let mut saved = vec![(0, mass.clone())];
    for time in (0..depth.max(1)).step_by(stride) {
        if end.is_some() && hits.len() > MOST_HITS {
            hits.clear();
            saved.push((time, mass.clone()));
        }
        advance((model, set), time..depth.min(time + stride), &mut mass, &mut hits, engine)?;
        if end.is_none() {
            hits.drain(..).for_each(|(time, _, chance)| chances[time] += chance);
        }
        if mass.alive().is_empty() {
            break;
        }
    }
    chances[depth + 1] = mass[model.span(depth, end)].iter().sum();
    if let Some(end) = end {
        let (mut onward, mut until) = (Values::new(model, |level| f64::from(level == end)), depth);
        for (time, mut mass) in saved.into_iter().rev() {
            if until < depth {
                advance((model, set), time..until, &mut mass, &mut hits, engine)?;
            }
            let mut weigh = |now: usize, onward: &mut Values| {
                while let Some((_, level, chance)) = hits.pop_if(|hit| hit.0 == now) {
                    chances[now] += chance * onward[level];
                }
                Ok(())
            };
            weigh(until, &mut onward)?;
            engine.backward(model.transitions(), time..until, &mut onward, weigh)?;
            until = time;
        }
    }
    Ok(with_extremes(Distribution::observed((0..).zip(chances))?, (model, end), set, engine)?)
}

/// Takes `mass` over `times`, and moves what is in the set at any of them to `hits`.
fn advance(
    (model, set): (&Model, &LevelSet),
    times: Range<usize>,
    mass: &mut Mass,
    hits: &mut Vec<Hit>,
    engine: &mut Engine,
) -> Result<(), Interrupted> {
    let mut take_out = |time: usize, mass: &mut Mass| {
        let alive = mass.alive();
        for (levels, _) in set.get(time).over(alive.clone()).filter(|(_, inside)| **inside) {
            for level in levels {
                let chance = std::mem::take(&mut mass.alive_mut()[(level - alive.start) as usize]);
                hits.extend((chance > 0.0).then_some((time, level, chance)));
            }
        }
        Ok(())
    };
    take_out(times.start, mass)?;
    engine.part_of(times.clone(), model.depth(), |engine| {
        engine.forward(model.transitions(), times, mass, take_out)
    })
}

fn with_extremes(
    mut found: Distribution,
    (model, end): (&Model, Option<Level>),
    set: &LevelSet,
    engine: &mut Engine,
) -> Result<Distribution, Interrupted> {
    let (depth, never) = (model.depth(), model.depth() as i32 + 1);
    let mut extreme = |steps: usize, sign: i32| {
        let visit = |time: usize, layer: &mut Least<1>| {
            for (levels, _) in set.get(time).over(layer.levels()).filter(|(_, inside)| **inside) {
                layer.update(levels, |_, [first]| Some([sign * (sign * first).min(time as i32)]));
            }
        };
        let signed = least((model, end), steps, [sign * never], engine, visit)?;
        Ok::<_, Interrupted>(signed.map(|[first]| i64::from(sign * first)))
    };
    let steps = if end.is_some() { depth } else { depth.min(found.least as usize) };
    found.least = extreme(steps, 1)?.unwrap_or(found.least);
    if found.greatest < never.into() {
        found.greatest = extreme(depth, -1)?.unwrap_or(found.greatest);
    }
    Ok(found)
}
