//! The sweep of each side of the start, from far out inward, and the joining of the two.
//!
//! A side has two layers. In `returned` the path comes back from the levels done, and in `ended`
//! its last entry into them is for good. The rows of both are the free departures outward from
//! the next level. A path that leaves that level outward for good does so by a forced departure,
//! so the row is the number of entries in `returned`, and one less in `ended`.

use super::factors::Factors;
use super::limits::Limits;
use super::matrix::Table;
use super::threads::both;
use super::transfer::{LayerTransfer, Shape, TOP_EXPONENT};
use super::{LevelSweep, MOST_PRODUCTS, SweepError};
use crate::{Interrupted, Level, Poll};

/// Fewer multiplications than this take less time than starting a thread.
const LEAST_SHARED: f64 = 2e6;

#[derive(Clone, Copy)]
pub(super) enum Question<'a> {
    /// A layer is one table.
    Product(&'a Factors),
    /// A layer has a table for each number of most visits so far.
    MostVisits,
}

/// One sweep across all the levels within some limits.
pub(super) struct Pass<'a> {
    pub sweep: LevelSweep<'a>,
    pub question: Question<'a>,
    pub limits: &'a Limits,
}

#[derive(Default)]
struct Layer {
    tables: Vec<Table>,
    transfer: LayerTransfer,
}

#[derive(Default)]
struct Side {
    returned: Layer,
    ended: Layer,
    /// The true weights are those of the tables times 2 to this power.
    exponent: i32,
    magnitude: f64,
}

impl Pass<'_> {
    /// The weight of the paths by table, and the power of 2 that multiplies them all.
    pub fn run(&self, poll: Poll<'_>) -> Result<(Vec<f64>, i32), SweepError> {
        self.bytes()?;
        let [below, above] = [-1, 1].map(|outward| self.products(outward));
        let is_shared = self.sweep.threads > 1 && below.min(above) > LEAST_SHARED;
        // With two threads, a side that has most of the work splits it again.
        let splits = |ours: f64, theirs: f64| match self.sweep.threads {
            1 => false,
            2 | 3 => !is_shared || ours > 1.5 * theirs,
            _ => true,
        };
        let (below, above) = both(
            is_shared,
            |poll| self.side(-1, splits(below, above), poll),
            |poll| self.side(1, splits(above, below), poll),
            poll,
        )?;
        let visits = self.sweep.law.lattice().depth() + 1;
        let mut weights = vec![0.0; visits + 1];
        join(&below.ended, 0, &above.returned, &mut weights, poll)?;
        join(&below.returned, 1, &above.ended, &mut weights, poll)?;
        Ok((weights, below.exponent + above.exponent))
    }

    /// About the most memory that `run` takes, unless it would take too long.
    pub fn bytes(&self) -> Result<f64, SweepError> {
        let products = self.products(-1) + self.products(1);
        if products > MOST_PRODUCTS {
            return Err(SweepError::TooLarge(products));
        }
        let cells = |outward| {
            let of_level = |level| {
                let Shape { limit, room, .. } = self.shape(level, outward);
                let matrices = (limit.visits + limit.entries) * (limit.visits + room);
                matrices as f64 + (self.tables(limit.visits) * (limit.entries * room) as f64)
            };
            self.levels(outward).map(of_level).fold(0.0, f64::max)
        };
        Ok(2.0 * 8.0 * (cells(-1) + cells(1)))
    }

    /// The levels of a side in the order of the sweep. The start goes with the lower side.
    fn levels(&self, outward: Level) -> impl Iterator<Item = Level> {
        let nearest = Level::from(outward > 0);
        (nearest..=self.limits.farthest(outward)).rev().map(move |distance| distance * outward)
    }

    fn shape(&self, level: Level, outward: Level) -> Shape {
        let (LevelSweep { law, end, .. }, distance) = (self.sweep, level * outward);
        let [down, stay, up] = law.at(level).by_step();
        let way_back = end.map_or(0, |end| (distance - end * outward).max(0));
        let room = (law.lattice().depth() + 1).saturating_sub((distance + way_back) as usize);
        let (inward, outward) = if outward > 0 { (down, up) } else { (up, down) };
        Shape { inward, stay, outward, limit: self.limits.at(level), room }
    }

    /// The work on a layer, counted in tables of full size.
    fn tables(&self, visits: usize) -> f64 {
        match self.question {
            Question::Product(_) => 1.0,
            Question::MostVisits => visits as f64 / 5.0,
        }
    }

    /// About the multiplications of one layer at a level.
    fn level_products(&self, Shape { limit, room, .. }: &Shape) -> f64 {
        self.tables(limit.visits) * (limit.visits * limit.entries) as f64 * *room as f64 / 3.0
    }

    fn products(&self, outward: Level) -> f64 {
        let of_level = |level| self.level_products(&self.shape(level, outward));
        self.levels(outward).map(of_level).sum::<f64>() * self.sweep.end.map_or(2.0, |_| 1.0)
    }

    fn side(&self, outward: Level, splits: bool, poll: Poll<'_>) -> Result<Side, Interrupted> {
        let (LevelSweep { end, cpu, .. }, mut side) = (self.sweep, Side::default());
        let may_return_to = |level: Level| end.is_none_or(|end| end * outward <= level * outward);
        for level in self.levels(outward) {
            poll()?;
            let shape = self.shape(level, outward);
            cpu.run(
                #[inline(always)]
                || {
                    side.normalise(may_return_to(level));
                    side.depart(&shape, end.is_none_or(|end| end == level));
                },
            );
            if !may_return_to(level - outward) {
                side.returned = Layer::default();
            }
            let (factors, exponent) = match self.question {
                Question::Product(factors) => factors.at(level, shape.limit.visits),
                Question::MostVisits => (&[][..], 0),
            };
            let cross = |Layer { tables, transfer }: &mut Layer, shift, poll: Poll<'_>| match (
                self.question,
                &mut tables[..],
            ) {
                (_, []) => Ok(0.0),
                (Question::Product(_), [table, ..]) => {
                    transfer.product((table, shift), &shape, (factors, exponent), (cpu, poll))
                }
                _ => transfer.most_visits((tables, shift), &shape, (cpu, poll)),
            };
            let (returned, ended) = both(
                splits && end.is_none() && self.level_products(&shape) > LEAST_SHARED,
                |poll| cross(&mut side.returned, 1, poll),
                |poll| cross(&mut side.ended, 0, poll),
                poll,
            )?;
            side.magnitude = returned.max(ended);
            side.exponent += exponent - TOP_EXPONENT;
        }
        side.normalise(outward > 0 && may_return_to(0));
        Ok(side)
    }
}

