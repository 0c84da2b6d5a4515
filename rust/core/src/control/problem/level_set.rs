//! Sets of levels: as intervals to compute with, and as progressions to store.

use std::ops::Range;

use crate::Level;

/// Ascending intervals that are not empty and do not touch.
pub(super) type Intervals = Vec<Range<Level>>;

/// Turns any intervals that are not empty into their union.
pub(super) fn unite(intervals: &mut Intervals) {
    intervals.sort_by_key(|interval| interval.start);
    intervals.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
}

/// The levels of `these` that are not among `those`.
pub(super) fn difference(these: &Intervals, those: &Intervals) -> Intervals {
    let (mut left, mut those) = (Vec::new(), those.iter().peekable());
    for Range { mut start, end } in these.iter().cloned() {
        while start < end {
            while those.next_if(|other| other.end <= start).is_some() {}
            let other = those.peek().map_or(end..end, |&other| other.clone());
            if start < other.start {
                left.push(start..other.start.min(end));
            }
            start = other.end;
        }
    }
    left
}

/// A set of levels that is not empty. Every other level, as a binomial walk has, takes no more
/// room than an interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LevelSet {
    /// Ascending arithmetic progressions, each from its first level to just past its last.
    progressions: Vec<(Range<Level>, usize)>,
}

impl LevelSet {
    pub(super) fn new(intervals: &Intervals) -> Self {
        let mut progressions: Vec<(Range<Level>, usize)> = Vec::with_capacity(1);
        for interval in intervals {
            if let (Some((last, stride)), 1) = (progressions.last_mut(), interval.len()) {
                let gap = (interval.end - last.end) as usize;
                if last.len() == 1 || *stride == gap {
                    (last.end, *stride) = (interval.end, gap);
                    continue;
                }
            }
            progressions.push((interval.clone(), 1));
        }
        Self { progressions }
    }

    /// From the lowest level to the highest.
    #[inline(always)]
    #[must_use]
    pub fn hull(&self) -> Range<Level> {
        self.progressions[0].0.start..self.progressions[self.progressions.len() - 1].0.end
    }

    /// Whether `level` is in the set.
    #[must_use]
    pub fn contains(&self, level: Level) -> bool {
        let found = self.progressions.partition_point(|(levels, _)| levels.end <= level);
        self.progressions.get(found).is_some_and(|(levels, stride)| {
            levels.start <= level && (level - levels.start) % *stride as Level == 0
        })
    }

    /// The levels, ascending.
    pub fn iter(&self) -> impl Iterator<Item = Level> {
        self.progressions.iter().flat_map(|(levels, stride)| levels.clone().step_by(*stride))
    }

    #[inline(always)]
    pub(in crate::control) fn progressions(&self) -> &[(Range<Level>, usize)] {
        &self.progressions
    }
}
