//! The walk that a table makes, and its costs.

use std::collections::HashMap;
use std::sync::Arc;

use super::Table;
use crate::Level;
use crate::control::{Choice, Error, Problem};
use crate::engine::Engine;
use crate::model::{ByLevel, ByTime, JumpChances, Model, PerJump, Runs, Terms};

impl Table {
    /// The walk under this policy, and the terms of its total, before the discount.
    /// A jump of that walk is the shift and the drawn jump together.
    ///
    /// # Errors
    /// If a shift and a jump are too long together, or the engine is interrupted.
    pub fn walk(&self, problem: &Problem, engine: &mut Engine) -> Result<(Model, Terms), Error> {
        let (mut transitions, mut values) = (ByTime::default(), ByTime::default());
        let (mut per_jump, mut shifted) = (ByTime::default(), HashMap::new());
        for (period, &stage) in problem.schedule().over(0..problem.depth()) {
            for (times, &row) in self.schedule().over(period) {
                let (mut chances, mut costs) = (ByLevel::default(), ByLevel::default());
                let (mut jump_costs, mut last) = (ByLevel::default(), None);
                for &(level, choices) in &problem.stages()[stage as usize] {
                    let choices = &problem.rows()[choices as usize];
                    let slot = *self.rows()[row as usize].get(level);
                    // Where the walk cannot be, the slot may not exist, and any choice will do.
                    let choice = choices.get(slot as usize).unwrap_or(&choices[0]);
                    costs.push(level, choice.cost);
                    let key = (choice.shift, choice.draw);
                    if last.replace(key) != Some(key) {
                        let entry = shifted.entry(key).or_insert_with(|| jumps(problem, choice));
                        let (its_chances, its_costs) = entry.clone()?;
                        chances.push(level, its_chances);
                        jump_costs.push(level, its_costs);
                    }
                }
                transitions.push(times.start, chances);
                values.push(times.start, costs);
                per_jump.push(times.start, jump_costs);
                engine.worked(16 * problem.stages()[stage as usize].len())?;
            }
        }
        let ends = problem.reachable(problem.depth()).iter();
        values.push(problem.depth(), ends.map(|end| (end, problem.final_cost(end))).collect());
        problem.walk_of(problem.frame(), transitions, values, per_jump)
    }
}

/// The chances and the costs of the moves of `choice`, with its shift.
fn jumps(problem: &Problem, choice: &Choice) -> Result<(Arc<JumpChances>, PerJump<f64>), Error> {
    let draw = &problem.draws()[choice.draw as usize];
    let moved = |jump: Level| jump + choice.shift;
    let chances = match choice.shift {
        0 => Arc::clone(&draw.chances),
        _ => Arc::new(JumpChances::weighted(draw.iter().map(|x| (moved(x.0), x.1)))?),
    };
    Ok((chances, Arc::new(draw.iter().map(|x| (moved(x.0), x.2)).collect::<Runs<_, _>>())))
}
