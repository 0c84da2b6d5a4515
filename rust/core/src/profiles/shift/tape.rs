//! A recording of how a heap sinks through the lowest four levels.
//!
//! The top one passes down no visit, then one, then two, and each time the others run through the
//! ways to share them. So one tape serves every heap: a smaller one stops sooner.

use std::ops::Range;
use std::slice;

use once_cell::race::OnceBox;

use crate::profiles::Visits;

const LEVELS: usize = 4;

/// The largest heap on the tape, which then has about a thousand frames.
const LARGEST_HEAP: Visits = 16;

#[derive(Debug)]
struct Frame {
    /// What the levels have gained since the heap was whole, as the difference of two words.
    gains: u64,
    /// Which of those is the highest level that has just changed.
    changed: u16,
}

/// For levels that ascend with the columns, and for mirrored ones.
static TAPES: [OnceBox<Vec<Frame>>; 2] = [const { OnceBox::new() }; 2];

#[inline(always)]
fn word(visits: [Visits; LEVELS]) -> u64 {
    bytemuck::cast(visits)
}

#[cold]
fn record(is_mirrored: bool) -> Vec<Frame> {
    let mut frames = Vec::new();
    for passed in 1..=LARGEST_HEAP {
        for second in (0..=passed).rev() {
            for first in (0..=passed - second).rev() {
                let bottom = passed - second - first;
                let (mut before, mut after) = ([0, 0, 0, passed], [bottom, first, second, 0]);
                let mut changed = 1 + u16::from(bottom == 0) + u16::from(second == passed);
                if is_mirrored {
                    before.reverse();
                    after.reverse();
                    changed = LEVELS as u16 - 1 - changed;
                }
                frames.push(Frame { gains: word(after).wrapping_sub(word(before)), changed });
            }
        }
    }
    frames
}

/// Frames that are due, and where they go.
#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    frames: slice::Iter<'static, Frame>,
    first_column: u16,
    /// The visits when the heap was whole.
    visits: u64,
}

impl Run {
    /// The run that sinks a `heap` from the column `top` to `bottom`, if the tape has it. No level
    /// under `top` may have a surplus.
    #[inline(always)]
    pub fn new(profile: &[Visits], bottom: usize, top: usize, heap: Visits) -> Option<Self> {
        if top.abs_diff(bottom) != LEVELS - 1 || heap > LARGEST_HEAP {
            return None;
        }
        let (is_mirrored, first_column, heap) = (top < bottom, top.min(bottom), usize::from(heap));
        let tape = TAPES[usize::from(is_mirrored)].get_or_init(|| Box::new(record(is_mirrored)));
        let spreads = (heap + 1) * (heap + 2) * (heap + 3) / 6;
        Some(Self {
            frames: tape[..spreads - 1].iter(),
            first_column: first_column as u16,
            visits: word(*profile[first_column..].first_chunk()?),
        })
    }

    /// The number of frames that are due, and the columns that they change.
    #[inline(always)]
    pub fn due(&self) -> (usize, Range<usize>) {
        let first = usize::from(self.first_column);
        (self.frames.len(), first..first + LEVELS)
    }

    /// Shows the next frame, if one is due, and returns the column of the highest changed level.
    #[inline(always)]
    pub fn play(&mut self, profile: &mut [Visits]) -> Option<usize> {
        let (frame, first) = (self.frames.next()?, usize::from(self.first_column));
        let visits: [Visits; LEVELS] = bytemuck::cast(self.visits.wrapping_add(frame.gains));
        profile[first..first + LEVELS].copy_from_slice(&visits);
        Some(first + usize::from(frame.changed))
    }
}
