//! Which tuples are profiles.

use std::ops::Range;

use super::Visits;
use super::arm::Arm;
use crate::{Lattice, Level, Step};

/// The levels that paths with one end can visit, and the rule for their profiles.
///
/// The visited levels form an interval around the start and the end. Each needs one visit, and
/// one more for each time that the path must come back through it. Any surplus can go anywhere.
///
/// ```
/// use trilattice::{Lattice, profiles::Window};
///
/// let window = Window::new(Lattice::new(4)?, 0).unwrap();
/// assert_eq!(window.levels(), -2..3);
/// assert!(window.contains(&[0, 1, 3, 1, 0]));
/// assert!(!window.contains(&[0, 2, 2, 1, 0]));
/// assert_eq!(window.representative(&[0, 1, 3, 1, 0]), Some(vec![-1, 1, 1, -1]));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub(crate) depth: usize,
    /// The arm that points away from the end.
    pub(crate) lower: Arm,
    /// The arm that holds the end, unless that is the start.
    pub(crate) upper: Arm,
}

/// How far a path goes: `below` levels into the lower arm, and `above` into the upper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub below: usize,
    pub above: usize,
}

impl Window {
    /// The window of the paths to `end`, unless there are none.
    #[must_use]
    pub fn new(lattice: Lattice, end: Level) -> Option<Self> {
        if !lattice.reaches(end) {
            return None;
        }
        let upright = if end < 0 { lattice.mirrored() } else { lattice };
        let (depth, distance) = (lattice.depth(), end.unsigned_abs() as usize);
        let below = ((depth - distance) / 2).min(upright.floor().unsigned_abs() as usize);
        let above = ((depth + distance) / 2).min(upright.ceiling() as usize);
        let (centre, stride) = if end < 0 { (above, -1) } else { (below, 1) };
        Some(Self {
            depth,
            lower: Arm { length: below, forced: 0, centre, stride: -stride },
            upper: Arm { length: above, forced: distance, centre, stride },
        })
    }

    /// The level of each column.
    #[must_use]
    pub fn levels(&self) -> Range<Level> {
        let lowest = -(self.centre() as Level);
        lowest..lowest + self.width() as Level
    }

    /// The number of columns.
    #[must_use]
    pub fn width(&self) -> usize {
        self.lower.length + 1 + self.upper.length
    }

    /// Whether some path has this profile.
    #[must_use]
    pub fn contains(&self, profile: &[Visits]) -> bool {
        self.span(profile).is_some()
    }

    /// The steps of one path with this profile, if there is one.
    ///
    /// It goes to its far side, then past its end, then back, and rests on each first arrival.
    #[must_use]
    pub fn representative(&self, profile: &[Visits]) -> Option<Vec<Step>> {
        let span = self.span(profile)?;
        let mut rests: Vec<usize> = self.surpluses(span, profile).collect();
        let mut place = span.below;
        let mut steps = vec![0; std::mem::take(&mut rests[place])];
        for turn in [0, span.below + span.above, span.below + self.upper.forced] {
            while place != turn {
                let step = if place < turn { 1 } else { -1 };
                place = place.wrapping_add_signed(step);
                steps.push((step * self.upper.stride) as Step);
                steps.resize(steps.len() + std::mem::take(&mut rests[place]), 0);
            }
        }
        Some(steps)
    }

    /// The column of the start.
    pub(crate) fn centre(&self) -> usize {
        self.upper.centre
    }

    /// The span of `profile`, if it is one.
    pub(crate) fn span(&self, profile: &[Visits]) -> Option<Span> {
        let total: usize = profile.iter().map(|&visits| usize::from(visits)).sum();
        if profile.len() != self.width() || total != self.depth + 1 {
            return None;
        }
        let reach = |arm: Arm| (1..=arm.length).rfind(|&level| profile[arm.column(level)] > 0);
        let span =
            Span { below: reach(self.lower).unwrap_or(0), above: reach(self.upper).unwrap_or(0) };
        let enough = |place| profile[self.column(span, place)] >= self.needed(span, place);
        (span.above >= self.upper.forced && (0..span.places()).all(enough)).then_some(span)
    }

    /// The column of a *place*: a level of `span`, counted from the tip of the lower arm.
    #[inline]
    pub(crate) fn column(&self, span: Span, place: usize) -> usize {
        self.lower.column(span.below).wrapping_add_signed(self.upper.stride * place as isize)
    }

    /// The visits that `place` needs.
    #[inline]
    pub(crate) fn needed(&self, span: Span, place: usize) -> Visits {
        let back_from_below = (1..=span.below).contains(&place);
        let back_from_above = (span.below + self.upper.forced..span.places() - 1).contains(&place);
        1 + Visits::from(back_from_below) + Visits::from(back_from_above)
    }

    /// The visits beyond the needed ones, place by place.
    pub(crate) fn surpluses<'a>(
        &'a self,
        span: Span,
        profile: &'a [Visits],
    ) -> impl DoubleEndedIterator<Item = usize> + 'a {
        (0..span.places())
            .map(move |place| (profile[self.column(span, place)] - self.needed(span, place)).into())
    }

    /// The number of levels of `span` that lie outside the start and the end.
    pub(crate) fn detour(&self, span: Span) -> usize {
        span.below + span.above - self.upper.forced
    }

    /// The longest detour: each of its levels costs a step out and a step back.
    pub(crate) fn longest_detour(&self) -> usize {
        let room = self.detour(Span { below: self.lower.length, above: self.upper.length });
        room.min(self.surplus(0) / 2)
    }

    /// The visits that are left to spread after a `detour`.
    pub(crate) fn surplus(&self, detour: usize) -> usize {
        self.depth - self.upper.forced - 2 * detour
    }

    /// The span with this bottom that reaches highest.
    pub(crate) fn tallest_span(&self, below: usize) -> Span {
        let above = self.upper.forced + self.longest_detour() - below;
        Span { below, above: above.min(self.upper.length) }
    }

    /// The profile of `span` with the whole surplus on its top.
    pub(crate) fn top_heavy(&self, span: Span) -> Vec<Visits> {
        let mut profile = vec![0; self.width()];
        for place in 0..span.places() {
            profile[self.column(span, place)] = self.needed(span, place);
        }
        profile[self.upper.column(span.above)] += self.surplus(self.detour(span)) as Visits;
        profile
    }

    /// The paper's seed: the profile of the highest path, and the first of both orders.
    pub(crate) fn seed(&self) -> Vec<Visits> {
        self.top_heavy(self.tallest_span(0))
    }
}

impl Span {
    /// The number of levels.
    #[inline]
    pub fn places(self) -> usize {
        self.below + 1 + self.above
    }
}
