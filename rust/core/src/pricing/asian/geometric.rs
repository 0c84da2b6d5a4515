//! Geometric averages. The sum of the levels at the fixings is an integer, so these are exact.

use std::ops::Range;

use super::Fixings;
use super::sums::BySum;
use crate::engine::{Backward, Engine, Layer, Neighbours, Step};
use crate::pricing::payoff::larger;
use crate::pricing::tree::{ActiveLevels, StepLaw};
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Level, Poll};

/// The price of `payoff` on the geometric average at expiry.
pub fn geometric(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let chances = BySum::new(0..1, |_| 1.0);
    let mut sum =
        SumToCome { tree, fixings, chances, slopes: tree.slopes(), total: 0.0, squares: 0.0 };
    Engine::new(poll).backward(&tree.steps(), 0..tree.depth, &mut sum, |_, _| Ok(()))?;
    let chances = sum.chances;
    let paid = payoffs(tree, payoff, fixings, tree.depth, chances.sums());
    // Short runs keep the rounding of a long sum small.
    let runs = chances[chances.sums()].chunks(1 << 10).zip(paid[paid.sums()].chunks(1 << 10));
    let dot = |(a, b): (&[f64], &[f64])| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    Ok(tree.discount() * runs.map(dot).sum::<f64>())
}

/// The distribution of what the steps from one date on add to the sum.
///
/// Each step moves the sum by the number of fixings after it. Going backward, short moves come
/// first, so the distribution stays narrow for longest.
struct SumToCome<'a> {
    tree: &'a Tree,
    fixings: Fixings,
    chances: BySum,
    /// The least and the greatest mean step.
    slopes: (f64, f64),
    /// The sum of the moves, and of their squares.
    total: f64,
    squares: f64,
}

impl Backward<StepLaw> for SumToCome<'_> {
    type Error = Interrupted;

    fn backward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let moved = (self.fixings.count(self.tree.depth) - self.fixings.count(step.time)) as f64;
        self.total += moved;
        self.squares += moved * moved;
        let (total, reach) = (self.total, self.tree.reach(self.squares) + 1.0);
        let (least, most) = (self.slopes.0 * total - reach, self.slopes.1 * total + reach);
        let mut next = BySum::new(least.max(-total) as i64..most.min(total) as i64 + 1, |_| 0.0);
        for (jump, chance) in (-1..).zip(step.stage.chances.by_step()) {
            next.add_shifted(&self.chances, -jump * moved as i64, chance);
        }
        self.chances = next;
        engine.worked(3 * self.chances.len())
    }
}

/// The price of `payoff` on the geometric average so far, taken at any step once a price is fixed.
pub fn american_geometric(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let active = ActiveLevels::new(&tree.into(), 0..1);
    // The sums of each level at a date, and what exercise pays on them.
    let exercise_at = |date: usize| {
        let (levels, sums) = (active.at(date), likely_sums(tree, fixings, date));
        let all = sums(levels.start).start..sums(levels.end - 1).end;
        (date, sums, payoffs(tree, payoff, fixings, date, all))
    };
    let mut exercise = exercise_at(tree.depth);
    let last = Layer::over(active.at(tree.depth), |level| {
        let (_, sums, paid) = &exercise;
        BySum::new(sums(level), |sum| paid[sum])
    });
    let value = |node: Neighbours<BySum>, engine: &mut Engine| {
        if exercise.0 != node.time {
            exercise = exercise_at(node.time);
        }
        let (sums, paid) = (exercise.1(node.level), &exercise.2);
        let mut values = BySum::new(sums.clone(), |_| 0.0);
        for (edge, onward) in node.departures() {
            let added = i64::from(edge.to) * i64::from(fixings.has(node.time + 1));
            values.add_shifted(onward, added, edge.chance);
        }
        for (value, &paid) in values[sums.clone()].iter_mut().zip(&paid[sums]) {
            *value = larger(*value, paid);
        }
        engine.worked(4 * values.len()).map(|()| values)
    };
    let (model, levels_at) = (tree.model(), |date| active.at(date));
    let first = Engine::new(poll).roll_back(
        &model,
        0..tree.depth,
        last,
        levels_at,
        value,
        |_, _| Ok(()),
    )?;
    Ok(first.states[0][0])
}

/// The sums that matter at `date`, as a function of the level.
///
/// A sum is the steps, each times the number of fixings after it. Taking away the level times
/// the mean of those numbers leaves a sum with no drift and the least spread.
fn likely_sums(tree: &Tree, fixings: Fixings, date: usize) -> impl Fn(Level) -> Range<i64> + use<> {
    let after = (0..date).map(|step| (fixings.count(date) - fixings.count(step)) as f64);
    let mean = after.clone().sum::<f64>() / date.max(1) as f64;
    let reach = tree.reach(after.clone().map(|count| (count - mean).powi(2)).sum());
    let reach = reach.min(after.map(|count| (count - mean).abs()).sum());
    move |level| {
        let middle = mean * level as f64;
        (middle - reach).floor() as i64..(middle + reach).ceil() as i64 + 1
    }
}

/// What exercise at `date` pays for each of `sums`: nothing before the first fixing.
fn payoffs(tree: &Tree, payoff: Payoff, fixings: Fixings, date: usize, sums: Range<i64>) -> BySum {
    let fixed = (0..=date).filter(|&date| fixings.has(date));
    let at_zero = fixings.past_sum + fixed.map(|date| tree.log_price(date, 0.0)).sum::<f64>();
    match fixings.count(date) as f64 {
        0.0 => BySum::new(sums, |_| 0.0),
        count => {
            BySum::new(sums, |sum| payoff.of(((at_zero + sum as f64 * tree.spacing) / count).exp()))
        }
    }
}
