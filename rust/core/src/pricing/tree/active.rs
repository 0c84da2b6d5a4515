//! The levels that are worked out. Those of negligible probability are skipped.
//!
//! The rest number about the root of the depth, so a tree of depth n costs n^1.5, not n².

use std::ops::Range;

use super::{PiecewiseTree, StepLaw};
use crate::Level;

/// The levels that matter at each date.
#[derive(Clone, Debug)]
pub(crate) struct ActiveLevels {
    /// The levels that are wanted at the start.
    pub start: Range<Level>,
    /// The least and the greatest mean step.
    pub slopes: (f64, f64),
    /// No level outside these is wanted.
    pub bounds: Range<Level>,
    for_limit: bool,
}

impl ActiveLevels {
    /// Those of the walks from each level of `start`.
    pub fn new(tree: &PiecewiseTree, start: Range<Level>) -> Self {
        let slopes = slopes(tree.steps().values(), tree.spacing);
        Self { start, slopes, bounds: Level::MIN..Level::MAX, for_limit: tree.for_limit }
    }

    #[inline(always)]
    pub fn at(&self, date: usize) -> Range<Level> {
        let steps = date as f64;
        let reach = reach(self.for_limit, steps) + 1.0;
        let fall = (reach - self.slopes.0 * steps).min(steps) as Level;
        let rise = (reach + self.slopes.1 * steps).min(steps) as Level;
        let end = (self.start.end + rise).min(self.bounds.end);
        (self.start.start - fall).max(self.bounds.start).min(end)..end
    }

    /// Levels that hold those of every date up to `depth`, and one more on each side.
    pub fn hull(&self, depth: usize) -> Range<Level> {
        // With a drift, the edge that it leaves behind turns back after this many steps.
        let turn = |slope: f64| (reach(self.for_limit, 1.0) / (2.0 * slope.max(0.0))).powi(2);
        let [lowest, highest] =
            [self.slopes.0, -self.slopes.1].map(|slope| self.at(depth.min(turn(slope) as usize)));
        // Before the turn an edge may still be held back by the number of steps.
        let early = reach(self.for_limit, 1.0).powi(2).min(depth as f64) as Level;
        let start = lowest.start.min((self.start.start - early).max(self.bounds.start));
        let end = highest.end.max((self.start.end + early).min(self.bounds.end));
        start.min(self.start.start) - 2..end.max(self.start.end) + 2
    }
}

/// How far a sum of steps can stray from its mean, if the squares of their weights add up to
/// `squares`. On the standard tree the chance of more is under e⁻⁶⁰, by Hoeffding's inequality,
/// and so is lost in rounding. On the others it is near e⁻³⁰.
#[inline(always)]
pub(super) fn reach(for_limit: bool, squares: f64) -> f64 {
    (if for_limit { 20.0 } else { 60.0 } * squares).sqrt()
}

/// The least and the greatest mean step, with and without weighing paths by their price.
pub(super) fn slopes(steps: &[StepLaw], spacing: f64) -> (f64, f64) {
    let mean = |[down, stay, up]: [f64; 3]| (up - down) / (down + stay + up);
    let means =
        steps.iter().flat_map(|step| [step.weights(), step.share_weights(spacing)].map(mean));
    means.fold((1.0, -1.0), |(low, high), mean| (mean.min(low), mean.max(high)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hull_holds_every_date() {
        for (for_limit, slope) in [false, true].into_iter().flat_map(|for_limit| {
            (-20..=20).map(move |step| (for_limit, (f64::from(step) / 20.0).powi(3)))
        }) {
            let (slopes, bounds) = ((slope, slope), Level::MIN..Level::MAX);
            let active = ActiveLevels { start: -3..5, slopes, bounds, for_limit };
            for depth in [1, 7, 30, 100, 3000] {
                let hull = active.hull(depth);
                let inside =
                    |levels: Range<Level>| hull.start < levels.start && levels.end < hull.end;
                assert!((0..=depth).all(|date| inside(active.at(date))), "{slope} {depth}");
            }
        }
    }
}
