//! Early exercise on any payoff of the profile.
//!
//! Two paths with the same profile and level have the same future. So the backward pass runs over
//! those classes, which double with each step where paths triple.

use std::ops::Range;

use crate::engine::{Backward, Engine, Step};
use crate::model::ByTime;
use crate::profiles::merge::{Layer, MergeError, Merger};
use crate::{Interrupted, Level, Poll};

/// The most classes that a payoff sees at once: their counts stay in the cache.
const BATCH: usize = 4096;

/// Some classes of paths that have the same length and the same end.
#[derive(Debug)]
#[non_exhaustive]
pub struct Profiles<'a> {
    /// A row for each class: its visits so far to each of `levels`.
    pub counts: &'a [i64],
    /// The levels that a path of this length to this end can visit.
    pub levels: Range<Level>,
    /// The current level.
    pub end: Level,
}

/// The price of being paid on the profile so far, at the best of the times from 0 to `depth`.
///
/// `weights` are the discounted chances of -1, 0 and +1. `payoff` writes the amount for each row
/// of its profiles, and `budget` bounds the bytes of the classes.
///
/// # Errors
/// If the classes pass the budget, or if `payoff` or `poll` stops the work.
pub fn american_occupation(
    weights: [f64; 3],
    depth: usize,
    mut payoff: impl FnMut(Profiles, &mut [f64]) -> Result<(), Interrupted>,
    budget: usize,
    poll: Poll<'_>,
) -> Result<f64, MergeError> {
    let jumps: Vec<(Level, f64)> = (-1..).zip(weights).filter(|jump| jump.1 > 0.0).collect();
    let moves = |_, level: Level, list: &mut Vec<_>| {
        list.extend(jumps.iter().map(|jump| (level + jump.0, ())));
    };
    let layers = Merger::new(depth, &[(0, ())], moves, None, budget, poll)?.all_layers(poll)?;
    let mut classes = ClassValues { values: vec![f64::NEG_INFINITY; layers[depth].len()], layers };
    classes.allow_exercise(depth, &mut payoff)?;
    Engine::new(poll).backward(
        &ByTime::constant(jumps),
        0..depth,
        &mut classes,
        |time, classes| classes.allow_exercise(time, &mut payoff),
    )?;
    Ok(classes.values[0])
}

/// The classes of each time so far, and the value of each class of the last.
struct ClassValues {
    layers: Vec<Layer<()>>,
    values: Vec<f64>,
}

impl ClassValues {
    fn allow_exercise(
        &mut self,
        time: usize,
        payoff: &mut impl FnMut(Profiles, &mut [f64]) -> Result<(), Interrupted>,
    ) -> Result<(), Interrupted> {
        let (layer, mut counts, mut paid) = (&self.layers[time], Vec::new(), Vec::new());
        for (end, classes) in layer.ends().iter().cloned() {
            let levels = -((time as Level - end) / 2)..(time as Level + end) / 2 + 1;
            for first in classes.clone().step_by(BATCH) {
                let batch = first..classes.end.min(first + BATCH);
                counts.resize(batch.len() * levels.len(), 0);
                paid.resize(batch.len(), 0.0);
                layer.write_rows(batch.clone(), levels.start, levels.len(), &mut counts);
                payoff(Profiles { counts: &counts, levels: levels.clone(), end }, &mut paid)?;
                self.values[batch].iter_mut().zip(&paid).for_each(|(v, &paid)| *v = v.max(paid));
            }
        }
        Ok(())
    }
}

impl Backward<Vec<(Level, f64)>> for ClassValues {
    type Error = Interrupted;

    fn backward(
        &mut self,
        step: Step<Vec<(Level, f64)>>,
        engine: &mut Engine,
    ) -> Result<(), Interrupted> {
        let (now, later) = (&self.layers[step.time], &self.layers[step.time + 1]);
        let mut values = vec![0.0; now.len()];
        for (level, classes) in now.ends() {
            for &(jump, weight) in step.stage {
                let successors = now.successors(*level, later, level + jump);
                for (value, next) in values[classes.clone()].iter_mut().zip(successors) {
                    *value += weight * self.values[next];
                }
                engine.worked(classes.len())?;
            }
        }
        self.values = values;
        self.layers.pop();
        Ok(())
    }
}
