//! The nodes that paths pass through, and the order in which a search tries their steps.

use crate::{Lattice, Level, Step};

/// A level at some index of a path. Step `index` is the one that leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub index: usize,
    pub level: Level,
}

impl Node {
    pub const ROOT: Self = Self { index: 0, level: 0 };

    #[inline(always)]
    pub fn after(self, step: Step) -> Self {
        Self { index: self.index + 1, level: self.level + Level::from(step) }
    }
}

/// The order in which the steps from a node are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sweep {
    /// Always +1, 0, -1.
    Descending,
    /// The same, but turning after each flat step.
    Reflected,
}

/// The nodes of a lattice from which the end can be reached. There is at least one path.
///
/// A node with more than one step is a *fork*. A node that is no fork has none after it, so every
/// path is a row of forks and then a forced tail.
#[derive(Clone, Copy, Debug)]
pub(super) struct Region {
    pub depth: usize,
    pub end: Option<Level>,
    sweep: Sweep,
    /// Whether the floor or the ceiling removes a path to the end.
    pub is_bounded: bool,
    floor: Level,
    ceiling: Level,
    lowest_end: Level,
    highest_end: Level,
}

impl Region {
    pub fn new(lattice: Lattice, end: Option<Level>, sweep: Sweep) -> Option<Self> {
        if end.is_some_and(|end| !lattice.reaches(end)) {
            return None;
        }
        let (depth, floor, ceiling) = (lattice.depth(), lattice.floor(), lattice.ceiling());
        let reach = depth as Level;
        let is_bounded = end.map_or(lattice.is_bounded(), |end| {
            ceiling < (reach + end) / 2 || -floor < (reach - end) / 2
        });
        let (lowest_end, highest_end) = end.map_or((floor, ceiling), |end| (end, end));
        Some(Self { depth, end, sweep, is_bounded, floor, ceiling, lowest_end, highest_end })
    }

    /// Whether each path differs from the one before in at most two steps.
    #[inline(always)]
    pub fn is_loopless(&self) -> bool {
        self.sweep == Sweep::Reflected && !self.is_bounded
    }

    /// The lowest and the highest level at `index`, whether or not the root reaches them.
    #[inline(always)]
    pub fn levels(&self, index: usize) -> (Level, Level) {
        let left = (self.depth - index) as Level;
        (self.floor.max(self.lowest_end - left), self.ceiling.min(self.highest_end + left))
    }

    /// The step that `node` would try first if all three were open: +1 or -1.
    #[inline(always)]
    pub fn heading(&self, node: Node) -> Step {
        // Only a flat step changes the parity of index + level.
        let flats_are_odd = (node.index as Level + node.level) & 1 == 1;
        if (self.sweep == Sweep::Reflected) & flats_are_odd { -1 } else { 1 }
    }

    /// The first and the last step that the search takes from `node`.
    #[inline(always)]
    pub fn steps(&self, node: Node) -> (Step, Step) {
        let (lowest, highest) = self.levels(node.index + 1);
        let (down, up) = ((lowest - node.level).max(-1), (highest - node.level).min(1));
        if self.heading(node) > 0 { (up as Step, down as Step) } else { (down as Step, up as Step) }
    }

    pub fn first_path(&self) -> Vec<Step> {
        let mut node = Node::ROOT;
        let mut take_first = || {
            let (step, _) = self.steps(node);
            node = node.after(step);
            step
        };
        (0..self.depth).map(|_| take_first()).collect()
    }

    pub fn contains(&self, steps: &[Step]) -> bool {
        let mut level = 0;
        steps.len() == self.depth
            && steps.iter().all(|&step| {
                level += Level::from(step);
                (-1..=1).contains(&step) && (self.floor..=self.ceiling).contains(&level)
            })
            && (self.lowest_end..=self.highest_end).contains(&level)
    }
}
