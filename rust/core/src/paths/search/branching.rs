//! What a search needs to know of a tree. The trinomial tree answers with constants, so the
//! compiler gives it a search of its own.

use std::fmt::Debug;

use crate::order::word::WORD;
use crate::{Cell, Level, Step};

/// The jumps of a tree, and the nodes from which its paths can go on to their end.
pub trait Branching: Clone + Debug {
    /// What holds one jump.
    type Step: Cell + Into<Level>;

    /// Whether a block may be shorter than a word.
    const IS_PADDED: bool;

    /// The lowest and the highest jump.
    fn jumps(&self) -> (Level, Level);

    /// All gaps between jumps are multiples of this.
    fn spacing(&self) -> Level;

    /// The lowest and the highest level at `index`. The start need not reach them.
    fn levels(&self, index: usize) -> (Level, Level);

    /// The first jump from `level` at `index` that leads to a node, trying `jump` and then those
    /// in `direction`. There must be one, and `jump` must lead within [`levels`](Self::levels).
    #[inline(always)]
    fn open_jump(&self, _index: usize, _level: Level, jump: Level, _direction: Level) -> Level {
        jump
    }

    /// The number of nodes at `index` that are under `level`.
    fn nodes_under(&self, index: usize, level: Level) -> usize;

    /// How many of the last steps are [cached](super::cache): at most [`WORD`].
    fn block_length(&self) -> usize;

    /// At least as many as the paths in a block.
    fn longest_block(&self) -> usize;
}

/// The jumps -1, 0 and +1.
#[derive(Clone, Copy, Debug)]
pub struct Trinomial {
    pub(crate) depth: usize,
    pub(crate) floor: Level,
    pub(crate) ceiling: Level,
    pub(crate) lowest_end: Level,
    pub(crate) highest_end: Level,
}

impl Branching for Trinomial {
    type Step = Step;
    const IS_PADDED: bool = false;

    #[inline(always)]
    fn jumps(&self) -> (Level, Level) {
        (-1, 1)
    }

    #[inline(always)]
    fn spacing(&self) -> Level {
        1
    }

    #[inline(always)]
    fn levels(&self, index: usize) -> (Level, Level) {
        let left = (self.depth - index) as Level;
        (self.floor.max(self.lowest_end - left), self.ceiling.min(self.highest_end + left))
    }

    #[inline(always)]
    fn nodes_under(&self, index: usize, level: Level) -> usize {
        (level - self.levels(index).0) as usize
    }

    #[inline(always)]
    fn block_length(&self) -> usize {
        WORD
    }

    #[inline(always)]
    fn longest_block(&self) -> usize {
        // The most paths of eight steps, to one end or to all.
        if self.lowest_end == self.highest_end { 1107 } else { 6561 }
    }
}
