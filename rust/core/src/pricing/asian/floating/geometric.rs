//! The exact price with a geometric average.
//!
//! The state is an integer: the sum, over the prices in the average, of how many levels each is
//! over the current one. Past prices count as at the spot, and the rest of them is a constant.

use std::ops::Range;

use super::{Floating, weights};
use crate::engine::{Backward, Engine, Step};
use crate::pricing::Tree;
use crate::pricing::asian::sums::BySum;
use crate::pricing::tree::StepLaw;
use crate::{Interrupted, Poll};

/// The price of `option` on [`Tree::standard`].
///
/// # Errors
/// If `poll` stops the work.
pub fn geometric(tree: &Tree, option: Floating, poll: Poll<'_>) -> Result<f64, Interrupted> {
    let exercise = |date: usize, layer: &mut SumValues| {
        if date == tree.depth || option.may_exercise_early(date) {
            let (count, sums) = (option.fixings.count(date) as f64, layer.values.sums());
            for (sum, value) in sums.clone().zip(&mut layer.values[sums]) {
                let log = (option.fixings.past_sum + sum as f64 * tree.spacing) / count;
                *value = value.max(option.pays(log.exp()));
            }
        }
        Ok(())
    };
    let values = BySum::new(likely_sums(tree, option, tree.depth), |_| 0.0);
    let mut layer = SumValues { tree, option, values };
    exercise(tree.depth, &mut layer)?;
    Engine::new(poll).backward(&tree.steps(), 0..tree.depth, &mut layer, exercise)?;
    Ok(layer.values[0])
}

/// The sums that matter at `date`. Each step moves the sum by the count of prices so far.
fn likely_sums(tree: &Tree, option: Floating, date: usize) -> Range<i64> {
    let moves = (0..date).map(|step| option.fixings.count(step) as f64);
    let (total, reach) = (moves.clone().sum::<f64>(), tree.reach(moves.map(|m| m * m).sum()) + 1.0);
    let slopes = tree.slopes();
    (-slopes.1 * total - reach).max(-total) as i64..(reach - slopes.0 * total).min(total) as i64 + 1
}

struct SumValues<'a> {
    tree: &'a Tree,
    option: Floating,
    values: BySum,
}

impl Backward<StepLaw> for SumValues<'_> {
    type Error = Interrupted;

    fn backward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let moved = self.option.fixings.count(step.time) as i64;
        let mut values = BySum::new(likely_sums(self.tree, self.option, step.time), |_| 0.0);
        for (jump, weight) in (-1..).zip(weights(step.stage, self.tree.spacing)) {
            values.add_shifted(&self.values, -jump * moved, weight);
        }
        self.values = values;
        engine.worked(16 * self.values.len())
    }
}
