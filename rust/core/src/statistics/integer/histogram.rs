//! The probabilities of consecutive integers. A step adds up those of the nodes before it, each
//! shifted and times its chance.
//!
//! 1. Negligible probabilities are dropped from both ends.
//! 2. Where a few long histograms all overlap, each cell is summed in a register and written once.
//! 3. Other sums go by blocks that stay in the first-level cache.

use super::{Change, Extent};
use crate::Interrupted;
use crate::engine::{Summary, weighted_sum};

/// The most histograms that are summed in registers, and the least overlap for which that pays.
const MOST_FUSED: usize = 8;
const LEAST_OVERLAP: i64 = 48;
const BLOCK: i64 = 1024;

/// The probabilities of consecutive integers.
#[derive(Clone, Debug, Default)]
pub struct Histogram {
    /// The integer of the first cell.
    origin: i64,
    cells: Vec<f64>,
    /// The cells that count. Those outside hold anything.
    live: std::ops::Range<usize>,
}

impl Histogram {
    /// The least and the greatest integer.
    #[inline(always)]
    #[must_use]
    pub fn extent(&self) -> Extent {
        if self.live.is_empty() {
            return Extent::default();
        }
        let (start, end) = (self.live.start as i64, self.live.end as i64);
        Extent { least: self.origin + start, greatest: self.origin + end - 1 }
    }

    /// The probability of each integer, from the least.
    #[inline(always)]
    #[must_use]
    pub fn probabilities(&self) -> &[f64] {
        &self.cells[self.live.clone()]
    }

    /// Drops the integers under `kept`, and moves those over it down to its greatest.
    pub(crate) fn cut(&mut self, kept: Extent) {
        let Extent { least, greatest } = self.extent();
        if greatest > kept.greatest {
            let last = self.live.start + kept.greatest.saturating_sub(least).max(0) as usize;
            self.cells[last] = self.cells[last..self.live.end].iter().sum();
            self.live.end = last + 1;
            self.origin = kept.greatest - last as i64;
        }
        let dropped = kept.least.saturating_sub(self.extent().least).max(0) as usize;
        self.live.start += dropped.min(self.live.len());
    }

    /// Makes the cells of `extent` live, with any content.
    #[inline(always)]
    fn reset(&mut self, extent: Extent) {
        let count = (extent.greatest - extent.least + 1) as usize;
        if !(count..=2 * count + 256).contains(&self.cells.len()) {
            self.cells = vec![0.0; count + count / 8 + 8];
        }
        (self.origin, self.live) = (extent.least, 0..count);
    }

    /// The cells that `change` moves to the integers of `part`, with the first of those integers.
    #[inline(always)]
    fn moved(&self, change: Change, part: Extent) -> (i64, &[f64]) {
        let origin = self.origin + change.added;
        let first = (origin + self.live.start as i64).max(part.least).max(change.least);
        let after = (origin + self.live.end as i64).min(part.greatest + 1);
        if first >= after {
            return (part.least, &[]);
        }
        (first, &self.cells[(first - origin) as usize..(after - origin) as usize])
    }

    /// Overwrites the integers of `part` with what the `arrivals` move there.
    #[inline(always)]
    fn sum<'a>(&mut self, part: Extent, arrivals: impl Arrivals<'a>) {
        let mut least = part.least;
        while least <= part.greatest {
            let block = Extent { least, greatest: part.greatest.min(least + BLOCK - 1) };
            let cells = &mut self.cells[(least - self.origin) as usize..];
            cells[..(block.greatest - least + 1) as usize].fill(0.0);
            for (source, chance, change) in arrivals.clone() {
                let (first, moved) = source.moved(change, block);
                let pairs = cells[(first - least) as usize..].iter_mut().zip(moved);
                pairs.for_each(|(cell, mass)| *cell += mass * chance);
            }
            least += BLOCK;
        }
    }
}

trait Arrivals<'a>: Iterator<Item = (&'a Histogram, f64, Change)> + Clone {}
impl<'a, I: Iterator<Item = (&'a Histogram, f64, Change)> + Clone> Arrivals<'a> for I {}

/// Keeps a [`Histogram`] for each node.
pub(crate) struct Histograms {
    pub negligible: f64,
}

impl Summary<Change> for Histograms {
    type State = Histogram;
    type Error = Interrupted;

    fn start(&self, chance: f64, change: Change) -> Histogram {
        Histogram { origin: change.of(0), cells: vec![chance], live: 0..1 }
    }

    #[inline(always)]
    fn is_empty(histogram: &Histogram) -> bool {
        histogram.live.is_empty()
    }

    #[inline(always)]
    fn gather<'a>(
        &self,
        state: &mut Histogram,
        arrivals: impl Iterator<Item = (&'a Histogram, f64, Change)> + Clone,
    ) -> usize {
        let (mut all, mut count) = (Extent::default(), 0);
        let mut overlap = Extent { least: i64::MIN, greatest: i64::MAX };
        for (source, _, change) in arrivals.clone() {
            let moved = source.extent().after(change);
            overlap.least = overlap.least.max(moved.least);
            overlap.greatest = overlap.greatest.min(moved.greatest);
            (all, count) = (all.with(moved), count + 1);
        }
        state.reset(all);
        if count <= MOST_FUSED && overlap.greatest - overlap.least >= LEAST_OVERLAP {
            let mut rows = [(&[][..], 0.0); MOST_FUSED];
            for (row, (source, chance, change)) in rows.iter_mut().zip(arrivals.clone()) {
                *row = (source.moved(change, overlap).1, chance);
            }
            let cells = &mut state.cells[(overlap.least - all.least) as usize..];
            weighted_sum(&mut cells[..rows[0].0.len()], &rows[..count]);
            state.sum(Extent { greatest: overlap.least - 1, ..all }, arrivals.clone());
            state.sum(Extent { least: overlap.greatest + 1, ..all }, arrivals.clone());
        } else {
            state.sum(all, arrivals.clone());
        }
        for (source, chance, change) in arrivals {
            let raised = change.least.saturating_sub(source.extent().least + change.added);
            if raised > 0 {
                let mass: f64 = source.probabilities().iter().take(raised as usize).sum();
                state.cells[(change.least - all.least) as usize] += mass * chance;
            }
        }
        let (cells, counts) = (state.probabilities(), |mass: &f64| *mass > self.negligible);
        let work = count * cells.len();
        let first = cells.iter().position(counts).unwrap_or(0);
        state.live = first..cells.iter().rposition(counts).map_or(0, |last| last + 1);
        work
    }
}
