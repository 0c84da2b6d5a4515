//! The two halves of a path that is cut at some time: how each grows by a step.

use std::ops::Range;

use crate::engine::{Engine, Layer};
use crate::model::{Edge, Runs};
use crate::statistics::total::Total;
use crate::{Interrupted, Level};

/// The least and the greatest of some sums. It is empty if the first is the greater.
pub(super) type Extent = (f64, f64);

pub(super) const EMPTY: Extent = (f64::INFINITY, f64::NEG_INFINITY);

/// A half, given the level at the cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Half {
    /// The sum up to the cut and with it, weighed by the chance of getting there. It grows
    /// forward in time.
    Head,
    /// The sum after the cut. It grows backward from the last step.
    Rest,
}

/// A level of a half that is a step shorter, with the chance and the term of that step.
pub(super) type Source = (Level, f64, f64);

/// The steps by which the halves of a total grow.
pub(super) struct Steps<'a> {
    pub total: &'a Total<'a>,
    /// Every jump of the model, descending.
    jumps: Vec<Level>,
}

impl<'a> Steps<'a> {
    pub fn new(total: &'a Total<'a>) -> Self {
        let all = total.model.transitions().values().iter().flat_map(Runs::values);
        let jumps = std::collections::BTreeSet::from_iter(all.flat_map(|x| x.iter().map(|x| x.0)));
        Self { total, jumps: jumps.into_iter().rev().collect() }
    }

    pub fn depth(&self) -> usize {
        self.total.model.depth()
    }

    /// The levels at the cut, when `half` has `steps` steps.
    pub fn levels(&self, half: Half, steps: usize) -> Range<Level> {
        self.total.levels(if half == Half::Head { steps } else { self.depth() - steps })
    }

    /// How far under and over a level its [`sources`](Self::sources) can lie.
    pub fn reach(&self, half: Half) -> (Level, Level) {
        let (fall, rise) = self.total.model.longest_steps();
        if half == Half::Head { (rise, fall) } else { (fall, rise) }
    }

    /// What the sums of `half` at `level` after `steps` are made from.
    pub fn sources(&self, half: Half, steps: usize, level: Level) -> Vec<Source> {
        let (total, model) = (self.total, self.total.model);
        let time = if half == Half::Head { steps - 1 } else { self.depth() - steps };
        let source = |level, edge: Edge| {
            (level, edge.chance, total.factor(time) * total.step_term(time, edge))
        };
        if half == Half::Rest {
            return model.departures(time, level).map(|edge| source(edge.to, edge)).collect();
        }
        let ((under, over), levels) = (self.reach(half), model.levels());
        let origins: Vec<_> = if level == levels.start || level == levels.end - 1 {
            (level - under..=level + over).collect()
        } else {
            self.jumps.iter().map(|jump| level - jump).collect()
        };
        let before = total.levels(time);
        let edges = origins.into_iter().filter(|from| before.contains(from));
        let edges = edges.flat_map(|from| model.departures(time, from));
        edges.filter(|edge| edge.to == level).map(|edge| source(edge.from, edge)).collect()
    }

    /// The extent of the sum of `half`, for each number of steps and each level at the cut.
    pub fn extents(
        &self,
        half: Half,
        engine: &mut Engine,
    ) -> Result<Vec<Layer<Extent>>, Interrupted> {
        let (total, times) = (self.total, 0..self.depth());
        let mut first =
            Layer::over(self.levels(half, 0), |_| (half == Half::Rest).then_some((0.0, 0.0)));
        for (level, _) in total.start().filter(|_| half == Half::Head) {
            let value = total.terms.value(0, level);
            first.states[(level - first.lowest) as usize] = Some((value, value));
        }
        let mut layers = Vec::new();
        let mut keep = |_, layer: &mut Layer<Option<Extent>>| {
            let states = layer.states.iter().map(|extent| extent.unwrap_or(EMPTY)).collect();
            layers.push(Layer { lowest: layer.lowest, states });
            Ok::<_, Interrupted>(())
        };
        keep(0, &mut first)?;
        let united = |time, sources: &mut dyn Iterator<Item = (Edge, &Option<Extent>)>| {
            let term = |edge| total.factor(time) * total.step_term(time, edge);
            let known = sources.filter_map(|(edge, extent)| Some(((*extent)?, term(edge))));
            Ok(known.fold(None, |all, (one, term)| Some(widened(all.unwrap_or(EMPTY), one, term))))
        };
        let (model, levels) = (total.model, |time| total.levels(time));
        match half {
            Half::Head => engine.roll_forward(
                model,
                times,
                first,
                levels,
                |at, _| united(at.time - 1, &mut at.arrivals()),
                keep,
            ),
            Half::Rest => engine.roll_back(
                model,
                times,
                first,
                levels,
                |at, _| united(at.time, &mut at.departures()),
                keep,
            ),
        }?;
        Ok(layers)
    }

    /// The sums of `half` that can get into the `windows` that it has after `steps`, a step before.
    pub fn windows_before(
        &self,
        half: Half,
        steps: usize,
        windows: &Layer<Extent>,
    ) -> Layer<Extent> {
        let mut before = Layer::over(self.levels(half, steps - 1), |_| EMPTY);
        for (level, window) in windows.levels().zip(&windows.states).filter(|(_, x)| x.0 <= x.1) {
            for (from, _, term) in self.sources(half, steps, level) {
                if let Some(extent) = before.states.get_mut((from - before.lowest) as usize) {
                    *extent = widened(*extent, *window, -term);
                }
            }
        }
        before
    }
}

/// The least extent that holds `extent`, and `other` moved by `shift`.
fn widened(extent: Extent, other: Extent, shift: f64) -> Extent {
    (extent.0.min(other.0 + shift), extent.1.max(other.1 + shift))
}
