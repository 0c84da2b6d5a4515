//! A stage, laid out so that a step shares its work and runs along the levels.
//!
//! An *outcome* is what a choice leads to: a level after the shift, and a draw. Many choices may
//! share one. A *column* is the choices in one slot of consecutive levels, whose outcomes are
//! consecutive too.

use std::collections::HashMap;
use std::ops::Range;

use super::{Choice, Problem, Slot};
use crate::Level;

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub slot: Slot,
    pub levels: Range<Level>,
    /// The index in [`Layout::costs`] for the first level.
    pub first_cost: usize,
    /// The index in [`Layout::outcomes`] for the first level.
    pub first_outcome: usize,
}

impl Column {
    /// The part of the column that is within `levels`, if there is any.
    #[inline(always)]
    pub fn within(&self, levels: &Range<Level>) -> Option<Self> {
        let levels = overlap(&self.levels, levels)?;
        let skipped = (levels.start - self.levels.start) as usize;
        let (first_cost, first_outcome) = (self.first_cost + skipped, self.first_outcome + skipped);
        Some(Self { slot: self.slot, levels, first_cost, first_outcome })
    }
}

#[inline(always)]
pub(super) fn overlap(these: &Range<Level>, those: &Range<Level>) -> Option<Range<Level>> {
    Some(these.start.max(those.start)..these.end.min(those.end)).filter(|both| !both.is_empty())
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    /// Each (level after the shift, draw) once.
    pub outcomes: Vec<(Level, u32)>,
    /// By ascending slot.
    pub columns: Vec<Column>,
    pub costs: Vec<f64>,
    /// The least and the greatest shift, with 0 among them.
    shifts: (Level, Level),
}

impl Layout {
    pub fn new(problem: &Problem, stage: u32, cost_of: impl Fn(&Choice) -> f64) -> Self {
        let stage = problem.stages()[stage as usize].iter();
        let mut rows: Vec<_> =
            stage.map(|&(level, row)| (level, &problem.rows()[row as usize][..])).collect();
        let (mut layout, mut known) = (Self::default(), HashMap::with_capacity(rows.len()));
        let (mut slot, mut expected) = (0, 0);
        while !rows.is_empty() {
            for &(level, row) in &rows {
                let choice = &row[slot as usize];
                let (outcomes, outcome) =
                    (&mut layout.outcomes, (level + choice.shift, choice.draw));
                let index = match outcomes.get(expected) == Some(&outcome) {
                    true => expected,
                    false => *known.entry(outcome).or_insert_with(|| {
                        outcomes.push(outcome);
                        outcomes.len() - 1
                    }),
                };
                match layout.columns.last_mut() {
                    Some(last)
                        if (last.slot, last.levels.end, expected) == (slot, level, index) =>
                    {
                        last.levels.end += 1;
                    }
                    _ => layout.columns.push(Column {
                        slot,
                        levels: level..level + 1,
                        first_cost: layout.costs.len(),
                        first_outcome: index,
                    }),
                }
                layout.costs.push(cost_of(choice));
                layout.shifts =
                    (layout.shifts.0.min(choice.shift), layout.shifts.1.max(choice.shift));
                expected = index + 1;
            }
            slot += 1;
            rows.retain(|(_, row)| row.len() > slot as usize);
        }
        layout
    }

    /// The first columns, `most` at most, if their slots are 0, 1 and so on, and those of `levels`
    /// that are in them all.
    #[inline(always)]
    pub fn leading(&self, most: usize, levels: &Range<Level>) -> (&[Column], Range<Level>) {
        let (mut count, mut shared) = (0, levels.clone());
        for column in self.columns.iter().take(most) {
            match overlap(&shared, &column.levels) {
                Some(both) if column.slot as usize == count => (count, shared) = (count + 1, both),
                _ => break,
            }
        }
        (&self.columns[..count], shared)
    }

    /// The value of each choice of `column`, and of more after those, given that of each outcome.
    #[inline(always)]
    pub fn values<'a>(
        &'a self,
        column: &Column,
        of_outcomes: &'a [f64],
    ) -> impl Iterator<Item = f64> + Clone + use<'a> {
        let pairs =
            self.costs[column.first_cost..].iter().zip(&of_outcomes[column.first_outcome..]);
        pairs.map(|(cost, outcome)| cost + outcome)
    }

    /// Holds every level that a shift from `levels` leads to.
    #[inline(always)]
    pub fn shifted(&self, levels: &Range<Level>) -> Range<Level> {
        levels.start + self.shifts.0..levels.end + self.shifts.1
    }

    /// The terms that a step adds up, if it works out every level.
    pub fn terms(&self, problem: &Problem) -> usize {
        let jumps =
            self.outcomes.iter().map(|&(_, draw)| problem.draws()[draw as usize].costs.len());
        self.costs.len() + jumps.sum::<usize>()
    }
}
