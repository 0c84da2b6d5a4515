//! Tables of weights, and their product with a matrix of coefficients.

use crate::{Interrupted, Poll};

/// A product is made in tiles of this many rows and columns, which fit the vector registers.
const ROWS: usize = 4;
const COLUMNS: usize = 8;
const STRIPS_PER_POLL: usize = 8;

/// Weights by a number of departures (the row) and of visits (the column).
///
/// Rows differ in length, and what is past their ends is 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    /// The visits of column 0.
    pub first: usize,
    pub rows: Vec<Vec<f64>>,
}

impl Table {
    pub fn starting_at(first: usize) -> Self {
        Self { first, rows: Vec::new() }
    }

    /// Makes so many empty rows, and keeps their memory.
    pub fn reset(&mut self, first: usize, rows: usize) {
        self.first = first;
        self.rows.resize_with(rows, Vec::new);
        self.rows.iter_mut().for_each(Vec::clear);
    }

    /// Adds `factor` times `terms` to a row, from the column of so many `visits` on.
    #[inline(always)]
    pub fn add_row(&mut self, row: usize, visits: usize, factor: f64, terms: &[f64]) {
        if self.rows.len() <= row {
            self.rows.resize_with(row + 1, Vec::new);
        }
        let (row, column) = (&mut self.rows[row], visits - self.first);
        if row.len() < column + terms.len() {
            make_room(row, column + terms.len());
            row.resize(column + terms.len(), 0.0);
        }
        for (index, sum) in row[column..][..terms.len()].iter_mut().enumerate() {
            *sum += factor * terms[index];
        }
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        for (row, terms) in other.rows.iter().enumerate() {
            self.add_row(row, other.first, 1.0, terms);
        }
    }

    /// Multiplies by each factor in turn: their product may be out of range.
    #[inline(always)]
    pub fn scale(&mut self, [first, second, third]: [f64; 3]) {
        for row in &mut self.rows {
            for weight in row {
                *weight = *weight * first * second * third;
            }
        }
    }

    /// A number with the exponent of the largest weight.
    #[inline(always)]
    pub fn magnitude(&self) -> f64 {
        // Unlike that of floats, the maximum of their upper halves is vectorised.
        let mut upper = 0;
        for row in &self.rows {
            for weight in row {
                upper = upper.max((weight.abs().to_bits() >> 32) as u32);
            }
        }
        f64::from_bits(u64::from(upper) << 32)
    }

    /// The sum of products of weights whose visits add up to `total`, and whose row here is
    /// `shift` more than in `other`.
    pub fn join(&self, shift: usize, other: &Self, total: usize) -> f64 {
        let Some(columns) = total.checked_sub(self.first + other.first) else { return 0.0 };
        let row_sum = |(ours, theirs): (&Vec<f64>, &Vec<f64>)| -> f64 {
            let theirs = &theirs[..theirs.len().min(columns + 1)];
            let ours = ours.iter().skip(columns + 1 - theirs.len());
            ours.zip(theirs.iter().rev()).map(|(a, b)| a * b).sum()
        };
        self.rows.iter().skip(shift).zip(&other.rows).map(row_sum).sum()
    }
}

/// Lets `row` grow to `length`, and a product pad it. Doubling would waste much of the memory.
#[inline(always)]
pub(super) fn make_room(row: &mut Vec<f64>, length: usize) {
    row.reserve_exact((length + 2 * COLUMNS).next_multiple_of(32) - row.len());
}

/// A matrix, stored as a product reads it: the rows of a tile side by side.
#[derive(Debug, Default)]
pub(super) struct Coefficients {
    terms: usize,
    cells: Vec<[f64; ROWS]>,
}

impl Coefficients {
    /// Makes a matrix of zeros with `terms` columns.
    pub fn reset(&mut self, rows: usize, terms: usize) {
        self.terms = terms;
        self.cells.clear();
        self.cells.resize(rows.div_ceil(ROWS) * terms, [0.0; ROWS]);
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, term: usize, value: f64) {
        self.cells[row / ROWS * self.terms + term][row % ROWS] = value;
    }

    /// Appends to each row r of `out` the first `columns(r)` cells of row r of `self` · `input`.
    ///
    /// `columns` must not grow with r. `terms(first row, last row, last column)` is a row of
    /// `input` from which on all terms of that tile are 0.
    #[inline(always)]
    pub fn multiply(
        &self,
        input: &mut [Vec<f64>],
        out: &mut [Vec<f64>],
        columns: impl Fn(usize) -> usize,
        terms: impl Fn(usize, usize, usize) -> usize,
        poll: Poll<'_>,
    ) -> Result<(), Interrupted> {
        // With rows of whole tiles, the loops need no case for the edge.
        for row in &mut *input {
            let padded = row.len().next_multiple_of(COLUMNS);
            row.extend_from_slice(&[0.0; COLUMNS]);
            row.truncate(padded);
        }
        let most_terms = input.len().min(self.terms);
        // The columns of the tiles at hand, copied together so that they stay in the cache.
        let mut strip = vec![[0.0; COLUMNS]; most_terms];
        for column in (0..columns(0)).step_by(COLUMNS) {
            if column % (COLUMNS * STRIPS_PER_POLL) == 0 {
                poll()?;
            }
            let (mut row, mut copied) = (0, 0);
            while row < out.len() && column < columns(row) {
                let terms = terms(row, row + ROWS - 1, column + COLUMNS - 1).min(most_terms);
                while copied < terms {
                    let cells = input[copied].as_chunks().0.get(column / COLUMNS);
                    strip[copied] = *cells.unwrap_or(&[0.0; COLUMNS]);
                    copied += 1;
                }
                let sums = tile_product(&self.cells[row / ROWS * self.terms..][..terms], &strip);
                for sums in &sums {
                    if let Some(out) = out.get_mut(row) {
                        let length = out.len() + columns(row).saturating_sub(column);
                        out.extend_from_slice(sums);
                        out.truncate(length);
                    }
                    row += 1;
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn tile_product(coefficients: &[[f64; ROWS]], strip: &[[f64; COLUMNS]]) -> [[f64; COLUMNS]; ROWS] {
    let mut sums = [[0.0; COLUMNS]; ROWS];
    for (term, cells) in strip[..coefficients.len()].iter().enumerate() {
        for row in 0..ROWS {
            for column in 0..COLUMNS {
                sums[row][column] += coefficients[term][row] * cells[column];
            }
        }
    }
    sums
}
