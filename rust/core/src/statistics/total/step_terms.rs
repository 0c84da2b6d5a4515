//! The terms of one step at a time, laid out by level for a pass that asks for every edge.

use std::ops::Range;

use super::Total;
use crate::engine::Cells;
use crate::model::Edge;

/// Gives what [`Total::step_term`] does, with its factor, but searches no runs of values.
pub(super) struct StepTerms<'a> {
    total: &'a Total<'a>,
    time: Option<usize>,
    factor: f64,
    /// The discounted value of each level after a step.
    values: Cells,
    /// The steps for which `values` hold.
    steps: Range<usize>,
}

impl<'a> StepTerms<'a> {
    pub fn new(total: &'a Total<'a>) -> Self {
        let values = Cells::new(total.model.levels(), |_| 0.0);
        Self { total, time: None, factor: 1.0, values, steps: 0..0 }
    }

    /// What each edge of the step from `time` adds to the total.
    #[inline(always)]
    pub fn at(&mut self, time: usize) -> impl Fn(Edge) -> f64 {
        if self.time != Some(time) {
            self.move_to(time);
        }
        let this = &*self;
        move |edge| this.factor * (this.total.terms.of_jump(time, edge) + this.values[edge.to])
    }

    fn move_to(&mut self, time: usize) {
        let Total { model, terms, discount, .. } = *self.total;
        (self.time, self.factor) = (Some(time), self.total.factor(time));
        if !self.steps.contains(&time) {
            let times = terms.values.run_of(time + 1, 1..model.depth() + 1);
            for (run, value) in terms.values.get(time + 1).over(model.span(times.end - 1, None)) {
                self.values[run].fill(discount * value);
            }
            self.steps = times.start - 1..times.end - 1;
        }
    }
}
