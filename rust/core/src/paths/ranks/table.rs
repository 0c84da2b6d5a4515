//! Sizes by adding up, a row of levels for each number of steps left.

use super::sizes::{Number, Sizes};
use crate::{Count, Level};

/// The lowest and the highest of some levels.
pub(crate) type Span = (Level, Level);

/// The paths from each level of a span, for one number of steps. Other levels have none.
#[derive(Clone, Debug)]
struct Row<N> {
    lowest: Level,
    sizes: Vec<N>,
}

impl<N: Number> Row<N> {
    /// The row for no steps.
    fn ends((lowest, highest): Span) -> Self {
        Self { lowest, sizes: (lowest..=highest).map(|_| N::from(1)).collect() }
    }

    #[inline(always)]
    fn get(&self, level: Level) -> Option<&N> {
        self.sizes.get((level - self.lowest) as usize)
    }

    #[inline(always)]
    fn around(&self, level: Level) -> [N; 3] {
        let size = |level| self.get(level).cloned().unwrap_or(N::from(0));
        [size(level + 1), size(level), size(level - 1)]
    }

    /// The row for one step more.
    fn extended(&self, (lowest, highest): Span) -> Self {
        let size = |level: Level| {
            let mut children = (level - 1..=level + 1).filter_map(|child| self.get(child));
            let mut size = children.next().cloned().unwrap_or(N::from(0));
            children.for_each(|child| size += child);
            size
        };
        Self { lowest, sizes: (lowest..highest + 1).map(size).collect() }
    }
}

/// The row for each of `spans`, which are indexed by the steps left. Only every `stride`th is kept.
fn rows<N: Number>(spans: &[Span], stride: usize) -> Vec<Row<N>> {
    let mut spans = spans.iter().copied();
    let first = spans.next().map(Row::ends);
    std::iter::successors(first, |row| Some(row.extended(spans.next()?))).step_by(stride).collect()
}

/// Every row, for a [small](super::sizes::SMALL_DEPTH) depth.
#[derive(Clone, Debug)]
pub(crate) struct SmallTable(Vec<Row<u128>>);

impl SmallTable {
    pub fn new(spans: &[Span]) -> Self {
        Self(rows(spans, 1))
    }

    /// The paths of `left` steps from each level of their span, ascending.
    pub fn row(&self, left: usize) -> &[u128] {
        &self.0[left].sizes
    }
}

impl Sizes for SmallTable {
    type Number = u128;

    fn reader(&self) -> impl FnMut(usize, Level) -> [u128; 3] {
        #[inline(always)]
        |left, level| self.0[left].around(level)
    }
}

/// One row in [`Self::STRIDE`]. A reader works out the others, as far as its path can reach.
#[derive(Clone, Debug)]
pub(crate) struct SparseTable {
    spans: Vec<Span>,
    kept: Vec<Row<Count>>,
}

impl SparseTable {
    /// At depth 2,000 all rows would take some 500 MB.
    const STRIDE: usize = 32;

    pub fn new(spans: Vec<Span>) -> Self {
        Self { kept: rows(&spans, Self::STRIDE), spans }
    }
}

impl Sizes for SparseTable {
    type Number = Count;

    fn reader(&self) -> impl FnMut(usize, Level) -> [Count; 3] {
        // The rows over the nearest kept one that the path has yet to cross, the next on top.
        let mut cone: Vec<Row<Count>> = Vec::new();
        move |left, level| {
            let (kept, missing) = (&self.kept[left / Self::STRIDE], left % Self::STRIDE);
            if cone.is_empty() {
                for reach in (1..=missing).rev() {
                    let (lowest, highest) = self.spans[left + 1 - reach];
                    let reach = reach as Level;
                    let span = (lowest.max(level - reach), highest.min(level + reach));
                    cone.push(cone.last().unwrap_or(kept).extended(span));
                }
            }
            cone.pop().as_ref().unwrap_or(kept).around(level)
        }
    }
}
