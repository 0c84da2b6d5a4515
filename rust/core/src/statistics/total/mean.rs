//! The mean, going backward: `mean[x] = term[x] + discount · E later[x + jump]`.
//!
//! 1. A level's term includes the mean term of its jump, and is worked out once for each period.
//! 2. A long period of a narrow walk is taken by powers of the step.

use std::ops::Range;

use super::Total;
use crate::engine::{Cells, Engine, Power, Values};
use crate::statistics::Error;
use crate::{Interrupted, Level};

impl Total<'_> {
    /// The mean.
    ///
    /// # Errors
    /// If the end is impossible or negligible, or the engine is interrupted.
    pub fn mean(&self, engine: &mut Engine) -> Result<f64, Error> {
        if self.end.is_some() {
            return Ok(self.mean_and_std(engine)?.0);
        }
        let (model, discount) = (self.model, self.discount);
        let mut means = Values::new(model, |level| self.terms.value(model.depth(), level));
        let periods = self.periods();
        for period in periods.into_iter().rev() {
            let transition = model.transitions().get(period.start);
            engine.part_of(
                model.depth() - period.end..model.depth() - period.start,
                model.depth(),
                |engine| {
                    if let Some(power) = Power::of(model, transition, period.len()) {
                        let terms =
                            self.terms_of(period.start, model.levels())[model.levels()].to_vec();
                        return power.backward(&mut means[model.levels()], terms, discount, engine);
                    }
                    let terms = self.terms_of(period.start, model.span(period.end - 1, None));
                    engine.backward(
                        model.transitions(),
                        period,
                        &mut means,
                        #[inline(always)]
                        |_, means| {
                            let levels = means.active();
                            let pairs = means[levels.clone()].iter_mut().zip(&terms[levels]);
                            pairs.for_each(|(mean, term)| *mean = term + discount * *mean);
                            Ok::<_, Interrupted>(())
                        },
                    )
                },
            )?;
        }
        Ok(model.start().iter().map(|&(level, chance)| chance * means[level]).sum())
    }

    /// The runs of steps in which neither the chances nor the terms change.
    fn periods(&self) -> Vec<Range<usize>> {
        let (depth, transitions) = (self.model.depth(), self.model.transitions());
        let from = |time: usize| {
            let changes =
                transitions.next_change(time).into_iter().chain(self.terms.next_change(time));
            (time < depth).then(|| time..changes.fold(depth, usize::min))
        };
        std::iter::successors(from(0), |period| from(period.end)).collect()
    }

    /// The mean of what each of `levels` adds at `time`.
    fn terms_of(&self, time: usize, levels: Range<Level>) -> Cells {
        let mut terms = Cells::new(levels.clone(), |_| 0.0);
        for (run, &value) in self.terms.values.get(time).over(levels.clone()) {
            terms[run].fill(value);
        }
        for level in levels.filter(|_| self.terms.per_jump.is_some()) {
            let edges = self.model.departures(time, level);
            terms[level] +=
                edges.map(|edge| edge.chance * self.terms.of_jump(time, edge)).sum::<f64>();
        }
        terms
    }
}
