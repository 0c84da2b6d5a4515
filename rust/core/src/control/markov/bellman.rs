//! The Bellman operator, for any criterion that values a draw from the values that follow it:
//!
//! ```text
//! value[x] = the least, over the choices at x, of
//!     cost + criterion(jump's cost + discount × later[x + shift + jump])
//! ```
//!
//! 1. The criterion is worked out once for each outcome, however many choices share it.
//! 2. Choices are compared a column at a time, which takes vector instructions, and the first few
//!    columns together.
//! 3. Only levels from the lowest to the highest that is reachable at the time are worked out.
//!
//! Values are in the money of their own time, so a long discount does not make all choices equal.

use std::ops::Range;

use super::{Table, TableBuilder};
use crate::Level;
use crate::control::error::require_work;
use crate::control::layout::{Column, Layout};
use crate::control::select::{best_of_first, keep_better, keep_better_by_size};
use crate::control::{Draw, Error, MAX_TERMS, Problem, Slot};
use crate::engine::{Backward, Cells, Engine, Step};
use crate::model::ByLevel;

/// The discounted values of the next time.
pub(in crate::control) struct Later<'a> {
    pub problem: &'a Problem,
    /// For `reach` levels past each bound, it holds the value at the bound.
    pub values: &'a Cells,
    pub reach: Level,
    /// The time of the choice.
    pub time: usize,
}

/// How a draw is valued.
pub(in crate::control) trait Criterion {
    /// Whether it adds up the later values, so that they can cancel each other.
    const ADDS: bool = false;

    /// A part of the value of `draw` that is known beforehand, and that `assess` leaves out.
    fn known_part(_draw: &Draw) -> f64 {
        0.0
    }

    /// Gets ready for so many `steps` with these outcomes.
    fn prepare(&mut self, _problem: &Problem, _outcomes: &[(Level, u32)], _steps: usize) {}

    /// Writes to `out` the value of each of the `outcomes` whose level is among `levels`.
    fn assess(
        &mut self,
        outcomes: &[(Level, u32)],
        levels: Range<Level>,
        later: &Later,
        out: &mut [f64],
    );
}

/// Does the work of [`Criterion::assess`], by a function of each jump's (chance, cost from there).
#[inline(always)]
pub(in crate::control) fn each_outcome(
    outcomes: &[(Level, u32)],
    levels: Range<Level>,
    later: &Later,
    out: &mut [f64],
    value_of: impl Fn(&[(f64, f64)]) -> f64,
) {
    let mut jumps = Vec::new();
    for (&(level, draw), out) in outcomes.iter().zip(out).filter(|x| levels.contains(&x.0.0)) {
        let landings = later.problem.landings(level, draw);
        jumps.clear();
        jumps.extend(landings.map(|(to, chance, cost)| (chance, cost + later.values[to])));
        *out = value_of(&jumps);
    }
}

/// Returns each (chance, value) of the start, and the best choices.
///
/// If a policy is `followed`, the values are its own, and the choices are greedy for those.
pub(in crate::control) fn solve<C: Criterion>(
    problem: &Problem,
    criterion: C,
    followed: Option<&Table>,
    engine: &mut Engine,
) -> Result<(Vec<(f64, f64)>, Table), Error> {
    let levels = problem.levels();
    let longest = problem.draws().iter().map(|x| x.chances.greatest().max(-x.chances.least()));
    let reach = longest.max().unwrap_or(0).min(levels.len() as Level - 1);
    let final_cost = |level| if levels.contains(&level) { problem.final_cost(level) } else { 0.0 };
    let now = Cells::new(levels.start - reach..levels.end + reach, final_cost);
    let mut layer = Bellman {
        problem,
        criterion,
        followed,
        reach,
        largest_size: problem.largest_size(&[]),
        later: now.clone(),
        now,
        slots: Cells::new(levels, |_| 0),
        layout: Layout::default(),
        outcome_values: Vec::new(),
        terms: 0,
    };
    let mut table = TableBuilder::default();
    engine.backward(
        problem.schedule(),
        0..problem.depth(),
        &mut layer,
        #[inline(always)]
        |time, layer| {
            table.record(time, problem.reachable(time), &layer.slots);
            Ok(())
        },
    )?;
    let start = problem.start().iter().map(|&(level, chance)| (chance, layer.now[level]));
    Ok((start.collect(), table.finish()))
}

/// Where the walk cannot be, its cells hold finite numbers that mean nothing.
struct Bellman<'a, C> {
    problem: &'a Problem,
    criterion: C,
    followed: Option<&'a Table>,
    reach: Level,
    /// There is none unless gains and losses can cancel.
    largest_size: Option<f64>,
    now: Cells,
    later: Cells,
    slots: Cells<Slot>,
    layout: Layout,
    outcome_values: Vec<f64>,
    /// The work of a step.
    terms: usize,
}

