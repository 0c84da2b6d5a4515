//! Recorded lists of an arm that is mostly forced, as their transfers alone.
//!
//! Far from the end, a few spare visits wander over more levels than a [cached list](super::cache)
//! spans. Such a list depends only on its shape, so it is recorded once for all trees.

use std::slice;

use once_cell::race::OnceBox;

use super::Transfer;
use super::arm_walk::ArmWalk;
use super::cache::SPAN;
use crate::profiles::Visits;
use crate::profiles::arm::Arm;

/// By the spare visits less 1, the most forced levels ahead with which a list is recorded. None
/// then has over 2,100 items.
const MOST_FORCED: [usize; 4] = [63, 62, 20, 11];

/// So many spare visits reach at most two levels past the end.
const MOST_BEYOND: usize = MOST_FORCED.len() / 2;

/// The start of the arm on which a list is recorded. It leaves room for either direction.
const CENTRE: usize = 128;

const SHAPES: usize = (MOST_FORCED[0] + 1) * MOST_FORCED.len() * (MOST_BEYOND + 1) * 2;

/// The backward and the forward transfers of each shape. All together take under 5 MB.
static RECORDED: [OnceBox<[Vec<Transfer>; 2]>; SHAPES] = [const { OnceBox::new() }; SHAPES];

/// Transfers that are due.
#[derive(Clone, Debug, Default)]
pub(super) struct TransferList {
    transfers: slice::Iter<'static, Transfer>,
    /// What is added to their columns.
    shift: isize,
}

impl TransferList {
    /// The whole list of `(level, visits)`, which has a choice, if it is of this kind.
    #[inline]
    pub fn of(arm: Arm, level: usize, visits: usize, forward: bool) -> Option<Self> {
        let forced = Some(arm.least_passed(level)).filter(|&forced| forced >= SPAN)?;
        let spare = visits - forced - 1;
        MOST_FORCED.get(spare - 1).filter(|&&most| forced <= most)?;
        let beyond = (arm.length - arm.forced).min(spare / 2);
        let shape = (forced * MOST_FORCED.len() + spare - 1) * (MOST_BEYOND + 1) + beyond;
        let model = Arm { length: 1 + forced + beyond, forced: 1 + forced, centre: CENTRE, ..arm };
        let recorded = RECORDED[2 * shape + usize::from(arm.stride < 0)]
            .get_or_init(|| Box::new(record(model, spare)));
        let shift = arm.column(level) as isize - model.column(1) as isize;
        Some(Self { transfers: recorded[usize::from(forward)].iter(), shift })
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.transfers.len() == 0
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<Transfer> {
        Some(self.transfers.next()?.shifted(self.shift))
    }
}

#[cold]
fn record(arm: Arm, spare: usize) -> [Vec<Transfer>; 2] {
    let mut pile = [0; 2 * CENTRE];
    (1..=arm.forced).for_each(|level| pile[arm.column(level)] = 1);
    pile[arm.column(1)] += spare as Visits;
    let mut walk = ArmWalk::on(arm, &pile, true);
    let forward = Vec::from_iter(std::iter::from_fn(|| walk.step()));
    [forward.iter().rev().map(|transfer| transfer.undone()).collect(), forward]
}
