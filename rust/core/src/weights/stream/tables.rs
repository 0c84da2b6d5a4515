//! The vectors of every item of the short lists.

use super::kernel::SLACK;
use super::side::Side;
use crate::weights::sum::add_scaled;

/// The longest vector in a table. Only a list that a bound cuts short has longer ones.
const LONGEST_VECTOR: usize = 32;

/// For each item of a list, the probability of its departures, given that j of those from its
/// first level are free and go inward. Row j holds that entry of all items.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub items: usize,
    pub rows: usize,
    /// The rows for a backward and a forward pass, each followed by [`SLACK`].
    passes: [Vec<f64>; 2],
}

impl Table {
    /// `forward` ends in its slack.
    fn new(items: usize, forward: Vec<f64>) -> Self {
        let (rows, mut backward) = ((forward.len() - SLACK) / items, forward.clone());
        backward[..rows * items].chunks_exact_mut(items).for_each(<[f64]>::reverse);
        Self { items, rows, passes: [backward, forward] }
    }

    #[inline]
    pub fn pass(&self, forward: bool) -> &[f64] {
        &self.passes[usize::from(forward)]
    }
}

/// The tables of one arm.
#[derive(Clone, Debug)]
pub(super) struct Tables {
    side: Side,
    /// The one item of a list with no visits.
    empty: Table,
    /// By level, then by the visits beyond the fewest that reach the level.
    levels: Vec<Vec<Table>>,
}

impl Tables {
    /// Tabulates the lists of at most `most_items`, in an arm that holds at most `most_visits`.
    pub fn new(side: &Side, most_visits: usize, most_items: usize) -> Self {
        let arm = side.arm;
        let levels = vec![Vec::new(); arm.length + 1];
        let empty = Table::new(1, [&[1.0][..], &[0.0; SLACK]].concat());
        let mut tables = Self { side: side.clone(), empty, levels };
        for level in (1..=arm.length).rev() {
            let (least, mut station) = (arm.least_passed(level), side.outward(level));
            let most = most_visits.saturating_sub(arm.kept_between(1, level));
            for visits in least + 1..=most.min(least + LONGEST_VECTOR) {
                let shares = least..=arm.most_passed(level, visits);
                let outer = shares.clone().map(|passed| tables.get(level + 1, passed));
                let items: Option<usize> = outer.clone().map(|table| Some(table?.items)).sum();
                let Some(items) = items.filter(|&items| items <= most_items) else { break };

                let (mut cells, mut first) = (vec![0.0; (visits - least) * items + SLACK], 0);
                for (passed, outer) in shares.zip(outer.flatten()) {
                    let free = visits - passed - 1;
                    let ups = station.rises(free + 1, side.most_kept(level + 1, passed)).ups;
                    let pass = outer.pass(arm.runs_forward(level, visits, passed, true));
                    for (up, entries) in ups.zip(pass.chunks_exact(outer.items)) {
                        let ahead = station.ahead.row(free, up + 1)[up];
                        let back = station.back.row(free - up, free - up + 1);
                        for (row, back) in cells.chunks_exact_mut(items).zip(back) {
                            add_scaled(&mut row[first..], ahead * back, entries);
                        }
                    }
                    first += outer.items;
                }
                tables.levels[level].push(Table::new(items, cells));
            }
        }
        tables
    }

    /// The table of the list of `(level, visits)`, if it has one.
    #[inline]
    pub fn get(&self, level: usize, visits: usize) -> Option<&Table> {
        if visits == 0 {
            return Some(&self.empty);
        }
        self.levels[level].get(self.side.most_kept(level, visits) - 1)
    }
}
