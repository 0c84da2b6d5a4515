//! Goes from the last path of one family to the first of the next.
//!
//! Why the whole order costs constant amortised time: work up to the last zero of a path, at index
//! L, is paid for by the families themselves, since there are about L/3 times as many paths of L
//! steps from 0 to 0 as one-sided ones. The rest of the work is on steps that the march has just
//! written. Mirroring a short excursion is bounded work, and one step in 2^s mirrors a long one if
//! there are s short ones. Over the paths of L steps the mean of 2^-s is O(1/L).

use crate::flips::{self, Far, NEAR};
use crate::metered::Lent;
use crate::paths::region::{Node, Region, Sweep};
use crate::paths::{Change, SearchCursor};
use crate::word::{self, WORD};
use crate::{Cursor, Lattice, Level, Step};

/// Where the march to `end` runs, mirrored to lie above the start.
pub(super) fn one_sided(lattice: Lattice, end: Level) -> Option<Region> {
    Region::new(lattice.with_floor(0).ok()?, Some(end.checked_abs()?), Sweep::Descending)
}

/// The side of the start on which the first path of each family lies.
#[inline(always)]
pub(super) fn side(end: Level) -> Step {
    if end < 0 { -1 } else { 1 }
}

#[derive(Clone, Debug)]
pub(super) struct March {
    lattice: Lattice,
    end: Level,
    last_end: Level,
    /// On the first path of the current family, mirrored to lie above the start.
    upright: SearchCursor,
    /// The [`flips::zeros`] of that path.
    zeros: Vec<usize>,
    /// Present if the whole path is near. Most families then differ from the last only in their
    /// last word, and are started from this alone, which lets the last `zeros` go stale.
    model: Option<Model>,
}

/// The first path of a recent family, in the form that its near excursions need.
#[derive(Clone, Debug)]
struct Model {
    padded: [Step; NEAR],
    /// The near zeros before its last word.
    early_zeros: u64,
}

impl March {
    pub fn new(lattice: Lattice, end: Level, last_end: Level, upright: Vec<Step>) -> Option<Self> {
        let zeros = flips::zeros(&upright);
        let upright = SearchCursor::new(one_sided(lattice, end)?, upright);
        Some(Self { lattice, end, last_end, upright, zeros, model: None })
    }

    /// Puts the `padded` steps and the `far` excursions on the next family, and returns its near
    /// zeros.
    #[inline(always)]
    pub fn next_family(&mut self, mut padded: Lent<Step>, far: &mut Far) -> Option<u64> {
        let change = self.upright.advance();
        if let (Some(change), Some(model)) = (change, &self.model)
            && change.first() + WORD >= self.upright.steps.len()
            && let Some(last_word) = self.upright.steps.last_chunk_mut()
            && let Some(steps) = padded.last_chunk_mut::<NEAR>()
        {
            let late_zeros = word::suffixes_with_sum(last_word, self.end.unsigned_abs());
            let last_word = word::mirrored_if(self.end < 0, last_word);
            *steps = model.padded;
            *word::last_cells(steps) = last_word;
            return Some(model.early_zeros | late_zeros << 1 | u64::from(self.end == 0));
        }
        self.rework(change, padded, far)
    }

    /// The general case, after the march has made `change`.
    #[inline(never)]
    fn rework(
        &mut self,
        change: Option<Change>,
        mut padded: Lent<Step>,
        far: &mut Far,
    ) -> Option<u64> {
        let depth = self.lattice.depth();
        // Nothing after the last zero was mirrored.
        let mirrored =
            0..if self.model.is_some() { depth } else { self.zeros[self.zeros.len() - 1] };
        let changed = match change {
            Some(change) => {
                self.find_zeros(change.pivot());
                change.first()..change.last() + 1
            }
            None if self.end == self.last_end => return None,
            None => {
                let first = one_sided(self.lattice, self.end - 1)?.first_path();
                *self = Self::new(self.lattice, self.end - 1, self.last_end, first)?;
                0..depth
            }
        };
        for stale in [mirrored, changed] {
            let steps = padded.slice_mut(NEAR + stale.start..NEAR + stale.end);
            steps.copy_from_slice(self.upright.steps.slice(stale));
            if self.end < 0 {
                flips::negate(steps);
            }
        }
        let zeros = far.restart(&self.zeros, depth);
        let early_zeros = zeros >> (WORD + 1) << (WORD + 1);
        let whole = padded.last_chunk_mut().filter(|_| depth <= NEAR);
        self.model = whole.map(|&mut padded| Model { padded, early_zeros });
        Some(zeros)
    }

    /// Brings `zeros` up to date after `pivot`, as far as the path could still come down to one.
    fn find_zeros(&mut self, pivot: Node) {
        while self.zeros.pop_if(|zero| *zero > pivot.index).is_some() {}
        let latest = self.lattice.depth() - self.end.unsigned_abs() as usize;
        let (mut node, steps) = (pivot, &self.upright.steps);
        while node.index < latest && node.index + node.level as usize <= latest {
            node = node.after(steps[node.index]);
            if node.level == 0 {
                self.zeros.push(node.index);
            }
        }
    }
}
