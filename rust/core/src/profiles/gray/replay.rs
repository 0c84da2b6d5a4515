//! The tuned successor: moves are queued in bursts, mostly copied from recordings.
//!
//! A step then reads one queued move, with no branch to mispredict. A burst has a fixed limit
//! and each of its moves takes bounded work, so no step's cost grows with the depth.

use std::sync::Arc;

use super::loopless::Snake;
use super::tables::Tables;
use super::{Transfer, rows};
use crate::profiles::Visits;
use crate::{Cell, Cpu, Cursor};

/// A burst ends once it has this many moves. Bursts start short and double up to it, so that
/// a cursor that takes few steps does little work.
const LONGEST_BURST: usize = 1024;

/// In an array of this width, a masked column needs no bounds check.
const NARROW: usize = 256;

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
    #[cold]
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
        let Some(passes) = self.tables.upper.whole_passes(upper.visits) else {
            moves.push(due[0]);
            upper.turn(upper.visits);
            self.next_lower += 1;
            return;
        };
        let (first, period) = (moves.len(), 1 + passes[0].len());
        let taken = due.len().min((wanted - first).div_ceil(period));
        // Passes may be very short, so a pair of them is doubled up, and the rest filled in.
        for forward in [!upper.forward, upper.forward].into_iter().take(taken) {
            moves.push(due[0]);
            moves.extend_from_slice(passes[usize::from(forward)]);
        }
        let end = first + taken * period;
        while moves.len() < end {
            moves.extend_from_within(first..moves.len().min(first + end - moves.len()));
        }
        for (slot, &transfer) in moves[first..].iter_mut().step_by(period).zip(due) {
            *slot = transfer;
        }
        upper.forward ^= taken % 2 == 1;
        self.next_lower += taken;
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
        self.next < self.moves.len() || self.queue_burst().is_some()
    }

    /// Replaces the moves, and returns the first of the new ones.
    #[inline(always)]
    fn queue_burst(&mut self) -> Option<Transfer> {
        // Passed by value, so that the cursor's own fields can stay in registers.
        self.moves = self.source.burst(std::mem::take(&mut self.moves));
        self.next = 0;
        self.moves.first().copied()
    }

    /// [`Cursor::fold`] on the profile in `cells`. No column has a bit outside `mask`.
    #[inline(always)]
    fn fold_in<B>(
        mut self,
        cells: &mut [Visits],
        mask: usize,
        initial: B,
        mut combine: impl FnMut(B, &[Visits]) -> B,
    ) -> B {
        let mut folded = combine(initial, cells);
        let mut make = |folded, transfer: &Transfer| {
            cells[usize::from(transfer.from) & mask] -= 1;
            cells[usize::from(transfer.to) & mask] += 1;
            combine(folded, cells)
        };
        while self.has_moves() {
            // Unrolled, since the loop's own work is a sixth of a step.
            let (fours, rest) = self.moves[self.next..].as_chunks::<4>();
            folded = fours.iter().fold(folded, |folded, four| four.iter().fold(folded, &mut make));
            folded = rest.iter().fold(folded, &mut make);
            self.next = self.moves.len();
        }
        folded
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
        let transfer = match self.moves.get(self.next) {
            Some(&transfer) => transfer,
            None => self.queue_burst()?,
        };
        self.next += 1;
        transfer.apply(&mut self.profile);
        Some(transfer)
    }

    #[inline]
    fn fold<B>(mut self, initial: B, mut combine: impl FnMut(B, &[Visits]) -> B) -> B {
        let mut profile = std::mem::take(&mut self.profile);
        let width = profile.len();
        if width > NARROW {
            return self.fold_in(&mut profile, usize::MAX, initial, combine);
        }
        let mut cells = [0; NARROW];
        cells[..width].copy_from_slice(&profile);
        self.fold_in(&mut cells, NARROW - 1, initial, |it, cells| combine(it, &cells[..width]))
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        self.write_rows_on(Cpu::best(), out)
    }
}
