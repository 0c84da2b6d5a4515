//! The backward pass over level and budget:
//!
//! ```text
//! loss[x][b] = the least, over the choices at x, of
//!     Σ chance × later[x + shift + jump][b - cost - jump's cost]
//! ```
//!
//! 1. Only a window of budgets is worked out. Beyond it the loss is constant or linear.
//! 2. The sum is worked out once for each outcome, however many choices share it.
//! 3. The inner loops run along the budgets, which takes vector instructions.

use super::windows::{Window, budget_windows, each_choice, spent_windows};
use super::{BudgetPolicy, Slots, Ticks};
use crate::control::layout::Layout;
use crate::control::select::{find_runs, keep_better};
use crate::control::{Error, Problem, Slot};
use crate::engine::{Backward, Cells, Engine, Step};
use crate::model::Runs;

/// The bytes of the windows and the slots of one level and time, at the least.
const BYTES_PER_LEVEL: f64 = 160.0;

/// What is lost at the end, when the budget is overdrawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::control) enum Loss {
    /// 1.
    Exceeds,
    /// The ticks by which it is overdrawn.
    Excess,
}

/// The mean loss for each budget of a window.
#[derive(Clone, Debug, Default)]
struct Curve {
    low: i64,
    losses: Vec<f64>,
}

impl Curve {
    /// Makes it 0 over `window`.
    #[inline(always)]
    fn reset(&mut self, window: Window) {
        self.low = window.low;
        self.losses.clear();
        self.losses.resize(window.len(), 0.0);
    }

    #[inline(always)]
    fn window(&self) -> Window {
        Window { low: self.low, high: self.low + self.losses.len() as i64 - 1 }
    }

    /// Calls `apply(cell, loss)` for the cells of `out`, which stand for the budgets from `low` up.
    #[inline(always)]
    fn read(&self, loss: Loss, low: i64, out: &mut [f64], apply: impl Fn(&mut f64, f64)) {
        let (first, last) = (self.losses[0], self.losses[self.losses.len() - 1]);
        let (below, rest) = out.split_at_mut((self.low - low).clamp(0, out.len() as i64) as usize);
        let inside = &self.losses[(low - self.low).clamp(0, self.losses.len() as i64) as usize..];
        let (within, above) = rest.split_at_mut(inside.len().min(rest.len()));
        let (slope, gap) = (f64::from(loss == Loss::Excess), (self.low - low) as f64);
        for (cell, index) in below.iter_mut().zip(0i64..) {
            apply(cell, first + slope * (gap - index as f64));
        }
        within.iter_mut().zip(inside).for_each(|(cell, &loss)| apply(cell, loss));
        above.iter_mut().for_each(|cell| apply(cell, last));
    }
}

/// The least mean loss from the start, for each budget, and the slots that reach it.
pub(in crate::control) struct Solution<'a> {
    layer: ByBudget<'a>,
    spent: Vec<Cells<Window>>,
}

impl Solution<'_> {
    /// The thresholds that are undecided.
    pub fn window(&self) -> Window {
        let starts = self.layer.problem.start().iter();
        starts.fold(Window::EMPTY, |all, &(level, _)| all.join(self.layer.now[level].window(), 0))
    }

    pub fn loss(&self, threshold: i64) -> f64 {
        let (layer, mut sum) = (&self.layer, [0.0]);
        for &(level, chance) in layer.problem.start() {
            layer.now[level].read(layer.loss, threshold, &mut sum, |sum, x| *sum += chance * x);
        }
        sum[0]
    }

    pub fn policy(self, threshold: i64) -> BudgetPolicy {
        let ByBudget { ticks, mut slots, .. } = self.layer;
        slots.reverse();
        BudgetPolicy { ticks, threshold, slots, spent: self.spent }
    }
}