impl<C: Criterion> Bellman<'_, C> {
    fn prepare(&mut self, step: &Step<u32>) -> Result<(), Error> {
        let problem = self.problem;
        let known = |draw: u32| C::known_part(&problem.draws()[draw as usize]);
        self.layout = Layout::new(problem, *step.stage, |choice| choice.cost + known(choice.draw));
        self.criterion.prepare(problem, &self.layout.outcomes, step.period.len());
        self.outcome_values.resize(self.layout.outcomes.len(), 0.0);
        self.terms = self.layout.terms(problem);
        require_work(self.terms as f64 * step.period.len() as f64, MAX_TERMS, "terms to add up")
    }

    /// Turns the values of the next time into [`Later::values`].
    #[inline(always)]
    fn discount_and_pad(&mut self, next_time: usize) {
        let (Range { start, end }, discount) = (self.problem.levels(), self.problem.discount());
        if discount != 1.0 {
            let reachable = self.problem.reachable(next_time).hull();
            self.later[reachable].iter_mut().for_each(|value| *value *= discount);
        }
        let (lowest, highest) = (self.later[start], self.later[end - 1]);
        self.later[start - self.reach..start].fill(lowest);
        self.later[end..end + self.reach].fill(highest);
    }

    /// Gives each of `levels` its best slot, and the value of that.
    #[inline(always)]
    fn choose(&mut self, levels: &Range<Level>) {
        let Self { layout, outcome_values, now, slots, .. } = self;
        let (leading, shared) = layout.leading(4, levels);
        let rows = |slot: usize| {
            let Column { first_cost, first_outcome, ref levels, .. } = leading[slot];
            let skipped = (shared.start - levels.start) as usize;
            [&layout.costs[first_cost + skipped..], &outcome_values[first_outcome + skipped..]]
        };
        let (best, chosen) = (&mut now[shared.clone()], &mut slots[shared.clone()]);
        match leading.len() {
            0 => {}
            1 => best_of_first::<1>(best, chosen, rows),
            2 => best_of_first::<2>(best, chosen, rows),
            3 => best_of_first::<3>(best, chosen, rows),
            _ => best_of_first::<4>(best, chosen, rows),
        }
        let (below, above) = (levels.start..shared.start, shared.end..levels.end);
        let others = &layout.columns[leading.len()..];
        for (columns, levels) in [(leading, &below), (leading, &above), (others, levels)] {
            for column in columns {
                let Some(part) = column.within(levels) else { continue };
                let (best, chosen) =
                    (&mut now[part.levels.clone()], &mut slots[part.levels.clone()]);
                keep_better(best, chosen, part.slot, layout.values(&part, outcome_values));
            }
        }
    }

    /// Like [`choose`](Self::choose), where gains and losses can cancel.
    #[inline(always)]
    fn choose_by_size(&mut self, levels: &Range<Level>, time: usize, largest: f64) {
        let Self { problem, layout, outcome_values, now, later, slots, .. } = self;
        for column in &layout.columns {
            let Some(part) = column.within(levels) else { continue };
            let size = |index: usize, slot: Slot| {
                let level = part.levels.start + index as Level;
                let choice = &problem.choices(time, level)[slot as usize];
                problem.size(level, choice, 1.0, |to| if C::ADDS { later[to] } else { 0.0 })
            };
            let (best, chosen) = (&mut now[part.levels.clone()], &mut slots[part.levels.clone()]);
            let values = layout.values(&part, outcome_values);
            keep_better_by_size(best, chosen, part.slot, values, largest, size);
        }
    }

    /// Gives each of `levels` the value of its slot in `row`.
    #[inline(always)]
    fn follow(&mut self, row: &ByLevel<Slot>, levels: &Range<Level>) {
        for column in self.layout.columns.iter().filter_map(|column| column.within(levels)) {
            let chosen = row.over(column.levels.clone()).filter(|run| *run.1 == column.slot);
            for part in chosen.filter_map(|(levels, _)| column.within(&levels)) {
                let values = self.layout.values(&part, &self.outcome_values);
                self.now[part.levels].iter_mut().zip(values).for_each(|(x, value)| *x = value);
            }
        }
    }
}

impl<C: Criterion> Backward<u32> for Bellman<'_, C> {
    type Error = Error;

    #[inline(always)]
    fn backward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        if step.is_first {
            self.prepare(&step)?;
        }
        std::mem::swap(&mut self.now, &mut self.later);
        self.discount_and_pad(step.time + 1);
        let (problem, layout, time) = (self.problem, &self.layout, step.time);
        let active = problem.reachable(time).hull();
        let later = Later { problem, values: &self.later, reach: self.reach, time };
        let shifted = layout.shifted(&active);
        self.criterion.assess(&layout.outcomes, shifted, &later, &mut self.outcome_values);
        match self.largest_size {
            None => self.choose(&active),
            Some(largest) => self.choose_by_size(&active, time, largest),
        }
        if let Some(table) = self.followed {
            self.follow(table.row(time), &active);
        }
        Ok(engine.worked(self.terms)?)
    }
}
