//! The lengths of an arm's lists, and so their ranks.

use super::Visits;
use super::arm::Arm;
use crate::Count;

/// The length of every list of one arm, up to some number of visits.
#[derive(Clone, Debug)]
pub(crate) struct ArmSizes {
    arm: Arm,
    /// Indexed by level from 1, then by visits less [`Arm::least_passed`]. If no bound cuts the
    /// arm, all levels beyond the end share the last row: the Fibonacci numbers.
    rows: Vec<Vec<Count>>,
}

impl ArmSizes {
    /// Tabulates the lists of an arm that holds at most `most_visits`.
    pub fn new(arm: Arm, most_visits: usize) -> Self {
        let last = Self::rows(arm, most_visits);
        let mut rows: Vec<Vec<Count>> = Vec::with_capacity(last);
        for level in (1..=last).rev() {
            let least = arm.least_passed(level);
            let mut row = vec![Count::ONE];
            for visits in least + 1..=most_visits - arm.kept_between(1, level) {
                // One more visit adds one sub-list, if there is any choice at all.
                let mut size = row[row.len() - 1].clone();
                if arm.has_choice(level, visits) {
                    let passed = arm.most_passed(level, visits);
                    size += &rows.last().unwrap_or(&row)[passed - arm.least_passed(level + 1)];
                }
                row.push(size);
            }
            rows.push(row);
        }
        rows.reverse();
        Self { arm, rows }
    }

    fn rows(arm: Arm, most_visits: usize) -> usize {
        let is_cut = most_visits > arm.kept_between(1, arm.length + 1);
        if is_cut { arm.length } else { arm.forced }.max(1)
    }

    /// A generous estimate of the memory that [`new`](Self::new) takes.
    pub fn bytes(arm: Arm, most_visits: usize) -> usize {
        let row_bytes = |level| {
            let counts = 1 + most_visits - arm.kept_between(1, level) - arm.least_passed(level);
            // A count's digits grow with the spare visits and the forced levels. This is measured.
            counts.saturating_mul(72 + (2 * counts + arm.forced) / 24)
        };
        (1..=Self::rows(arm, most_visits)).map(row_bytes).fold(0, usize::saturating_add)
    }

    /// The length of the list of `(level, visits)`.
    #[inline]
    pub fn size(&self, level: usize, visits: usize) -> &Count {
        &self.rows[level.min(self.rows.len()) - 1][visits - self.arm.least_passed(level)]
    }

    /// The number of items in which `level` passes on less than `passed`.
    #[inline]
    pub fn before(&self, level: usize, passed: usize) -> &Count {
        static NONE: Count = Count::ZERO;
        if passed == self.arm.least_passed(level) {
            return &NONE;
        }
        self.size(level, passed - 1 + self.arm.least_kept(level))
    }

    /// The position of this arm of `profile` in the forward list for its `visits`.
    pub fn rank(&self, profile: &[Visits], mut visits: usize) -> Count {
        // Under an odd number of reversals a sub-list's offset counts from the far end. The
        // two signs are summed apart, since a count cannot be negative.
        let (mut added, mut removed) = (Count::ZERO, Count::ZERO);
        let (mut level, mut forward) = (1, true);
        while self.arm.has_choice(level, visits) {
            let passed = visits - usize::from(profile[self.arm.column(level)]);
            let sum = if forward { &mut added } else { &mut removed };
            if self.arm.runs_forward(level, visits, passed, true) {
                *sum += self.before(level, passed);
            } else {
                *sum += self.before(level, passed + 1) - Count::ONE;
                forward = !forward;
            }
            (level, visits) = (level + 1, passed);
        }
        added - removed
    }

    /// Writes item `rank` of the forward list for `visits` into this arm of a zeroed `profile`.
    pub fn unrank(&self, profile: &mut [Visits], mut visits: usize, mut rank: Count) {
        let mut level = 1;
        while visits > 0 {
            // Each turn of this search leaves one more visit behind: O(visits) turns in all.
            let mut passed = self.arm.most_passed(level, visits);
            while *self.before(level, passed) > rank {
                passed -= 1;
            }
            if self.arm.runs_forward(level, visits, passed, true) {
                rank -= self.before(level, passed);
            } else {
                rank = self.before(level, passed + 1) - rank - Count::ONE;
            }
            profile[self.arm.column(level)] = (visits - passed) as Visits;
            (level, visits) = (level + 1, passed);
        }
    }
}
