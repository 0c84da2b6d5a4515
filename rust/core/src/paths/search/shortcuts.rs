//! Steps of a search that follow from a formula, where the plain successor would loop.

use super::Change;
use super::branching::Branching;
use super::region::{Node, Region, StepOrder};
use crate::order::counted::CountedSlice;
use crate::order::word::WORD;
use crate::{Cell, Level};

/// How the first path from a node of an unbounded Gray order differs from the path before.
pub(crate) struct Reflection {
    /// The index of the step that makes up for the pivot's change, if the end is fixed.
    pub turn: Option<usize>,
    /// All nodes up to this one are forks.
    pub last_fork: Option<Node>,
}

impl<B: Branching> Region<B> {
    /// Whether the lowest jump turns the heading, as it does if the number of jumps is even.
    #[inline(always)]
    fn lowest_jump_turns(&self) -> bool {
        let (least, most) = self.tree.jumps();
        let is_odd = ((most - least) >> self.tree.spacing().trailing_zeros()) & 1 == 1;
        is_odd && self.step_order == StepOrder::Reflected
    }

    /// The first path from `start`, which has just moved by `shift`.
    ///
    /// That path takes the furthest jump along its heading as long as it can, then what is left
    /// over, and comes back by the opposite jump. The old path was the last from a node with the
    /// opposite heading, and so has that same shape: only the step at the turn differs.
    #[inline(always)]
    pub fn reflect(&self, start: Node, shift: Level) -> Reflection {
        let ((least, most), left) = (self.tree.jumps(), (self.depth - start.index) as Level);
        if self.heading(start) > 0 || !self.lowest_jump_turns() || left == 0 {
            return self.reflect_straight(start, shift, self.heading(start).into());
        }
        // Here the lowest jump is taken once at most, as the heading is upward after it.
        let fall = self.end.map_or(Level::MAX, |end| left * most - (end - start.level));
        if fall.min(fall.saturating_sub(shift)) < most - least {
            let last_fork = (fall > 0 && left > 1).then_some(start);
            return Reflection { turn: Some(start.index), last_fork };
        }
        let rest = self.reflect_straight(start.after(least), shift, 1);
        let is_fork = self.end.is_none() || fall < left * (most - least);
        Reflection { last_fork: rest.last_fork.or(is_fork.then_some(start)), ..rest }
    }

    /// The same, where the furthest jump along `heading` keeps it.
    #[inline(always)]
    fn reflect_straight(&self, start: Node, shift: Level, heading: Level) -> Reflection {
        let ((least, most), left) = (self.tree.jumps(), (self.depth - start.index) as Level);
        let (out, back) = if heading > 0 { (most, least) } else { (least, most) };
        let (mut forks, mut turn) = (left, None);
        if let Some(end) = self.end {
            // How much further along the heading the end is than by jumps back alone.
            let budget = heading * (end - start.level - left * back);
            let (old_budget, span) = (budget + heading * shift, (most - least) as u32);
            turn = Some(start.index + (budget.min(old_budget) as u32 / span) as usize);
            let spent = (budget as u32).div_ceil(span) as Level;
            forks = if budget == left * (most - least) { 0 } else { spent.min(left - 1) };
        }
        let last_fork = || Node {
            index: start.index + forks as usize - 1,
            level: start.level + out * (forks - 1),
        };
        Reflection { turn, last_fork: (forks > 0).then(last_fork) }
    }

    /// The paths from `start` as a [`Slide`], if they are one and reach back past the last block.
    #[inline(always)]
    pub fn slide(&self, start: Node) -> Option<Slide<B::Step>> {
        let (left, (least, most)) = (self.depth - start.index, self.tree.jumps());
        let (climb, spacing) =
            (self.end.filter(|_| left > WORD)? - start.level, self.tree.spacing());
        let (usual, odd) = if climb == left as Level * most - spacing {
            (most, most - spacing)
        } else if climb == left as Level * least + spacing && !self.lowest_jump_turns() {
            (least, least + spacing)
        } else {
            return None;
        };
        // A path that goes one way only cannot meet a bound.
        if self.is_bounded && usual * odd < 0 {
            return None;
        }
        let odd_is_first = (odd > usual) == (self.heading(start) > 0);
        let (index, stride, pair) = match odd_is_first {
            true => (start.index, 1, [usual, odd]),
            false => (self.depth - 2, -1, [odd, usual]),
        };
        Some(Slide {
            index,
            stop: index.wrapping_add_signed(stride * (left as isize - 1)),
            stride,
            pair: pair.map(|jump| Cell::wrap(jump.into())),
            origin: start.level - usual * start.index as Level,
            usual,
        })
    }
}

/// The paths from a node whose steps are all the highest jump or all the lowest, but for one that
/// is next to it. That odd step moves one place at a time, from one end to the other.
///
/// Lists near the edge of a deep tree are mostly such runs, and have only short blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slide<S> {
    /// The first of the two steps that change next. The slide is over when it reaches `stop`.
    index: usize,
    stop: usize,
    stride: isize,
    /// What those steps become.
    pair: [S; 2],
    /// The level at an index before the odd step is `origin + usual * index`.
    origin: Level,
    usual: Level,
}

impl<S: Cell> Slide<S> {
    pub fn over() -> Self {
        Self { index: 0, stop: 0, stride: 0, pair: [S::wrap(0); 2], origin: 0, usual: 0 }
    }

    #[inline(always)]
    pub fn advance(&mut self, mut steps: CountedSlice<S>) -> Option<Change> {
        let index = self.index;
        if index == self.stop {
            return None;
        }
        self.index = index.wrapping_add_signed(self.stride);
        steps.slice_mut(index..index + 2).copy_from_slice(&self.pair);
        let level = self.origin + self.usual * index as Level;
        Some(Change { first: index as u16, last: index as u16 + 1, level })
    }
}