/// Solves for one `threshold`, or for all.
pub(in crate::control) fn solve<'a>(
    problem: &'a Problem,
    ticks: Ticks,
    loss: Loss,
    threshold: Option<i64>,
    bytes: usize,
    engine: &mut Engine,
) -> Result<Solution<'a>, Error> {
    let depth = problem.depth();
    let states = depth as f64 * problem.reachable(depth / 2).hull().len() as f64;
    if states * BYTES_PER_LEVEL > bytes as f64 {
        return Err(Error::TooManyStates(states));
    }
    let spent = spent_windows(problem, ticks, engine)?;
    let limit = threshold.map(|threshold| (threshold, &spent[..]));
    let windows = budget_windows(problem, ticks, limit, bytes, engine)?;
    let later = Cells::new(problem.visited(), |_| Curve::default());
    let mut now = later.clone();
    for level in problem.reachable(depth).iter() {
        now[level] = Curve { low: windows[depth][level].low, losses: vec![1.0, 0.0] };
    }
    let mut layer = ByBudget {
        problem,
        ticks,
        loss,
        windows,
        now,
        later,
        layout: Layout::default(),
        outcomes: Vec::new(),
        chosen: Cells::new(problem.visited(), |_| Vec::new()),
        slots: Vec::new(),
    };
    engine.backward(problem.schedule(), 0..depth, &mut layer, |_, _| Ok(()))?;
    Ok(Solution { layer, spent })
}

struct ByBudget<'a> {
    problem: &'a Problem,
    ticks: Ticks,
    loss: Loss,
    windows: Vec<Cells<Window>>,
    now: Cells<Curve>,
    later: Cells<Curve>,
    layout: Layout,
    /// Empty until a choice of this step needs it.
    outcomes: Vec<Curve>,
    /// The slot for each loss of `now`.
    chosen: Cells<Vec<Slot>>,
    /// From the last time back.
    slots: Vec<Slots>,
}

impl Backward<u32> for ByBudget<'_> {
    type Error = Error;

    #[inline(always)]
    fn backward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        let (problem, ticks, loss, time) = (self.problem, self.ticks, self.loss, step.time);
        if step.is_first {
            self.layout = Layout::new(problem, *step.stage, |choice| choice.cost);
            self.outcomes.resize(self.layout.outcomes.len(), Curve::default());
        }
        std::mem::swap(&mut self.now, &mut self.later);
        self.outcomes.iter_mut().for_each(|outcome| outcome.losses.clear());
        let (weight, mut candidate) = (problem.weight(time), Vec::new());
        each_choice(
            problem,
            &self.layout,
            ticks,
            time,
            #[inline(always)]
            |level, slot, cost, outcome| {
                let ((shifted, draw), sum) =
                    (self.layout.outcomes[outcome], &mut self.outcomes[outcome]);
                if sum.losses.is_empty() {
                    let landings = problem.landings(shifted, draw);
                    let terms = landings.map(|x| (&self.later[x.0], x.1, ticks.of(weight * x.2)));
                    sum.reset(
                        terms.clone().fold(Window::EMPTY, |all, x| all.join(x.0.window(), x.2)),
                    );
                    for (later, chance, cost) in terms {
                        later.read(loss, sum.low - cost, &mut sum.losses, |sum, x| {
                            *sum += chance * x
                        });
                        engine.worked(sum.losses.len())?;
                    }
                }
                let (best, chosen) = (&mut self.now[level], &mut self.chosen[level]);
                if slot == 0 {
                    best.reset(self.windows[time][level]);
                    chosen.resize(best.losses.len(), 0);
                }
                candidate.resize(best.losses.len(), 0.0);
                sum.read(loss, best.low - cost, &mut candidate, |cell, x| *cell = x);
                keep_better(&mut best.losses, chosen, slot, candidate.iter().copied());
                Ok(engine.worked(chosen.len())?)
            },
        )?;
        let mut slots = Cells::new(problem.reachable(time).hull(), |_| Runs::default());
        for level in problem.reachable(time).iter() {
            let (runs, low) = (&mut slots[level], self.now[level].low);
            find_runs(&self.chosen[level], |index, slot| runs.push(low + index as i64, slot));
        }
        self.slots.push(slots);
        Ok(())
    }
}
