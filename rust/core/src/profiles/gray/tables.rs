//! Recordings of the short lists that come up again and again.
//!
//! A forward list begins with the same moves whatever its visits, but for their parity, which
//! sets the directions of the sub-lists. So two recordings a level cover every short list and
//! the start of every long one. Backward, the same moves are undone from the other end.

use std::sync::OnceLock;

use super::Transfer;
use super::arm_walk::{ArmWalk, Frame};
use crate::profiles::Window;
use crate::profiles::arm::Arm;

/// The most moves in a recording: 4 kB, so that those in use stay in the cache.
pub(super) const RECORDING_LIMIT: usize = 1024;

/// The recordings of both arms, each made at its first use.
#[derive(Debug)]
pub(super) struct Tables {
    pub lower: ArmTables,
    pub upper: ArmTables,
}

impl Tables {
    pub fn new(window: Window) -> Self {
        Self {
            lower: ArmTables::new(window.lower, window.most_lower()),
            upper: ArmTables::new(window.upper, window.most_upper(0)),
        }
    }
}

#[derive(Debug)]
pub(super) struct ArmTables {
    arm: Arm,
    most_visits: usize,
    /// Indexed by level, then by the parity of the visits.
    recordings: Vec<[OnceLock<Box<Recording>>; 2]>,
}

#[derive(Debug)]
struct Recording {
    moves: Vec<Transfer>,
    /// The moves that take those back, so that either direction is a plain copy.
    undoing: Vec<Transfer>,
    /// For each whole sub-list, the number of moves up to its last item.
    ends: Vec<usize>,
}

impl ArmTables {
    fn new(arm: Arm, most_visits: usize) -> Self {
        let recordings = (0..arm.length).map(|_| Default::default()).collect();
        Self { arm, most_visits, recordings }
    }

    /// The moves of a backward and of a forward pass over the whole arm, if they are recorded.
    pub fn whole_passes(&self, visits: usize) -> Option<[&[Transfer]; 2]> {
        if !self.arm.has_choice(1, visits) {
            return Some([&[], &[]]);
        }
        let recording = self.recording(1, visits);
        let last = self.arm.most_passed(1, visits) - self.arm.least_passed(1);
        let length = *recording.ends.get(last)?;
        Some([recording.back_from(length)?, &recording.moves[..length]])
    }

    /// Appends the next moves of `walk`: one, or a recorded run. False once its pass is over.
    #[inline]
    pub fn play(&self, walk: &mut ArmWalk, moves: &mut Vec<Transfer>) -> bool {
        let Some(mut frame) = walk.frames.pop() else { return false };
        match self.run_from(frame) {
            Some((run, passed)) => {
                moves.extend_from_slice(run);
                frame.passed = passed;
                walk.keep_if_unfinished(frame);
            }
            None => moves.push(walk.step_from(frame)),
        }
        true
    }

    /// The recorded moves that follow the finished sub-list of `frame`, and the sub-list
    /// that they finish.
    #[inline]
    fn run_from(&self, frame: Frame) -> Option<(&[Transfer], usize)> {
        let least = self.arm.least_passed(frame.level);
        let current = frame.passed - least;
        let last = self.arm.most_passed(frame.level, frame.visits) - least;
        // A single move is not worth a recording; a long forced run would make one a level.
        if (if frame.forward { last } else { current }) == 1 {
            return None;
        }
        let recording @ Recording { moves, ends, .. } = self.recording(frame.level, frame.visits);
        if frame.forward {
            let reached = last.min(ends.len() - 1);
            (current < reached).then(|| (&moves[ends[current]..ends[reached]], least + reached))
        } else {
            Some((recording.back_from(ends.get(current - 1)? + 1)?, least))
        }
    }

    #[inline]
    fn recording(&self, level: usize, visits: usize) -> &Recording {
        self.recordings[level][visits % 2].get_or_init(|| {
            let most = self.most_visits - self.arm.kept_between(1, level);
            Box::new(Recording::new(self.arm, level, most - (most - visits) % 2))
        })
    }
}

impl Recording {
    /// Runs the plain successor over the start of the list of `(level, visits)`.
    fn new(arm: Arm, level: usize, visits: usize) -> Self {
        let mut walk = ArmWalk::resting(arm, visits, true);
        walk.open(level, visits, true);
        let (mut moves, mut ends) = (Vec::new(), Vec::new());
        while moves.len() < RECORDING_LIMIT {
            let transfer = walk.step();
            if transfer.is_none_or(|transfer| usize::from(transfer.from) == arm.column(level)) {
                ends.push(moves.len());
            }
            let Some(transfer) = transfer else { break };
            moves.push(transfer);
        }
        let undoing = moves.iter().rev().map(|transfer| transfer.undone()).collect();
        Self { moves, undoing, ends }
    }

    /// The moves that take back the first `length`, if so many are recorded.
    #[inline]
    fn back_from(&self, length: usize) -> Option<&[Transfer]> {
        Some(&self.undoing[self.undoing.len().checked_sub(length)?..])
    }
}
