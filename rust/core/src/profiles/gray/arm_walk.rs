//! The loopless successor of one arm's list.
//!
//! This is the recursion of [`arm`](crate::profiles::arm) on a stack, with the two loops
//! taken out that would make a step cost O(depth):
//!
//! - *Unwinding.* A frame leaves the stack as it opens its last sub-list, not after. So the top
//!   frame always has a move to make.
//! - *Descending.* A forward list opens on its pile, where only the first level has a choice.
//!   A backward list opens on its staircase, where every level short of the tip has one. Those
//!   frames are all alike, so only the outermost is pushed, with the number that `wait` under it.
//!
//! Five visits backward, with frames as `level: passed of visits`:
//!
//! ```text
//! item     stack                      next move
//! 2 2 1    [2: 1 of 3, 1 waiting]     3 → 2, and the frame is replaced by the waiting one
//! 2 3 0    [1: 3 of 5]                2 → 1
//! 3 2 0    [1: 2 of 5]                2 → 1
//! 4 1 0    [1: 1 of 5]                2 → 1, and the frame leaves
//! 5 0 0    []
//! ```

use super::Transfer;
use crate::metered::Metered;
use crate::profiles::Visits;
use crate::profiles::arm::Arm;

/// The list of `(level, visits)`, in its sub-list for `passed`, which is not its last.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub level: usize,
    pub visits: usize,
    pub passed: usize,
    pub forward: bool,
    /// The levels just inside this one that are still on their staircase, running backward.
    waiting: usize,
}

/// One pass over the list of an arm.
#[derive(Clone, Debug)]
pub(super) struct ArmWalk {
    pub arm: Arm,
    pub visits: usize,
    pub forward: bool,
    /// The unfinished lists, the outermost level on top. Empty once the pass is over.
    pub frames: Metered<Frame>,
}

impl ArmWalk {
    /// A walk that has finished a pass.
    pub fn resting(arm: Arm, visits: usize, forward: bool) -> Self {
        // Room for a frame on every level, so that no step has to grow the stack.
        Self { arm, visits, forward, frames: Vec::with_capacity(arm.length).into() }
    }

    /// The walk that stands on `profile`.
    pub fn on(arm: Arm, profile: &[Visits], mut forward: bool) -> Self {
        let mut walk = Self::resting(arm, arm.visits_in(profile), forward);
        let (mut level, mut visits) = (1, walk.visits);
        while arm.has_choice(level, visits) {
            let passed = visits - usize::from(profile[arm.column(level)]);
            walk.keep_if_unfinished(Frame { level, visits, passed, forward, waiting: 0 });
            forward = arm.runs_forward(level, visits, passed, forward);
            (level, visits) = (level + 1, passed);
        }
        walk
    }

    /// The next move of this pass.
    #[inline]
    pub fn step(&mut self) -> Option<Transfer> {
        self.frames.pop().map(|frame| self.step_from(frame))
    }

    /// Moves a popped `frame`, whose sub-list is finished, on to its next one.
    #[inline]
    pub fn step_from(&mut self, frame: Frame) -> Transfer {
        let Frame { level, visits, passed, forward, .. } = frame;
        let next = if forward { passed + 1 } else { passed - 1 };
        let on_staircase = self.arm.runs_forward(level, visits, passed, forward);
        let outer = self.edge(level + 1, passed.max(next), on_staircase);
        self.keep_if_unfinished(Frame { passed: next, ..frame });
        self.open(level + 1, next, !on_staircase);
        let outward = Transfer::between(self.arm.column(level), outer);
        if forward { outward } else { outward.undone() }
    }

    /// Starts the next pass, with `visits` at most 1 away from the last. If they differ, the
    /// result is the column that gains or loses the visit.
    #[inline]
    pub fn turn(&mut self, visits: usize) -> Option<usize> {
        let changed =
            (visits != self.visits).then(|| self.edge(1, visits.max(self.visits), self.forward));
        (self.visits, self.forward) = (visits, !self.forward);
        self.open(1, visits, self.forward);
        changed
    }

    /// Starts on the list of `(level, visits)`, from its pile or its staircase.
    #[inline]
    pub fn open(&mut self, level: usize, visits: usize, forward: bool) {
        let arm = self.arm;
        if !arm.has_choice(level, visits) {
            return;
        }
        if forward {
            let passed = arm.least_passed(level);
            self.frames.push(Frame { level, visits, passed, forward, waiting: 0 });
        } else {
            let outermost = arm.tip(level, visits) - 1;
            let visits = visits - arm.kept_between(level, outermost);
            self.push_staircase(outermost, visits, outermost - level);
        }
    }

    /// Puts `frame` back, unless it is in its last sub-list: then the next waiting one is due.
    #[inline]
    pub fn keep_if_unfinished(&mut self, frame: Frame) {
        let Frame { level, visits, passed, forward, waiting } = frame;
        let arm = self.arm;
        if passed != if forward { arm.most_passed(level, visits) } else { arm.least_passed(level) }
        {
            self.frames.push(frame);
        } else if waiting > 0 {
            self.push_staircase(level - 1, visits + arm.least_kept(level - 1), waiting - 1);
        }
    }

    #[inline]
    fn push_staircase(&mut self, level: usize, visits: usize, waiting: usize) {
        let passed = self.arm.most_passed(level, visits);
        self.frames.push(Frame { level, visits, passed, forward: false, waiting });
    }

    /// The column in which the pile or staircase of `visits` exceeds that of one visit less.
    #[inline]
    fn edge(&self, level: usize, visits: usize, on_staircase: bool) -> usize {
        self.arm.column(if on_staircase { self.arm.tip(level, visits) } else { level })
    }
}
