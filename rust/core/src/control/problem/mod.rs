//! The choices of a problem, at every level and time that some actions lead to.

mod choice;
mod forecast;
mod level_set;
mod read;

use std::ops::Range;

pub use choice::{Choice, Draw, Draws};
pub use level_set::LevelSet;
pub use read::Source;

use crate::Level;
use crate::engine::Cells;
use crate::model::{ByTime, Frame};

/// Ascending levels, each with the number of its row of choices.
pub type Stage = Vec<(Level, u32)>;

/// A walk with choices and costs. Equal draws, rows and stages are stored once.
///
/// The [module](super) has an example.
#[derive(Clone, Debug)]
pub struct Problem {
    depth: usize,
    discount: f64,
    start: Vec<(Level, f64)>,
    /// No path leaves these, not even by a shift, so their first and last serve as the bounds.
    levels: Range<Level>,
    draws: Vec<Draw>,
    rows: Vec<Vec<Choice>>,
    stages: Vec<Stage>,
    schedule: ByTime<u32>,
    /// 0 where the walk cannot end.
    final_costs: Cells,
    /// By time. After these, the last `cycle` of them repeat.
    reachable: Vec<LevelSet>,
    cycle: usize,
}

impl Problem {
    /// The number of steps.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The costs of time t are multiplied by its t-th power.
    #[must_use]
    pub fn discount(&self) -> f64 {
        self.discount
    }

    /// The levels that the walk can start at, ascending, each with its chance.
    #[must_use]
    pub fn start(&self) -> &[(Level, f64)] {
        &self.start
    }

    /// The levels that some actions can lead to at `time`.
    ///
    /// # Panics
    /// If `time` is past the depth.
    #[inline(always)]
    #[must_use]
    pub fn reachable(&self, time: usize) -> &LevelSet {
        assert!(time <= self.depth, "the time is past the depth");
        let known = self.reachable.len();
        let repeated = || known - self.cycle + (time - known) % self.cycle;
        &self.reachable[if time < known { time } else { repeated() }]
    }

    /// From the lowest level that is ever reachable to the highest.
    #[must_use]
    pub fn visited(&self) -> Range<Level> {
        let hulls = self.reachable.iter().map(LevelSet::hull);
        hulls.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
    }

    /// The choices at `level` and `time`. There are some wherever the walk can be before its end.
    #[must_use]
    pub fn choices(&self, time: usize, level: Level) -> &[Choice] {
        let stage = &self.stages[*self.schedule.get(time) as usize];
        let found = stage.binary_search_by_key(&level, |&(level, _)| level);
        found.map_or(&[], |index| &self.rows[stage[index].1 as usize])
    }

    /// What is paid for ending at `level`, before the discount.
    ///
    /// # Panics
    /// If no path is ever near `level`.
    #[must_use]
    pub fn final_cost(&self, level: Level) -> f64 {
        self.final_costs[level]
    }

    /// The draws that choices refer to.
    #[must_use]
    pub fn draws(&self) -> &[Draw] {
        &self.draws
    }

    /// The rows of choices that stages refer to.
    #[must_use]
    pub fn rows(&self) -> &[Vec<Choice>] {
        &self.rows
    }

    /// The stages that the schedule refers to.
    #[must_use]
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The number of the stage at each time.
    #[must_use]
    pub fn schedule(&self) -> &ByTime<u32> {
        &self.schedule
    }

    /// The depth, the start, and bounds that act as those given did.
    pub fn frame(&self) -> Frame {
        let frame = Frame::new(self.depth).with_start(self.start.iter().copied());
        frame.with_floor(self.levels.start).with_ceiling(self.levels.end - 1)
    }

    /// Each (next level, chance, cost) of a draw from `level`, which is the level after the shift.
    #[inline(always)]
    pub(super) fn landings(
        &self,
        level: Level,
        draw: u32,
    ) -> impl ExactSizeIterator<Item = (Level, f64, f64)> + Clone {
        let (floor, ceiling) = (self.levels.start, self.levels.end - 1);
        let jumps = self.draws[draw as usize].iter();
        jumps
            .map(move |(jump, chance, cost)| ((level + jump).max(floor).min(ceiling), chance, cost))
    }

    /// The costs of all choices, jumps and ends, before the discount.
    pub(super) fn costs(&self) -> impl Iterator<Item = f64> {
        let of_choices = self.rows.iter().flatten().map(|choice| &choice.cost);
        let of_jumps = self.draws.iter().flat_map(|draw| &draw.costs);
        of_choices.chain(of_jumps).chain(&self.final_costs[self.levels()]).copied()
    }

    /// If the costs and some `payments` have both signs, a bound on any total without its signs.
    pub(super) fn largest_size(&self, payments: &[f64]) -> Option<f64> {
        let (mut gain, mut loss) = (0.0, 0.0);
        self.costs().chain(payments.iter().copied()).for_each(|cost| {
            (gain, loss) = (f64::max(gain, -cost), f64::max(loss, cost));
        });
        let terms = (2 * self.depth + 2) as f64 * self.weight(self.depth).max(1.0);
        (gain > 0.0 && loss > 0.0).then_some(terms * gain.max(loss))
    }

    /// The mean value of `choice` without the signs of its terms, if its costs have this `weight`
    /// and each next level is worth `later`.
    pub(super) fn size(
        &self,
        level: Level,
        choice: &Choice,
        weight: f64,
        later: impl Fn(Level) -> f64,
    ) -> f64 {
        let jumps = self.landings(level + choice.shift, choice.draw);
        let jumps =
            jumps.map(|(to, chance, cost)| chance * (weight * cost.abs() + later(to).abs()));
        weight * choice.cost.abs() + jumps.sum::<f64>()
    }

    pub(super) fn levels(&self) -> Range<Level> {
        self.levels.clone()
    }

    /// What the costs of `time` are multiplied by.
    pub(super) fn weight(&self, time: usize) -> f64 {
        libm::pow(self.discount, time as f64)
    }
}
