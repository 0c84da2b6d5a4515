//! A trinomial model as a mixture of walks that have one start each.

use crate::engine::{Engine, Values};
use crate::model::Model;
use crate::walk::{Chances, Law};
use crate::{Interrupted, Lattice, Level};

/// One of the starts of a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Start {
    /// The level of the model that is level 0 of `law`.
    pub level: Level,
    /// Its chance, given the end if there is one.
    pub chance: f64,
    /// The walk from there.
    pub law: Law,
}

impl Start {
    /// The starts of a `model` that moves by one level at most and ignores the time.
    ///
    /// Any other model has none, nor has one that is deeper than a [`Lattice`] can be.
    ///
    /// # Errors
    /// If the engine is interrupted.
    pub fn all(
        model: &Model,
        end: Option<Level>,
        engine: &mut Engine,
    ) -> Result<Vec<Self>, Interrupted> {
        let (fall, rise) = model.longest_steps();
        if fall.max(rise) > 1 || model.transitions().values().len() > 1 {
            return Ok(Vec::new());
        }
        let of_start = |&(level, chance)| Some(Self { level, chance, law: law(model, level)? });
        let mut starts: Vec<Self> = model.start().iter().filter_map(of_start).collect();
        if let Some(end) = end.filter(|_| starts.len() > 1) {
            let mut arrives = Values::new(model, |level| f64::from(level == end));
            engine.backward(model.transitions(), 0..model.depth(), &mut arrives, |_, _| Ok(()))?;
            let total: f64 = starts.iter().map(|start| start.chance * arrives[start.level]).sum();
            starts.iter_mut().for_each(|start| start.chance *= arrives[start.level] / total);
        }
        Ok(starts)
    }
}

fn law(model: &Model, start: Level) -> Option<Law> {
    let (levels, tree) = (model.levels(), Lattice::new(model.depth()).ok()?);
    let lattice = tree.with_floor(levels.start - start).ok()?.with_ceiling(levels.end - 1 - start);
    Some(Law::new(lattice.ok()?, |level| {
        let mut chances = [0.0; 3];
        for edge in model.departures(0, start + level) {
            chances[(edge.to - edge.from + 1) as usize] += edge.chance;
        }
        let [down, stay, up] = chances;
        Chances { up, stay, down }
    }))
}
