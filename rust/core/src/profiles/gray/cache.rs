//! Recordings of how eight levels of an arm run through the start of their list.
//!
//! A forward list begins with the same moves on any level and whatever its visits, but for their
//! parity, which sets the directions of the sub-lists. Besides that, only a nearby end or bound
//! matters. So a few cached lists cover every short list and the start of every long one, in all
//! trees. Backward, the same items come from the other end.

use once_cell::race::OnceBox;

use super::Transfer;
use super::arm_walk::ArmWalk;
use crate::profiles::Visits;
use crate::profiles::arm::Arm;

/// The levels that a cached list covers: its own, and the next ones outward.
pub(super) const SPAN: usize = 8;

/// The most items in a cached list, so that those in use stay in the processor's cache.
pub(super) const LONGEST_LIST: usize = 1024;

/// An item in a cached list.
#[derive(Clone, Copy, Debug)]
pub(super) struct CachedItem {
    /// The visits by ascending column, and the same again, so that any rotation is one read.
    pub visits: [u8; 2 * SPAN],
    /// The move that led here, with columns counted from the first of the span.
    pub transfer: Transfer,
}

#[derive(Debug)]
pub(super) struct CachedList {
    /// All items but the first.
    forward: Vec<CachedItem>,
    /// All items but the last, in reverse.
    backward: Vec<CachedItem>,
    /// For each sub-list, the number of moves up to its last item.
    ends: Vec<usize>,
}

/// By the forced levels ahead, the levels ahead, the direction of the arm and the parity. A
/// process that has used them all holds 4 MB. No lock is taken, so a fork cannot inherit one.
static CACHE: [OnceBox<CachedList>; SPAN * SPAN * 4] = [const { OnceBox::new() }; SPAN * SPAN * 4];

impl CachedList {
    /// The cached start of the list of `(level, visits)`, which has a choice. There is none if the
    /// forced levels reach beyond its span.
    #[inline]
    pub fn of(arm: Arm, level: usize, visits: usize) -> Option<&'static Self> {
        let (forced, ahead) = (arm.least_passed(level), (arm.length - level).min(SPAN));
        let shape = (forced * SPAN + ahead - 1) * 2 + usize::from(arm.stride < 0);
        Some(CACHE.get(2 * shape + visits % 2)?.get_or_init(|| {
            let centre = if arm.stride < 0 { SPAN + 1 } else { 0 };
            let model = Arm { length: 1 + ahead, forced: 1 + forced, centre, ..arm };
            Box::new(Self::record(model, Self::recorded_visits(visits)))
        }))
    }

    /// The visits with which a list of `visits` is recorded. The two differ only on the first
    /// level, and by the same amount in every item.
    #[inline]
    pub fn recorded_visits(visits: usize) -> usize {
        usize::from(u8::MAX - 1) + visits % 2
    }

    /// Runs the plain successor over the whole arm, whose span is the columns from 1.
    #[cold]
    fn record(arm: Arm, visits: usize) -> Self {
        let mut profile = [0; SPAN + 2];
        (2..=arm.forced).for_each(|level| profile[arm.column(level)] = 1);
        profile[arm.column(1)] = (visits - arm.least_passed(1)) as Visits;
        let seen = |profile: &[Visits]| std::array::from_fn(|lane| profile[1 + lane % SPAN] as u8);

        let mut walk = ArmWalk::on(arm, &profile, true);
        let (mut forward, mut backward, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        while forward.len() <= LONGEST_LIST && profile[arm.column(SPAN + 1)] == 0 {
            let transfer = walk.step();
            if transfer.is_none_or(|transfer| usize::from(transfer.from) == arm.column(1)) {
                ends.push(forward.len());
            }
            let Some(transfer) = transfer else { break };
            let in_span = transfer.shifted(-1);
            backward.push(CachedItem { visits: seen(&profile), transfer: in_span.undone() });
            transfer.apply(&mut profile);
            forward.push(CachedItem { visits: seen(&profile), transfer: in_span });
        }
        let length = ends[ends.len() - 1];
        let backward = backward[..length].iter().rev().copied().collect();
        Self { forward: forward[..length].to_vec(), backward, ends }
    }

    /// The items from the first to the end of sub-list `last`, or of an earlier one if the
    /// cached list stops there, and which that is. Sub-lists are counted from 0.
    #[inline]
    pub fn forward_through(&self, last: usize) -> (&[CachedItem], usize) {
        let reached = last.min(self.ends.len() - 1);
        (&self.forward[..self.ends[reached]], reached)
    }

    /// The items from the end of sub-list `last` back to the first item, if they are cached.
    #[inline]
    pub fn back_from(&self, last: usize) -> Option<&[CachedItem]> {
        Some(&self.backward[self.backward.len() - self.ends.get(last)?..])
    }
}
