//! One sweep across the levels: its order, its cost, and how threads share it.

use std::sync::atomic::{AtomicU64, Ordering};

use super::factors::Factors;
use super::limits::Limits;
use super::side::Side;
use super::threads::both;
use super::transfer::Shape;
use super::{LevelSweep, SweepError};
use crate::engine::Engine;
use crate::{Cpu, Interrupted, Level, Poll};

/// Some hours on one core.
pub(super) const MOST_PRODUCTS: f64 = 1e14;
/// Fewer multiplications than this take less time than starting a thread.
const LEAST_SHARED: f64 = 2e6;
/// A row takes the memory of about this many more cells than it has.
const ROW_SPARE: usize = 80;
/// Progress is told in so many parts.
const PARTS: usize = 1000;

#[derive(Clone, Copy)]
pub(super) enum Quantity<'a> {
    /// A layer is one table.
    Product(&'a Factors),
    /// A layer has a table for each number of most visits so far.
    MostVisits,
}

/// One sweep across all the levels within some limits.
pub(super) struct Pass<'a> {
    pub sweep: LevelSweep<'a>,
    pub quantity: Quantity<'a>,
    pub limits: &'a Limits,
}

/// What a pass has found.
pub(super) struct Sums {
    /// The weight of the paths by table, over 2^`exponent`.
    pub weights: Vec<f64>,
    pub exponent: i32,
    /// The exponent of the largest weight in any layer on the way.
    pub highest_exponent: i32,
}

impl Pass<'_> {
    pub fn run(&self, engine: &mut Engine) -> Result<Sums, SweepError> {
        self.bytes()?;
        let [below, above] = [-1, 1].map(|outward| self.products(outward));
        let (cpu, done) = (engine.cpu(), AtomicU64::new(0));
        let poll = &mut || {
            let done =
                (PARTS as f64 * done.load(Ordering::Relaxed) as f64 / (below + above)) as usize;
            engine.part_of(done..done, PARTS, Engine::poll)
        };
        let is_shared = self.sweep.threads > 1 && below.min(above) > LEAST_SHARED;
        // With two threads, a side that has most of the work splits it again.
        let splits = |ours: f64, theirs: f64| match self.sweep.threads {
            1 => false,
            2 | 3 => !is_shared || ours > 1.5 * theirs,
            _ => true,
        };
        let (below, above) = both(
            is_shared,
            |poll| self.side(-1, (cpu, splits(below, above)), &done, poll),
            |poll| self.side(1, (cpu, splits(above, below)), &done, poll),
            poll,
        )?;
        let (weights, exponent) = below.join(&above, self.sweep.law.lattice().depth() + 1, poll)?;
        let highest_exponent = below.highest_exponent.max(above.highest_exponent);
        Ok(Sums { weights, exponent, highest_exponent })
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
                matrices as f64
                    + (self.tables(limit.visits) * (limit.entries * (room + ROW_SPARE)) as f64)
            };
            self.levels(outward).map(of_level).fold(0.0, f64::max)
        };
        Ok(2.0 * 8.0 * (cells(-1) + cells(1)))
    }

    /// The levels of a side in the order of the sweep. The start goes with the lower side.
    pub fn levels(&self, outward: Level) -> impl Iterator<Item = Level> {
        let nearest = Level::from(outward > 0);
        (nearest..=self.limits.farthest(outward)).rev().map(move |distance| distance * outward)
    }

    /// Whether a path that has been at `level` or beyond may end there or farther in.
    pub fn may_return_to(&self, level: Level, outward: Level) -> bool {
        self.sweep.end.is_none_or(|end| end * outward <= level * outward)
    }

    pub fn shape(&self, level: Level, outward: Level) -> Shape {
        let (LevelSweep { law, end, .. }, distance) = (self.sweep, level * outward);
        let [down, stay, up] = law.at(level).by_step();
        let way_back = end.map_or(0, |end| (distance - end * outward).max(0));
        let room = (law.lattice().depth() + 1).saturating_sub((distance + way_back) as usize);
        let (inward, outward) = if outward > 0 { (down, up) } else { (up, down) };
        Shape { inward, stay, outward, limit: self.limits.at(level), room, returns: false }
    }

    /// The work on a layer, counted in tables of full size.
    fn tables(&self, visits: usize) -> f64 {
        match self.quantity {
            Quantity::Product(_) => 1.0,
            Quantity::MostVisits => visits as f64 / 5.0,
        }
    }

    /// About the multiplications at a level.
    fn level_products(&self, Shape { limit, room, .. }: &Shape) -> f64 {
        let tables = self.tables(limit.visits) * self.sweep.end.map_or(2.0, |_| 1.0);
        tables * (limit.visits * limit.entries) as f64 * *room as f64 / 3.0
    }

    pub fn products(&self, outward: Level) -> f64 {
        let of_level = |level| self.level_products(&self.shape(level, outward));
        self.levels(outward).map(of_level).sum()
    }

    /// Sweeps one side, and adds its multiplications to `done`.
    fn side(
        &self,
        outward: Level,
        (cpu, splits): (Cpu, bool),
        done: &AtomicU64,
        poll: Poll<'_>,
    ) -> Result<Side, Interrupted> {
        let (end, mut side) = (self.sweep.end, Side::default());
        let may_return_to = |level| self.may_return_to(level, outward);
        for level in self.levels(outward) {
            poll()?;
            let shape = self.shape(level, outward);
            cpu.run(
                #[inline(always)]
                || {
                    side.normalise(may_return_to(level), shape.outward);
                    side.choose(end.is_none_or(|end| end == level), may_return_to(level - outward));
                },
            );
            let factors = match self.quantity {
                Quantity::Product(factors) => Some(factors.at(level, shape.limit.visits)),
                Quantity::MostVisits => None,
            };
            let products = self.level_products(&shape);
            let at_once = splits && end.is_none() && products > LEAST_SHARED;
            side.cross(&shape, factors, (cpu, at_once), poll)?;
            done.fetch_add(products as u64, Ordering::Relaxed);
        }
        side.normalise(outward > 0 && may_return_to(0), 1.0);
        Ok(side)
    }
}
