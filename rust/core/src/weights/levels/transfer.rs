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
use super::matrix::{Coefficients, Table};
use crate::weights::binomials::LEAST_REST;
use crate::{Cpu, Interrupted, Poll};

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
}

/// The matrices of a level, and the memory for applying them to one layer.
#[derive(Debug, Default)]
pub(super) struct LayerTransfer {
    outward: Coefficients,
    inward: Coefficients,
    /// The last row of binomial chances that went into `inward`.
    binomials: Vec<f64>,
    by_others: Table,
    /// The sum of `by_others` over the tables done so far.
    earlier: Table,
}

impl LayerTransfer {
    /// Takes `table` across a level that multiplies by `factors[visits - 1] / 2^exponent`.
    ///
    /// Row i is stored at i + `shift`, and everything is multiplied by 2^[`TOP_EXPONENT`].
    /// Returns the magnitude of the result.
    pub fn product(
        &mut self,
        (table, shift): (&mut Table, usize),
        shape: &Shape,
        (factors, exponent): (&[f64], i32),
        (cpu, poll): (Cpu, Poll<'_>),
    ) -> Result<f64, Interrupted> {
        self.prepare(shape, table.rows.len());
        for (visits, &factor) in (1..=shape.limit.visits).zip(factors) {
            self.admit(shape, visits, libm::scalbn(factor, TOP_EXPONENT / 2 - exponent));
        }
        self.apply((table, shift), shape, shape.limit.visits, (cpu, poll))?;
        Ok(cpu.run(
            #[inline(always)]
            || table.magnitude(),
        ))
    }

    /// Does the same for a layer with a table for each number of most visits so far.
    pub fn most_visits(
        &mut self,
        (tables, shift): (&mut Vec<Table>, usize),
        shape: &Shape,
        (cpu, poll): (Cpu, Poll<'_>),
    ) -> Result<f64, Interrupted> {
        let Limit { visits, entries } = shape.limit;
        self.prepare(shape, tables.iter().map(|table| table.rows.len()).max().unwrap_or(0));
        self.earlier.reset(0, visits);
        tables.extend((tables.len()..=visits).map(|first| Table { first, rows: Vec::new() }));
        let (one, mut magnitude) = (libm::scalbn(1.0, TOP_EXPONENT / 2), 0.0f64);
        for (most, table) in tables.iter_mut().enumerate() {
            let is_possible = (1..=visits).contains(&most);
            if is_possible {
                self.admit(shape, most, one);
            }
            self.apply((table, shift), shape, most.min(visits), (cpu, poll))?;
            cpu.run(
                #[inline(always)]
                || {
                    // This level sets a new record, of `most` visits.
                    let rows = if is_possible { most.min(entries) } else { 0 };
                    for inward in 0..rows.min((shape.room + 1).saturating_sub(most)) {
                        let terms = &self.earlier.rows[most - 1 - inward];
                        let terms = &terms[..terms.len().min(shape.room + 1 - most - inward)];
                        table.add_row(inward + shift, most, self.binomials[inward] * one, terms);
                    }
                    self.earlier.add(&self.by_others, shape.room.saturating_sub(most + 1));
                    magnitude = magnitude.max(table.magnitude());
                },
            );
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
        self.binomials = vec![libm::scalbn(1.0, TOP_EXPONENT / 2)];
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
    fn apply(
        &mut self,
        (table, shift): (&mut Table, usize),
        shape: &Shape,
        admitted: usize,
        (cpu, poll): (Cpu, Poll<'_>),
    ) -> Result<(), Interrupted> {
        let (first, Limit { visits, entries }) = (table.first, shape.limit);
        let room = if table.rows.is_empty() { 0 } else { shape.room.saturating_sub(first) };
        self.by_others.reset(first, visits.min(room));
        self.outward.multiply(
            (&table.rows, 0),
            &mut self.by_others.rows,
            |others| room.saturating_sub(others),
            // Each departure outward is one of the others, and brings a visit.
            |_, others, column| others.min(first + column) + 1,
            (cpu, poll),
        )?;
        let rows = entries.min(admitted).min(room.div_ceil(2));
        table.reset(first, shift + rows);
        for (inward, row) in table.rows[shift..].iter_mut().enumerate() {
            row.reserve_exact((room + 1 - inward).next_multiple_of(32));
            row.resize(inward + 1, 0.0);
        }
        self.inward.multiply(
            (&self.by_others.rows, 1),
            &mut table.rows[shift..],
            |inward| room.saturating_sub(2 * inward),
            |inward, _, column| (admitted - inward).min(column + 1),
            (cpu, poll),
        )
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
