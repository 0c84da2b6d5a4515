//! The tuned successor: moves are queued in bursts, mostly copied from recordings.
//!
//! A step then reads one queued move, with no branch to mispredict. A burst has a fixed limit
//! and each of its moves takes bounded work, so no step's cost grows with the depth.

use std::sync::Arc;

use super::loopless::Snake;
use super::tables::{Tables, append};
use super::{Transfer, rows};
use crate::profiles::Visits;
use crate::{Cell, Cpu, Cursor};

/// A burst ends once it has this many moves. Bursts start short and double up to it, so that
/// a cursor that takes few steps does little work.
const LONGEST_BURST: usize = 1024;

/// A position in [`Gray`](super::Gray).
#[derive(Clone, Debug)]
pub struct GrayCursor {
    profile: Box<[Visits]>,
    /// The moves from `next` on are still to be made.
    moves: Vec<Transfer>,
    next: usize,
    source: Box<Source>,
}

/// The snake, which runs ahead of the cursor by the queued moves.
#[derive(Clone, Debug)]
struct Source {
    snake: Snake,
    tables: Arc<Tables>,
    /// Moves that the lower arm has made ahead of the upper; those from `next_lower` on are due.
    lower_moves: Vec<Transfer>,
    next_lower: usize,
}

impl Source {
    /// Replaces `moves` by the next burst, which is empty after the last item.
    #[inline(never)]
    fn burst(&mut self, mut moves: Vec<Transfer>) -> Vec<Transfer> {
        let wanted = (2 * moves.len()).clamp(1, LONGEST_BURST);
        moves.clear();
        while moves.len() < wanted {
            if self.tables.upper.play(&mut self.snake.upper, &mut moves) {
                continue;
            }
            if self.next_lower < self.lower_moves.len() {
                self.interleave(&mut moves, wanted);
                continue;
            }
            self.lower_moves.clear();
            self.next_lower = 0;
            if !self.tables.lower.play(&mut self.snake.lower, &mut self.lower_moves) {
                let Some(transfer) = self.snake.next_cell() else { break };
                moves.push(transfer);
            }
        }
        moves
    }

    /// Appends due moves of the lower arm, each followed by a pass of the upper.
    #[inline]
    fn interleave(&mut self, moves: &mut Vec<Transfer>, wanted: usize) {
        let (upper, due) = (&mut self.snake.upper, &self.lower_moves[self.next_lower..]);
        self.next_lower += match self.tables.upper.whole_pass(upper.visits) {
            None => {
                moves.push(due[0]);
                upper.turn(upper.visits);
                1
            }
            Some([]) => {
                moves.extend_from_slice(due);
                upper.forward ^= due.len() % 2 == 1;
                due.len()
            }
            Some(pass) => {
                let taken = due.len().min((wanted - moves.len()).div_ceil(1 + pass.len()));
                for &transfer in &due[..taken] {
                    moves.push(transfer);
                    upper.forward = !upper.forward;
                    append(moves, pass, upper.forward);
                }
                taken
            }
        };
    }
}

impl GrayCursor {
    pub(super) fn new(snake: Snake, tables: Arc<Tables>, profile: Vec<Visits>) -> Self {
        let source = Box::new(Source { snake, tables, lower_moves: Vec::new(), next_lower: 0 });
        Self { profile: profile.into(), moves: Vec::new(), next: 0, source }
    }

    /// Queues a burst if no move is left. False on the last item.
    #[inline(always)]
    fn has_moves(&mut self) -> bool {
        if self.next >= self.moves.len() {
            // Passed by value, so that the cursor's own fields can stay in registers.
            self.moves = self.source.burst(std::mem::take(&mut self.moves));
            self.next = 0;
        }
        self.next < self.moves.len()
    }

    /// [`Cursor::write_rows`] on a chosen instruction set.
    pub fn write_rows_on<T: Cell>(&mut self, cpu: Cpu, out: &mut [T]) -> usize {
        let width = self.profile.len();
        let room = out.len() / width;
        if room == 0 {
            return 0;
        }
        rows::write_one(&self.profile, out);
        let mut written = 1;
        while written < room && self.has_moves() {
            let due = &self.moves[self.next..];
            let due = &due[..due.len().min(room - written)];
            rows::write_after(cpu, &mut self.profile, due, &mut out[(written - 1) * width..]);
            self.next += due.len();
            written += due.len();
        }
        written
    }
}

impl Cursor for GrayCursor {
    type Entry = Visits;
    type Change = Transfer;

    #[inline]
    fn item(&self) -> &[Visits] {
        &self.profile
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Transfer> {
        if !self.has_moves() {
            return None;
        }
        let transfer = self.moves[self.next];
        self.next += 1;
        transfer.apply(&mut self.profile);
        Some(transfer)
    }

    #[inline]
    fn fold<B>(mut self, initial: B, mut combine: impl FnMut(B, &[Visits]) -> B) -> B {
        let mut folded = combine(initial, &self.profile);
        while self.has_moves() {
            let profile = &mut *self.profile;
            for transfer in &self.moves[self.next..] {
                transfer.apply(profile);
                folded = combine(folded, profile);
            }
            self.next = self.moves.len();
        }
        folded
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        self.write_rows_on(Cpu::best(), out)
    }
}
