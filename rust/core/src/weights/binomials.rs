//! The terms of a binomial expansion, safe from overflow and early underflow.

use super::sum::add_scaled;
use super::wide::Wide;

/// So many rows are kept, as Pascal's triangle: 1 MB if the last is ever asked for.
const KEPT_ROWS: usize = 512;
/// The least `rest`: its ratio to any chance, times any depth, is still finite.
pub(super) const LEAST_REST: f64 = 1e-300;

/// `factor` · C(n, i) · `chosen`^i · `rest`^(n - i), row by row.
#[derive(Clone, Debug)]
pub(super) struct Binomials {
    factor: f64,
    chosen: f64,
    rest: f64,
    /// The first `kept` rows, one after the other.
    triangle: Vec<f64>,
    kept: usize,
    long_row: Vec<f64>,
}

impl Binomials {
    pub fn new(factor: f64, chosen: f64, rest: f64) -> Self {
        Self { factor, chosen, rest, triangle: Vec::new(), kept: 0, long_row: Vec::new() }
    }

    /// The first `terms` of the n + 1 terms of row `n`.
    #[inline(always)]
    pub fn row(&mut self, n: usize, terms: usize) -> &[f64] {
        if n >= self.kept {
            if n >= KEPT_ROWS {
                self.compute_long_row(n, terms);
                return &self.long_row;
            }
            self.keep_rows((n + 1).next_multiple_of(8));
        }
        &self.triangle[n * (n + 1) / 2..][..terms]
    }

    #[cold]
    fn keep_rows(&mut self, rows: usize) {
        self.triangle.resize(rows * (rows + 1) / 2, 0.0);
        self.triangle[0] = self.factor;
        for n in self.kept.max(1)..rows {
            let (above, row) = self.triangle[n * (n - 1) / 2..].split_at_mut(n);
            add_scaled(row, self.rest, above);
            add_scaled(&mut row[1..], self.chosen, above);
        }
        self.kept = rows;
    }

    #[cold]
    fn compute_long_row(&mut self, n: usize, terms: usize) {
        let row = &mut self.long_row;
        row.clear();
        if self.rest < LEAST_REST {
            let last = Wide::new(self.chosen).power(n).times(self.factor).value();
            row.extend((0..terms).map(|i| if i == n { last } else { 0.0 }));
            return;
        }
        let (odds, mut term) = (self.chosen / self.rest, Wide::new(self.rest).power(n));
        for i in 0..terms {
            row.push(term.value() * self.factor);
            term = term.times(odds * ((n - i) as f64 / (i + 1) as f64));
        }
    }
}
