//! The total of a path: the sum of a term for each visit and for each step.
//!
//! | question | method | cost |
//! |---|---|---|
//! | mean, variance, certainty equivalent | [`Total::mean`] and the like | depth × levels × jumps |
//! | the best and the worst path | [`Total::greatest`], [`Total::least`] | the same |
//! | distribution or tail, for integer terms | [`Total::grid`] | that × the range of the total |
//! | distribution, for any terms | [`Total::listed`] | the number of classes |
//! | tail, for any terms | [`Total::tail`] | about its square root |

mod certainty_equivalent;
mod count;
mod extreme;
mod grid;
mod grid_tail;
pub(crate) mod lists;
mod mean;
mod moments;
mod step_terms;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use grid::{Bracket, Grid};
pub use lists::{Atom, Weight};

use crate::Level;
use crate::model::{Edge, Model, Terms};

/// The total of the paths of a model.
///
/// ```
/// use trilattice::engine::Engine;
/// use trilattice::model::{Frame, JumpChances, Model, Terms};
/// use trilattice::statistics::total::Total;
///
/// let model = Model::constant(Frame::new(4), JumpChances::new([(0, 0.5), (1, 0.5)])?)?;
/// let terms = Terms::by_level(model.levels(), f64::from);
/// let area = Total::new(&model, &terms);
/// assert_eq!(area.mean(&mut Engine::new(&mut || Ok(())))?, 5.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Total<'a> {
    model: &'a Model,
    terms: &'a Terms,
    discount: f64,
    end: Option<Level>,
    /// A path that leaves these levels is left out. Only lists and counts heed it.
    kept: Range<Level>,
}

impl<'a> Total<'a> {
    /// The total of all paths, with no discount. No sum of the terms may overflow.
    pub fn new(model: &'a Model, terms: &'a Terms) -> Self {
        Self { model, terms, discount: 1.0, end: None, kept: model.levels() }
    }

    /// Multiplies the terms of time `t` by `discount` to the power `t`.
    pub fn discounted(self, discount: f64) -> Self {
        Self { discount, ..self }
    }

    /// Keeps to the paths that have this `end`, if there is one. Means are then conditional on it,
    /// while probabilities are joint with it.
    pub fn given(self, end: Option<Level>) -> Self {
        Self { end, ..self }
    }

    /// Makes [`listed`](Self::listed) and the counts leave out the paths that leave `levels`.
    pub fn within(self, levels: Range<Level>) -> Self {
        Self { kept: levels, ..self }
    }

    /// The levels that matter at `time`.
    fn levels(&self, time: usize) -> Range<Level> {
        let span = self.model.span(time, self.end);
        let first = span.start.max(self.kept.start);
        first..span.end.min(self.kept.end).max(first)
    }

    /// The levels of the start that matter, each with its chance.
    fn start(&self) -> impl Iterator<Item = (Level, f64)> + Clone {
        let levels = self.levels(0);
        self.model.start().iter().copied().filter(move |(level, _)| levels.contains(level))
    }

    /// What the terms of `time` are multiplied by.
    #[inline]
    fn factor(&self, time: usize) -> f64 {
        if self.discount == 1.0 { 1.0 } else { self.discount.powf(time as f64) }
    }

    /// No term is larger than this, discounted or not.
    fn largest_term(&self) -> f64 {
        let mut largest = 0.0f64;
        self.terms.map(|term| largest = largest.max(term.abs()));
        largest * self.factor(self.model.depth()).max(1.0)
    }

    /// What the step from `time` along `edge` adds, the visit after it included, before the
    /// [`factor`](Self::factor) of `time`.
    #[inline]
    fn step_term(&self, time: usize, edge: Edge) -> f64 {
        self.terms.of_jump(time, edge) + self.discount * self.terms.value(time + 1, edge.to)
    }

    /// The first time past `time` at which a [`step_term`](Self::step_term) may change.
    fn next_step_change(&self, time: usize) -> Option<usize> {
        let of_values = self.terms.values.next_change(time + 1).map(|next| next - 1);
        let of_jumps = self.terms.per_jump.as_ref().and_then(|terms| terms.next_change(time));
        of_values.into_iter().chain(of_jumps).min()
    }
}
