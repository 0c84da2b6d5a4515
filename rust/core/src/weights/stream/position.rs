//! A position in an arm's list, held as the chain of lists that lead to one sub-list.

use crate::Count;
use crate::profiles::arm::Arm;
use crate::profiles::sizes::ArmSizes;

/// A traversal over the list of `(level, visits)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub level: usize,
    pub visits: usize,
    pub forward: bool,
}

/// The lists of the levels 0, 1, …, each a sub-list of the one before. Level 0 is the centre,
/// and has one sub-list: the whole arm. The last list is the *head*.
#[derive(Clone, Debug)]
pub(super) struct Position {
    pub arm: Arm,
    lists: Vec<List>,
}

/// Items of a traversal that are still to be skipped.
pub(super) struct Skip<'a> {
    pub sizes: &'a ArmSizes,
    pub items: Count,
}

impl Position {
    pub fn new(arm: Arm) -> Self {
        Self { arm, lists: Vec::new() }
    }

    /// Starts a traversal over the arm's list of `visits`, beside a `centre` with so many.
    pub fn start(&mut self, centre: usize, visits: usize, forward: bool) {
        self.lists.clear();
        self.lists.push(List { level: 0, visits: centre + visits, forward });
        self.lists.push(List { level: 1, visits, forward });
    }

    #[inline]
    pub fn head(&self) -> List {
        self.lists[self.lists.len() - 1]
    }

    /// The visits to a `level` inside the head.
    #[inline]
    pub fn kept(&self, level: usize) -> usize {
        self.lists[level].visits - self.lists[level + 1].visits
    }

    /// Goes into the head's first sub-list, or into that which holds the first item after `skip`.
    #[inline]
    pub fn open(&mut self, skip: &mut Option<Skip<'_>>) {
        let list = self.head();
        self.lists.push(self.sub_list(list, self.first_passed(list, list.forward)));
        let Some(Skip { sizes, items }) = skip else { return };
        loop {
            let List { level, visits, .. } = self.head();
            let size = if visits == 0 { &Count::ONE } else { sizes.size(level, visits) };
            if *items < *size {
                return;
            }
            *items -= size;
            self.advance();
        }
    }

    /// Replaces the head by the list that follows it. False at the end of the traversal.
    #[inline]
    pub fn advance(&mut self) -> bool {
        while let [_, .., list, head] = self.lists[..] {
            self.lists.pop();
            if head.visits != self.first_passed(list, !list.forward) {
                let passed = if list.forward { head.visits + 1 } else { head.visits - 1 };
                self.lists.push(self.sub_list(list, passed));
                return true;
            }
        }
        false
    }

    #[inline]
    fn first_passed(&self, List { level, visits, .. }: List, forward: bool) -> usize {
        if forward { self.arm.least_passed(level) } else { self.arm.most_passed(level, visits) }
    }

    #[inline]
    fn sub_list(&self, List { level, visits, forward }: List, passed: usize) -> List {
        let forward = self.arm.runs_forward(level, visits, passed, forward);
        List { level: level + 1, visits: passed, forward }
    }
}
