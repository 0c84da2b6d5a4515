//! The last steps of two halves and their join, in bounded memory.
//!
//! Both halves sweep up the levels of the cut, and each level is joined as soon as it is ready.
//! When the lists get too long, the head's sums are split into two bands and the remaining levels
//! are swept once for each. A band needs only a narrow window of the lists in the last few steps,
//! and those are the long ones.

use super::half::{EMPTY, Extent, Half};
use super::question::{Question, Side};
use super::{Atom, Layer, Mixer, Sweep, chance_above};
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

/// Two sides, and the steps that each lacks.
pub(super) struct Bands<'a> {
    question: &'a Question<'a>,
    sides: &'a [Side; 2],
    plan: [usize; 2],
    cut: usize,
}

impl<'a> Bands<'a> {
    pub fn new(question: &'a Question, sides: &'a [Side; 2], plan: [usize; 2]) -> Self {
        Self { question, sides, plan, cut: sides[0].steps + plan[0] }
    }

    /// The answer to the question, with about `most_held` atoms in memory.
    pub fn chance_above(&self, most_held: f64, mixer: &mut Mixer) -> Result<f64, Interrupted> {
        let (first, high) = (*self.question.law.span(self.cut, None).start(), f64::INFINITY);
        let mut bands = vec![Band { low: -high, high, first, most_held, held_before: high }];
        let mut total = 0.0;
        while let Some(band) = bands.pop() {
            total += self.sweep(band, &mut bands, mixer)?;
        }
        Ok(total)
    }

    /// Joins the levels of `band`, until it ends or leaves the rest to two `later` bands.
    fn sweep(
        &self,
        mut band: Band,
        later: &mut Vec<Band>,
        mixer: &mut Mixer,
    ) -> Result<f64, Interrupted> {
        let question = self.question;
        let levels = band.first..=*question.law.span(self.cut, None).end();
        let mut sweeps = [0, 1].map(|index| {
            let (side, steps) = (&self.sides[index], self.plan[index]);
            let last = Layer::new(levels.clone(), |level| self.window(side.half, band, level));
            let before =
                |next: &_| Some(side.half.windows_before(question.law, question.values, next));
            let windows: Vec<_> = std::iter::successors(Some(last), before).take(steps).collect();
            (side.half, windows, Sweep::new(side.layer.clone(), steps))
        });
        let (mut total, mut held_last) = (0.0, f64::INFINITY);
        for level in levels.clone() {
            let mut take = |index: usize| {
                let (half, windows, sweep) = &mut sweeps[index];
                sweep.take(level, |step, at, lists| {
                    let window = *windows[windows.len() - step].get(at).unwrap_or(&EMPTY);
                    question.list(*half, at, lists, window, mixer)
                })
            };
            let (head, rest, (low, high)) = (take(0)?, take(1)?, self.heads(band, level));
            let (under_high, over) = head.split_at(head.partition_point(|atom| atom.sum < high));
            let inside = &under_high[under_high.partition_point(|atom| atom.sum < low)..];
            total += chance_above(inside, &rest, question.threshold);
            if band.high == f64::INFINITY {
                total += over.iter().map(|atom| atom.weight).sum::<f64>();
            }

            let kept = sweeps.iter().flat_map(|(_, _, sweep)| sweep.kept());
            let held = kept.chain([&head, &rest]).map(Vec::len).sum::<usize>() as f64;
            if level == band.first && held > USEFUL_SPLIT * band.held_before {
                band.most_held = band.most_held.max(1.5 * held);
            }
            let held_next = held * (held / held_last).clamp(1.0, 2.0);
            held_last = held.max(1.0);
            if held_next > band.most_held
                && level < *levels.end()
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
        let question = self.question;
        let (least, most) = question.extent(Half::Head, self.cut, level);
        let (low, high) = question.in_doubt(Half::Head, self.cut, level);
        if least > most {
            return EMPTY;
        }
        let cut =
            |sum: f64| sum.clamp(least - question.slack, most + question.slack).clamp(low, high);
        (cut(band.low), cut(band.high))
    }

    /// The sums of `half` at `level` that `band` must keep apart.
    fn window(&self, half: Half, band: Band, level: Level) -> Extent {
        let (low, high) = self.heads(band, level);
        match half {
            Half::Head if low < high || band.high == f64::INFINITY => {
                (low - self.question.slack, high + self.question.slack)
            }
            Half::Rest if low < high => self.question.opposite((low, high)),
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
            Some(self.question.threshold - median(rest)?)
        }
    }
}
