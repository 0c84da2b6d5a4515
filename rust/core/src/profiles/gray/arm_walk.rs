//! The loopless successor of one arm's list.
//!
//! This is the recursion of [`arm`](crate::profiles::arm) on a stack, with the two loops
//! taken out that would make a step cost O(depth):
//!
//! - *Unwinding.* A list leaves the stack as it opens its last sub-list, not after. So the top
//!   list always has a move to make.
//! - *Descending.* A forward list opens on its pile, where only the first level has a choice.
//!   A backward list opens on its staircase, where every level short of the tip has one. Those
//!   lists are all alike, so only the outermost is pushed, with the number that `wait` under it.
//!
//! Five visits backward, with lists as `level: passed of visits`:
//!
//! ```text
//! item     stack                      next move
//! 2 2 1    [2: 1 of 3, 1 waiting]     3 → 2, and the list is replaced by the waiting one
//! 2 3 0    [1: 3 of 5]                2 → 1
//! 3 2 0    [1: 2 of 5]                2 → 1
//! 4 1 0    [1: 1 of 5]                2 → 1, and the list leaves
//! 5 0 0    []
//! ```

use super::Transfer;
use super::transfer_lists::TransferList;
use crate::order::counted::CountedVec;
use crate::profiles::Visits;
use crate::profiles::arm::Arm;

/// The list of `(level, visits)`, in its sub-list for `passed`, which is not its last.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub level: usize,
    pub visits: usize,
    pub passed: usize,
    pub forward: bool,
    /// The levels just inside this one that are still on their staircase, running backward.
    pub waiting: usize,
}

impl List {
    /// A list that runs forward.
    #[inline]
    pub fn ascending(level: usize, visits: usize, passed: usize) -> Self {
        Self { level, visits, passed, forward: true, waiting: 0 }
    }
}

/// The move from one sub-list into the next, which is still to be opened.
pub(super) struct Crossing {
    pub transfer: Transfer,
    /// The list after the move. It is off the stack.
    pub list: List,
    pub opens_forward: bool,
}

/// One pass over the list of an arm.
#[derive(Clone, Debug)]
pub(super) struct ArmWalk {
    pub arm: Arm,
    pub visits: usize,
    pub forward: bool,
    /// The unfinished lists, the outermost level on top. Empty once the pass is over.
    lists: CountedVec<List>,
    /// What comes before the next move of `lists`. The plain successor leaves it empty.
    pub due: TransferList,
}

impl ArmWalk {
    /// The walk that stands on `profile`.
    pub fn on(arm: Arm, profile: &[Visits], mut forward: bool) -> Self {
        // Room for a list on every level, so that no step has to grow the stack.
        let lists = CountedVec::with_capacity(arm.length);
        let due = TransferList::default();
        let mut walk = Self { arm, visits: arm.visits_in(profile), forward, lists, due };
        let (mut level, mut visits) = (1, walk.visits);
        while arm.has_choice(level, visits) {
            let passed = visits - usize::from(profile[arm.column(level)]);
            walk.keep_if_unfinished(List { level, visits, passed, forward, waiting: 0 });
            forward = arm.runs_forward(level, visits, passed, forward);
            (level, visits) = (level + 1, passed);
        }
        walk
    }

    /// The next move of this pass.
    #[inline]
    pub fn step(&mut self) -> Option<Transfer> {
        let Crossing { transfer, list, opens_forward } = self.cross()?;
        self.keep_if_unfinished(list);
        self.open(list.level + 1, list.passed, opens_forward);
        Some(transfer)
    }

    #[inline]
    pub fn is_over(&self) -> bool {
        self.lists.len() == 0 && self.due.is_empty()
    }

    /// Pops the top list, whose sub-list is finished, and moves it on to its next one.
    #[inline]
    pub fn cross(&mut self) -> Option<Crossing> {
        let list @ List { level, visits, passed, forward, .. } = self.lists.pop()?;
        let next = if forward { passed + 1 } else { passed - 1 };
        let on_staircase = self.arm.runs_forward(level, visits, passed, forward);
        let outer = self.edge(level + 1, passed.max(next), on_staircase);
        let outward = Transfer::between(self.arm.column(level), outer);
        let transfer = if forward { outward } else { outward.undone() };
        Some(Crossing {
            transfer,
            list: List { passed: next, ..list },
            opens_forward: !on_staircase,
        })
    }

    /// Turns for the next pass, with `visits` at most 1 away from the last. If they differ, the
    /// result is the column that gains or loses the visit.
    #[inline]
    pub fn turn(&mut self, visits: usize) -> Option<usize> {
        let changed =
            (visits != self.visits).then(|| self.edge(1, visits.max(self.visits), self.forward));
        (self.visits, self.forward) = (visits, !self.forward);
        changed
    }

    /// Starts the pass that the walk has turned for.
    #[inline]
    pub fn start_pass(&mut self) {
        self.open(1, self.visits, self.forward);
    }

    /// Starts on the list of `(level, visits)`, from its pile or its staircase.
    #[inline]
    pub fn open(&mut self, level: usize, visits: usize, forward: bool) {
        let arm = self.arm;
        if !arm.has_choice(level, visits) {
            return;
        }
        if forward {
            self.lists.push(List::ascending(level, visits, arm.least_passed(level)));
        } else {
            let outermost = arm.tip(level, visits) - 1;
            let visits = visits - arm.kept_between(level, outermost);
            self.push_staircase(outermost, visits, outermost - level);
        }
    }

    /// Puts `list` back, unless it is in its last sub-list: then the next waiting one is due.
    #[inline]
    pub fn keep_if_unfinished(&mut self, list: List) {
        let List { level, visits, passed, forward, waiting } = list;
        let arm = self.arm;
        if passed != if forward { arm.most_passed(level, visits) } else { arm.least_passed(level) }
        {
            self.lists.push(list);
        } else if waiting > 0 {
            self.push_staircase(level - 1, visits + arm.least_kept(level - 1), waiting - 1);
        }
    }

    #[inline]
    pub fn push_staircase(&mut self, level: usize, visits: usize, waiting: usize) {
        let passed = self.arm.most_passed(level, visits);
        self.lists.push(List { level, visits, passed, forward: false, waiting });
    }

    /// The column in which the pile or staircase of `visits` exceeds that of one visit less.
    #[inline]
    fn edge(&self, level: usize, visits: usize, on_staircase: bool) -> usize {
        self.arm.column(if on_staircase { self.arm.tip(level, visits) } else { level })
    }
}
