//! The tuned successor: it plays [runs](super::runs), with a plain move between one and the next.
//!
//! A frame is one store, and finding a run is bounded work, so no step's cost grows with the depth.

use super::Transfer;
use super::loopless::Snake;
use super::runs::Run;
use super::tapes::SPAN;
use crate::order::metered::{Lent, Metered};
use crate::profiles::Visits;
use crate::runtime::cpu::rarely;
use crate::{Cell, Cpu, Cursor};

/// A position in [`Gray`](super::Gray).
#[derive(Clone, Debug)]
pub struct GrayCursor {
    pub(super) padded: Metered<Visits>,
    pub(super) run: Run,
    /// Boxed, so that the fields above can stay in registers.
    source: Box<Source>,
}

/// The snake, whose arms stand at the ends of their runs.
#[derive(Clone, Debug)]
struct Source {
    snake: Snake,
    /// Each of its frames is followed by a pass of the upper arm.
    lower_run: Run,
    /// A backward and a forward pass of the upper arm in this cell, once seen to be a single run.
    passes: [Option<Run>; 2],
}

/// Frames of the lower arm, each followed by a whole pass of the upper: the two in turn.
pub(super) struct Shuttle {
    pub lower: Run,
    pub passes: [Run; 2],
}

impl Source {
    /// Makes the move that follows a run, and returns it with the next run.
    #[inline(always)]
    fn step(&mut self, mut padded: Lent<Visits>) -> Option<(Transfer, Run)> {
        // Passes can be very short, so the way from one to the next is kept short too.
        let upper = &mut self.snake.upper;
        if let Some(pass) = &self.passes[usize::from(!upper.forward)]
            && let Some(transfer) = self.lower_run.play(padded.lend())
        {
            upper.forward ^= true;
            return Some((transfer, pass.clone()));
        }
        self.leap(padded)
    }

    #[inline(never)]
    fn leap(&mut self, mut padded: Lent<Visits>) -> Option<(Transfer, Run)> {
        let (transfer, run) = if let Some(leap) = self.snake.upper.leap() {
            leap
        } else if let Some(transfer) = self.lower_run.play(padded.lend()) {
            return Some((transfer, self.turn_upper()));
        } else if let Some((transfer, run)) = self.snake.lower.leap() {
            self.lower_run = run;
            (transfer, self.turn_upper())
        } else {
            let (transfer, lower) = (self.snake.next_cell()?, &mut self.snake.lower);
            self.lower_run = lower.open_run(1, lower.visits, lower.forward);
            self.passes = [None, None];
            (transfer, self.open_upper())
        };
        apply(transfer, padded);
        Some((transfer, run))
    }

    #[inline]
    fn turn_upper(&mut self) -> Run {
        self.snake.upper.forward ^= true;
        self.open_upper()
    }

    fn open_upper(&mut self) -> Run {
        let upper = &mut self.snake.upper;
        if !upper.arm.has_choice(1, upper.visits) {
            // Its passes have no moves, so the lower arm runs on. They still turn.
            upper.forward ^= self.lower_run.frames.len() % 2 == 1;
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
fn apply(transfer: Transfer, mut padded: Lent<Visits>) {
    padded[SPAN + usize::from(transfer.from)] -= 1;
    padded[SPAN + usize::from(transfer.to)] += 1;
}

impl GrayCursor {
    pub(super) fn new(snake: Snake, profile: &[Visits]) -> Self {
        let source = Box::new(Source { snake, lower_run: Run::default(), passes: [None, None] });
        let padded = [&[0; SPAN], profile, &[0; SPAN]].concat().into();
        Self { padded, run: Run::default(), source }
    }

    /// From the end of a run, takes what a shuttle covers of the next `items`. The caller shows it.
    #[inline(always)]
    pub(super) fn take_shuttle(&mut self, items: usize) -> Option<Shuttle> {
        let Source { snake: Snake { upper, .. }, lower_run, passes } = &mut *self.source;
        let [Some(backward), Some(forward)] = passes else { return None };
        let lower = lower_run.take(items / (1 + forward.frames.len()));
        let passes = if upper.forward { [backward, forward] } else { [forward, backward] };
        upper.forward ^= lower.frames.len() % 2 == 1;
        Some(Shuttle { lower, passes: passes.map(|pass| pass.clone()) })
    }

    /// Advances from the end of a run.
    #[inline(always)]
    pub(super) fn start_run(&mut self) -> Option<Transfer> {
        if let Some(transfer) = self.source.snake.upper.due.next() {
            apply(transfer, self.padded.lend());
            return Some(transfer);
        }
        let (transfer, run) = self.source.step(self.padded.lend())?;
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
        for frame in run.frames.clone() {
            run.show(frame, self.padded.lend());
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
        if let Some(transfer) = self.run.play(self.padded.lend()) {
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
            if let Some(Shuttle { lower, passes }) = self.take_shuttle(usize::MAX) {
                for (turn, frame) in lower.frames.clone().enumerate() {
                    lower.show(frame, self.padded.lend());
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
