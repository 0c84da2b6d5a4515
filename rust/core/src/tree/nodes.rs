//! The nodes of a [`WideLattice`] that lie on some path to the end.
//!
//! At each time the nodes are numbered upward from the lowest of the whole tree, so a node's
//! *height* is (level - time × lowest jump) / spacing. A jump adds its *rise* to the height:
//! 0 for the lowest jump, and 0, 1, 2, … for evenly spaced jumps.
//!
//! The nodes of one time are kept as intervals of heights. Evenly spaced jumps need one interval,
//! and others a few more near the edges, so the table is small where a bitmap would not be.

use std::ops::RangeInclusive;

use crate::{Error, Jumps, Level, WideLattice};

/// The number of a node among those of its time.
pub(crate) type Height = i32;

/// The lowest and the highest of some consecutive heights.
pub(crate) type Interval = (Height, Height);

/// The most intervals that one pass over the tree may handle. It bounds memory to some 300 MB.
const MAX_INTERVALS: usize = 1 << 25;

/// The nodes on the paths of a tree. There is at least one path.
///
/// With no bounds and a free end every step leads to a node, so the gaps are not kept.
#[derive(Clone, Debug)]
pub(crate) struct Nodes {
    jumps: Jumps,
    /// For each time, ascending intervals with gaps between them.
    by_time: Vec<Box<[Interval]>>,
    /// For each time, the lowest and the highest level.
    hulls: Vec<(Level, Level)>,
}

impl Nodes {
    /// The nodes on the paths to `end`, or to any end. `None` if there is no path.
    pub fn new(lattice: &WideLattice, end: Option<Level>) -> Result<Option<Self>, Error> {
        let (depth, jumps) = (lattice.depth(), lattice.jumps());
        let rises = match end.is_none() && !lattice.is_bounded() {
            true => vec![(0, rise(jumps, jumps.highest()))],
            false => union(jumps.iter().map(|it| (rise(jumps, it), rise(jumps, it))).collect()),
        };
        let falls: Vec<_> = rises.iter().map(|&(low, high)| (-high, -low)).collect();
        let (lowest_end, highest_end) = end.map_or((Level::MIN, Level::MAX), |end| (end, end));
        // The heights within the bounds from which the end is not too far.
        let allowed = |time: usize| {
            let left = (depth - time) as i64;
            let lowest = i64::from(lowest_end) - left * i64::from(jumps.highest());
            let highest = i64::from(highest_end) - left * i64::from(jumps.lowest());
            let within = |level: i64| level - time as i64 * i64::from(jumps.lowest());
            let lowest = within(lowest.max(lattice.floor().into()));
            let highest = within(highest.min(lattice.ceiling().into()));
            let spacing = i64::from(jumps.spacing());
            let height = |it: i64| it.div_euclid(spacing).clamp(-1, Height::MAX.into()) as Height;
            (height(lowest + spacing - 1), height(highest))
        };

        let mut budget = MAX_INTERVALS;
        let mut by_time = vec![intersection(&[(0, 0)], &[allowed(0)])];
        for time in 1..=depth {
            let reached = sums(&by_time[time - 1], &rises, &mut budget)?;
            by_time.push(intersection(&reached, &[allowed(time)]));
        }
        if by_time[depth].is_empty() {
            return Ok(None);
        }
        budget = MAX_INTERVALS;
        for time in (0..depth).rev() {
            let leading_on = sums(&by_time[time + 1], &falls, &mut budget)?;
            by_time[time] = intersection(&by_time[time], &leading_on);
        }
        let hull = |(time, intervals): (usize, &[Interval])| {
            let level = |height| time as Level * jumps.lowest() + height * jumps.spacing();
            (level(intervals[0].0), level(intervals[intervals.len() - 1].1))
        };
        let hulls = by_time.iter().map(Box::as_ref).enumerate().map(hull).collect();
        Ok(Some(Self { jumps: jumps.clone(), by_time, hulls }))
    }

    pub fn jumps(&self) -> &Jumps {
        &self.jumps
    }

    /// The heights of the nodes at `time`.
    pub fn at(&self, time: usize) -> &[Interval] {
        &self.by_time[time]
    }

    /// The lowest and the highest level at `time`.
    #[inline(always)]
    pub fn hull(&self, time: usize) -> (Level, Level) {
        self.hulls[time]
    }

    /// From the lowest to the highest level of any node.
    pub fn levels(&self) -> RangeInclusive<Level> {
        let lowest = self.hulls.iter().map(|hull| hull.0).fold(0, Level::min);
        lowest..=self.hulls.iter().map(|hull| hull.1).fold(0, Level::max)
    }

    /// The height of a `level` that some jumps reach at `time`.
    #[inline]
    pub fn height(&self, time: usize, level: Level) -> Height {
        (level - time as Level * self.jumps.lowest()) / self.jumps.spacing()
    }

    /// Whether a `level` that some jumps reach at `time` is a node.
    #[inline]
    pub fn contains(&self, time: usize, level: Level) -> bool {
        let (height, intervals) = (self.height(time, level), self.at(time));
        let found = intervals.get(intervals.partition_point(|interval| interval.1 < height));
        found.is_some_and(|interval| interval.0 <= height)
    }

    /// The number of nodes at all times.
    pub fn count(&self) -> u64 {
        self.by_time.iter().flatten().map(|&(low, high)| (high - low + 1) as u64).sum()
    }
}

/// What `jump` adds to the height.
pub(crate) fn rise(jumps: &Jumps, jump: impl Into<Level>) -> Height {
    (jump.into() - jumps.lowest()) / jumps.spacing()
}

/// Every height plus every shift. The intervals handled are taken from `budget`.
fn sums(
    heights: &[Interval],
    shifts: &[Interval],
    budget: &mut usize,
) -> Result<Vec<Interval>, Error> {
    *budget = budget.checked_sub(heights.len() * shifts.len()).ok_or(Error::TooScattered)?;
    let shifted = |&(least, most): &Interval| {
        heights.iter().map(move |&(low, high)| (low + least, high + most))
    };
    Ok(union(shifts.iter().flat_map(shifted).collect()))
}

fn union(mut intervals: Vec<Interval>) -> Vec<Interval> {
    // The stable sort merges runs that are already in order.
    intervals.sort();
    intervals.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    intervals
}

pub(crate) fn intersection(mut left: &[Interval], mut right: &[Interval]) -> Box<[Interval]> {
    let mut common = Vec::new();
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
        let (low, high) = (a.0.max(b.0), a.1.min(b.1));
        if low <= high {
            common.push((low, high));
        }
        if a.1 < b.1 { left = after_a } else { right = after_b }
    }
    common.into()
}
