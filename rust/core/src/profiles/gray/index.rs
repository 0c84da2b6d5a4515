//! Rank and unrank, in O(depth) operations on big numbers.

use dashu_int::ops::{BitTest, DivRem};

use super::cells::Shares;
use crate::Count;
use crate::profiles::sizes::ArmSizes;
use crate::profiles::{Visits, Window};

/// The directions in which the arms are running. Each turns after every pass over its list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pass {
    pub lower_forward: bool,
    pub upper_forward: bool,
}

impl Pass {
    /// The seed is a staircase, so the order starts at the far end of both lists.
    pub const FIRST: Self = Self { lower_forward: false, upper_forward: false };

    /// The lower arm makes one pass a cell, and the upper arm one for each lower item.
    fn after_cells(self, cells: usize, lower_size: &Count) -> Self {
        let turns = cells % 2 == 1;
        Self {
            lower_forward: self.lower_forward ^ turns,
            upper_forward: self.upper_forward ^ (turns && lower_size.bit(0)),
        }
    }

    fn after_lower_items(self, items: &Count) -> Self {
        Self { upper_forward: self.upper_forward ^ items.bit(0), ..self }
    }
}

/// The sizes of the arms' lists, and where each row of cells begins.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    window: Window,
    pub lower: ArmSizes,
    pub upper: ArmSizes,
    /// The total length of the upper arm's first 0, 1, … lists.
    upper_sums: Vec<Count>,
    /// The first rank and pass of each row, and of the row after the last.
    rows: Vec<(Count, Pass)>,
}

impl Index {
    pub fn new(window: Window) -> Self {
        let lower = ArmSizes::new(window.lower, window.most_lower());
        let upper = ArmSizes::new(window.upper, window.most_upper(0));
        let mut upper_sums = vec![Count::ZERO];
        for (index, visits) in (window.upper.forced..=window.most_upper(0)).enumerate() {
            upper_sums.push(&upper_sums[index] + upper.size(1, visits));
        }
        let mut rows = vec![(Count::ZERO, Pass::FIRST)];
        for row in 0..=window.most_lower() {
            let cells = window.most_upper(row) - window.upper.forced + 1;
            let ((rank, pass), size) = (&rows[row], lower.size(1, row));
            rows.push((rank + size * &upper_sums[cells], pass.after_cells(cells, size)));
        }
        Self { window, lower, upper, upper_sums, rows }
    }

    /// The rank of `profile`, which must be one.
    pub fn rank(&self, profile: &[Visits]) -> (Count, Pass) {
        let lower = self.window.lower.visits_in(profile);
        let upper = self.window.upper.visits_in(profile);
        let (lower_size, upper_size) = (self.lower.size(1, lower), self.upper.size(1, upper));
        let (first, pass) = self.cell_start((lower, upper));
        let outer = directed(self.lower.rank(profile, lower), lower_size, pass.lower_forward);
        let pass = pass.after_lower_items(&outer);
        let inner = directed(self.upper.rank(profile, upper), upper_size, pass.upper_forward);
        (first + outer * upper_size + inner, pass)
    }

    pub fn unrank(&self, rank: &Count) -> Option<(Vec<Visits>, Pass)> {
        let (lower, upper) = self.cell_of(rank)?;
        let (lower_size, upper_size) = (self.lower.size(1, lower), self.upper.size(1, upper));
        let (first, pass) = self.cell_start((lower, upper));
        let (outer, inner) = (rank - first).div_rem(upper_size);
        let pass = pass.after_lower_items(&outer);

        let mut profile = vec![0; self.window.width()];
        profile[self.window.centre()] = (self.window.depth + 1 - lower - upper) as Visits;
        self.lower.unrank(&mut profile, lower, directed(outer, lower_size, pass.lower_forward));
        self.upper.unrank(&mut profile, upper, directed(inner, upper_size, pass.upper_forward));
        Some((profile, pass))
    }

    /// The cell that holds `rank`, if any does.
    pub fn cell_of(&self, rank: &Count) -> Option<Shares> {
        let lower = self.rows.partition_point(|(first, _)| first <= rank) - 1;
        let (next_row, _) = self.rows.get(lower + 1)?;
        // Counted from the end of the row where `upper` is least.
        let offset = if lower.is_multiple_of(2) {
            next_row - rank - Count::ONE
        } else {
            rank - &self.rows[lower].0
        };
        let upper_items = offset / self.lower.size(1, lower);
        let smaller = self.upper_sums.partition_point(|sum| *sum <= upper_items) - 1;
        Some((lower, self.window.upper.forced + smaller))
    }

    /// The first rank of a cell, and the directions there.
    pub fn cell_start(&self, (lower, upper): Shares) -> (Count, Pass) {
        let (size, smaller) = (self.lower.size(1, lower), upper - self.window.upper.forced);
        let (first, pass) = &self.rows[lower];
        if lower.is_multiple_of(2) {
            let first = &self.rows[lower + 1].0 - size * &self.upper_sums[smaller + 1];
            (first, pass.after_cells(self.window.most_upper(lower) - upper, size))
        } else {
            (first + size * &self.upper_sums[smaller], pass.after_cells(smaller, size))
        }
    }
}

/// Turns a position in a list into one in a pass over it, or back.
fn directed(position: Count, size: &Count, forward: bool) -> Count {
    if forward { position } else { size - position - Count::ONE }
}
