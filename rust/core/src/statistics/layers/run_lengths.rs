//! The chance of each level, present run and longest run.
//!
//! Plainly, each level of the set would hold a table of the present run by the longest run. But
//! what happens during a run does not depend on what came before it. So that table is a product:
//!
//! 1. A *run* is the paths that enter the set at one time and one level. It keeps one histogram of
//!    their longest run.
//! 2. A level in the set keeps, for each run, the chance that it has lasted and is now there.
//! 3. A level outside keeps a histogram of the longest run. Only a step out of the set multiplies
//!    the two factors.

use std::collections::VecDeque;
use std::mem::{swap, take};

use super::{Arrivals, add_scaled, flush, gather};
use crate::Level;
use crate::engine::{Cells, Engine, Forward, NEGLIGIBLE, Step};
use crate::model::Model;
use crate::statistics::cost::ROW_WORK;
use crate::statistics::{Cost, Error, LevelSet};

/// The visits after which the decay of a run is taken to tell how long it can last.
const TELLING_LENGTH: usize = 512;

struct Run {
    /// Its visits so far.
    length: usize,
    /// The chance of each longest run from `length` up, this run included.
    longest: VecDeque<f64>,
}

impl Run {
    /// A run of one visit, for paths with this histogram of the `earlier` longest run.
    fn new(earlier: Vec<f64>) -> Self {
        let mut run = Self { length: 0, longest: earlier.into() };
        run.lengthen();
        run
    }

    fn lengthen(&mut self) {
        self.length += 1;
        if self.longest.len() > 1 {
            self.longest[1] += self.longest[0];
            self.longest.pop_front();
        }
        if self.longest.len() < self.longest.capacity() / 2 {
            self.longest.shrink_to_fit();
        }
    }
}

/// Adds the paths of the `runs`, each times its share, to a `histogram`. Returns the work.
#[inline(always)]
fn finish(runs: &[Run], shares: &[f64], histogram: &mut [f64]) -> usize {
    let mut work = 0;
    for (run, &share) in runs.iter().zip(shares).filter(|(_, share)| **share > 0.0) {
        let (front, back) = run.longest.as_slices();
        add_scaled(&mut histogram[run.length..], front, share);
        add_scaled(&mut histogram[run.length + front.len()..], back, share);
        work += run.longest.len();
    }
    work
}

/// The layer.
pub struct RunLengths<'a> {
    model: &'a Model,
    set: &'a LevelSet,
    end: Option<Level>,
    /// From the oldest.
    runs: Vec<Run>,
    /// The cells of a histogram.
    width: usize,
    /// A share of each run, or a histogram. It is empty at a level that has no paths.
    now: Cells<Vec<f64>>,
    before: Cells<Vec<f64>>,
    arrivals: Arrivals,
    work: f64,
}

impl<'a> RunLengths<'a> {
    /// The layer at the start.
    pub fn new(model: &'a Model, set: &'a LevelSet, end: Option<Level>) -> Self {
        let before = Cells::new(model.levels(), |_| Vec::new());
        let (mut now, mut runs) = (before.clone(), vec![Run::new(vec![1.0])]);
        for &(level, chance) in model.start() {
            now[level] = vec![chance];
        }
        runs.retain(|_| model.start().iter().any(|&(level, _)| *set.get(0).get(level)));
        let arrivals = Arrivals::default();
        Self { model, set, end, runs, width: 1, now, before, arrivals, work: 0.0 }
    }

    /// The chance of each longest run from 0, at the last time.
    pub fn longest(&self) -> Vec<f64> {
        let (depth, mut histogram) = (self.model.depth(), vec![0.0; self.width + 1]);
        for level in self.model.span(depth, self.end) {
            if *self.set.get(depth).get(level) {
                finish(&self.runs, &self.now[level], &mut histogram);
            } else {
                add_scaled(&mut histogram, &self.now[level], 1.0);
            }
        }
        flush(&mut histogram);
        histogram
    }

    /// The chance that the run with this `index` has lasted until `time`.
    fn share_left(&self, index: usize, time: usize) -> f64 {
        let runs = self.set.get(time).over(self.model.span(time, self.end));
        let levels = runs.filter(|(_, inside)| **inside).flat_map(|(levels, _)| levels);
        levels.filter_map(|level| self.now[level].get(index)).sum()
    }

