//! The nodes that paths pass through, and the order in which a search tries their steps.

use super::branching::{Branching, Trinomial};
use crate::{Cell, Lattice, Level, Step};

/// A level at some index of a path. Step `index` is the one that leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub index: usize,
    pub level: Level,
}

impl Node {
    pub const ROOT: Self = Self { index: 0, level: 0 };

    #[inline(always)]
    pub fn after(self, step: impl Into<Level>) -> Self {
        Self { index: self.index + 1, level: self.level + step.into() }
    }
}

/// The order in which the steps from a node are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepOrder {
    /// Always from the highest jump down.
    Descending,
    /// The same, but turning after the second highest jump, the fourth highest, and so on.
    /// The jumps must be evenly spaced.
    Reflected,
}

/// The nodes of a tree from which the end can be reached. There is at least one path.
///
/// A node with more than one step is a *fork*.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region<B = Trinomial> {
    pub tree: B,
    pub depth: usize,
    pub end: Option<Level>,
    pub step_order: StepOrder,
    /// Whether the floor or the ceiling removes a path to the end.
    pub is_bounded: bool,
    pub floor: Level,
    pub ceiling: Level,
}

impl Region {
    pub fn new(lattice: Lattice, end: Option<Level>, step_order: StepOrder) -> Option<Self> {
        if end.is_some_and(|end| !lattice.reaches(end)) {
            return None;
        }
        let (depth, floor, ceiling) = (lattice.depth(), lattice.floor(), lattice.ceiling());
        let reach = depth as Level;
        let is_bounded = end.map_or(lattice.is_bounded(), |end| {
            ceiling < (reach + end) / 2 || -floor < (reach - end) / 2
        });
        let (lowest_end, highest_end) = end.map_or((floor, ceiling), |end| (end, end));
        let tree = Trinomial { depth, floor, ceiling, lowest_end, highest_end };
        Some(Self { tree, depth, end, step_order, is_bounded, floor, ceiling })
    }

    pub fn contains(&self, steps: &[Step]) -> bool {
        self.contains_by(steps, |step| (-1..=1).contains(&step))
    }
}

impl<B: Branching> Region<B> {
    /// Whether each path differs from the one before in at most two steps.
    #[inline(always)]
    pub fn is_loopless(&self) -> bool {
        self.step_order == StepOrder::Reflected && !self.is_bounded
    }

    /// +1 if `node` tries its highest jump first, and -1 if its lowest.
    #[inline(always)]
    pub fn heading(&self, node: Node) -> Step {
        // Each turn so far has put the path an odd number of spacings under the highest one.
        let under_highest = node.index as Level * self.tree.jumps().1 - node.level;
        let has_turned = (under_highest >> self.tree.spacing().trailing_zeros()) & 1 == 1;
        if (self.step_order == StepOrder::Reflected) & has_turned { -1 } else { 1 }
    }

    /// The first and the last step that the search takes from `node`.
    #[inline(always)]
    pub fn steps(&self, node: Node) -> (B::Step, B::Step) {
        let ((lowest, highest), (least, most)) =
            (self.tree.levels(node.index + 1), self.tree.jumps());
        let down = self.open_step(node, (lowest - node.level).max(least), 1);
        let up = self.open_step(node, (highest - node.level).min(most), -1);
        if self.heading(node) > 0 { (up, down) } else { (down, up) }
    }

    /// The nearest step from `node` that lies in `direction` of `step`. There must be one.
    #[inline(always)]
    pub fn neighbour(&self, node: Node, step: B::Step, direction: Step) -> B::Step {
        let (step, direction): (Level, Level) = (step.into(), direction.into());
        self.open_step(node, step + direction * self.tree.spacing(), direction)
    }

    #[inline(always)]
    fn open_step(&self, node: Node, jump: Level, direction: Level) -> B::Step {
        Cell::wrap(self.tree.open_jump(node.index, node.level, jump, direction).into())
    }

    /// True only if `node`, which is no fork, has no fork after it.
    #[inline(always)]
    pub fn starts_forced_tail(&self, node: Node) -> bool {
        // Without bounds, a path with two different steps could take either first. On the
        // trinomial tree, a node on a bound can stay there or leave it.
        let (left, (least, most)) = ((self.depth - node.index) as Level, self.tree.jumps());
        let is_on_edge = |end| end - node.level == left * least || end - node.level == left * most;
        ((least, most) == (-1, 1) && self.tree.spacing() == 1)
            || !self.is_bounded
            || self.end.is_some_and(is_on_edge)
    }

    pub fn first_path(&self) -> Vec<B::Step> {
        let mut node = Node::ROOT;
        let mut take_first = || {
            let (step, _) = self.steps(node);
            node = node.after(step);
            step
        };
        (0..self.depth).map(|_| take_first()).collect()
    }

    /// Whether `steps` is one of the paths, given what is a jump.
    pub fn contains_by(&self, steps: &[B::Step], is_jump: impl Fn(Level) -> bool) -> bool {
        let mut level: Level = 0;
        steps.len() == self.depth
            && steps.iter().map(|&step| step.into()).all(|step: Level| {
                level += step;
                is_jump(step) && (self.floor..=self.ceiling).contains(&level)
            })
            && self.end.is_none_or(|end| end == level)
    }
}
