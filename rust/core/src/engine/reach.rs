//! The levels that a walk can be at, however unlikely they are.

use std::ops::Range;

use super::cells::shifted;
use super::{Cells, Engine, Forward, Step};
use crate::model::Model;
use crate::{Interrupted, Level};

/// The steps after which [`Reach::at`] first looks for a cycle.
const FIRST_CYCLE: usize = 64;

/// Whether the walk can be at each level.
#[derive(Clone, Debug)]
pub struct Reach<'a> {
    model: &'a Model,
    /// It counts only within `hull`.
    now: Cells<bool>,
    before: Cells<bool>,
    /// From the lowest level that is reached to the highest.
    hull: Range<Level>,
}

impl<'a> Reach<'a> {
    /// The layer at the start.
    #[must_use]
    pub fn new(model: &'a Model) -> Self {
        let before = Cells::new(model.levels(), |_| false);
        let mut now = before.clone();
        model.start().iter().for_each(|&(level, _)| now[level] = true);
        Self { model, now, before, hull: model.span(0, None) }
    }

    /// The layer at `time`. While the chances stay the same it soon repeats, and whole cycles are
    /// skipped (Brent's method).
    ///
    /// # Errors
    /// If the engine is interrupted.
    pub fn at(model: &'a Model, time: usize, engine: &mut Engine) -> Result<Self, Interrupted> {
        let mut reach = Self::new(model);
        for (mut left, _) in model.transitions().over(0..time) {
            let mut steps = FIRST_CYCLE;
            while !left.is_empty() {
                let times = left.start..left.end.min(left.start + steps);
                let (hull, mut cycle) = (reach.hull.clone(), None);
                let saved = reach.now[hull.clone()].to_vec();
                engine.forward(model.transitions(), times.clone(), &mut reach, |time, reach| {
                    if cycle.is_none() && reach.hull == hull && reach.now[hull.clone()] == saved {
                        cycle = Some(time - times.start);
                    }
                    Ok(())
                })?;
                left.start = cycle.map_or(times.end, |n| left.end - (left.end - times.end) % n);
                steps *= 2;
            }
        }
        Ok(reach)
    }

    /// The levels that are reached, ascending.
    pub fn levels(&self) -> impl DoubleEndedIterator<Item = Level> {
        self.hull.clone().filter(|&level| self.now[level])
    }
}

impl Forward for Reach<'_> {
    type Error = Interrupted;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        std::mem::swap(&mut self.now, &mut self.before);
        let Self { model, now, before, hull } = self;
        let (levels, (fall, rise)) = (model.levels(), model.longest_steps());
        let mut next = model.landing(hull.start - fall)..model.landing(hull.end - 1 + rise) + 1;
        now[next.clone()].fill(false);
        for (run, chances) in step.stage.over(hull.clone()) {
            for (jump, _) in chances.iter() {
                let within = |level: Level| level.max(run.start).min(run.end);
                let free = within(levels.start - jump)..within(levels.end - jump);
                for from in (run.start..free.start).chain(free.end..run.end) {
                    now[model.landing(from + jump)] |= before[from];
                }
                if !free.is_empty() {
                    let cells = now[shifted(&free, jump)].iter_mut();
                    cells.zip(&before[free]).for_each(|(cell, reached)| *cell |= reached);
                }
            }
            engine.worked(run.len() * chances.pairs().len())?;
        }
        while !now[next.end - 1] {
            next.end -= 1;
        }
        while !now[next.start] {
            next.start += 1;
        }
        *hull = next;
        Ok(())
    }
}
