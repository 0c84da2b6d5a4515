//! The levels done so far on one side of the start, and the joining of the two sides.
//!
//! A side has two layers. In `returned` the path comes back from the levels done, and in `ended`
//! its last entry into them is for good. The rows of both are the free departures outward from
//! the next level. A path that leaves that level outward for good does so by a forced departure,
//! so the row is the number of entries in `returned`, and one less in `ended`.

use super::matrix::Table;
use super::threads::both;
use super::transfer::{LayerTransfer, Shape, TOP_EXPONENT};
use crate::{Cpu, Interrupted, Poll};

#[derive(Default)]
pub(super) struct Side {
    returned: Layer,
    ended: Layer,
    /// The true weights are those of the tables times 2 to this power.
    exponent: i32,
    magnitude: f64,
    /// No weight has been over 2 to this power, give or take a factor of 2.
    pub highest_exponent: i32,
}

#[derive(Default)]
struct Layer {
    tables: Vec<Table>,
    transfer: LayerTransfer,
}

impl Side {
    /// Brings the largest weight to [`TOP_EXPONENT`], and multiplies `ended` by the chance of its
    /// `forced` departure. If the next level `may_be_farthest`, adds the path that has no visit yet.
    #[inline(always)]
    pub fn normalise(&mut self, may_be_farthest: bool, forced: f64) {
        let largest = (self.magnitude > 0.0).then(|| libm::ilogb(self.magnitude) + self.exponent);
        let exponent = largest.max(may_be_farthest.then_some(0)).unwrap_or(0) - TOP_EXPONENT;
        let shift = largest.map_or(0, |_| self.exponent - exponent);
        let [first, second] = [shift / 2, shift - shift / 2].map(|half| libm::scalbn(1.0, half));
        for (layer, chance) in [(&mut self.returned, 1.0), (&mut self.ended, forced)] {
            for table in &mut layer.tables {
                table.scale([first, second, chance]);
            }
        }
        self.exponent = exponent;
        self.highest_exponent = self.highest_exponent.max(exponent + TOP_EXPONENT);
        if may_be_farthest {
            if self.returned.tables.is_empty() {
                self.returned.tables.push(Table::default());
            }
            self.returned.tables[0].add_row(0, 0, 1.0, &[libm::scalbn(1.0, -exponent)]);
        }
    }

    /// Lets the paths that have returned end on the next level, or go on inward, or both.
    #[inline(always)]
    pub fn choose(&mut self, may_end: bool, may_go_on: bool) {
        let (returned, ended) = (&self.returned.tables, &mut self.ended.tables);
        if may_end {
            ended.extend((ended.len()..returned.len()).map(Table::starting_at));
            for (ended, returned) in ended.iter_mut().zip(returned) {
                ended.add(returned);
            }
        }
        if !may_go_on {
            self.returned = Layer::default();
        }
    }

    /// Takes both layers across the next level: for a product if there are `factors`, and else
    /// for the most visits.
    pub fn cross(
        &mut self,
        shape: &Shape,
        factors: Option<(&[f64], i32)>,
        (cpu, at_once): (Cpu, bool),
        poll: Poll<'_>,
    ) -> Result<(), Interrupted> {
        let cross = |Layer { tables, transfer }: &mut Layer, returns, poll: Poll<'_>| {
            let shape = &Shape { returns, ..*shape };
            cpu.run(
                #[inline(always)]
                || match factors {
                    _ if tables.is_empty() => Ok(0.0),
                    Some(factors) => transfer.product(&mut tables[0], shape, factors, poll),
                    None => transfer.most_visits(tables, shape, poll),
                },
            )
        };
        let (returned, ended) = both(
            at_once,
            |poll| cross(&mut self.returned, true, poll),
            |poll| cross(&mut self.ended, false, poll),
            poll,
        )?;
        self.magnitude = returned.max(ended);
        self.exponent += factors.map_or(0, |(_, exponent)| exponent) - TOP_EXPONENT;
        Ok(())
    }

    /// Joins the side that includes the start to the `other`, into paths of so many `visits`.
    ///
    /// Returns their weight by the greater index of their two tables, and the power of 2 that
    /// multiplies all weights.
    pub fn join(
        &self,
        other: &Self,
        visits: usize,
        poll: Poll<'_>,
    ) -> Result<(Vec<f64>, i32), Interrupted> {
        let mut weights = vec![0.0; visits + 1];
        let pairs = [(&self.ended, 0, &other.returned), (&self.returned, 1, &other.ended)];
        for (ours, shift, theirs) in pairs {
            let (mut all_ours, mut all_theirs) = (Table::default(), Table::default());
            for (index, weight) in weights.iter_mut().enumerate() {
                poll()?;
                if let Some(theirs) = theirs.tables.get(index) {
                    *weight += all_ours.join(shift, theirs, visits);
                    all_theirs.add(theirs);
                }
                if let Some(ours) = ours.tables.get(index) {
                    *weight += ours.join(shift, &all_theirs, visits);
                    all_ours.add(ours);
                }
            }
        }
        Ok((weights, self.exponent + other.exponent))
    }
}
