//! The chance of each high, level and low, for a walk that is long enough to fill its levels.
//!
//! A step moves the level. A level under the low becomes the low, and one over the high the high.
//!
//! 1. The lows of one high and one level are a row, and a step adds up whole rows. The few cells
//!    whose low is then over the level are moved afterwards.
//! 2. A high only rises. So the highs are stepped from the top: each overwrites its own table, and
//!    adds to those that are done.
//! 3. The table that one high has just read is still in the cache, so the next high writes there.
//! 4. Rows are whole vectors of four cells, so no load or store straddles a cache line.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use wide::f64x4;

use super::{Arrivals, FLUSH_INTERVAL, add_scaled, flush, gather};
use crate::engine::{Cells, Engine, Forward, Step};
use crate::model::Model;
use crate::statistics::cost::{ROW_WORK, branching};
use crate::statistics::{Cost, Distribution, Error};
use crate::{Interrupted, Level};

/// The cells of one vector.
const LANES: usize = 4;

/// What a new high does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum High {
    /// Nothing: the high counts as the model's last level throughout.
    Ignored,
    /// It leaves the low, so that high less low is the span.
    LeavesLow,
    /// It lifts the low by as much, so that high less low is the drawdown.
    LiftsLow,
}

/// The layer.
pub struct Records<'a> {
    model: &'a Model,
    high: High,
    highs: Range<Level>,
    lows: Range<Level>,
    /// Where the row of each level begins in a table. Past the level's own cell, it holds zeros.
    rows: Cells<usize>,
    /// For each high, the rows of the levels up to it. Its later rows are never read.
    tables: Cells<Vec<f64x4>>,
    spare: Vec<f64x4>,
    /// The paths that a step takes to one new high.
    risen: Vec<f64>,
    arrivals: Arrivals,
}

impl<'a> Records<'a> {
    /// The layout, unless the walk would leave most of it empty or the cost is past the limit.
    pub fn new(model: &'a Model, high: High) -> Option<Self> {
        let (levels, (fall, rise), start) = (model.levels(), model.longest_steps(), model.start());
        if model.depth() < levels.len() {
            return None;
        }
        let highs = if high == High::Ignored { levels.end - 1 } else { start[0].0 }..levels.end;
        let last_start = start[start.len() - 1].0;
        let lows = levels.start..if high == High::LiftsLow { levels.end } else { last_start + 1 };
        let mut cells = 0;
        let rows = Cells::new(levels.start..levels.end + 1, |level| {
            let length = (lows.start..lows.end.min(level + fall + rise + 1)).len();
            let length = length.next_multiple_of(LANES);
            cells += length;
            cells - length
        });
        let used: f64 = highs.clone().map(|high| rows[high + 1] as f64).sum();
        let row_count: f64 = highs.clone().map(|high| f64::from(high + 1 - levels.start)).sum();
        let work = (used + ROW_WORK * row_count) * branching(model) * model.depth() as f64;
        Cost { held: (highs.len() + 1) as f64 * rows[levels.end] as f64, work }.check().ok()?;
        let (tables, spare) = (Cells::new(highs.clone(), |_| Vec::new()), Vec::new());
        let (risen, arrivals) = (vec![0.0; lows.len()], Arrivals::default());
        Some(Self { model, high, highs, lows, rows, tables, spare, risen, arrivals })
    }

    /// The distribution of high less low, over the paths to `end` or over all paths. Its extremes
    /// are those of the values that are not negligible.
    pub fn gaps(mut self, end: Option<Level>, engine: &mut Engine) -> Result<Distribution, Error> {
        let (model, floor) = (self.model, self.lows.start);
        self.spare = zeros(self.rows[self.highs.end], engine)?;
        for high in self.highs.clone() {
            self.tables[high] = zeros(self.rows[self.highs.end], engine)?;
        }
        for &(level, chance) in model.start() {
            let cell = self.rows[level] + (level - floor) as usize;
            cast_slice_mut(&mut self.tables[level.max(self.highs.start)])[cell] = chance;
        }
        engine.forward(model.transitions(), 0..model.depth(), &mut self, |_, _| Ok(()))?;
        let mut chances = vec![0.0; model.levels().len()];
        for high in self.highs.clone() {
            let table: &[f64] = cast_slice(&self.tables[high]);
            for level in model.span(model.depth(), end).filter(|&level| level <= high) {
                let row = &table[self.rows[level]..self.rows[level + 1]];
                let gaps = chances[..=(high - floor) as usize].iter_mut().rev();
                gaps.zip(row).for_each(|(sum, mass)| *sum += mass);
            }
        }
        flush(&mut chances);
        Distribution::observed((0..).zip(chances))
    }
}

fn zeros(count: usize, engine: &mut Engine) -> Result<Vec<f64x4>, Interrupted> {
    let mut cells = Vec::new();
    cells.try_reserve_exact(count / LANES).map_err(|_| Interrupted)?;
    engine.worked(count)?;
    cells.resize(count / LANES, f64x4::ZERO);
    Ok(cells)
}

impl Forward for Records<'_> {
    type Error = Interrupted;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        self.arrivals.prepare(self.model, &step);
        let Self { model, lows, rows, tables, spare, risen, arrivals, .. } = self;
        let ((fall, rise), reached) = (model.longest_steps(), model.span(step.time + 1, None));
        let lows_to = |level: Level| (lows.end.min(level + 1) - lows.start) as usize;
        let highs = self.highs.start..reached.end.max(self.highs.start + 1);
        for high in highs.rev() {
            std::mem::swap(&mut tables[high], spare);
            let old: &[f64] = cast_slice(spare);
            let sources = reached.start..reached.end.min(high + 1);
            for level in sources.end..reached.end.min(high + rise + 1) {
                let row = &mut risen[..lows_to(high)];
                gather(row, arrivals.at(level, &sources), |from| &old[rows[from]..]);
                let lift = if self.high == High::LiftsLow { (level - high) as usize } else { 0 };
                add_scaled(&mut cast_slice_mut(&mut tables[level])[rows[level] + lift..], row, 1.0);
            }
            let table: &mut [f64] = cast_slice_mut(&mut tables[high]);
            for level in sources.clone() {
                let length = lows_to(level + fall);
                let row = &mut table[rows[level]..][..length.next_multiple_of(LANES)];
                gather(row, arrivals.at(level, &sources), |from| &old[rows[from]..]);
                let own = lows_to(level) - 1;
                for over in own + 1..length {
                    row[own] += std::mem::take(&mut row[over]);
                }
            }
            let cells = rows[sources.start]..rows[sources.end];
            if step.time.is_multiple_of(FLUSH_INTERVAL) {
                flush(&mut table[cells.clone()]);
            }
            engine.worked(cells.len() * (fall + rise + 1) as usize)?;
        }
        Ok(())
    }
}
