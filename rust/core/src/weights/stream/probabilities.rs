//! The probabilities of the classes in Gray order.
//!
//! A *cell* fixes the visits to each arm. In it, the upper arm's list is traversed once for each
//! item of the lower arm, forward and backward in turn. Probabilities are computed a *block* at a
//! time, in one of two ways:
//!
//! 1. The upper list is too long for a table. The vector of the lower item is computed afresh,
//!    which costs little beside a long list, and carried out along the upper arm. A block is one
//!    table at the tip of that arm.
//! 2. The upper list has a table. The vectors of all its items are carried out along the lower
//!    arm together. A block is some items of a table there, each with the whole upper list.
//!
//! The arithmetic for a class depends on the class alone, not on where the cursor began.

use dashu_int::ops::{BitTest, DivRem};

use super::LONGEST_TABLE;
use super::kernel::{Matrix, SLACK, product, vector_product};
use super::position::Skip;
use super::traversal::{ByItem, ByTable};
use crate::profiles::Window;
use crate::profiles::gray::cells::Shares;
use crate::profiles::gray::index::{Index, Pass};
use crate::{Count, Cpu};

/// A block has no more classes than a table can.
const BLOCK_ROOM: usize = LONGEST_TABLE + SLACK;

#[derive(Clone, Debug)]
pub(super) struct ProbabilityCursor {
    window: Window,
    cell: Shares,
    pass: Pass,
    lower: ByTable,
    lower_items: ByItem,
    upper: ByTable,
    /// The next item of the lower table, if the upper list has a table.
    lower_item: Option<usize>,
    /// The vectors of `lower` for a backward and a forward traversal of the upper arm.
    directions: [Vec<f64>; 2],
    /// A block that the caller had no room for. The classes in `due` have not been handed out.
    block: Vec<f64>,
    due: std::ops::Range<usize>,
}

impl ProbabilityCursor {
    /// A cursor that must be placed with `rewind` or `seek`.
    pub fn new(window: Window, lower: ByTable, lower_items: ByItem, upper: ByTable) -> Self {
        Self {
            window,
            cell: (0, window.most_upper(0)),
            pass: Pass::FIRST,
            lower,
            lower_items,
            upper,
            lower_item: None,
            directions: Default::default(),
            block: Vec::new(),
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
        let in_table = |skip: Option<Skip>| skip.and_then(|skip| skip.items.try_into().ok());
        self.lower_item = self.lower_item.and(in_table(outer));
        self.buffer_block(Cpu::PORTABLE);
        self.due.start = in_table(inner).unwrap_or(0);
    }

    /// Writes the next probabilities. There must be that many classes left.
    pub fn fill(&mut self, cpu: Cpu, mut out: &mut [f64]) {
        while !out.is_empty() {
            if self.due.is_empty() && out.len() < BLOCK_ROOM {
                self.buffer_block(cpu);
            }
            let count = if self.due.is_empty() {
                self.next_block(cpu, out)
            } else {
                let count = self.due.len().min(out.len());
                out[..count].copy_from_slice(&self.block[self.due.start..][..count]);
                self.due.start += count;
                count
            };
            out = &mut out[count..];
        }
    }

    fn buffer_block(&mut self, cpu: Cpu) {
        let mut block = std::mem::take(&mut self.block);
        block.resize(BLOCK_ROOM, 0.0);
        self.due = 0..self.next_block(cpu, &mut block);
        self.block = block;
    }

    /// Writes a block, moves on to the one after it, and returns its length.
    fn next_block(&mut self, cpu: Cpu, out: &mut [f64]) -> usize {
        let Some(first) = self.lower_item else {
            let (vector, table) = (&self.upper.vectors[..], self.upper.table());
            let length = table.width;
            vector_product(cpu, vector, table, out);
            if !self.upper.advance() {
                self.after_upper_list();
            }
            return length;
        };
        let (table, lanes) = (self.lower.table(), self.lower.lanes);
        let (items, count) = (table.width, (table.width - first).min(LONGEST_TABLE / lanes));
        if lanes == 1 {
            vector_product(cpu, &self.lower.vectors, table, out);
            out.copy_within(first..items, 0);
        } else {
            let (terms, forward) = (self.lower.vectors.len() / lanes, self.pass.upper_forward);
            let factor = |item, term| table.entries[term * items + first + item];
            let directions =
                [forward, !forward].map(|forward| &self.directions[usize::from(forward)][..]);
            let matrix = |item: usize| Matrix { entries: directions[item % 2], width: lanes };
            cpu.run(
                #[inline(always)]
                || product(count, terms, factor, matrix, out),
            );
        }
        self.pass.upper_forward ^= count % 2 == 1;
        let last = first + count;
        if last < items {
            self.lower_item = Some(last);
        } else if self.lower.advance() {
            self.enter_lower_table();
        } else {
            self.next_cell();
        }
        count * lanes
    }

    fn after_upper_list(&mut self) {
        self.pass.upper_forward ^= true;
        if self.lower_items.advance() {
            self.start_upper_list(&mut None);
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
            return self.start_upper_list(inner);
        };
        // If the walk ends at the centre, its first step into the upper arm is a free one too.
        let unmatched = usize::from(self.window.upper.forced == 0 && upper > 0);
        let mut vectors = vec![0.0; unmatched * table.items];
        vectors.extend(&table.in_direction(true)[..table.rows.min(centre) * table.items]);
        self.lower.load(&vectors, table.items);
        self.lower.start(centre, lower, self.pass.lower_forward, outer);
        self.enter_lower_table();
    }

    fn enter_lower_table(&mut self) {
        self.lower_item = Some(0);
        for vectors in &mut self.directions {
            vectors.clone_from(&self.lower.vectors);
        }
        self.directions[0].chunks_exact_mut(self.lower.lanes).for_each(<[f64]>::reverse);
        for vectors in &mut self.directions {
            vectors.extend([0.0; SLACK]);
        }
    }

    fn start_upper_list(&mut self, skip: &mut Option<Skip>) {
        self.upper.load(&self.lower_items.vector, 1);
        self.upper.start(self.centre(), self.cell.1, self.pass.upper_forward, skip);
    }

    fn centre(&self) -> usize {
        self.window.depth + 1 - self.cell.0 - self.cell.1
    }
}
