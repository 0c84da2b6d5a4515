//! The tuned successor of the Gray order.
//!
//! The [plain step](super::loopless) moves the upper arm to its next item. When its pass is over
//! the lower arm moves, and when both are over the next cell begins. This cursor gives the same
//! profiles faster:
//!
//! 1. The lists of eight neighbouring levels are [cached](super::cache), and a step within one is
//!    one store. Such a stretch of steps is a [run](super::runs).
//! 2. Where a whole pass of the upper arm is one run, it is kept for the rest of its cell.
//! 3. Far from the end, where a list spans more levels, its [transfers](super::transfer_lists) are
//!    cached.
//!
//! Finding a run is bounded work, so no step's cost grows with the depth.

use super::Transfer;
use super::cache::SPAN;
use super::loopless::ArmPair;
use super::runs::Run;
use crate::order::counted::{CountedSlice, CountedVec};
use crate::profiles::Visits;
use crate::runtime::cpu::rarely;
use crate::{Cell, Cpu, Cursor};

/// A position in [`Gray`](super::Gray).
#[derive(Clone, Debug)]
pub struct GrayCursor {
    pub(super) padded: CountedVec<Visits>,
    pub(super) run: Run,
    /// Boxed, so that the fields above can stay in registers.
    slow: Box<SlowPath>,
}

/// The snake, whose arms stand at the ends of their runs.
#[derive(Clone, Debug)]
struct SlowPath {
    arms: ArmPair,
    /// Each of its items is followed by a pass of the upper arm.
    lower_run: Run,
    /// A backward and a forward pass of the upper arm in this cell, once seen to be a single run.
    passes: [Option<Run>; 2],
}

/// Items of the lower arm, each followed by a whole pass of the upper: the two in turn.
pub(super) struct ArmProduct {
    pub lower: Run,
    pub passes: [Run; 2],
}

impl SlowPath {
    /// Makes the move that follows a run, and returns it with the next run.
    #[inline(always)]
    fn step(&mut self, mut padded: CountedSlice<Visits>) -> Option<(Transfer, Run)> {
        // Passes can be very short, so the way from one to the next is kept short too.
        let upper = &mut self.arms.upper;
        if let Some(pass) = &self.passes[usize::from(!upper.forward)]
            && let Some(transfer) = self.lower_run.play(padded.reborrow())
        {
            upper.forward ^= true;
            return Some((transfer, pass.clone()));
        }
        self.next_run(padded)
    }

    #[inline(never)]
    fn next_run(&mut self, mut padded: CountedSlice<Visits>) -> Option<(Transfer, Run)> {
        let (transfer, run) = if let Some(next_run) = self.arms.upper.next_run() {
            next_run
        } else if let Some(transfer) = self.lower_run.play(padded.reborrow()) {
            return Some((transfer, self.turn_upper()));
        } else if let Some((transfer, run)) = self.arms.lower.next_run() {
            self.lower_run = run;
            (transfer, self.turn_upper())
        } else {
            let (transfer, lower) = (self.arms.next_cell()?, &mut self.arms.lower);
            self.lower_run = lower.open_run(1, lower.visits, lower.forward);
            self.passes = [None, None];
            (transfer, self.open_upper())
        };
        apply(transfer, padded);
        Some((transfer, run))
    }

    #[inline]
    fn turn_upper(&mut self) -> Run {
        self.arms.upper.forward ^= true;
        self.open_upper()
    }

    fn open_upper(&mut self) -> Run {
        let upper = &mut self.arms.upper;
        if !upper.arm.has_choice(1, upper.visits) {
            // Its passes have no moves, so the lower arm runs on. They still turn.
            upper.forward ^= self.lower_run.items.len() % 2 == 1;
            return std::mem::take(&mut self.lower_run);
        }
        let run = upper.open_run(1, upper.visits, upper.forward);
        if upper.is_over() {
            self.passes[usize::from(upper.forward)] = Some(run.clone());
        }
        run
    }
}

#[inline(always)]
fn apply(transfer: Transfer, mut padded: CountedSlice<Visits>) {
    padded[SPAN + usize::from(transfer.from)] -= 1;
    padded[SPAN + usize::from(transfer.to)] += 1;
}

impl GrayCursor {
    pub(super) fn new(arms: ArmPair, profile: &[Visits]) -> Self {
        let slow = Box::new(SlowPath { arms, lower_run: Run::default(), passes: [None, None] });
        let padded = [&[0; SPAN], profile, &[0; SPAN]].concat().into();
        Self { padded, run: Run::default(), slow }
    }

    /// From the end of a run, takes what an [`ArmProduct`] covers of the next `items`. The caller
    /// shows it.
    #[inline(always)]
    pub(super) fn take_product(&mut self, items: usize) -> Option<ArmProduct> {
        let SlowPath { arms: ArmPair { upper, .. }, lower_run, passes } = &mut *self.slow;
        let [Some(backward), Some(forward)] = passes else { return None };
        let lower = lower_run.take(items / (1 + forward.items.len()));
        let passes = if upper.forward { [backward, forward] } else { [forward, backward] };
        upper.forward ^= lower.items.len() % 2 == 1;
        Some(ArmProduct { lower, passes: passes.map(|pass| pass.clone()) })
    }

    /// Advances from the end of a run.
    #[inline(always)]
    pub(super) fn start_run(&mut self) -> Option<Transfer> {
        if let Some(transfer) = self.slow.arms.upper.due.next() {
            apply(transfer, self.padded.reborrow());
            return Some(transfer);
        }
        let (transfer, run) = self.slow.step(self.padded.reborrow())?;
        self.run.replace(run);
        Some(transfer)
    }

    #[inline(always)]
    fn fold_run<B>(
        &mut self,
        run: &Run,
        mut folded: B,
        combine: &mut impl FnMut(B, &[Visits]) -> B,
    ) -> B {
        for item in run.items.clone() {
            run.show(item, self.padded.reborrow());
            folded = combine(folded, self.item());
        }
        folded
    }
}

impl Cursor for GrayCursor {
    type Entry = Visits;
    type Change = Transfer;

    #[inline(always)]
    fn item(&self) -> &[Visits] {
        self.padded.slice(SPAN..self.padded.len() - SPAN)
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Transfer> {
        if let Some(transfer) = self.run.play(self.padded.reborrow()) {
            return Some(transfer);
        }
        rarely();
        self.start_run()
    }

    #[inline]
    fn fold<B>(mut self, initial: B, mut combine: impl FnMut(B, &[Visits]) -> B) -> B {
        let mut folded = initial;
        loop {
            folded = combine(folded, self.item());
            let run = self.run.take(usize::MAX);
            folded = self.fold_run(&run, folded, &mut combine);
            if let Some(ArmProduct { lower, passes }) = self.take_product(usize::MAX) {
                for (turn, item) in lower.items.clone().enumerate() {
                    lower.show(item, self.padded.reborrow());
                    folded = combine(folded, self.item());
                    folded = self.fold_run(&passes[turn % 2], folded, &mut combine);
                }
            }
            if self.start_run().is_none() {
                return folded;
            }
        }
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        self.write_rows_on(Cpu::best(), out)
    }
}
