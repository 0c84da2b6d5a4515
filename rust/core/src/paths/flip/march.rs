//! Goes from the last path of one family to the first of the next.
//!
//! Plainly: take the next one-sided path in lexicographic order, which the paper calls the *march*,
//! and list its excursions. It is faster because
//!
//! 1. the zeros of the path are kept, and only those after the first changed step are found again;
//! 2. to depth 32, most families differ from the last in eight steps, whose zeros are found by
//!    arithmetic on one machine word.
//!
//! Why the whole order costs constant amortised time: work up to the last zero of a path, at index
//! L, is paid for by the families themselves, since there are about L/3 times as many paths of L
//! steps from 0 to 0 as one-sided ones. The rest of the work is on steps that the march has just
//! written. Mirroring a short excursion is bounded work, and one step in 2^s mirrors a long one if
//! there are s short ones. Over the paths of L steps the mean of 2^-s is O(1/L).

use crate::flips::{self, Far, LastSteps, NEAR};
use crate::order::counted::CountedSlice;
use crate::order::word::{Climb, Mirror};
use crate::paths::SearchCursor;
use crate::paths::search::region::{Node, Region, StepOrder};
use crate::{Cursor, Lattice, Level, Step};

/// Where the march to `end` runs, mirrored to lie above the start.
pub(super) fn one_sided(lattice: Lattice, end: Level) -> Option<Region> {
    Region::new(lattice.with_floor(0).ok()?, Some(end.checked_abs()?), StepOrder::Descending)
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
    steps: LastSteps,
    /// The near zeros, without those that the last word decides.
    zeros: u64,
    /// From level 0 to the end.
    climb: Climb,
    mirror: Mirror,
}

impl March {
    pub fn new(lattice: Lattice, end: Level, last_end: Level, upright: Vec<Step>) -> Option<Self> {
        let zeros = flips::zeros(&upright);
        let upright = SearchCursor::new(one_sided(lattice, end)?, upright);
        Some(Self { lattice, end, last_end, upright, zeros, model: None })
    }

    /// Puts the `padded` steps, their `last` ones and the `far` excursions on the next family, and
    /// returns its near zeros.
    #[inline(always)]
    pub fn next_family(
        &mut self,
        mut padded: CountedSlice<Step>,
        last: &mut LastSteps,
        far: &mut Far,
    ) -> Option<u64> {
        if let Some(model) = &self.model
            && let Some(last_word) = self.upright.advance_from_cache()
        {
            last.copy_with(&model.steps, model.mirror.apply(&last_word));
            last.write(padded);
            return Some(model.zeros | model.climb.suffixes(&last_word) << 1);
        }
        let zeros = self.rework(padded.reborrow(), far)?;
        last.read(padded);
        Some(zeros)
    }

    /// The general case.
    #[inline(never)]
    fn rework(&mut self, mut padded: CountedSlice<Step>, far: &mut Far) -> Option<u64> {
        let depth = self.lattice.depth();
        // Nothing after the last zero was mirrored.
        let mirrored =
            0..if self.model.is_some() { depth } else { self.zeros[self.zeros.len() - 1] };
        let changed = match self.upright.advance() {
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
        let padding = padded.len() - depth;
        for stale in [mirrored, changed] {
            let steps = padded.slice_mut(padding + stale.start..padding + stale.end);
            steps.copy_from_slice(self.upright.steps.slice(stale));
            if self.end < 0 {
                flips::negate(steps);
            }
        }
        let zeros = far.restart(&self.zeros, depth);
        self.model = (depth <= NEAR).then(|| Model {
            steps: LastSteps::of(padded),
            zeros: zeros & !(u64::from(u8::MAX) << 1),
            climb: Climb::new(self.end.unsigned_abs()),
            mirror: Mirror::new(self.end < 0),
        });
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
