//! The chance that a total on a grid passes a threshold.
//!
//! It is the pass of the distribution, which at each time drops the sums that can no longer pass
//! the threshold, and merges those that are sure to. What the steps to come can add is bounded
//!
//! 1. by the least and the greatest term of any step, which costs nothing; or,
//! 2. if that leaves many sums undecided, exactly for each level, by a backward pass.

use std::ops::Range;

use super::{Grid, Total};
use crate::engine::{Engine, Graph, Layer, NEGLIGIBLE, Statistic, Summary};
use crate::statistics::{Change, Cost, Error, Extent, Extents, Histogram, Histograms, Tally};
use crate::{Interrupted, Level};

/// The backward pass takes as long as this many cells, for each level and time.
const BACKWARD_WORK: f64 = 1500.0;
/// The most that exact bounds are taken to save. Work past that is refused without them.
const MOST_SAVED: Cost = Cost { held: 64.0, work: 16.0 };

/// No sum of ticks is near this, as a float holds each exactly.
const BEYOND_SUMS: i64 = 1 << 60;

/// What the cuts of a pass go by.
#[derive(Clone, Copy)]
pub(super) struct Cuts {
    pub threshold: i64,
    /// Whether the steps to come are bounded exactly for each level.
    pub by_level: bool,
}

impl Grid<'_> {
    /// The chance of more than `threshold` ticks. Only sums whose outcome is open are kept apart.
    ///
    /// # Errors
    /// If the cost would pass `limit`, or the engine is interrupted.
    pub fn tail(&self, threshold: i64, limit: Cost, engine: &mut Engine) -> Result<f64, Error> {
        let model = self.total.model;
        let generous =
            Cost { held: MOST_SAVED.held * limit.held, work: MOST_SAVED.work * limit.work };
        let mut cuts = Cuts { threshold, by_level: false };
        let cost = self.cost_of(cuts, generous, engine)?;
        let fits = cost.held <= limit.held && cost.work <= limit.work;
        let places = model.depth() as f64 * model.levels().len() as f64;
        cuts.by_level = !fits || cost.work > BACKWARD_WORK * places;
        if !fits {
            self.cost_of(cuts, limit, engine)?;
        }
        Ok(self.tail_by(cuts, engine)?)
    }

    pub(super) fn tail_by(&self, cuts: Cuts, engine: &mut Engine) -> Result<f64, Interrupted> {
        let Total { model, end, .. } = *self.total;
        let mut graph = Graph::new(model, self, Histograms { negligible: NEGLIGIBLE }, end);
        self.undecided(cuts, &mut graph, Histogram::cut, |_, _| Ok(()), engine)?;
        Ok(graph.states().flat_map(|(.., sums)| sums.probabilities()).sum::<f64>() + 0.0)
    }

    /// The cost of the pass with these `cuts`, unless it is past `limit`.
    fn cost_of(&self, cuts: Cuts, limit: Cost, engine: &mut Engine) -> Result<Cost, Error> {
        let Total { model, end, .. } = *self.total;
        let mut tally = Tally::new(model.depth(), limit, true);
        let cut = |sums: &mut Extent, open: Extent| {
            sums.greatest = sums.greatest.min(open.greatest);
            sums.least = sums.least.clamp(open.least, open.greatest);
        };
        let mut graph = Graph::new(model, self, Extents, end);
        self.undecided(cuts, &mut graph, cut, |time, it| tally.add(time, it), engine)?;
        Ok(tally.cost)
    }

    /// Takes `graph` to the last time. At each time, `cut` gets each state and the ticks from the
    /// least that may pass the threshold to the least that is sure to.
    fn undecided<'a, M: Summary<Change>>(
        &'a self,
        Cuts { threshold, by_level }: Cuts,
        graph: &mut Graph<'a, Self, M>,
        cut: impl Fn(&mut M::State, Extent),
        mut event: impl FnMut(usize, &mut Graph<'a, Self, M>) -> Result<(), M::Error>,
        engine: &mut Engine,
    ) -> Result<(), M::Error> {
        let (total, model) = (self.total, self.total.model);
        let cut_all = |graph: &mut Graph<'a, Self, M>, rest_at: &dyn Fn(Level) -> Extent| {
            for (level, (), state) in graph.states() {
                match rest_at(level) {
                    rest if rest.is_empty() => *state = M::State::default(),
                    Extent { least, greatest } => {
                        let (least, greatest) = (threshold + 1 - greatest, threshold + 1 - least);
                        cut(state, Extent { least, greatest });
                    }
                }
            }
        };
        if !by_level {
            let Extent { least, greatest } = self.any_step();
            let rest = |time: usize| {
                let steps = (model.depth() - time) as i64;
                let all = |ticks: i64| ticks.saturating_mul(steps).clamp(-BEYOND_SUMS, BEYOND_SUMS);
                let rest = Extent { least: all(least), greatest: all(greatest) };
                move |_| rest
            };
            cut_all(graph, &rest(0));
            return engine.forward(model.transitions(), 0..model.depth(), graph, |time, graph| {
                cut_all(graph, &rest(time));
                event(time, graph)
            });
        }
        engine.replay(
            model,
            Layer::over(total.levels(model.depth()), |_| Extent { least: 0, greatest: 0 }),
            |time| total.levels(time),
            |at, _| {
                let possible = at.departures().filter(|(_, rest)| !rest.is_empty());
                let rests = possible.map(|(edge, rest)| rest.after(self.step(at.time, (), edge).1));
                Ok(rests.fold(Extent::default(), Extent::with))
            },
            |times: Range<usize>, rests, engine| {
                let rest = |time: usize| {
                    let layer = &rests[time - times.start];
                    move |level| layer.get(level).copied().unwrap_or_default()
                };
                cut_all(graph, &rest(times.start));
                engine.forward(model.transitions(), times.clone(), graph, |time, graph| {
                    cut_all(graph, &rest(time));
                    event(time, graph)
                })
            },
        )
    }

    /// Bounds on the ticks that any one step adds.
    fn any_step(&self) -> Extent {
        let Total { model, terms, discount, .. } = *self.total;
        let values = terms.values.values().iter().flat_map(|by_level| by_level.values());
        let by_level = terms.per_jump.iter().flat_map(|by_time| by_time.values());
        let of_jumps = by_level.flat_map(|all| all.values()).flat_map(|by_jump| by_jump.values());
        let (values, of_jumps) = (extremes(values), extremes(of_jumps));
        let factors = [1.0, self.total.factor(model.depth())];
        let corners =
            (0..2).flat_map(|i| factors.map(|f| f * (of_jumps[i] + discount * values[i])));
        let ticks = corners.map(|term| self.ticks(term));
        ticks.fold(Extent::default(), |all, x| all.with(Extent { least: x, greatest: x }))
    }
}

/// The least and the greatest of some terms, or 0 if there is none.
fn extremes<'a>(terms: impl Iterator<Item = &'a f64>) -> [f64; 2] {
    terms.map(|&x| [x, x]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
}
