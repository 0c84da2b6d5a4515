//! Tables of weights, and their product with a matrix of coefficients.

use crate::weights::sum::add_scaled;
use crate::{Cpu, Interrupted, Poll};

/// A product is made in tiles of this many rows and columns, which fit the vector registers.
const ROWS: usize = 4;
const COLUMNS: usize = 8;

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
            row.resize(column + terms.len(), 0.0);
        }
        add_scaled(&mut row[column..], factor, terms);
    }

    /// Adds the weights of `other` that have at most `most` visits.
    #[inline(always)]
    pub fn add(&mut self, other: &Self, most: usize) {
        let Some(last) = most.checked_sub(other.first) else { return };
        for (row, terms) in other.rows.iter().enumerate() {
            self.add_row(row, other.first, 1.0, &terms[..terms.len().min(last + 1)]);
        }
    }

    /// Multiplies by each of `factors` in turn: their product may be out of range.
    #[inline(always)]
    pub fn scale(&mut self, factors: [f64; 2]) {
        for row in &mut self.rows {
            row.iter_mut().for_each(|weight| *weight = *weight * factors[0] * factors[1]);
        }
    }

    /// A number with the exponent of the largest weight.
    #[inline(always)]
    pub fn magnitude(&self) -> f64 {
        // Unlike that of floats, the maximum of their upper halves is vectorised.
        let mut upper = 0;
        for row in &self.rows {
            upper = row.iter().fold(upper, |most, x| most.max((x.abs().to_bits() >> 32) as u32));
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

    /// Appends to each row r of `out`, for each column c under `columns(r)`,
    ///
    /// ```text
    /// the sum over k of self[r][k] · input[k][c - skew · k]
    /// ```
    ///
    /// `columns` must not grow with r. `terms(first row, last row, last column)` is a k from
    /// which on all terms of that tile are 0.
    #[inline(always)]
    pub fn multiply(
        &self,
        (input, skew): (&[Vec<f64>], usize),
        out: &mut [Vec<f64>],
        columns: impl Fn(usize) -> usize,
        terms: impl Fn(usize, usize, usize) -> usize,
        (cpu, poll): (Cpu, Poll<'_>),
    ) -> Result<(), Interrupted> {
        let most_terms = input.len().min(self.terms);
        // The columns of the tiles at hand, copied together so that they stay in the cache.
        let mut strip = Vec::with_capacity(most_terms);
        for column in (0..columns(0)).step_by(COLUMNS) {
            poll()?;
            strip.clear();
            for (tile, out) in out.chunks_mut(ROWS).enumerate() {
                let row = tile * ROWS;
                if columns(row) <= column {
                    break;
                }
                let terms = terms(row, row + ROWS - 1, column + COLUMNS - 1).min(most_terms);
                let missing = strip.len()..terms;
                strip.extend(missing.map(|k| window(&input[k], column.wrapping_sub(skew * k))));
                let coefficients = &self.cells[tile * self.terms..][..terms];
                let sums = cpu.run(
                    #[inline(always)]
                    || tile_product(coefficients, &strip),
                );
                for ((row, out), sums) in (row..).zip(out).zip(&sums) {
                    match columns(row).saturating_sub(column) {
                        COLUMNS.. => out.extend_from_slice(sums),
                        left => out.extend_from_slice(&sums[..left]),
                    }
                }
            }
        }
        Ok(())
    }
}

/// The cells of `row` from `first` on, with 0 outside it. A negative `first` has wrapped around.
#[inline(always)]
fn window(row: &[f64], first: usize) -> [f64; COLUMNS] {
    match row.get(first..).and_then(<[f64]>::first_chunk) {
        Some(cells) => *cells,
        None => std::array::from_fn(|i| row.get(first.wrapping_add(i)).copied().unwrap_or(0.0)),
    }
}

#[inline(always)]
fn tile_product(coefficients: &[[f64; ROWS]], strip: &[[f64; COLUMNS]]) -> [[f64; COLUMNS]; ROWS] {
    let mut sums = [[0.0; COLUMNS]; ROWS];
    for (coefficients, cells) in coefficients.iter().zip(strip) {
        for row in 0..ROWS {
            for column in 0..COLUMNS {
                sums[row][column] += coefficients[row] * cells[column];
            }
        }
    }
    sums
}
