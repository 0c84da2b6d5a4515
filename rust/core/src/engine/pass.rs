//! The two passes, and what they need of a layer.

use std::cell::Cell;
use std::ops::Range;

use crate::model::{ByTime, Transition};
use crate::{Cpu, Interrupted, Poll};

/// The cells between two polls: a millisecond or less.
const POLL_INTERVAL: usize = 1 << 17;
/// What a step costs even if it has no cells.
const STEP_CELLS: usize = 64;

/// The step from `time` to `time + 1`.
#[derive(Debug)]
pub struct Step<'a, T = Transition> {
    /// The earlier of its two times.
    pub time: usize,
    /// What governs it: for a walk, the chances.
    pub stage: &'a T,
    /// The steps of this pass that have the same `stage`.
    pub period: &'a Range<usize>,
    /// Whether it is the first of those to be taken. What a layer has prepared is then out of date.
    pub is_first: bool,
}

/// A layer that can go forward in time.
pub trait Forward<T = Transition> {
    /// Why a step can fail.
    type Error: From<Interrupted>;

    /// Goes from `step.time` to the next time, and reports its work to `engine`.
    ///
    /// Mark it `#[inline(always)]` to have it compiled for the engine's instruction set.
    ///
    /// # Errors
    /// If the engine is interrupted, or for a reason of the layer's own.
    fn forward(&mut self, step: Step<T>, engine: &mut Engine) -> Result<(), Self::Error>;
}

/// A layer that can go backward in time.
pub trait Backward<T = Transition> {
    /// Why a step can fail.
    type Error: From<Interrupted>;

    /// Goes to `step.time` from the next time, and is otherwise like [`Forward::forward`].
    ///
    /// # Errors
    /// If the engine is interrupted, or for a reason of the layer's own.
    fn backward(&mut self, step: Step<T>, engine: &mut Engine) -> Result<(), Self::Error>;
}

/// Runs passes. It picks their vector instructions, polls, and tells how far they have come.
pub struct Engine<'a> {
    cpu: Cpu,
    poll: Poll<'a>,
    progress: Option<&'a Cell<f64>>,
    /// The steps of the current pass that are done, and all of them.
    steps: (usize, usize),
    unpolled: usize,
}

impl<'a> Engine<'a> {
    /// An engine that uses the best instruction set, and stops when `poll` fails.
    pub fn new(poll: Poll<'a>) -> Self {
        Self { cpu: Cpu::best(), poll, progress: None, steps: (0, 0), unpolled: POLL_INTERVAL }
    }

    /// Uses the instructions of `cpu`. No result depends on that.
    #[must_use]
    pub fn on(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// Before each poll, writes to `progress` the share of the current pass that is done.
    #[must_use]
    pub fn reporting_to(self, progress: &'a Cell<f64>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// The instruction set in use.
    #[must_use]
    pub fn cpu(&self) -> Cpu {
        self.cpu
    }

    /// Notes work on this many `cells`, each about one multiplication, and polls if that is due.
    ///
    /// # Errors
    /// If the poll fails.
    #[inline(always)]
    pub fn worked(&mut self, cells: usize) -> Result<(), Interrupted> {
        self.unpolled += cells;
        if self.unpolled < POLL_INTERVAL { Ok(()) } else { self.poll() }
    }

    /// Polls now.
    ///
    /// # Errors
    /// If the poll fails.
    #[cold]
    pub fn poll(&mut self) -> Result<(), Interrupted> {
        self.unpolled = 0;
        if let Some(progress) = self.progress {
            progress.set(self.steps.0 as f64 / self.steps.1.max(1) as f64);
        }
        (self.poll)()
    }

    /// Runs `work`, whose passes count as the `steps` of a longer one of `depth` steps.
    pub(crate) fn part_of<R>(
        &mut self,
        steps: Range<usize>,
        depth: usize,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let progress = self.progress.take();
        if let Some(progress) = progress {
            progress.set(steps.start as f64 / depth.max(1) as f64);
        }
        let result = work(self);
        self.progress = progress;
        result
    }

    /// Takes `layer` from `times.start` to `times.end`. After each step, `event` gets the new time.
    ///
    /// Mark a busy `event` with `#[inline(always)]`, to have it compiled for the instruction set.
    ///
    /// # Errors
    /// The first error of the layer, the event or the poll.
    #[inline(always)]
    pub fn forward<T, L: Forward<T>>(
        &mut self,
        stages: &ByTime<T>,
        times: Range<usize>,
        layer: &mut L,
        mut event: impl FnMut(usize, &mut L) -> Result<(), L::Error>,
    ) -> Result<(), L::Error> {
        self.cpu.run(
            #[inline(always)]
            || {
                for (ref period, stage) in stages.over(times.clone()) {
                    for time in period.clone() {
                        self.steps = (time - times.start, times.len());
                        self.worked(STEP_CELLS)?;
                        let is_first = time == period.start;
                        layer.forward(Step { time, stage, period, is_first }, self)?;
                        event(time + 1, layer)?;
                    }
                }
                Ok(())
            },
        )
    }

    /// Takes `layer` from `times.end` to `times.start`. After each step, `event` gets the new time.
    ///
    /// # Errors
    /// The first error of the layer, the event or the poll.
    #[inline(always)]
    pub fn backward<T, L: Backward<T>>(
        &mut self,
        stages: &ByTime<T>,
        times: Range<usize>,
        layer: &mut L,
        mut event: impl FnMut(usize, &mut L) -> Result<(), L::Error>,
    ) -> Result<(), L::Error> {
        self.cpu.run(
            #[inline(always)]
            || {
                for (ref period, stage) in stages.over(times.clone()).rev() {
                    for time in period.clone().rev() {
                        self.steps = (times.end - time - 1, times.len());
                        self.worked(STEP_CELLS)?;
                        let is_first = time + 1 == period.end;
                        layer.backward(Step { time, stage, period, is_first }, self)?;
                        event(time, layer)?;
                    }
                }
                Ok(())
            },
        )
    }
}
