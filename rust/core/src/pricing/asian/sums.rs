//! An array that is indexed by a sum of levels, which can outgrow a `Level`.

use std::ops::{Index, IndexMut, Range};

use crate::Cpu;

/// A value for each sum from `first`.
#[derive(Default)]
pub(super) struct BySum {
    first: i64,
    values: Vec<f64>,
}

impl BySum {
    pub fn new(sums: Range<i64>, value_at: impl Fn(i64) -> f64) -> Self {
        Self { first: sums.start, values: sums.map(value_at).collect() }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn sums(&self) -> Range<i64> {
        self.first..self.first + self.values.len() as i64
    }

    /// Adds to each sum `weight` times what `other` has `shift` higher, if anything.
    pub fn add_shifted(&mut self, other: &Self, shift: i64, weight: f64) {
        let (own, others) = (self.sums(), other.sums());
        let (start, end) = (own.start.max(others.start - shift), own.end.min(others.end - shift));
        if start < end {
            let pairs = self[start..end].iter_mut().zip(&other[start + shift..end + shift]);
            Cpu::best().run(
                #[inline(always)]
                || pairs.for_each(|(value, added)| *value += weight * added),
            );
        }
    }
}

impl Index<i64> for BySum {
    type Output = f64;

    #[inline(always)]
    fn index(&self, sum: i64) -> &f64 {
        &self.values[(sum - self.first) as usize]
    }
}

impl Index<Range<i64>> for BySum {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, sums: Range<i64>) -> &[f64] {
        &self.values[(sums.start - self.first) as usize..(sums.end - self.first) as usize]
    }
}

impl IndexMut<Range<i64>> for BySum {
    #[inline(always)]
    fn index_mut(&mut self, sums: Range<i64>) -> &mut [f64] {
        &mut self.values[(sums.start - self.first) as usize..(sums.end - self.first) as usize]
    }
}
