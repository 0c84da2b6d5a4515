//! Backward induction on the engine. A product gives its values at expiry, and its events.

use std::cell::Cell;
use std::ops::Range;

use super::tree::{ActiveLevels, PiecewiseTree, Reading};
use crate::engine::{Backward, Cells, Engine, Step, Values};
use crate::model::Model;
use crate::{Interrupted, Level};

/// A tree, and the levels of it that matter.
pub(super) struct Rollback<'a> {
    pub tree: &'a PiecewiseTree,
    pub active: ActiveLevels,
}

impl<'a> Rollback<'a> {
    /// For values at the levels `start`.
    pub fn new(tree: &'a PiecewiseTree, start: Range<Level>) -> Self {
        Self { tree, active: ActiveLevels::new(tree, start) }
    }

    /// For the value at the spot, which is `reading` of the levels at the start.
    pub fn around(tree: &'a PiecewiseTree, reading: &Reading) -> Self {
        Self::new(tree, reading.levels())
    }

    /// `value_at` every level that ever matters.
    pub fn cells(&self, value_at: impl FnMut(Level) -> f64) -> Cells {
        Cells::new(self.active.hull(self.tree.depth), value_at)
    }

    /// Takes `values` from expiry to the start. Once they are the discounted mean of the next
    /// date's, `event` gets their date, its active levels and them.
    ///
    /// The other levels keep a later value, which is as good as never reached.
    #[inline(always)]
    pub fn run(
        &self,
        values: &Cells,
        mut event: impl FnMut(usize, Range<Level>, &mut Cells),
        engine: &mut Engine,
    ) -> Result<Cells, Interrupted> {
        let model = self.tree.model(values.levels());
        // A date's levels are worked out a step early, so that no step waits for a square root.
        // The layer asks once for each date, from the last down.
        let before = |date: usize| self.active.at(date.saturating_sub(1));
        let coming = Cell::new(before(self.tree.depth));
        let active = |_: &Model, date| coming.replace(before(date));
        let mut layer = Values::new(&model, |level| values[level]).within(active);
        engine.backward(
            model.transitions(),
            0..self.tree.depth,
            &mut layer,
            #[inline(always)]
            |date, layer| {
                event(date, layer.active(), layer);
                Ok(())
            },
        )?;
        Ok(std::mem::take(&mut layer))
    }

    /// Like [`run`](Self::run), for one row of values in each state of a contract. A row is
    /// worked out at the levels that `wanted` keeps, given its index and those active at a date.
    #[inline(always)]
    pub fn run_rows(
        &self,
        rows: Vec<Cells>,
        wanted: impl Fn(usize, Range<Level>) -> Range<Level> + Copy,
        mut event: impl FnMut(usize, Range<Level>, &mut [Cells]),
        engine: &mut Engine,
    ) -> Result<Vec<Cells>, Interrupted> {
        let model = self.tree.model(rows[0].levels());
        let layers = rows.iter().enumerate().map(|(index, row)| {
            let active = move |_: &Model, date| wanted(index, self.active.at(date));
            Values::new(&model, |level| row[level]).within(active)
        });
        let mut rows = Rows { layers: layers.collect(), lent: vec![Cells::default(); rows.len()] };
        rows.exchange();
        engine.backward(
            model.transitions(),
            0..self.tree.depth,
            &mut rows,
            #[inline(always)]
            |date, rows| {
                event(date, self.active.at(date), &mut rows.lent);
                Ok(())
            },
        )?;
        Ok(rows.lent)
    }
}

/// Layers that step together. Between steps their cells are in `lent`, as one plain slice.
struct Rows<'a, A> {
    layers: Vec<Values<'a, A>>,
    lent: Vec<Cells>,
}

impl<A> Rows<'_, A> {
    #[inline(always)]
    fn exchange(&mut self) {
        for (layer, cells) in self.layers.iter_mut().zip(&mut self.lent) {
            std::mem::swap::<Cells>(layer, cells);
        }
    }
}

impl<A: Fn(&Model, usize) -> Range<Level>> Backward for Rows<'_, A> {
    type Error = Interrupted;

    #[inline(always)]
    fn backward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        self.exchange();
        for layer in &mut self.layers {
            layer.backward(Step { ..step }, engine)?;
        }
        self.exchange();
        Ok(())
    }
}

/// How to read the spot at the start, from levels between `floor` and `ceiling`.
pub(super) fn spot_reading(tree: &PiecewiseTree, floor: Level, ceiling: Level) -> Reading {
    if tree.for_limit {
        Reading::new(tree.position(0, 0.0), floor, ceiling)
    } else {
        Reading::exact()
    }
}
