//! Sure bounds on `c(t) = E max(Z - t, 0)`, on a geometric grid.

use std::ops::Range;

use super::bounds::Knot;
use crate::Interrupted;
use crate::engine::{Backward, Engine, Step};
use crate::pricing::Tree;
use crate::pricing::tree::StepLaw;

/// Knots are read this many at a time, with vector instructions, where their sources are adjacent.
const BLOCK: usize = 16;

/// Knots with each field in an array of its own, so that loops over them vectorise.
#[derive(Default)]
struct Knots([Vec<f64>; 3]);

impl Knots {
    #[inline(always)]
    fn get(&self, index: usize) -> Knot {
        Knot { upper: self.0[0][index], base: self.0[1][index], slope: self.0[2][index] }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, knot: Knot) {
        (self.0[0][index], self.0[1][index], self.0[2][index]) =
            (knot.upper, knot.base, knot.slope);
    }

    fn reserve(&mut self, count: usize) {
        for field in &mut self.0 {
            field.resize(count.max(field.len()), 0.0);
        }
    }
}

/// The knot at `live.start + i` is at `t = anchor · powers[i]`.
pub(super) struct Curve {
    knots: Knots,
    /// Invariant: two levels of knots fit before these.
    live: Range<usize>,
    anchor: f64,
    /// The mean of `Z`. Outside the knots, `c(t)` is at most `slack` over `max(mean - t, 0)`.
    mean: f64,
    slack: f64,
    /// The knots to a level, and the log from each to the next.
    per_level: usize,
    spacing: f64,
    level_spacing: f64,
    powers: Vec<f64>,
    spare: Knots,
}

impl Backward<StepLaw> for Curve {
    type Error = Interrupted;

    #[inline(always)]
    fn backward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        self.multiply(step.stage);
        engine.worked(8 * self.len())
    }
}

impl Curve {
    /// The curve of `Z = 1`, with `per_level` knots to each level of `tree`.
    pub fn at_expiry(tree: &Tree, per_level: usize) -> Self {
        let (mut knots, spare) = (Knots::default(), Knots::default());
        knots.reserve(2 * per_level + 1);
        let (live, spacing) = (2 * per_level..2 * per_level + 1, tree.spacing / per_level as f64);
        let (level_spacing, powers) = (tree.spacing, vec![1.0]);
        Self {
            knots,
            live,
            anchor: 1.0,
            mean: 1.0,
            slack: 0.0,
            per_level,
            spacing,
            level_spacing,
            powers,
            spare,
        }
    }

    pub fn len(&self) -> usize {
        self.live.len()
    }

    #[inline(always)]
    fn point(&self, index: usize) -> f64 {
        self.anchor * self.powers[index]
    }

    #[inline(always)]
    fn outside(&self, t: f64) -> Knot {
        let (base, slope) = if t < self.mean { (self.mean, -1.0) } else { (0.0, 0.0) };
        Knot { upper: base + slope * t + self.slack, base, slope }
    }

    /// The knot at any `t`. `index` is at most that of the knot before `t`, and is moved there.
    #[inline(always)]
    pub fn read(&self, t: f64, index: &mut usize) -> Knot {
        if t <= self.anchor || t >= self.point(self.len() - 1) {
            return self.outside(t);
        }
        while self.point(*index + 1) < t {
            *index += 1;
        }
        let (left, right, at) =
            (self.point(*index), self.point(*index + 1), self.live.start + *index);
        self.knots.get(at).toward(&self.knots.get(at + 1), (t - left) / (right - left), t)
    }

