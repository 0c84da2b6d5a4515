//! One level of the sweep, as two products of matrices.
//!
//! Of the free departures from the level, i go inward and the o others stay or go outward, j of
//! them the latter. Row j of a layer becomes row i of the next, with o + i + 1 more visits:
//!
//! ```text
//! by_others[o][v]        = Σ_j  P(j of o go outward)             · layer[j][v]
//! next[i][v + o + i + 1] = Σ_o  P(i of o + i go inward) · g(o + i + 1) · by_others[o][v]
//! ```

use super::limits::Limit;
use super::matrix::{Coefficients, Table, make_room};
use crate::weights::binomials::LEAST_REST;
use crate::{Interrupted, Poll};

/// The exponent of the largest weight in a layer, and about that of the largest coefficient.
/// Their product is still finite, and far smaller ones keep their digits.
pub(super) const TOP_EXPONENT: i32 = 480;

/// What the sweep needs to know of a level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub inward: f64,
    pub stay: f64,
    pub outward: f64,
    pub limit: Limit,
    /// The most that the visits so far and the free departures inward can add up to.
    pub room: usize,
    /// Whether the path leaves the level inward for good.
    pub returns: bool,
}

impl Shape {
    /// The row for no free departure inward.
    pub fn first_row(&self) -> usize {
        usize::from(self.returns)
    }
}

/// The matrices of a level, and the memory for applying them to one layer.
#[derive(Debug, Default)]
pub(super) struct LayerTransfer {
    outward: Coefficients,
    inward: Coefficients,
    /// The last row of binomial chances that went into `inward`.
    binomials: Vec<f64>,
    /// Row o is stored o columns to the right, so that the terms of a sum are in one column.
    by_others: Table,
    /// The sum of `by_others` over the tables done so far, without that shift.
    earlier: Table,
}

impl LayerTransfer {
    /// Takes `table` across a level that multiplies by `factors[visits - 1] / 2^exponent`.
    ///
    /// Everything is also multiplied by 2^[`TOP_EXPONENT`]. Returns the magnitude of the result.
    #[inline(always)]
    pub fn product(
        &mut self,
        table: &mut Table,
        shape: &Shape,
        (factors, exponent): (&[f64], i32),
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        self.prepare(shape, table.rows.len());
        for (visits, &factor) in (1..).zip(factors) {
            self.admit(shape, visits, libm::scalbn(factor, TOP_EXPONENT / 2 - exponent));
        }
        self.apply(table, shape, shape.limit.visits, poll)?;
        Ok(table.magnitude())
    }

    /// Does the same for a layer with a table for each number of most visits so far.
    #[inline(always)]
    pub fn most_visits(
        &mut self,
        tables: &mut Vec<Table>,
        shape: &Shape,
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        let Shape { limit: Limit { visits, entries }, room, .. } = *shape;
        self.prepare(shape, tables.iter().map(|table| table.rows.len()).max().unwrap_or(0));
        self.earlier.reset(0, visits);
        tables.extend((tables.len()..=visits).map(Table::starting_at));
        let (one, mut magnitude) = (libm::scalbn(1.0, TOP_EXPONENT / 2), 0.0f64);
        for (most, table) in tables.iter_mut().enumerate() {
            let is_possible = (1..=visits).contains(&most);
            if is_possible {
                self.admit(shape, most, one);
            }
            // Either the level has no more visits than the most so far,
            self.apply(table, shape, most.min(visits), poll)?;
            // or it has `most` and all earlier levels have fewer.
            let spare = if is_possible { (room + 1).saturating_sub(most) } else { 0 };
            for inward in 0..spare.min(most).min(entries) {
                let terms = &self.earlier.rows[most - 1 - inward];
                let terms = &terms[..terms.len().min(spare - inward)];
                table.add_row(
                    inward + shape.first_row(),
                    most,
                    self.binomials[inward] * one,
                    terms,
                );
            }
            magnitude = magnitude.max(table.magnitude());
            // Only what leaves room for a level with even more visits is needed again.
            let columns = room.saturating_sub(2 * most);
            for (others, terms) in self.by_others.rows.iter().enumerate().filter(|_| columns > 0) {
                let terms = &terms[others..terms.len().min(others + columns)];
                self.earlier.add_row(others, most, 1.0, terms);
            }
        }
        Ok(magnitude)
    }

