//! The least and the greatest number, and from them the cost of the histograms.

use super::Change;
use crate::Level;
use crate::engine::{Engine, Graph, Statistic, Summary};
use crate::model::Model;
use crate::statistics::Error;

/// A node takes as long as this many cells in a step, and as much room.
const NODE_WORK: f64 = 200.0;
const NODE_ROOM: f64 = 32.0;

/// The least and the greatest of some integers. The default holds none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The least.
    pub least: i64,
    /// The greatest.
    pub greatest: i64,
}

impl Default for Extent {
    fn default() -> Self {
        Self { least: i64::MAX, greatest: i64::MIN }
    }
}

impl Extent {
    /// Whether it holds no integer.
    #[inline(always)]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.least > self.greatest
    }

    /// The least extent that holds both.
    #[inline(always)]
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    /// What becomes of an extent that is not empty.
    #[inline(always)]
    pub(crate) fn after(self, change: Change) -> Self {
        Self { least: change.of(self.least), greatest: change.of(self.greatest) }
    }
}

/// Keeps an [`Extent`] for each node.
pub(crate) struct Extents;

impl Summary<Change> for Extents {
    type State = Extent;
    type Error = Error;

    fn start(&self, _: f64, change: Change) -> Extent {
        Extent { least: 0, greatest: 0 }.after(change)
    }

    #[inline(always)]
    fn is_empty(extent: &Extent) -> bool {
        extent.is_empty()
    }

    #[inline(always)]
    fn gather<'a>(
        &self,
        state: &mut Extent,
        arrivals: impl Iterator<Item = (&'a Extent, f64, Change)>,
    ) -> usize {
        *state =
            arrivals.fold(Extent::default(), |all, (one, _, change)| all.with(one.after(change)));
        0
    }
}

/// What histograms take, in cells of one number at one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cost {
    /// The most cells at one time.
    pub held: f64,
    /// The cells of all times together.
    pub work: f64,
}

impl Cost {
    /// The most that is taken on: 2 GB, and about a minute.
    pub const LIMIT: Self = Self { held: (1u64 << 28) as f64, work: 1e11 };
}

/// Adds up the cost of a pass.
pub(crate) struct Tally {
    pub cost: Cost,
    limit: Cost,
    depth: usize,
    /// The share of the present cost that a later step is expected to have at least.
    lasting: f64,
}

impl Tally {
    /// With `narrows`, the layers get smaller again toward the last time.
    pub fn new(depth: usize, limit: Cost, narrows: bool) -> Self {
        let lasting = if narrows { 0.25 } else { 0.75 };
        Self { cost: Cost { held: 1.0, work: 1.0 }, limit, depth, lasting }
    }

    /// Counts the layer of `time`, and fails unless the pass can still be expected to fit.
    pub fn add<S: Statistic<Change = Change>>(
        &mut self,
        time: usize,
        graph: &mut Graph<S, Extents>,
    ) -> Result<(), Error> {
        let cells: f64 =
            graph.states().map(|(.., x)| x.greatest as f64 - x.least as f64 + 1.0).sum();
        let work = cells + NODE_WORK * graph.size() as f64;
        self.cost.held = self.cost.held.max(cells + NODE_ROOM * graph.size() as f64);
        self.cost.work += work;
        let to_come = self.lasting * work * (self.depth - time) as f64;
        let fits = self.cost.held <= self.limit.held && self.cost.work + to_come <= self.limit.work;
        if fits { Ok(()) } else { Err(Error::TooLarge) }
    }
}

/// The cost of the histograms of `statistic`, and its extremes. It stops as soon as the cost is
/// seen to pass `limit`.
pub(crate) fn forecast<S: Statistic<Change = Change>>(
    model: &Model,
    statistic: &S,
    end: Option<Level>,
    limit: Cost,
    engine: &mut Engine,
) -> Result<(Cost, Extent), Error> {
    let mut graph = Graph::new(model, statistic, Extents, end);
    let mut tally = Tally::new(model.depth(), limit, end.is_some());
    engine.forward(model.transitions(), 0..model.depth(), &mut graph, |time, it| {
        tally.add(time, it)
    })?;
    let extremes = graph.states().fold(Extent::default(), |all, (.., one)| all.with(*one));
    if extremes.is_empty() { Err(Error::ImpossibleEnd) } else { Ok((tally.cost, extremes)) }
}