impl Side {
    /// Brings the largest weight to [`TOP_EXPONENT`]. If `may_be_farthest`, also adds the paths
    /// that visit none of the levels done.
    #[inline(always)]
    fn normalise(&mut self, may_be_farthest: bool) {
        let largest = (self.magnitude > 0.0).then(|| libm::ilogb(self.magnitude) + self.exponent);
        let exponent = largest.max(may_be_farthest.then_some(0)).unwrap_or(0) - TOP_EXPONENT;
        let shift = largest.map_or(0, |_| self.exponent - exponent);
        let factors = [shift / 2, shift - shift / 2].map(|half| libm::scalbn(1.0, half));
        for table in self.returned.tables.iter_mut().chain(&mut self.ended.tables) {
            table.scale(factors);
        }
        self.exponent = exponent;
        if may_be_farthest {
            if self.returned.tables.is_empty() {
                self.returned.tables.push(Table::default());
            }
            self.returned.tables[0].add_row(0, 0, 1.0, &[libm::scalbn(1.0, -exponent)]);
        }
    }

    /// Multiplies by the chance of the last departure from a level, where the path `may_end`.
    #[inline(always)]
    fn depart(&mut self, shape: &Shape, may_end: bool) {
        let (returned, ended) = (&mut self.returned.tables, &mut self.ended.tables);
        if may_end {
            ended.extend((ended.len()..returned.len()).map(|first| Table { first, rows: vec![] }));
        }
        for (index, ended) in ended.iter_mut().enumerate() {
            ended.scale([shape.outward, 1.0]);
            if let Some(returned) = returned.get(index).filter(|_| may_end) {
                ended.add(returned, shape.room);
            }
        }
        for returned in returned {
            returned.scale([shape.inward, 1.0]);
        }
    }
}

/// Adds the weight of each pair of tables to `weights`, at the greater of their indices.
fn join(
    below: &Layer,
    shift: usize,
    above: &Layer,
    weights: &mut [f64],
    poll: Poll<'_>,
) -> Result<(), Interrupted> {
    let visits = weights.len() - 1;
    let (mut all_below, mut all_above) = (Table::default(), Table::default());
    for (index, weight) in weights.iter_mut().enumerate() {
        poll()?;
        if let Some(above) = above.tables.get(index) {
            *weight += all_below.join(shift, above, visits);
            all_above.add(above, visits);
        }
        if let Some(below) = below.tables.get(index) {
            *weight += below.join(shift, &all_above, visits);
            all_below.add(below, visits);
        }
    }
    Ok(())
}