    /// Makes `outward` for tables of so many `rows`, and an `inward` that admits no visit yet.
    fn prepare(&mut self, shape: &Shape, rows: usize) {
        let Limit { visits, entries } = shape.limit;
        let others = (shape.outward + shape.stay).max(LEAST_REST);
        self.outward.reset(visits, rows);
        let mut binomials = vec![1.0];
        for row in 0..visits {
            for (term, &chance) in binomials.iter().enumerate().take(rows) {
                self.outward.set(row, term, chance);
            }
            add_trial(&mut binomials, rows, shape.outward / others, shape.stay / others);
        }
        self.inward.reset(entries, visits);
        let forced = if shape.returns { shape.inward } else { 1.0 };
        self.binomials = vec![libm::scalbn(forced, TOP_EXPONENT / 2)];
    }

    /// Lets the level have so many `visits`, which must be one more than at the last call.
    fn admit(&mut self, shape: &Shape, visits: usize, factor: f64) {
        let entries = shape.limit.entries;
        if visits > 1 {
            add_trial(&mut self.binomials, entries, shape.inward, shape.outward + shape.stay);
        }
        for (inward, chance) in self.binomials.iter().enumerate().take(entries) {
            self.inward.set(inward, visits - 1 - inward, chance * factor);
        }
    }

    /// Replaces `table` by the next, if at most `admitted` visits have been admitted.
    #[inline(always)]
    fn apply(
        &mut self,
        table: &mut Table,
        shape: &Shape,
        admitted: usize,
        poll: Poll<'_>,
    ) -> Result<(), Interrupted> {
        let (first, Limit { visits, entries }) = (table.first, shape.limit);
        let is_empty = table.rows.iter().all(Vec::is_empty);
        let room = if is_empty { 0 } else { shape.room.saturating_sub(first) };
        self.by_others.reset(first, visits.min(room));
        indent(&mut self.by_others.rows, 0, |_| room);
        self.outward.multiply(
            &mut table.rows,
            &mut self.by_others.rows,
            |others| room.saturating_sub(others),
            // Each departure outward is one of the others, and brings a visit.
            |_, others, column| others.min(first + column) + 1,
            poll,
        )?;
        table.reset(first, shape.first_row() + entries.min(admitted).min(room.div_ceil(2)));
        let rows = &mut table.rows[shape.first_row()..];
        indent(rows, 1, |inward| room + 1 - inward);
        self.inward.multiply(
            &mut self.by_others.rows,
            rows,
            |inward| room.saturating_sub(2 * inward),
            |inward, _, column| (admitted - inward).min(column + 1),
            poll,
        )
    }
}

/// Starts each row with `first` more zeros than its index, and makes room for its `length`.
#[inline(always)]
fn indent(rows: &mut [Vec<f64>], first: usize, length: impl Fn(usize) -> usize) {
    for (index, row) in rows.iter_mut().enumerate() {
        make_room(row, length(index));
        row.resize(first + index, 0.0);
    }
}

/// Turns the first `terms` chances of each number of successes into those after one more trial.
fn add_trial(chances: &mut Vec<f64>, terms: usize, success: f64, failure: f64) {
    if chances.len() < terms {
        chances.push(0.0);
    }
    let mut fewer = 0.0;
    for chance in chances {
        let next = *chance * failure + fewer * success;
        // Subnormal numbers are slow, and have lost their digits.
        fewer = std::mem::replace(chance, if next < f64::MIN_POSITIVE { 0.0 } else { next });
    }
}
