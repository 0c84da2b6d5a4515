//! The most consecutive visits to a set of levels.
//!
//! It carries the present run and the longest. A visit to the set lengthens the present run, and
//! any other ends it. [`RunLengths`] holds their chances.

use super::layers::{RunLengths, first_that_holds, least};
use super::{Distribution, Error, LevelSet, cost};
use crate::Level;
use crate::engine::Engine;
use crate::model::Model;

/// The distribution of the most consecutive visits to `set`, the start included.
///
/// # Errors
/// As [`distribution`](super::distribution).
pub fn longest_run(
    model: &Model,
    set: &LevelSet,
    end: Option<Level>,
    engine: &mut Engine,
) -> Result<Distribution, Error> {
    cost::of_pass(model, |time| cost::ROW_WORK * model.span(time, end).len() as f64).check()?;
    let (depth, mut layer) = (model.depth(), RunLengths::new(model, set, end));
    engine.forward(model.transitions(), 0..depth, &mut layer, |_, _| Ok(()))?;
    let mut found = Distribution::observed((0..).zip(layer.longest()))?;

    let negated = least((model, end), depth, [0, 0], engine, |time, layer| {
        for (levels, &inside) in set.get(time).over(layer.levels()) {
            layer.update(levels, |_, [run, longest]| {
                Some(if inside { [run - 1, longest.min(run - 1)] } else { [0, longest] })
            });
        }
    })?;
    found.greatest = negated.map_or(found.greatest, |[_, longest]| (-longest).into());
    let can_stay_within = |most: i32| {
        let left = least((model, end), depth, [0], engine, |time, layer| {
            for (levels, &inside) in set.get(time).over(layer.levels()) {
                layer.update(levels, |_, [run]| {
                    if inside { (run < most).then_some([run + 1]) } else { Some([0]) }
                });
            }
        });
        Ok(left?.is_some())
    };
    found.least = first_that_holds(0..found.least as i32, can_stay_within)?.into();
    Ok(found)
}
