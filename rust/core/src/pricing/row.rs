//! Values at consecutive levels.

use std::ops::{Index, IndexMut, Range};

use super::stencil::Stencil;
use super::{Payoff, Tree};
use crate::Cpu;

/// A value for each level from `first`.
#[derive(Clone)]
pub(super) struct Row {
    first: i64,
    values: Vec<f64>,
}

impl Row {
    pub fn new(levels: Range<i64>, value_at: impl Fn(i64) -> f64) -> Self {
        Self { first: levels.start, values: levels.map(value_at).collect() }
    }

    pub fn levels(&self) -> Range<i64> {
        self.first..self.first + self.values.len() as i64
    }

    /// Adds to each level `weight` times what `other` has `shift` levels higher, if anything.
    pub fn add_shifted(&mut self, other: &Self, shift: i64, weight: f64) {
        let (own, others) = (self.levels(), other.levels());
        let (start, end) = (own.start.max(others.start - shift), own.end.min(others.end - shift));
        if start < end {
            let pairs = self[start..end].iter_mut().zip(&other[start + shift..end + shift]);
            Cpu::best().run(
                #[inline(always)]
                || pairs.for_each(|(value, added)| *value += weight * added),
            );
        }
    }

    /// Mends the kink in this row of payoffs at expiry, unless it lies over `ceiling`. The spot
    /// is at the fractional level `spot`.
    pub fn mend_kink(&mut self, tree: &Tree, payoff: Payoff, spot: f64, ceiling: i64) {
        let position = (payoff.strike.ln() - tree.log_price(tree.depth, -spot)) / tree.spacing;
        let levels = self.levels();
        if position > levels.start as f64 && position < levels.end.min(ceiling) as f64 {
            let Stencil { first, weights } = Stencil::kink(position, tree.spacing, ceiling);
            for (level, weight) in (first..).zip(weights).filter(|(l, _)| levels.contains(l)) {
                self[level] += payoff.strike * weight;
            }
        }
    }
}

impl Index<i64> for Row {
    type Output = f64;

    #[inline(always)]
    fn index(&self, level: i64) -> &f64 {
        &self.values[(level - self.first) as usize]
    }
}

impl IndexMut<i64> for Row {
    #[inline(always)]
    fn index_mut(&mut self, level: i64) -> &mut f64 {
        &mut self.values[(level - self.first) as usize]
    }
}

impl Index<Range<i64>> for Row {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, levels: Range<i64>) -> &[f64] {
        &self.values[(levels.start - self.first) as usize..(levels.end - self.first) as usize]
    }
}

impl IndexMut<Range<i64>> for Row {
    #[inline(always)]
    fn index_mut(&mut self, levels: Range<i64>) -> &mut [f64] {
        &mut self.values[(levels.start - self.first) as usize..(levels.end - self.first) as usize]
    }
}
