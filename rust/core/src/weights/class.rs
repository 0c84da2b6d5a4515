//! One class, whatever order it came from.

use std::ops::RangeInclusive;

use crate::profiles::{Visits, Window};
use crate::{Lattice, Level};

/// The paths from level 0 with one end and one profile.
///
/// ```
/// use trilattice::{Count, weights::Class};
///
/// let class = Class::new(-1, &[0, 3, 2], 0).unwrap();
/// assert_eq!(class.multiplicity(&mut || Ok(()))?, Count::from(3u8));
/// let paths: Vec<_> = class.members().collect();
/// assert_eq!(paths, [[0, 1, 1, 0, 0], [0, 1, 0, 1, 0], [0, 0, 1, 1, 0]]);
/// # Ok::<(), trilattice::Interrupted>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class<'a> {
    pub(super) bottom: Level,
    /// The visits to each level from `bottom` to the top. None is 0.
    pub(super) visits: &'a [Visits],
    pub(super) end: Level,
    pub(super) depth: usize,
}

impl<'a> Class<'a> {
    /// The class whose `profile` starts at the level `lowest`, unless it holds no path.
    pub fn new(lowest: Level, profile: &'a [Visits], end: Level) -> Option<Self> {
        let first = profile.iter().position(|&visits| visits > 0)?;
        let last = profile.iter().rposition(|&visits| visits > 0)?;
        let level = |column| lowest.checked_add(Level::try_from(column).ok()?);
        let (bottom, top, visits) = (level(first)?, level(last)?, &profile[first..=last]);
        let depth = visits.iter().map(|&visits| usize::from(visits)).sum::<usize>() - 1;
        let lattice = Lattice::new(depth).ok()?.with_floor(bottom).ok()?.with_ceiling(top).ok()?;
        Window::new(lattice, end)?.contains(visits).then_some(Self { bottom, visits, end, depth })
    }

    /// Each level from the bottom, with its visits and those of the level above.
    pub(super) fn levels(&self) -> impl Iterator<Item = (Level, usize, usize)> {
        let visits = self.visits.iter().map(|&visits| usize::from(visits));
        let above = visits.clone().skip(1).chain([0]);
        (self.bottom..).zip(visits).zip(above).map(|((level, here), above)| (level, here, above))
    }
}

/// The free departures up from a level that balance with those down from the level above.
#[derive(Clone, Debug)]
pub(super) struct Rises {
    /// The possible numbers of free departures up.
    pub ups: RangeInclusive<usize>,
    /// The free departures down that go with the first of `ups`. The two grow in step.
    pub first_down: usize,
}

impl Rises {
    /// For a `level` with `free` departures, under one with at most `above` visits.
    #[inline]
    pub fn new(level: Level, end: Level, free: usize, above: usize) -> Self {
        if above == 0 {
            return Self { ups: 0..=0, first_down: 0 };
        }
        let (first_up, first_down) =
            (usize::from(level >= end.max(0)), usize::from(level < end.min(0)));
        Self {
            ups: first_up..=free.min((above - 1 + first_up).saturating_sub(first_down)),
            first_down,
        }
    }
}
