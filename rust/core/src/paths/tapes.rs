//! Recordings of how the last steps of a path run through their choices.
//!
//! The paths that share all but their last [`WORD`] steps form a *block*, some hundreds long. What
//! happens in a block depends only on the node where it starts, and few nodes differ in that. So
//! the first visit records a *tape*, a frame per step, and later visits play it.

use super::Change;
use super::region::{Node, Region};
use crate::Level;
use crate::metered::Metered;
use crate::word::{Heights, WORD, Word};

/// A path of a block, other than its first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub steps: Word,
    pub change: Change,
}

#[derive(Clone, Debug)]
struct Tape {
    /// Empty until recorded, and while they are out on loan.
    frames: Metered<Frame>,
    /// Those of each frame, kept apart so that rows of levels read nothing else.
    heights: Metered<Heights>,
}

impl Tape {
    fn with_capacity(frames: usize) -> Self {
        Self { frames: Metered::with_capacity(frames), heights: Metered::with_capacity(frames) }
    }
}

/// One tape for each of the [`WORD`] levels next to either edge, and one for each heading between.
const TAPES: usize = 2 * WORD + 2;

/// What is being done with which tape.
#[derive(Clone, Copy, Debug)]
enum Mode {
    Idle,
    Recording(usize),
    Playing(usize),
}

/// The tapes of one cursor.
#[derive(Clone, Debug)]
pub(super) struct Tapes {
    /// Empty until the first is needed.
    shelf: Vec<Tape>,
    mode: Mode,
}

impl Tapes {
    pub fn new() -> Self {
        Self { shelf: Vec::new(), mode: Mode::Idle }
    }

    /// Turns to the tape of the block that starts at `fork`, and tells whether it can be played.
    /// If not, recording begins.
    #[inline(always)]
    pub fn enter_block(&mut self, region: &Region, fork: Node) -> bool {
        let (lowest, highest) = region.levels(fork.index);
        let tape = match (fork.level - lowest, highest - fork.level) {
            (over, _) if over < WORD as Level => over as usize,
            (_, under) if under < WORD as Level => WORD + under as usize,
            _ => 2 * WORD + usize::from(region.heading(fork) > 0),
        };
        let is_recorded = self.shelf.get(tape).is_some_and(|tape| tape.frames.len() > 0);
        if is_recorded {
            self.mode = Mode::Playing(tape);
        } else {
            self.start_recording(region, tape);
        }
        is_recorded
    }

    #[cold]
    fn start_recording(&mut self, region: &Region, tape: usize) {
        // The most paths of eight steps, to one end or to all. With room for them, no step of
        // the recording has to move the others.
        let longest = if region.end.is_some() { 1107 } else { 6561 };
        self.shelf.resize_with(TAPES, || Tape::with_capacity(0));
        self.shelf[tape] = Tape::with_capacity(longest);
        self.mode = Mode::Recording(tape);
    }

    /// Notes a plain step within the block, if it is being recorded.
    #[inline(always)]
    pub fn record(&mut self, change: Change, steps: &Word) {
        if let Mode::Recording(tape) = self.mode {
            self.shelf[tape].frames.push(Frame { steps: *steps, change });
            self.shelf[tape].heights.push(Heights::of(steps));
        }
    }

    /// The heights that go with the frames on loan.
    #[inline(always)]
    pub fn heights(&self) -> &[Heights] {
        match self.mode {
            Mode::Playing(tape) => self.shelf[tape].heights.as_slice(),
            _ => &[],
        }
    }

    /// Where the frames of the tape that is playing belong.
    #[inline(always)]
    pub fn playing(&mut self) -> Option<&mut Metered<Frame>> {
        let Mode::Playing(tape) = self.mode else { return None };
        Some(&mut self.shelf[tape].frames)
    }

    #[inline(always)]
    pub fn leave_block(&mut self) {
        self.mode = Mode::Idle;
    }
}
