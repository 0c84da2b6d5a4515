//! The prices between two barriers.

use std::ops::Range;

use crate::Level;
use crate::engine::Cells;
use crate::pricing::tree::{PiecewiseTree, Stencil};

/// A log price this close to a barrier is on it.
const TOUCH: f64 = 1e-13;

/// When a barrier counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Watch {
    /// At all times, from the start. The tree's levels must be fixed.
    Always,
    /// On these dates, which ascend, and at expiry.
    On(Vec<usize>),
}

impl Watch {
    #[inline(always)]
    pub(crate) fn has(&self, date: usize) -> bool {
        match self {
            Self::Always => true,
            Self::On(dates) => dates.binary_search(&date).is_ok(),
        }
    }
}

/// The log prices strictly between two, of which either may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corridor {
    pub lower: f64,
    pub upper: f64,
}

impl Corridor {
    /// The part that is also in `other`.
    pub fn within(self, other: Self) -> Self {
        let lower = self.lower.max(other.lower);
        Self { lower, upper: self.upper.min(other.upper).max(lower) }
    }

    /// The same tree with a level on the nearer barrier, if it stands in for its limit.
    pub fn align(&self, tree: &PiecewiseTree) -> PiecewiseTree {
        let nearer = if -self.lower < self.upper { self.lower } else { self.upper };
        let position = tree.position(0, nearer);
        tree.through(if tree.for_limit {
            (position - position.round()) * tree.spacing
        } else {
            0.0
        })
    }

    /// The levels inside, on a tree whose levels are fixed and [aligned](Self::align).
    pub fn levels(&self, tree: &PiecewiseTree) -> Range<Level> {
        let slack = if tree.for_limit { 0.5 } else { TOUCH / tree.spacing };
        let [lower, upper] = [self.lower, self.upper].map(|log| tree.position(0, log));
        let first = (lower + slack).floor() as Level + 1;
        first..first.max((upper - slack).ceil() as Level)
    }

    /// Keeps `values` inside, and gives the other `levels` what is `outside`.
    ///
    /// Between fixings both are smooth across a barrier, which may then lie between levels: the
    /// levels near it get the blend that sums to the right integral.
    #[inline(always)]
    pub fn cut(
        &self,
        tree: &PiecewiseTree,
        date: usize,
        levels: Range<Level>,
        values: &mut Cells,
        outside: impl Fn(Level) -> f64,
    ) {
        if !tree.for_limit {
            return fill_outside(self.levels(tree), levels, values, outside);
        }
        let ends = [self.lower, self.upper].map(|log| tree.position(date, log));
        let blends = [(ends[0], 1.0), (ends[1], -1.0)].map(|(position, sign)| {
            let is_near = (levels.start..levels.end).contains(&(position as Level));
            is_near.then(|| {
                let mut blend = Stencil::cut(position);
                for (level, weight) in (blend.first..).zip(&mut blend.weights) {
                    let is_known = levels.contains(&level);
                    *weight *= if is_known { sign * (values[level] - outside(level)) } else { 0.0 };
                }
                blend
            })
        });
        let [first, end] = ends.map(|position| position.ceil() as Level);
        fill_outside(first..end, levels.clone(), values, outside);
        let added = blends.iter().flatten().flat_map(Stencil::iter);
        added.filter(|(level, _)| levels.contains(level)).for_each(|(x, more)| values[x] += more);
    }
}

/// Gives what is `outside` to those of `levels` that are not `inside`.
#[inline(always)]
pub(crate) fn fill_outside(
    inside: Range<Level>,
    levels: Range<Level>,
    values: &mut Cells,
    outside: impl Fn(Level) -> f64,
) {
    for level in levels.start..inside.start.min(levels.end) {
        values[level] = outside(level);
    }
    for level in inside.end.max(levels.start)..levels.end {
        values[level] = outside(level);
    }
}
