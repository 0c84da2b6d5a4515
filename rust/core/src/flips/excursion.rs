//! The stretches of a path between two visits to its start level.

use super::Change;
use crate::{Level, Step};

/// The indices at which a path is on level 0, ascending.
pub(crate) fn zeros(steps: &[Step]) -> Vec<usize> {
    // Written before it is known to count, since a branch would be unpredictable.
    let (mut zeros, mut found, mut level) = (vec![0; steps.len() + 1], 1, 0);
    for (index, &step) in steps.iter().enumerate() {
        level += Level::from(step);
        zeros[found] = index + 1;
        found += usize::from(level == 0);
    }
    zeros.truncate(found);
    zeros
}

/// Mirrors a stretch of steps.
#[inline]
pub(crate) fn negate(steps: &mut [Step]) {
    steps.iter_mut().for_each(|step| *step = step.wrapping_neg());
}

/// The steps `start..end`, which leave level 0 and first come back to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Excursion {
    pub start: usize,
    pub end: usize,
}

impl Excursion {
    /// The most steps in a short excursion. It is part of the definition of the order.
    pub const SHORT: usize = 32;

    /// Makes `list` the excursions between these [`zeros`] by bit: the short ones from the last
    /// to the first, and then the long ones.
    pub fn list_between(zeros: &[usize], list: &mut Vec<Self>) {
        let all = || zeros.windows(2).rev().map(|pair| Self { start: pair[0], end: pair[1] });
        list.clear();
        list.extend(all().filter(|it| (2..=Self::SHORT).contains(&(it.end - it.start))));
        list.extend(all().filter(|it| it.end - it.start > Self::SHORT));
    }

    #[inline(always)]
    pub fn change(self) -> Change {
        Change { first: self.start + 1, last: self.end - 1 }
    }
}
