//! Recordings of how the last steps of a path run through their choices.
//!
//! The paths that share all but their last few steps form a *block*, some hundreds long. What
//! happens in a block depends only on the node where it starts, and few nodes differ in that. So
//! the first visit records a *tape*, a frame per step, and later visits play it.

use super::Change;
use super::branching::Branching;
use super::region::{Node, Region};
use super::rows::Endings;
use crate::Level;
use crate::order::metered::Metered;
use crate::order::word::WORD;

/// The most tapes of a cursor, and the most frames in all of them. Other blocks are stepped.
const MAX_TAPES: usize = 1 << 9;
const MAX_FRAMES: usize = 1 << 18;

/// A path of a block, other than its first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<S> {
    pub steps: [S; WORD],
    pub change: Change,
}

#[derive(Clone, Debug)]
struct Tape<S> {
    /// Empty until recorded, and while they are out on loan.
    frames: Metered<Frame<S>>,
    endings: Endings,
}

impl<S> Tape<S> {
    fn with_capacity(frames: usize) -> Self {
        Self { frames: Metered::with_capacity(frames), endings: Endings::default() }
    }
}

/// What is being done with which tape.
#[derive(Clone, Copy, Debug)]
enum Mode {
    Idle,
    Recording(usize),
    Playing(usize),
}

/// The tapes of one cursor.
#[derive(Clone, Debug)]
pub(crate) struct Tapes<S> {
    /// Empty until the first is needed.
    shelf: Vec<Tape<S>>,
    mode: Mode,
}

impl<S: Copy> Tapes<S> {
    pub fn new() -> Self {
        Self { shelf: Vec::new(), mode: Mode::Idle }
    }

    /// Turns to the tape of the block that starts at `node`, and tells whether it can be played.
    /// If not, recording begins.
    #[inline(always)]
    pub fn enter_block<B: Branching>(&mut self, region: &Region<B>, node: Node) -> bool {
        let tape = tape_of(region, node);
        let is_recorded = self.shelf.get(tape).is_some_and(|tape| tape.frames.len() > 0);
        if is_recorded {
            self.mode = Mode::Playing(tape);
        } else {
            self.start_recording(tape, region.tree.longest_block());
        }
        is_recorded
    }

    #[cold]
    fn start_recording(&mut self, tape: usize, longest: usize) {
        if tape < MAX_TAPES.min(MAX_FRAMES / longest) {
            self.shelf.resize_with(self.shelf.len().max(tape + 1), || Tape::with_capacity(0));
            // With room for all frames, no step of the recording has to move the others.
            self.shelf[tape] = Tape::with_capacity(longest);
            self.mode = Mode::Recording(tape);
        }
    }

    /// Notes a plain step within the block, if it is being recorded.
    #[inline(always)]
    pub fn record(&mut self, change: Change, steps: &[S; WORD]) {
        if let Mode::Recording(tape) = self.mode {
            self.shelf[tape].frames.push(Frame { steps: *steps, change });
        }
    }

    /// The endings that go with the frames on loan.
    #[inline(always)]
    pub fn endings(&mut self) -> Option<&mut Endings> {
        let Mode::Playing(tape) = self.mode else { return None };
        Some(&mut self.shelf[tape].endings)
    }

    /// Where the frames of the tape that is playing belong.
    #[inline(always)]
    pub fn playing(&mut self) -> Option<&mut Metered<Frame<S>>> {
        let Mode::Playing(tape) = self.mode else { return None };
        Some(&mut self.shelf[tape].frames)
    }

    #[inline(always)]
    pub fn leave_block(&mut self) {
        self.mode = Mode::Idle;
    }
}

/// With a fixed end, each node has a tape of its own. With a free one, so has each node from which
/// a block can pass a bound, and all others share one for each heading.
#[inline(always)]
fn tape_of<B: Branching>(region: &Region<B>, node: Node) -> usize {
    if region.end.is_some() {
        return region.tree.nodes_under(node.index, node.level);
    }
    let (left, (least, most)) = ((region.depth - node.index) as Level, region.tree.jumps());
    let (over, under) = (node.level - region.floor, region.ceiling - node.level);
    if over >= -left * least && under >= left * most {
        return usize::from(region.heading(node) > 0);
    }
    2 + 2 * (over.min(under) / region.tree.spacing()) as usize + usize::from(over < under)
}
