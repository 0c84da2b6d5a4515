//! The least that some integers can be on any path, however unlikely it is.
//!
//! Probabilities underflow, so this is how the true extremes of a statistic are found. Each level
//! keeps the least of each integer over the paths to it. That is right as long as a visit never
//! makes a greater integer into a lesser result. For a greatest value, carry its negative.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::engine::{Cells, Engine, Forward, Step};
use crate::model::Model;
use crate::{Interrupted, Level};

/// Stands for no path.
const NONE: i32 = i32::MAX;

/// The least of each of `N` integers, at each level.
pub struct Least<'a, const N: usize> {
    model: &'a Model,
    end: Option<Level>,
    /// The levels that count now.
    levels: Range<Level>,
    now: Cells<[i32; N]>,
    before: Cells<[i32; N]>,
    /// Each jump, with consecutive levels at which it is possible.
    jumps: Vec<(Level, Range<Level>)>,
}

impl<const N: usize> Least<'_, N> {
    /// The levels that a path may be at.
    pub fn levels(&self) -> Range<Level> {
        self.levels.clone()
    }

    /// Changes the integers of the paths at some of the `levels`. `None` ends those paths.
    #[inline(always)]
    pub fn update(
        &mut self,
        levels: Range<Level>,
        change: impl Fn(Level, [i32; N]) -> Option<[i32; N]>,
    ) {
        for level in levels.start.max(self.levels.start)..levels.end.min(self.levels.end) {
            if self.now[level][0] != NONE {
                self.now[level] = change(level, self.now[level]).unwrap_or([NONE; N]);
            }
        }
    }

    fn prepare(&mut self, step: &Step) {
        self.jumps.clear();
        let mut latest = FxHashMap::<Level, usize>::default();
        for (run, chances) in step.stage.over(self.model.span(step.period.end - 1, None)) {
            for (jump, _) in chances.iter() {
                match latest.get(&jump).map(|&index| &mut self.jumps[index].1) {
                    Some(levels) if levels.end == run.start => levels.end = run.end,
                    _ => {
                        latest.insert(jump, self.jumps.len());
                        self.jumps.push((jump, run.clone()));
                    }
                }
            }
        }
    }
}

impl<const N: usize> Forward for Least<'_, N> {
    type Error = Interrupted;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        if step.is_first {
            self.prepare(&step);
        }
        let Self { model, now, before, jumps, .. } = self;
        std::mem::swap(now, before);
        let sources = std::mem::replace(&mut self.levels, model.span(step.time + 1, self.end));
        now[self.levels.clone()].fill([NONE; N]);
        for (jump, run) in jumps.iter() {
            let first = run.start.max(sources.start);
            let after = run.end.min(sources.end).max(first);
            let uncut = |bound: Level| (bound - jump).clamp(first, after);
            let free = uncut(model.levels().start)..uncut(model.levels().end);
            for from in (first..free.start).chain(free.end..after) {
                lower(&mut now[model.landing(from + jump)], &before[from]);
            }
            if !free.is_empty() {
                let targets = &mut now[free.start + jump..free.end + jump];
                lower(targets.as_flattened_mut(), before[free].as_flattened());
            }
            engine.worked((after - first) as usize + 1)?;
        }
        Ok(())
    }
}

#[inline(always)]
fn lower(cells: &mut [i32], others: &[i32]) {
    for (cell, other) in cells.iter_mut().zip(others) {
        *cell = (*cell).min(*other);
    }
}

/// The least of each integer after so many `steps` toward `end`, or `None` if no path is left. They
/// begin as `first`, and `visit` changes them at each time from 0.
pub fn least<const N: usize>(
    (model, end): (&Model, Option<Level>),
    steps: usize,
    first: [i32; N],
    engine: &mut Engine,
    mut visit: impl FnMut(usize, &mut Least<N>),
) -> Result<Option<[i32; N]>, Interrupted> {
    let before = Cells::new(model.levels(), |_| [NONE; N]);
    let (now, levels) = (before.clone(), model.span(0, end));
    let mut layer = Least { model, end, levels, now, before, jumps: Vec::new() };
    model.start().iter().for_each(|&(level, _)| layer.now[level] = first);
    visit(0, &mut layer);
    engine.forward(model.transitions(), 0..steps, &mut layer, |time, layer| {
        visit(time, layer);
        Ok(())
    })?;
    let mut all = [NONE; N];
    layer.now[layer.levels].iter().for_each(|one| lower(&mut all, one));
    Ok((all[0] != NONE).then_some(all))
}

/// The first of some `candidates` from which a test `holds`, or their end, where it is known to.
/// That is the usual answer, so the last candidate is tried first.
pub fn first_that_holds(
    mut candidates: Range<i32>,
    mut holds: impl FnMut(i32) -> Result<bool, Interrupted>,
) -> Result<i32, Interrupted> {
    let mut tried = candidates.end - 1;
    while !candidates.is_empty() {
        candidates =
            if holds(tried)? { candidates.start..tried } else { tried + 1..candidates.end };
        tried = candidates.start + (candidates.end - candidates.start) / 2;
    }
    Ok(candidates.end)
}
