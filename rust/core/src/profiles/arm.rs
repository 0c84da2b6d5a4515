//! The levels on one side of the start, and the ways to spread visits over them.
//!
//! An arm numbers its levels 1, 2, … away from the start. The *list* of `(level, visits)` is
//! every way to spread `visits` over that level and those beyond it: the level keeps some and
//! passes the rest outward, the amount passed ascending. Each amount opens a sub-list one
//! level further out. The sub-lists alternate in direction, and the last runs forward.
//!
//! So a list runs from its *pile*, with all that is possible on the first level, to its
//! *staircase*, with each level keeping the least it can. For 5 visits and no forced level:
//!
//! ```text
//! passed   0        1        2        3
//!          5 0 0    4 1 0    3 2 0    2 3 0    2 2 1
//!          pile                                staircase
//! ```
//!
//! One more visit changes the pile on its first level alone, and the staircase on its
//! [`tip`](Arm::tip) alone. That is why neighbours differ by one visit.

use super::Visits;

/// The shape of one arm. Level 0 is the start, which belongs to neither arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arm {
    /// The outermost level inside the window.
    pub length: usize,
    /// The level of the end, if it lies in this arm, or 0. Every level up to it is visited.
    pub forced: usize,
    /// The column of the start.
    pub centre: usize,
    /// +1 if columns ascend outward, or -1.
    pub stride: isize,
}

impl Arm {
    /// Where `level` stands in an item.
    #[inline]
    pub fn column(self, level: usize) -> usize {
        self.centre.wrapping_add_signed(self.stride * level as isize)
    }

    /// The visits of `profile` to this arm.
    pub fn visits_in(self, profile: &[Visits]) -> usize {
        (1..=self.length).map(|level| usize::from(profile[self.column(level)])).sum()
    }

    /// What a level keeps if it passes anything on: beyond the end, the path must come back.
    #[inline]
    pub fn least_kept(self, level: usize) -> usize {
        if level < self.forced { 1 } else { 2 }
    }

    /// One visit for each forced level further out.
    #[inline]
    pub fn least_passed(self, level: usize) -> usize {
        self.forced.saturating_sub(level)
    }

    /// The most that `level` can pass on out of `visits`.
    #[inline]
    pub fn most_passed(self, level: usize, visits: usize) -> usize {
        if level < self.length { visits.saturating_sub(self.least_kept(level)) } else { 0 }
    }

    /// Whether the list of `(level, visits)` has more than one item.
    #[inline]
    pub fn has_choice(self, level: usize, visits: usize) -> bool {
        self.most_passed(level, visits) > self.least_passed(level)
    }

    /// Whether the sub-list for `passed` runs forward, in a list that runs `forward`.
    #[inline]
    pub fn runs_forward(self, level: usize, visits: usize, passed: usize, forward: bool) -> bool {
        (self.most_passed(level, visits) - passed).is_multiple_of(2) == forward
    }

    /// The outermost level of the staircase of `(level, visits)`, for `visits` above 0.
    #[inline]
    pub fn tip(self, level: usize, visits: usize) -> usize {
        let unforced = visits - self.least_passed(level);
        (level.max(self.forced) + (unforced - 1) / 2).min(self.length)
    }

    /// What a staircase keeps on the levels from `level` up to, but without, `outer`.
    #[inline]
    pub fn kept_between(self, level: usize, outer: usize) -> usize {
        outer - level + outer.max(self.forced) - level.max(self.forced)
    }
}
