//! The budgets that matter at each level and time.
//!
//! Under the least cost to go, every path passes the budget. From the greatest on, none does. So
//! the two ends of a window stand for all budgets beyond them.

use super::Ticks;
use crate::control::layout::Layout;
use crate::control::{Error, MAX_TERMS, Problem};
use crate::engine::{Backward, Cells, Engine, Forward, Step};

/// The ticks from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::control) struct Window {
    pub low: i64,
    pub high: i64,
}

impl Window {
    /// It stays empty when it is moved by any total.
    pub const EMPTY: Self = Self { low: i64::MAX / 4, high: i64::MIN / 4 };

    #[inline(always)]
    pub fn len(self) -> usize {
        (self.high + 1 - self.low).max(0) as usize
    }

    /// The least window that holds this one, and the `other` moved up by `ticks`.
    #[inline(always)]
    pub fn join(self, other: Self, ticks: i64) -> Self {
        Self { low: self.low.min(other.low + ticks), high: self.high.max(other.high + ticks) }
    }
}

/// By time and level, the least and the most ticks that can have been spent.
pub(super) fn spent_windows(
    problem: &Problem,
    ticks: Ticks,
    engine: &mut Engine,
) -> Result<Vec<Cells<Window>>, Error> {
    let mut start = empty(problem, 0);
    problem.start().iter().for_each(|&(level, _)| start[level] = Window { low: 0, high: 0 });
    let mut layer = Windows { problem, ticks, layout: Layout::default(), by_time: vec![start] };
    engine.forward(problem.schedule(), 0..problem.depth(), &mut layer, |_, _| Ok(()))?;
    Ok(layer.by_time)
}

/// By time and level, the budgets to work out: all that are undecided, or only those of them that
/// a given threshold leaves after what was `spent`.
///
/// It fails as soon as they are too many for the `bytes`, or for [`MAX_TERMS`].
pub(super) fn budget_windows(
    problem: &Problem,
    ticks: Ticks,
    limit: Option<(i64, &[Cells<Window>])>,
    bytes: usize,
    engine: &mut Engine,
) -> Result<Vec<Cells<Window>>, Error> {
    let (depth, mut last) = (problem.depth(), empty(problem, problem.depth()));
    for level in problem.reachable(depth).iter() {
        let cost = ticks.of(problem.weight(depth) * problem.final_cost(level));
        last[level] = Window { low: cost - 1, high: cost };
    }
    let mut layer = Windows { problem, ticks, layout: Layout::default(), by_time: vec![last] };
    let (mut states, mut terms) = (0.0, 0.0);
    engine.backward(problem.schedule(), 0..depth, &mut layer, |time, layer| {
        let (windows, mut now, mut levels) = (&mut layer.by_time[depth - time], 0.0, 0.0);
        for level in problem.reachable(time).iter() {
            if let Some((threshold, spent)) = limit {
                let Window { low, high } = spent[time][level];
                let cut = |budget: i64| budget.clamp(threshold - high, threshold - low);
                windows[level] =
                    Window { low: cut(windows[level].low), high: cut(windows[level].high) };
            }
            (now, levels) = (now + windows[level].len() as f64, levels + 1.0);
        }
        let layout = &layer.layout;
        let share = now / problem.stages()[*problem.schedule().get(time) as usize].len() as f64;
        (states, terms) = (states + now, terms + share * layout.terms(problem) as f64);
        // Two times of values, one of slots, and at worst the values of every outcome.
        let held = 20.0 * now + 8.0 * now / levels * layout.outcomes.len() as f64;
        let fits = held < bytes as f64 && terms < MAX_TERMS;
        if fits { Ok(()) } else { Err(Error::TooManyStates(states)) }
    })?;
    layer.by_time.reverse();
    Ok(layer.by_time)
}

fn empty(problem: &Problem, time: usize) -> Cells<Window> {
    Cells::new(problem.reachable(time).hull(), |_| Window::EMPTY)
}

/// Calls `visit(level, slot, ticks of its cost, outcome)` for each choice that the walk can make
/// at `time`. The slots of a level ascend.
#[inline(always)]
pub(super) fn each_choice(
    problem: &Problem,
    layout: &Layout,
    ticks: Ticks,
    time: usize,
    mut visit: impl FnMut(crate::Level, u32, i64, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let (reachable, weight) = (problem.reachable(time), problem.weight(time));
    for column in &layout.columns {
        let Some(column) = column.within(&reachable.hull()) else { continue };
        for (index, level) in column.levels.enumerate() {
            if reachable.contains(level) {
                let cost = ticks.of(weight * layout.costs[column.first_cost + index]);
                visit(level, column.slot, cost, column.first_outcome + index)?;
            }
        }
    }
    Ok(())
}

struct Windows<'a> {
    problem: &'a Problem,
    ticks: Ticks,
    layout: Layout,
    /// In the order of the pass.
    by_time: Vec<Cells<Window>>,
}

impl Windows<'_> {
    /// Returns an empty window for each outcome.
    fn begin(&mut self, step: &Step<u32>, engine: &mut Engine) -> Result<Vec<Window>, Error> {
        if step.is_first {
            self.layout = Layout::new(self.problem, *step.stage, |choice| choice.cost);
        }
        engine.worked(8 * self.layout.terms(self.problem))?;
        Ok(vec![Window::EMPTY; self.layout.outcomes.len()])
    }
}

impl Forward<u32> for Windows<'_> {
    type Error = Error;

    fn forward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        let mut outcomes = self.begin(&step, engine)?;
        let (Self { problem, ticks, .. }, now) = (&*self, &self.by_time[step.time]);
        each_choice(problem, &self.layout, *ticks, step.time, |level, _, cost, outcome| {
            outcomes[outcome] = outcomes[outcome].join(now[level], cost);
            Ok(())
        })?;
        let (mut next, weight) = (empty(problem, step.time + 1), problem.weight(step.time));
        for (&(level, draw), spent) in self.layout.outcomes.iter().zip(outcomes) {
            for (to, _, cost) in problem.landings(level, draw).filter(|_| spent != Window::EMPTY) {
                next[to] = next[to].join(spent, ticks.of(weight * cost));
            }
        }
        self.by_time.push(next);
        Ok(())
    }
}

impl Backward<u32> for Windows<'_> {
    type Error = Error;

    fn backward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        let mut outcomes = self.begin(&step, engine)?;
        let (Self { problem, ticks, .. }, later) = (&*self, &self.by_time[self.by_time.len() - 1]);
        let (mut now, weight) = (empty(problem, step.time), problem.weight(step.time));
        each_choice(problem, &self.layout, *ticks, step.time, |level, _, cost, outcome| {
            let ((shifted, draw), window) = (self.layout.outcomes[outcome], &mut outcomes[outcome]);
            if *window == Window::EMPTY {
                for (to, _, cost) in problem.landings(shifted, draw) {
                    *window = window.join(later[to], ticks.of(weight * cost));
                }
            }
            now[level] = now[level].join(*window, cost);
            Ok(())
        })?;
        self.by_time.push(now);
        Ok(())
    }
}
