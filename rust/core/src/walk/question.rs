//! Two halves that grow toward each other, keeping apart only the sums that are still in doubt.

use std::mem::take;

use super::growth::Growth;
use super::half::{EMPTY, Extent, Half};
use super::values::first_layer;
use super::{Atom, Law, Layer, Mixer, Values};
use crate::{Interrupted, Level, Poll};

/// Is the sum of `values` above `threshold`?
pub(super) struct Question<'a> {
    pub law: &'a Law,
    pub values: Values<'a>,
    pub threshold: f64,
    /// Far more than rounding can move any sum.
    pub slack: f64,
    /// For each half, by its number of steps.
    extents: [Vec<Layer<Extent>>; 2],
}

impl<'a> Question<'a> {
    pub fn new(
        law: &'a Law,
        values: Values<'a>,
        threshold: f64,
        poll: Poll,
    ) -> Result<Self, Interrupted> {
        let depth = law.lattice().depth();
        let sizes = law.span(depth, None).map(|level| (values.at)(level).abs());
        let largest = threshold.abs() + sizes.fold(0.0, f64::max) * (depth + 1) as f64;
        let slack = f64::MIN_POSITIVE.max(1e-10 * largest);
        let extents =
            [Half::Head.extents(law, values, poll)?, Half::Rest.extents(law, values, poll)?];
        Ok(Self { law, values, threshold, slack, extents })
    }

    /// The extent of the sums of `half` at `level` after `steps`.
    pub fn extent(&self, half: Half, steps: usize, level: Level) -> Extent {
        *self.extents[half as usize][steps].get(level).unwrap_or(&EMPTY)
    }

    /// The sums of `half` at `level` after `steps` for which the answer hangs on the other half.
    pub fn in_doubt(&self, half: Half, steps: usize, level: Level) -> Extent {
        let other = if half == Half::Head { Half::Rest } else { Half::Head };
        self.opposite(self.extent(other, self.law.lattice().depth() - steps, level))
    }

    /// The sums of one half that meet the threshold with some of these `sums` of the other.
    pub fn opposite(&self, sums: Extent) -> Extent {
        (self.threshold - sums.1 - self.slack, self.threshold - sums.0 + self.slack)
    }

    /// The list of `half` at `level`, from the `lists` of a step less, lumped outside `window`.
    /// An empty window says that nothing needs the list.
    pub fn list(
        &self,
        half: Half,
        level: Level,
        lists: [&Vec<Atom>; 3],
        window: Extent,
        mixer: &mut Mixer,
    ) -> Result<Vec<Atom>, Interrupted> {
        if window.0 > window.1 || !self.law.lattice().reaches(level) {
            return Ok(Vec::new());
        }
        mixer.mix_within(half.parts(self.law, self.values, level, lists), window.0..=window.1)
    }
}

/// A half as far as it has grown.
pub(super) struct Side {
    pub half: Half,
    pub steps: usize,
    pub layer: Layer<Vec<Atom>>,
    pub growth: Growth,
}

impl Side {
    /// The head and the rest, with no steps yet.
    pub fn both(question: &Question, mixer: &mut Mixer) -> Result<[Self; 2], Interrupted> {
        let new = |half, layer| Self { half, steps: 0, layer, growth: Growth::default() };
        let ends = question.law.span(question.law.lattice().depth(), None);
        Ok([
            new(Half::Head, first_layer(question.values, mixer)?),
            new(Half::Rest, Layer::new(ends, |_| vec![Atom::ZERO])),
        ])
    }

    pub fn advance(&mut self, question: &Question, mixer: &mut Mixer) -> Result<(), Interrupted> {
        self.steps += 1;
        let levels = question.law.span(self.half.time(question.law, self.steps), None);
        self.layer = take(&mut self.layer).advance(levels, |level, lists| {
            let window = question.in_doubt(self.half, self.steps, level);
            question.list(self.half, level, lists, window, mixer)
        })?;
        self.growth.record(&self.layer.states);
        Ok(())
    }
}
