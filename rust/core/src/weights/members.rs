//! The paths of a class, by a search that never meets a dead end.
//!
//! What is left of a path is itself a path, so a step is taken only if the visits that are
//! left are a profile from the new level. A step changes what two levels need, and no others.

use super::Class;
use crate::Level;
use crate::profiles::Visits;

impl Class<'_> {
    /// The levels of each path, from the highest path to the lowest, in O(depth) time each.
    pub fn members(&self) -> Members {
        let below = self.bottom - 1;
        Members {
            below,
            end: (self.end - below) as usize,
            length: self.depth + 1,
            left: [&[0], self.visits, &[0]].concat(),
            places: vec![-below as usize],
            started: false,
        }
    }
}

/// The iterator of [`Class::members`].
#[derive(Clone, Debug)]
pub struct Members {
    /// The level of place 0. The first and the last place are never visited.
    below: Level,
    end: usize,
    length: usize,
    /// The visits to each place from the last of `places` on, that one included.
    left: Vec<Visits>,
    /// The path so far. Empty after the last one.
    places: Vec<usize>,
    started: bool,
}

impl Members {
    /// Takes the highest step to a place under `limit` from which the path can be finished.
    fn step_under(&mut self, limit: usize) -> bool {
        let Some(&from) = self.places.last() else { return false };
        self.left[from] -= 1;
        let to = (from - 1..limit.min(from + 2)).rev().find(|&to| self.can_finish(from, to));
        match to {
            Some(to) => self.places.push(to),
            None => self.left[from] += 1,
        }
        to.is_some()
    }

    fn can_finish(&self, from: usize, to: usize) -> bool {
        let left = &self.left;
        let has_enough = |place: usize| {
            let back_from_below = place <= to.min(self.end) && left[place - 1] > 0;
            let back_from_above = place >= to.max(self.end) && left[place + 1] > 0;
            left[place] > Visits::from(back_from_below) + Visits::from(back_from_above)
        };
        // The path can be finished from `from`: after its last visit, all else lies on one side.
        left[to] > 0 && has_enough(to) && (left[from] == 0 || has_enough(from))
    }
}

impl Iterator for Members {
    type Item = Vec<Level>;

    fn next(&mut self) -> Option<Vec<Level>> {
        // Lower the last step that can be lowered, and go as high as possible from there.
        if self.started {
            loop {
                let undone = self.places.pop()?;
                self.left[*self.places.last()?] += 1;
                if self.step_under(undone) {
                    break;
                }
            }
        }
        self.started = true;
        while self.places.len() < self.length && self.step_under(usize::MAX) {}
        Some(self.places.iter().map(|&place| self.below + place as Level).collect())
    }
}

impl std::iter::FusedIterator for Members {}
