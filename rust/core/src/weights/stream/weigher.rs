//! The probabilities of the classes in Gray order, a piece at a time.
//!
//! In a cell the upper arm runs through its list once for each item of the lower arm.
//!
//! - If that list is *long*, the lower item is summed up afresh for each pass, which hardly
//!   counts, and its vector is swept through the upper arm. A piece is a leaf of that sweep.
//! - If it has a table, the vectors of all its items are swept through the lower arm together.
//!   A piece is some items of a leaf, each with a whole pass of the upper arm.
//!
//! Which arithmetic a class gets depends on the class alone, not on where the cursor began.

use dashu_int::ops::{BitTest, DivRem};

use super::LONGEST_TABLE;
use super::descent::Skip;
use super::kernel::{Matrix, SLACK, product, vector_product};
use super::sweep::{Items, Sweep};
use crate::profiles::Window;
use crate::profiles::gray::cells::Shares;
use crate::profiles::gray::index::{Index, Pass};
use crate::{Count, Cpu};

/// A piece has no more classes than a table can.
const PIECE_ROOM: usize = LONGEST_TABLE + SLACK;

#[derive(Clone, Debug)]
pub(super) struct Weigher {
    window: Window,
    cell: Shares,
    pass: Pass,
    lower: Sweep,
    lower_items: Items,
    upper: Sweep,
    /// The next item of the lower leaf, if the upper list has a table.
    lower_item: Option<usize>,
    /// The lower sweep's vectors for a backward and a forward pass of the upper arm.
    passes: [Vec<f64>; 2],
    /// A piece that the caller had no room for. The classes in `due` have not been handed out.
    piece: Vec<f64>,
    due: std::ops::Range<usize>,
}

impl Weigher {
    /// A weigher that must be placed with `rewind` or `seek`.
    pub fn new(window: Window, lower: Sweep, lower_items: Items, upper: Sweep) -> Self {
        Self {
            window,
            cell: (0, window.most_upper(0)),
            pass: Pass::FIRST,
            lower,
            lower_items,
            upper,
            lower_item: None,
            passes: Default::default(),
            piece: Vec::new(),
            due: 0..0,
        }
    }

    /// Starts on the first class.
    pub fn rewind(&mut self) {
        self.enter_cell(&mut None, &mut None);
    }

    /// Starts on the class at `rank`, which must exist.
    pub fn seek(&mut self, index: &Index, rank: &Count) {
        self.cell = index.cell_of(rank).expect("the rank is in the order");
        let first;
        (first, self.pass) = index.cell_start(self.cell);
        let (outer, inner) = (rank - first).div_rem(index.upper.size(1, self.cell.1));
        self.pass.upper_forward ^= outer.bit(0);
        let mut outer = Some(Skip { sizes: &index.lower, items: outer });
        let mut inner = Some(Skip { sizes: &index.upper, items: inner });
        self.enter_cell(&mut outer, &mut inner);
        let in_leaf = |skip: Option<Skip>| skip.and_then(|skip| skip.items.try_into().ok());
        self.lower_item = self.lower_item.and(in_leaf(outer));
        self.buffer_piece(Cpu::PORTABLE);
        self.due.start = in_leaf(inner).unwrap_or(0);
    }

    /// Writes the next probabilities. There must be that many classes left.
    pub fn fill(&mut self, cpu: Cpu, mut out: &mut [f64]) {
        while !out.is_empty() {
            if self.due.is_empty() && out.len() < PIECE_ROOM {
                self.buffer_piece(cpu);
            }
            let count = if self.due.is_empty() {
                self.next_piece(cpu, out)
            } else {
                let count = self.due.len().min(out.len());
                out[..count].copy_from_slice(&self.piece[self.due.start..][..count]);
                self.due.start += count;
                count
            };
            out = &mut out[count..];
        }
    }

    fn buffer_piece(&mut self, cpu: Cpu) {
        let mut piece = std::mem::take(&mut self.piece);
        piece.resize(PIECE_ROOM, 0.0);
        self.due = 0..self.next_piece(cpu, &mut piece);
        self.piece = piece;
    }

    /// Writes a piece, moves on to the one after it, and returns its length.
    fn next_piece(&mut self, cpu: Cpu, out: &mut [f64]) -> usize {
        let Some(first) = self.lower_item else {
            let (vector, leaf) = (&self.upper.vectors[..], self.upper.leaf());
            let length = leaf.width;
            vector_product(cpu, vector, leaf, out);
            if !self.upper.advance() {
                self.after_upper_pass();
            }
            return length;
        };
        let (leaf, lanes) = (self.lower.leaf(), self.lower.lanes);
        let (items, count) = (leaf.width, (leaf.width - first).min(LONGEST_TABLE / lanes));
        if lanes == 1 {
            vector_product(cpu, &self.lower.vectors, leaf, out);
            out.copy_within(first..items, 0);
        } else {
            let (terms, forward) = (self.lower.vectors.len() / lanes, self.pass.upper_forward);
            let factor = |item, term| leaf.entries[term * items + first + item];
            let passes = [forward, !forward].map(|forward| &self.passes[usize::from(forward)][..]);
            let pass = |item: usize| Matrix { entries: passes[item % 2], width: lanes };
            cpu.run(
                #[inline(always)]
                || product(count, terms, factor, pass, out),
            );
        }
        self.pass.upper_forward ^= count % 2 == 1;
        let last = first + count;
        if last < items {
            self.lower_item = Some(last);
        } else if self.lower.advance() {
            self.enter_lower_leaf();
        } else {
            self.next_cell();
        }
        count * lanes
    }

    fn after_upper_pass(&mut self) {
        self.pass.upper_forward ^= true;
        if self.lower_items.advance() {
            self.start_upper_pass(&mut None);
        } else {
            self.next_cell();
        }
    }

    fn next_cell(&mut self) {
        if let Some(cell) = self.window.cell_after(self.cell) {
            self.cell = cell;
            self.pass.lower_forward ^= true;
            self.enter_cell(&mut None, &mut None);
        }
    }

    fn enter_cell(&mut self, outer: &mut Option<Skip>, inner: &mut Option<Skip>) {
        let (centre, (lower, upper)) = (self.centre(), self.cell);
        let Some(table) = self.upper.tables.get(1, upper) else {
            self.lower_item = None;
            self.lower_items.start(centre, lower, self.pass.lower_forward, outer);
            return self.start_upper_pass(inner);
        };
        // If the walk ends at the centre, its first step into the upper arm is a free one too.
        let unmatched = usize::from(self.window.upper.forced == 0 && upper > 0);
        let mut vectors = vec![0.0; unmatched * table.items];
        vectors.extend(&table.pass(true)[..table.rows.min(centre) * table.items]);
        self.lower.load(&vectors, table.items);
        self.lower.start(centre, lower, self.pass.lower_forward, outer);
        self.enter_lower_leaf();
    }

    fn enter_lower_leaf(&mut self) {
        self.lower_item = Some(0);
        for pass in &mut self.passes {
            pass.clone_from(&self.lower.vectors);
        }
        self.passes[0].chunks_exact_mut(self.lower.lanes).for_each(<[f64]>::reverse);
        for pass in &mut self.passes {
            pass.extend([0.0; SLACK]);
        }
    }

    fn start_upper_pass(&mut self, skip: &mut Option<Skip>) {
        self.upper.load(&self.lower_items.vector, 1);
        self.upper.start(self.centre(), self.cell.1, self.pass.upper_forward, skip);
    }

    fn centre(&self) -> usize {
        self.window.depth + 1 - self.cell.0 - self.cell.1
    }
}
