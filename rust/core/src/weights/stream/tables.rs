//! The vectors of every item of the short lists.

use super::arm_law::ArmLaw;
use super::kernel::SLACK;
use crate::weights::sum::add_scaled;
use crate::{Interrupted, Poll};

/// The longest vector in a table. Only a list that a bound cuts short has longer ones.
const LONGEST_VECTOR: usize = 32;

/// For each item of a list, the probability of its departures, given that j of those from its
/// first level are free and go inward. Row j holds that entry of all items.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub items: usize,
    pub rows: usize,
    /// The rows for a backward and a forward traversal, each followed by [`SLACK`].
    directions: [Vec<f64>; 2],
}

impl Table {
    /// `forward` ends in its slack.
    fn new(items: usize, forward: Vec<f64>) -> Self {
        let (rows, mut backward) = ((forward.len() - SLACK) / items, forward.clone());
        backward[..rows * items].chunks_exact_mut(items).for_each(<[f64]>::reverse);
        Self { items, rows, directions: [backward, forward] }
    }

    #[inline]
    pub fn in_direction(&self, forward: bool) -> &[f64] {
        &self.directions[usize::from(forward)]
    }
}

/// The tables of one arm.
#[derive(Clone, Debug)]
pub(super) struct Tables {
    law: ArmLaw,
    /// The one item of a list with no visits.
    empty: Table,
    /// By level, then by the visits beyond the fewest that reach the level.
    levels: Vec<Vec<Table>>,
}

impl Tables {
    /// Tabulates the lists of at most `most_items`, in an arm that holds at most `most_visits`.
    pub fn new(
        law: &ArmLaw,
        most_visits: usize,
        most_items: usize,
        poll: Poll<'_>,
    ) -> Result<Self, Interrupted> {
        let arm = law.arm;
        let levels = vec![Vec::new(); arm.length + 1];
        let empty = Table::new(1, [&[1.0][..], &[0.0; SLACK]].concat());
        let mut tables = Self { law: law.clone(), empty, levels };
        for level in (1..=arm.length).rev() {
            poll()?;
            let (least, mut transfer) = (arm.least_passed(level), law.outward(level));
            let most = most_visits.saturating_sub(arm.kept_between(1, level));
            for visits in least + 1..=most.min(least + LONGEST_VECTOR) {
                let shares = least..=arm.most_passed(level, visits);
                let outer = shares.clone().map(|passed| tables.get(level + 1, passed));
                let items: Option<usize> = outer.clone().map(|table| Some(table?.items)).sum();
                let Some(items) = items.filter(|&items| items <= most_items) else { break };

                let (mut cells, mut first) = (vec![0.0; (visits - least) * items + SLACK], 0);
                for (passed, outer) in shares.zip(outer.flatten()) {
                    let free = visits - passed - 1;
                    let ups = transfer.rises(free + 1, law.most_kept(level + 1, passed)).ups;
                    let rows = outer.in_direction(arm.runs_forward(level, visits, passed, true));
                    for (up, entries) in ups.zip(rows.chunks_exact(outer.items)) {
                        let ahead = transfer.ahead.row(free, up + 1)[up];
                        let back = transfer.back.row(free - up, free - up + 1);
                        for (row, back) in cells.chunks_exact_mut(items).zip(back) {
                            add_scaled(&mut row[first..], ahead * back, entries);
                        }
                    }
                    first += outer.items;
                }
                tables.levels[level].push(Table::new(items, cells));
            }
        }
        Ok(tables)
    }

    /// The table of the list of `(level, visits)`, if it has one.
    #[inline]
    pub fn get(&self, level: usize, visits: usize) -> Option<&Table> {
        if visits == 0 {
            return Some(&self.empty);
        }
        self.levels[level].get(self.law.most_kept(level, visits) - 1)
    }
}
