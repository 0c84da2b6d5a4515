//! A price for extrapolating to the limit.
//!
//! Between fixings, the log of the average over the price moves against the price, by whole
//! levels. A fixing pulls it toward 0, and the value is read between levels there. Level 0 follows
//! the path on which the price never leaves its own level 0, so no drift can outrun the levels.

use std::ops::Range;

use super::Floating;
use crate::engine::{Cells, Engine};
use crate::pricing::Tree;
use crate::pricing::asian::Mean;
use crate::pricing::events::{EarlyExercise, time_value};
use crate::pricing::payoff::Linear;
use crate::pricing::rollback::Rollback;
use crate::pricing::tree::{PiecewiseTree, Stencil, WIDTH};
use crate::{Interrupted, Level, Poll};

/// The price of `option`, on a forward-centred tree.
///
/// With `continuous`, a fixing at every step stands for an average over all times.
///
/// # Errors
/// If `poll` stops the work.
pub fn smooth(
    tree: &Tree,
    option: Floating,
    mean: Mean,
    continuous: bool,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let ratios = Ratios::new(tree, option, mean);
    let inverted = PiecewiseTree::from(tree).inverted(0.0);
    let mut rollback = Rollback::new(&inverted, -(WIDTH as Level)..WIDTH as Level + 1);
    // A fixing can pull a level all the way back to 0, whatever the drift.
    rollback.active.slopes.0 = rollback.active.slopes.0.min(0.0);
    rollback.active.slopes.1 = rollback.active.slopes.1.max(0.0);
    let hull = rollback.active.hull(tree.depth);
    let exercise = EarlyExercise::new(&inverted, hull.clone());
    let event = |date: usize, levels: Range<Level>, values: &mut Cells| {
        let is_fixing = date > 0 && option.fixings.has(date);
        if is_fixing {
            ratios.fix(date, levels.clone(), values);
        }
        if !option.is_american || ratios.count(date) == 0.0 {
            return;
        }
        let at_level_0 = (ratios.log(date, 0) - inverted.log_price(date, 0)).exp();
        let payment = Linear { per_price: -option.sign * at_level_0, fixed: option.sign };
        match (is_fixing, continuous) {
            (false, _) => exercise.at_any_time(date, payment, levels, values),
            // A fixing only shrinks what exercise pays, so the moment before it is the one to take.
            (true, false) => exercise.once(date, payment, levels, values),
            (true, true) => ratios.exercise_while_fixing(date, levels, values),
        }
    };
    Ok(rollback.run(&ratios.at_expiry(hull), event, &mut Engine::new(poll))?[0])
}

/// The ratio of the average to the price, just before each date's fixing.
struct Ratios<'a> {
    tree: &'a Tree,
    option: Floating,
    mean: Mean,
    /// Its logarithm at level 0, for each date.
    centres: Vec<f64>,
}

impl<'a> Ratios<'a> {
    fn new(tree: &'a Tree, option: Floating, mean: Mean) -> Self {
        let mut ratios = Self { tree, option, mean, centres: vec![0.0] };
        if ratios.count(0) > 0.0 {
            let sum = option.fixings.past_sum + option.fixings.weight(0) * mean.term(0.0);
            ratios.centres[0] = mean.of(sum, ratios.count(0)).0.ln();
        }
        for date in 0..tree.depth {
            ratios.centres.push(ratios.log_after(date, 0) - tree.step(date).shift);
        }
        ratios
    }

    /// The prices in the average. One that is fixed at the start is already past.
    fn count(&self, date: usize) -> f64 {
        self.option.fixings.count(date.saturating_sub(1)) as f64
    }

    /// The weight that a fixing at `date` leaves to the average so far.
    fn kept(&self, date: usize) -> f64 {
        let count = self.count(date);
        if date > 0 && self.option.fixings.has(date) { count / (count + 1.0) } else { 1.0 }
    }

    #[inline(always)]
    fn log(&self, date: usize, level: Level) -> f64 {
        self.centres[date] - f64::from(level) * self.tree.spacing
    }

    #[inline(always)]
    fn log_after(&self, date: usize, level: Level) -> f64 {
        let (kept, log) = (self.kept(date), self.log(date, level));
        if self.mean == Mean::Geometric || kept == 1.0 {
            return kept * log;
        }
        (kept * log.exp_m1()).ln_1p()
    }

    /// Takes `values` from just after the fixing at `date` to just before it.
    fn fix(&self, date: usize, levels: Range<Level>, values: &mut Cells) {
        let centre = self.log_after(date, 0);
        let read = Cells::new(levels.clone(), |level| {
            let position = (centre - self.log_after(date, level)) / self.tree.spacing;
            Stencil::around(position, position, levels.start, levels.end - 1).apply(|x| values[x])
        });
        values[levels.clone()].copy_from_slice(&read[levels]);
    }

    /// Lets the holder exercise until the next date, while the average moves toward the price.
    fn exercise_while_fixing(&self, date: usize, levels: Range<Level>, values: &mut Cells) {
        let (step, sign) = (self.tree.step(date), self.option.sign);
        let (growth, each_way) = (self.tree.growth(date), step.chances.up);
        for level in levels.filter(|&level| sign * self.log(date, level) < 0.0) {
            let paid = self.option.pays(self.log(date, level).exp());
            let deferred = step.discount * sign * (growth - self.log_after(date, level).exp());
            values[level] = paid + time_value(values[level] - paid, paid - deferred, each_way).0;
        }
    }

    /// The values just before the last fixing, with their kink mended.
    fn at_expiry(&self, levels: Range<Level>) -> Cells {
        let (date, spacing) = (self.tree.depth, self.tree.spacing);
        // An American is taken before the last fixing, as if that had no weight.
        let kept = if self.option.is_american { self.kept(date).ceil() } else { self.kept(date) };
        let (power, factor) = if self.mean == Mean::Geometric { (kept, 1.0) } else { (1.0, kept) };
        let paid = |level| factor * self.option.pays((power * self.log(date, level)).exp());
        let mut values = Cells::new(levels.clone(), paid);
        let position = self.centres[date] / spacing;
        if position > levels.start.into() && position < levels.end.into() {
            let kink = Stencil::kink(position, -power * spacing, Level::MIN, Level::MAX);
            for (level, weight) in kink.iter().filter(|(level, _)| levels.contains(level)) {
                values[level] += factor * weight;
            }
        }
        values
    }
}
