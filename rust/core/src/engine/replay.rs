//! Backward layers in forward order.
//!
//! A first pass keeps one layer in every √depth. Each stretch between two of those is then worked
//! out again and handed over. That takes twice the time, and the memory of 2√depth layers.

use std::ops::Range;

use super::{Engine, Layer, Neighbours};
use crate::model::Model;
use crate::{Interrupted, Level};

/// A stretch may have this many states in any case, so that a small job takes one pass.
const STRETCH_STATES: usize = 1 << 18;

impl Engine<'_> {
    /// Rolls `last` back from the model's depth as [`roll_back`](Self::roll_back) does. Then calls
    /// `visit` for consecutive stretches of steps from the first, each with its layers: those from
    /// its start to its end, inclusive. At depth 0 there is one stretch, of no steps.
    ///
    /// # Errors
    /// The first error of `state`, `visit` or the poll.
    pub fn replay<S: Clone + Default, E: From<Interrupted>>(
        &mut self,
        model: &Model,
        last: Layer<S>,
        levels_at: impl Fn(usize) -> Range<Level>,
        mut state: impl FnMut(Neighbours<S>, &mut Engine) -> Result<S, E>,
        mut visit: impl FnMut(Range<usize>, &[Layer<S>], &mut Engine) -> Result<(), E>,
    ) -> Result<(), E> {
        let depth = model.depth();
        let stride = (depth.isqrt() + 1).max(STRETCH_STATES / model.levels().len());
        let mut kept = vec![last.clone()];
        self.roll_back(
            model,
            stride.min(depth)..depth,
            last,
            &levels_at,
            &mut state,
            |time, it| {
                kept.extend((time % stride == 0).then(|| it.clone()));
                Ok(())
            },
        )?;
        for (first, last) in (0..).step_by(stride).zip(kept.into_iter().rev()) {
            let (times, mut layers) = (first..depth.min(first + stride), vec![last.clone()]);
            self.part_of(times.clone(), depth, |engine| {
                engine.roll_back(
                    model,
                    times.clone(),
                    last,
                    &levels_at,
                    &mut state,
                    |_, layer| {
                        layers.push(layer.clone());
                        Ok(())
                    },
                )?;
                layers.reverse();
                visit(times.clone(), &layers, engine)
            })?;
        }
        Ok(())
    }
}
