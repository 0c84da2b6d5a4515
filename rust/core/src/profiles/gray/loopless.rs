//! The plain successor: two arm walks and the snake of cells. It has no loop.

use super::Transfer;
use super::arm_walk::ArmWalk;
use super::index::Pass;
use crate::Cursor;
use crate::order::counted::CountedVec;
use crate::profiles::{Visits, Window};

/// The source of moves. It never looks at the profile after it is made.
#[derive(Clone, Debug)]
pub(super) struct ArmPair {
    pub window: Window,
    pub lower: ArmWalk,
    pub upper: ArmWalk,
}

impl ArmPair {
    pub fn new(window: Window, profile: &[Visits], pass: Pass) -> Self {
        Self {
            window,
            lower: ArmWalk::on(window.lower, profile, pass.lower_forward),
            upper: ArmWalk::on(window.upper, profile, pass.upper_forward),
        }
    }

    #[inline]
    fn step(&mut self) -> Option<Transfer> {
        if let Some(transfer) = self.upper.step() {
            return Some(transfer);
        }
        if let Some(transfer) = self.lower.step() {
            self.upper.turn(self.upper.visits);
            self.upper.start_pass();
            return Some(transfer);
        }
        let transfer = self.next_cell()?;
        self.lower.start_pass();
        self.upper.start_pass();
        Some(transfer)
    }

    /// Leaves a cell in which both passes are over, and turns both arms.
    pub fn next_cell(&mut self) -> Option<Transfer> {
        let (lower, upper) = self.window.cell_after((self.lower.visits, self.upper.visits))?;
        let upper_grows = upper > self.upper.visits;
        // The lower arm only grows. Where one arm alone changes, the centre is its partner.
        let centre = self.window.centre();
        let in_lower = self.lower.turn(lower).unwrap_or(centre);
        let in_upper = self.upper.turn(upper).unwrap_or(centre);
        let downward = Transfer::between(in_upper, in_lower);
        Some(if upper_grows { downward.undone() } else { downward })
    }
}

/// A position in [`Gray`](super::Gray) whose every step touches a few cells, at any depth.
///
/// It needs O(depth) memory and no table, and is the reference for
/// [`GrayCursor`](super::GrayCursor).
#[derive(Clone, Debug)]
pub struct LooplessCursor {
    arms: ArmPair,
    profile: CountedVec<Visits>,
}

impl LooplessCursor {
    pub(super) fn new(arms: ArmPair, profile: Vec<Visits>) -> Self {
        Self { arms, profile: profile.into() }
    }
}

impl Cursor for LooplessCursor {
    type Entry = Visits;
    type Change = Transfer;

    #[inline]
    fn item(&self) -> &[Visits] {
        self.profile.as_slice()
    }

    #[inline]
    fn advance(&mut self) -> Option<Transfer> {
        let transfer = self.arms.step()?;
        self.profile[transfer.from.into()] -= 1;
        self.profile[transfer.to.into()] += 1;
        Some(transfer)
    }
}