    /// Counts a step that worked on these cells of `rows` and of the histograms of `runs`, and fails
    /// unless the pass can still be expected to fit.
    fn count(&mut self, step: &Step, rows: f64, runs: f64) -> Result<(), Error> {
        let (time, mut growth) = (step.time + 1, 1.0_f64);
        // Rows grow with the oldest run until that is negligible, and the runs with its square.
        if let Some(oldest) = self.runs.first().filter(|run| run.length >= TELLING_LENGTH) {
            let steady = step.period.end.min(self.set.next_change(time).unwrap_or(usize::MAX));
            let by_decay = NEGLIGIBLE.ln() / self.share_left(0, time).min(0.5).ln();
            growth = by_decay.min((steady - time) as f64 / oldest.length as f64 / 2.0).max(1.0);
        }
        self.work += rows + runs;
        let lasting = if self.end.is_some() { 0.5 } else { 0.75 };
        let to_come = (rows + runs * growth) * growth * (self.model.depth() - time) as f64;
        let held = self.runs.iter().map(|run| run.longest.len()).sum::<usize>() as f64 + rows;
        Cost { held, work: self.work + lasting * to_come }.check()
    }
}

impl Forward for RunLengths<'_> {
    type Error = Error;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Error> {
        self.arrivals.prepare(self.model, &step);
        let is_over = |&index: &usize| self.share_left(index, step.time) == 0.0;
        let over = (0..self.runs.len()).take_while(is_over).count();
        self.runs.drain(..over);
        self.width = self.width.max(self.runs.first().map_or(0, |oldest| oldest.length + 1));
        let Self { model, runs, now, before, width, .. } = self;
        swap(now, before);
        let (was_in, is_in) = (self.set.get(step.time), self.set.get(step.time + 1));
        let (sources, levels) =
            (model.span(step.time, self.end), model.span(step.time + 1, self.end));
        for level in sources.clone() {
            let length = if *was_in.get(level) { over + runs.len() } else { *width };
            if !before[level].is_empty() {
                before[level].resize(length, 0.0);
            }
        }
        let (mut inside, mut outside, mut entered) = (Vec::new(), Vec::new(), Vec::new());
        let (mut shares, mut histogram) = (Vec::new(), Vec::new());
        let (mut row_work, mut run_work) = (ROW_WORK * levels.len() as f64, 0.0);
        for level in levels {
            let arrivals = self.arrivals.at(level, &sources).iter();
            for &(from, chance) in arrivals.filter(|(from, _)| !before[*from].is_empty()) {
                if *was_in.get(from) { &mut inside } else { &mut outside }.push((from, chance));
            }
            let (mut row, is_inside) = (take(&mut now[level]), *is_in.get(level));
            swap(&mut row, if is_inside { &mut shares } else { &mut histogram });
            shares.resize(if inside.is_empty() { 0 } else { runs.len() }, 0.0);
            gather(&mut shares, &inside, |from| &before[from][over..]);
            let has_histogram = !outside.is_empty() || !(is_inside || inside.is_empty());
            histogram.resize(if has_histogram { *width } else { 0 }, 0.0);
            gather(&mut histogram, &outside, |from| &before[from]);
            let cells = shares.len() * inside.len() + histogram.len() * outside.len();
            let finished = if is_inside { 0 } else { finish(runs, &shares, &mut histogram) };
            flush(&mut histogram);
            if is_inside {
                flush(&mut shares);
                if let Some(last) = histogram.iter().rposition(|&mass| mass > 0.0) {
                    shares.resize(runs.len() + entered.len(), 0.0);
                    shares.push(1.0);
                    entered.push(Run::new(histogram[..=last].to_vec()));
                }
            }
            swap(&mut row, if is_inside { &mut shares } else { &mut histogram });
            if row.iter().rev().all(|&mass| mass == 0.0) {
                row.clear();
            }
            now[level] = row;
            inside.clear();
            outside.clear();
            (row_work, run_work) = (row_work + cells as f64 / 3.0, run_work + finished as f64);
            engine.worked(cells + finished + ROW_WORK as usize)?;
        }
        runs.iter_mut().for_each(Run::lengthen);
        runs.append(&mut entered);
        self.count(&step, row_work, run_work)
    }
}
