//! Two halves that grow toward each other, keeping apart only the sums that are still in doubt.

use std::mem::take;

use super::forecast::SizeForecast;
use super::half::{EMPTY, Extent, Half, Steps};
use super::{Atom, Part, SortedMerge};
use crate::engine::{Engine, Layer, Values, Wavefront};
use crate::statistics::total::Total;
use crate::{Interrupted, Level};

/// Is a total above `threshold`?
pub(super) struct TailProblem<'a> {
    pub steps: Steps<'a>,
    pub threshold: f64,
    /// Far more than rounding can move any sum.
    pub slack: f64,
    /// For each half, by its number of steps.
    extents: [Vec<Layer<Extent>>; 2],
}

impl<'a> TailProblem<'a> {
    pub fn new(
        total: &'a Total<'a>,
        threshold: f64,
        engine: &mut Engine,
    ) -> Result<Self, Interrupted> {
        let steps = Steps::new(total);
        let largest = threshold.abs() + total.largest_term() * (2 * steps.depth() + 1) as f64;
        let slack = f64::MIN_POSITIVE.max(0.5e-10 * largest);
        let extents = [steps.extents(Half::Head, engine)?, steps.extents(Half::Rest, engine)?];
        Ok(Self { steps, threshold, slack, extents })
    }

    /// The extent of the sums of `half` at `level` after `steps`.
    pub fn extent(&self, half: Half, steps: usize, level: Level) -> Extent {
        *self.extents[half as usize][steps].get(level).unwrap_or(&EMPTY)
    }

    /// The sums of `half` at `level` after `steps` for which the answer hangs on the other half.
    pub fn in_doubt(&self, half: Half, steps: usize, level: Level) -> Extent {
        let other = if half == Half::Head { Half::Rest } else { Half::Head };
        self.opposite(self.extent(other, self.steps.depth() - steps, level))
    }

    /// The sums of one half that meet the threshold with some of these `sums` of the other.
    pub fn opposite(&self, sums: Extent) -> Extent {
        (self.threshold - sums.1 - self.slack, self.threshold - sums.0 + self.slack)
    }

    /// The chance of having the total's end, from each level at `time`.
    pub fn onward(&self, time: usize, engine: &mut Engine) -> Result<Layer<f64>, Interrupted> {
        let Total { model, end, .. } = *self.steps.total;
        let mut chances = Values::new(model, |level| f64::from(end.is_none_or(|end| end == level)));
        let times = if end.is_some() { time..model.depth() } else { 0..0 };
        engine.backward(model.transitions(), times, &mut chances, |_, _| Ok(()))?;
        Ok(Layer::over(self.steps.total.levels(time), |level| chances[level]))
    }

    /// The list of `half` at `level` after `steps`, from the `lists` of a step less, and lumped
    /// outside `window`. An empty window says that nothing needs the list.
    pub fn list<'b>(
        &self,
        (half, steps, level): (Half, usize, Level),
        lists: impl Fn(Level) -> Option<&'b Vec<Atom>>,
        window: Extent,
        merge: &mut SortedMerge,
    ) -> Result<Vec<Atom>, Interrupted> {
        if window.0 > window.1 || !self.steps.levels(half, steps).contains(&level) {
            return Ok(Vec::new());
        }
        let sources = self.steps.sources(half, steps, level).into_iter();
        let parts =
            sources.filter_map(|(from, x, term)| Some(Part::shifted(lists(from)?, x, term)));
        merge.mix_within(Vec::from_iter(parts), window.0..=window.1)
    }
}

/// A half as far as it has grown.
pub(super) struct GrownHalf {
    pub half: Half,
    pub steps: usize,
    pub layer: Layer<Vec<Atom>>,
    pub forecast: SizeForecast,
}

impl GrownHalf {
    /// The head and the rest, with no steps yet.
    pub fn both(problem: &TailProblem, merge: &mut SortedMerge) -> Result<[Self; 2], Interrupted> {
        let new = |half, layer| Self { half, steps: 0, layer, forecast: SizeForecast::default() };
        Ok([
            new(Half::Head, problem.steps.total.first_lists(merge)?),
            new(Half::Rest, Layer::over(problem.steps.levels(Half::Rest, 0), |_| vec![Atom::ZERO])),
        ])
    }

    pub fn advance(
        &mut self,
        problem: &TailProblem,
        merge: &mut SortedMerge,
    ) -> Result<(), Interrupted> {
        self.steps += 1;
        let (half, steps) = (self.half, self.steps);
        let mut front = Wavefront::new(take(&mut self.layer), 1, problem.steps.reach(half));
        let levels = problem.steps.levels(half, steps);
        let lists = levels.clone().map(|level| {
            front.take(level, |_, at, lists| {
                let window = problem.in_doubt(half, steps, at);
                problem.list((half, steps, at), |from| lists.get(from), window, merge)
            })
        });
        self.layer = Layer { lowest: levels.start, states: lists.collect::<Result<_, _>>()? };
        self.forecast.record(&self.layer.states);
        Ok(())
    }
}
