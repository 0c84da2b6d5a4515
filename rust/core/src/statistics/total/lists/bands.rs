//! The last steps of two halves and their join, in bounded memory.
//!
//! Both halves sweep up the levels of the cut, and each level is joined as soon as it is ready.
//! When the lists get too long, the head's sums are split into two bands and the remaining levels
//! are swept once for each. A band needs only a narrow window of the lists in the last few steps,
//! and those are the long ones.

use super::half::{EMPTY, Extent, Half};
use super::join::chance_above;
use super::problem::{GrownHalf, TailProblem};
use super::{Atom, SortedMerge};
use crate::engine::{Engine, Layer, Wavefront};
use crate::{Interrupted, Level};

/// A split that leaves more than this share of the atoms is not worth repeating.
const USEFUL_SPLIT: f64 = 0.9;
/// Where a band ends between two sums: at no simple fraction, on which another sum might fall.
const BETWEEN: f64 = 0.381_966_011_250_105;

/// The paths whose head has a sum from `low` to under `high`, and a level of `first` or more.
#[derive(Clone, Copy)]
struct Band {
    low: f64,
    high: f64,
    first: Level,
    /// The atoms that its sweep should hold at most.
    most_held: f64,
    /// The atoms that were held before the split that made it.
    held_before: f64,
}

/// Two halves, and the steps that each lacks.
pub(super) struct Bands<'a> {
    problem: &'a TailProblem<'a>,
    halves: &'a [GrownHalf; 2],
    plan: [usize; 2],
    cut: usize,
    /// The chance of having the end, from each level at the cut.
    onward: Layer<f64>,
}

impl<'a> Bands<'a> {
    pub fn new(
        problem: &'a TailProblem,
        halves: &'a [GrownHalf; 2],
        plan: [usize; 2],
        engine: &mut Engine,
    ) -> Result<Self, Interrupted> {
        let cut = halves[0].steps + plan[0];
        Ok(Self { problem, halves, plan, cut, onward: problem.onward(cut, engine)? })
    }

    /// The chance that is asked for, with about `most_held` atoms in memory.
    pub fn chance_above(
        &self,
        most_held: f64,
        merge: &mut SortedMerge,
    ) -> Result<f64, Interrupted> {
        let (first, high) = (self.onward.lowest, f64::INFINITY);
        let mut bands = vec![Band { low: -high, high, first, most_held, held_before: high }];
        let mut total = 0.0;
        while let Some(band) = bands.pop() {
            total += self.sweep(band, &mut bands, merge)?;
        }
        Ok(total)
    }

    /// Joins the levels of `band`, until it ends or leaves the rest to two `later` bands.
    fn sweep(
        &self,
        mut band: Band,
        later: &mut Vec<Band>,
        merge: &mut SortedMerge,
    ) -> Result<f64, Interrupted> {
        let problem = self.problem;
        let levels = band.first..self.onward.levels().end;
        let mut sweeps = [0, 1].map(|index| {
            let (grown, steps) = (&self.halves[index], self.plan[index]);
            let mut windows =
                vec![Layer::over(levels.clone(), |x| self.window(grown.half, band, x))];
            for steps in (grown.steps + 2..=grown.steps + steps).rev() {
                windows.push(problem.steps.windows_before(
                    grown.half,
                    steps,
                    &windows[windows.len() - 1],
                ));
            }
            (
                grown,
                windows,
                Wavefront::new(grown.layer.clone(), steps, problem.steps.reach(grown.half)),
            )
        });
        let (mut total, mut held_last) = (0.0, f64::INFINITY);
        for level in levels.clone() {
            let mut take = |index: usize| {
                let (grown, windows, sweep) = &mut sweeps[index];
                sweep.take(level, |step, at, lists| {
                    let window = *windows[windows.len() - step].get(at).unwrap_or(&EMPTY);
                    problem.list(
                        (grown.half, grown.steps + step, at),
                        |x| lists.get(x),
                        window,
                        merge,
                    )
                })
            };
            let (head, rest, (low, high)) = (take(0)?, take(1)?, self.heads(band, level));
            let (under_high, over) = head.split_at(head.partition_point(|atom| atom.sum < high));
            let inside = &under_high[under_high.partition_point(|atom| atom.sum < low)..];
            total += chance_above(inside, &rest, problem.threshold);
            if band.high == f64::INFINITY {
                let onward = self.onward.get(level).unwrap_or(&0.0);
                total += onward * over.iter().map(|atom| atom.weight).sum::<f64>();
            }

            let kept = sweeps.iter().flat_map(|(_, _, sweep)| sweep.kept());
            let held = kept.chain([&head, &rest]).map(Vec::len).sum::<usize>() as f64;
            if level == band.first && held > USEFUL_SPLIT * band.held_before {
                band.most_held = band.most_held.max(1.5 * held);
            }
            let held_next = held * (held / held_last).clamp(1.0, 2.0);
            held_last = held.max(1.0);
            if held_next > band.most_held
                && level + 1 < levels.end
                && let Some(middle) = self.middle(inside, &rest)
            {
                let middle = middle.clamp(band.low, band.high);
                let remaining = Band { first: level + 1, held_before: held_next, ..band };
                later.extend([
                    Band { high: middle, ..remaining },
                    Band { low: middle, ..remaining },
                ]);
                break;
            }
        }
        Ok(total)
    }

    /// The head's sums at `level` that are in doubt and in `band`. Those over all bands are sure
    /// to pass the threshold, and the highest band counts them.
    fn heads(&self, band: Band, level: Level) -> Extent {
        let problem = self.problem;
        let (least, most) = problem.extent(Half::Head, self.cut, level);
        let (low, high) = problem.in_doubt(Half::Head, self.cut, level);
        if least > most || low > high {
            return EMPTY;
        }
        let cut =
            |sum: f64| sum.clamp(least - problem.slack, most + problem.slack).clamp(low, high);
        (cut(band.low), cut(band.high))
    }

    /// The sums of `half` at `level` that `band` must keep apart.
    fn window(&self, half: Half, band: Band, level: Level) -> Extent {
        let (low, high) = self.heads(band, level);
        match half {
            Half::Head if low < high || band.high == f64::INFINITY => {
                (low - self.problem.slack, high + self.problem.slack)
            }
            Half::Rest if low < high => self.problem.opposite((low, high)),
            _ => EMPTY,
        }
    }

    /// A sum of the head that halves the longer list.
    fn middle(&self, head: &[Atom], rest: &[Atom]) -> Option<f64> {
        let median = |atoms: &[Atom]| {
            let pair = atoms.get((atoms.len() / 2).checked_sub(1)?..)?;
            Some(pair[0].sum + BETWEEN * (pair[1].sum - pair[0].sum))
        };
        if head.len() > rest.len() {
            median(head)
        } else {
            Some(self.problem.threshold - median(rest)?)
        }
    }
}
