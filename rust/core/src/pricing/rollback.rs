//! Backward induction over the levels that a walk is not all but sure to miss.
//!
//! They number about the root of the depth, so a tree of depth n costs n^1.5, not n².

use std::ops::Range;

use super::Tree;
use super::row::Row;
use super::stencil::{Stencil, WIDTH};
use crate::{Cpu, Interrupted, Poll};

/// Steps between polls.
const POLL_INTERVAL: usize = 256;

/// A level this far away is out of every tree's reach, yet safe to count with.
pub(super) const FAR: f64 = 1e15;

/// The levels that matter at each date.
pub(super) struct Cone<'a> {
    pub tree: &'a Tree,
    /// The levels that are wanted at the start.
    pub start: Range<i64>,
    /// The least and the greatest mean step.
    pub slopes: (f64, f64),
    /// No level over this is wanted.
    pub ceiling: i64,
}

impl<'a> Cone<'a> {
    /// The cone of a walk from level 0.
    pub fn new(tree: &'a Tree) -> Self {
        Self { tree, start: 0..1, slopes: tree.slopes(), ceiling: i64::MAX - 1 }
    }

    /// The cone of the walks from each level of `stencil`.
    pub fn around(tree: &'a Tree, stencil: &Stencil) -> Self {
        Self { start: stencil.first..stencil.first + WIDTH as i64, ..Self::new(tree) }
    }

    #[inline(always)]
    pub fn levels(&self, date: usize) -> Range<i64> {
        let steps = date as f64;
        let reach = self.tree.reach(steps) + 1.0;
        let fall = (reach - self.slopes.0 * steps).min(steps) as i64;
        let rise = (reach + self.slopes.1 * steps).min(steps) as i64;
        let end = (self.start.end + rise).min(self.ceiling + 1);
        (self.start.start - fall).min(end)..end
    }

    /// A row over every level of the cone, and one more on each side.
    pub fn row(&self, value_at: impl Fn(i64) -> f64) -> Row {
        let all = (0..=self.tree.depth).map(|date| self.levels(date));
        let hull = all.fold(self.start.clone(), |a, b| a.start.min(b.start)..a.end.max(b.end));
        Row::new(hull.start - 1..hull.end + 1, value_at)
    }

    /// Takes the `row` of values at expiry back to the start. Once it holds the values that a
    /// date has from later ones, `adjust` gets that date, its levels and the row.
    ///
    /// Levels outside the cone keep an old value: they are as good as never reached.
    #[inline(always)]
    pub fn roll_back(
        &self,
        mut row: Row,
        [down, stay, up]: [f64; 3],
        mut adjust: impl FnMut(usize, Range<i64>, &mut Row),
        poll: Poll<'_>,
    ) -> Result<Row, Interrupted> {
        let mut later = row.clone();
        Cpu::best().run(
            #[inline(always)]
            || {
                for date in (0..self.tree.depth).rev() {
                    if date % POLL_INTERVAL == POLL_INTERVAL - 1 {
                        poll()?;
                    }
                    std::mem::swap(&mut row, &mut later);
                    let levels = self.levels(date);
                    let onward = later[levels.start - 1..levels.end + 1].windows(3);
                    for (value, next) in row[levels.clone()].iter_mut().zip(onward) {
                        *value = down * next[0] + stay * next[1] + up * next[2];
                    }
                    adjust(date, levels, &mut row);
                }
                Ok(row)
            },
        )
    }
}