    /// Multiplies `Z` by the growth of the price in one step.
    #[inline(always)]
    fn multiply(&mut self, step: &StepLaw) {
        let (per_level, Range { start, end }) = (self.per_level, self.live.clone());
        let (margin, count) = (2 * per_level, self.len() + 2 * per_level);
        let unknown = self.powers.len()..count + margin + 2;
        self.powers.extend(unknown.map(|index| (index as f64 * self.spacing).exp()));
        self.knots.reserve(end + margin);
        self.spare.reserve(margin + count);
        // Two more levels on each side, of which the step leaves one.
        for away in 0..margin {
            self.knots.set(start - 1 - away, self.outside(self.anchor / self.powers[away + 1]));
            self.knots.set(end + away, self.outside(self.point(self.len() + away)));
        }

        let (shares, chances) = (step.share_weights(self.level_spacing), step.chances.by_step());
        for (field, [fall, flat, rise]) in [shares, shares, chances].into_iter().enumerate() {
            let old = &self.knots.0[field][start - margin..];
            let onward = old.iter().zip(&old[per_level..]).zip(&old[margin..]);
            for (new, ((risen, stayed), fallen)) in
                self.spare.0[field][margin..][..count].iter_mut().zip(onward)
            {
                *new = rise * risen + flat * stayed + fall * fallen;
            }
        }
        self.take_spare(count, self.anchor / self.powers[per_level]);
        let growth: f64 = shares.iter().sum();
        self.mean *= growth;
        self.slack *= growth;
    }

    /// Drops the knots at each end that add only `negligible` times the mean to the slack.
    pub fn trim(&mut self, negligible: f64) {
        self.slack += negligible * self.mean;
        let upper = |index: usize| self.knots.0[0][self.live.start + index] - self.slack;
        let (mut first, mut last) = (0, self.len() - 1);
        while first < last && upper(last - 1) <= 0.0 {
            last -= 1;
        }
        while first < last && upper(first + 1) <= self.mean - self.point(first + 1) {
            first += 1;
        }
        self.anchor = self.point(first);
        self.live = self.live.start + first..self.live.start + last + 1;
    }

    /// Adds 1 to `Z`.
    #[inline(always)]
    pub fn fix(&mut self) {
        let anchor = self.anchor + 1.0;
        let end = (self.point(self.len() - 1) + 1.0) / anchor;
        let (count, margin) =
            (self.powers.partition_point(|&power| power < end) + 1, 2 * self.per_level);
        let mut fixed = std::mem::take(&mut self.spare);
        fixed.reserve(margin + count);
        let (mut done, mut index) = (0, 0);
        while done < count {
            let knot = self.read(anchor * self.powers[done] - 1.0, &mut index);
            fixed.set(margin + done, Knot { base: knot.base - knot.slope, ..knot });
            done += 1;
            // The new knots are further apart than the old. So if the last of a block has not
            // skipped an old one, none has.
            while done > 1
                && done + BLOCK <= count
                && index + 1 + BLOCK < self.len()
                && anchor * self.powers[done + BLOCK - 1] - 1.0 <= self.point(index + 1 + BLOCK)
            {
                self.fix_block(index + 1, anchor, &self.powers[done..], &mut fixed, margin + done);
                (done, index) = (done + BLOCK, index + BLOCK);
            }
        }
        self.spare = fixed;
        self.take_spare(count, anchor);
        self.mean += 1.0;
    }

    /// Reads a block at `anchor · powers - 1`, from the knots at `index` on, into `fixed` at `to`.
    #[inline(always)]
    fn fix_block(&self, index: usize, anchor: f64, powers: &[f64], fixed: &mut Knots, to: usize) {
        let (powers, old) = (&powers[..BLOCK], &self.powers[index..][..=BLOCK]);
        let [upper, base, slope] = &self.knots.0;
        let at = self.live.start + index;
        let (upper, base, slope) =
            (&upper[at..][..=BLOCK], &base[at..][..=BLOCK], &slope[at..][..=BLOCK]);
        let mut block = [[0.0; BLOCK]; 3];
        for i in 0..BLOCK {
            let knot = |i: usize| Knot { upper: upper[i], base: base[i], slope: slope[i] };
            let (t, left, right) =
                (anchor * powers[i] - 1.0, self.anchor * old[i], self.anchor * old[i + 1]);
            let read = knot(i).toward(&knot(i + 1), (t - left) / (right - left), t);
            (block[0][i], block[1][i], block[2][i]) =
                (read.upper, read.base - read.slope, read.slope);
        }
        for (field, values) in fixed.0.iter_mut().zip(&block) {
            field[to..][..BLOCK].copy_from_slice(values);
        }
    }

    fn take_spare(&mut self, count: usize, anchor: f64) {
        std::mem::swap(&mut self.knots, &mut self.spare);
        (self.live, self.anchor) = (2 * self.per_level..2 * self.per_level + count, anchor);
    }
}
