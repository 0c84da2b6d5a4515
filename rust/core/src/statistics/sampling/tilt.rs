//! Importance sampling: a walk that leans one way, and the weights that undo that.

use std::sync::Arc;

use crate::Level;
use crate::model::{ByLevel, ByTime, Error, JumpChances, Model, Runs, Transition};

/// The walk whose chance of a move by `m` is the true one times `exp(tilt · m)`, rescaled.
#[derive(Clone, Debug)]
pub struct Tilted {
    model: Model,
    tilt: f64,
    /// The logarithm of what the chances of each level were divided by.
    log_totals: ByTime<ByLevel<f64>>,
}

impl Tilted {
    /// Tilts `model`.
    ///
    /// # Errors
    /// If `exp(tilt · m)` overflows for some move.
    pub fn new(model: &Model, tilt: f64) -> Result<Self, Error> {
        let (mut transitions, mut log_totals) = (Runs::default(), Runs::default());
        for (times, transition) in model.transitions().over(0..model.depth().max(1)) {
            let (mut tilted, mut logs) = (Transition::default(), ByLevel::default());
            let runs = transition.over(model.span(times.end - 1, None));
            for (level, chances) in runs.flat_map(|(run, x)| run.map(move |level| (level, x))) {
                // Out of reach of the bounds, equal chances tilt alike.
                let is_free = |level: Level| {
                    let jumps = [chances.least(), chances.greatest()];
                    jumps.iter().all(|jump| model.levels().contains(&(level + jump)))
                };
                let is_repeat = !logs.values().is_empty() && transition.get(level - 1) == chances;
                if is_repeat && is_free(level - 1) && is_free(level) {
                    continue;
                }
                let edges: Vec<_> = model.edges(chances, level).collect();
                let odds = edges.chunk_by(|a, b| a.to == b.to).map(|same| {
                    let (chance, moved) =
                        (same.iter().map(|x| x.chance).sum::<f64>(), same[0].to - level);
                    (moved, chance * (tilt * f64::from(moved)).exp())
                });
                let total: f64 = odds.clone().rev().map(|(_, odds)| odds).sum();
                let chances = JumpChances::new(odds.map(|(moved, odds)| (moved, odds / total)))?;
                tilted.push(level, Arc::new(chances));
                logs.push(level, total.ln());
            }
            transitions.push(times.start, tilted);
            log_totals.push(times.start, logs);
        }
        Ok(Self { model: Model::new(model.frame(), transitions)?, tilt, log_totals })
    }

    /// The tilted walk.
    #[must_use]
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The true probability of each path over its tilted one. The `paths` are laid out
    /// [by time](super::Layout::ByTime).
    #[must_use]
    pub fn ratios(&self, paths: &[i64]) -> Vec<f64> {
        let (depth, count) = (self.model.depth(), paths.len() / (self.model.depth() + 1));
        let moves = paths[depth * count..].iter().zip(paths).map(|(last, first)| last - first);
        let mut logs = vec![0.0; count];
        for (time, levels) in paths.chunks(count.max(1)).take(depth).enumerate() {
            let totals = self.log_totals.get(time);
            logs.iter_mut()
                .zip(levels)
                .for_each(|(log, &level)| *log += totals.get(level as Level));
        }
        logs.into_iter()
            .zip(moves)
            .map(|(log, moved)| (log - self.tilt * moved as f64).exp())
            .collect()
    }
}
