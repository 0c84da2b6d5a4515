//! The stretches of a path between two visits to its start level.

use std::cmp::Reverse;
use std::ops::Range;

use super::Change;
use crate::{Level, Step};

/// Steps that leave level 0 and first come back to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Excursion {
    pub start: u16,
    pub end: u16,
}

impl Excursion {
    /// The most steps in a short excursion. It is part of the definition of the order.
    pub const SHORT: usize = 32;

    /// The closed excursions of a path, the one that is mirrored most often first.
    pub fn all_in(steps: &[Step]) -> Vec<Self> {
        let (mut found, mut start, mut level) = (Vec::new(), 0, 0);
        for (&step, end) in steps.iter().zip(1..) {
            level += Level::from(step);
            if level == 0 {
                if step != 0 {
                    found.push(Self { start, end });
                }
                start = end;
            }
        }
        Self::sort(&mut found);
        found
    }

    pub fn sort(excursions: &mut [Self]) {
        excursions.sort_unstable_by_key(|it| (it.steps().len() > Self::SHORT, Reverse(it.start)));
    }

    #[inline(always)]
    pub fn steps(self) -> Range<usize> {
        self.start.into()..self.end.into()
    }

    #[inline(always)]
    pub fn mirror(self, steps: &mut [Step]) -> Change {
        steps[self.steps()].iter_mut().for_each(|step| *step = -*step);
        Change { first: usize::from(self.start) + 1, last: usize::from(self.end) - 1 }
    }
}
