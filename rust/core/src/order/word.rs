//! Arithmetic on eight steps at once, a byte each in one machine word.
//!
//! Bytes are biased so that none is negative, and so no sum carries into its neighbour.

use crate::order::layout::Layout;
use crate::{Cell, Step};

/// The number of steps in a [`Word`].
pub(crate) const WORD: usize = 8;

/// Consecutive steps.
pub(crate) type Word = [Step; WORD];

/// 1 in every byte. Multiplying by it adds each byte to all higher ones.
const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = 0x80 * ONES;

/// The first step goes in the lowest byte.
#[inline(always)]
fn pack(word: &Word) -> u64 {
    u64::from_le_bytes(bytemuck::cast(*word))
}

/// Byte j becomes the sum of the steps in bytes 0 to j, plus j + 1.
#[inline(always)]
fn running_sums(packed: u64) -> u64 {
    (((packed & (3 * ONES)) + ONES) & (3 * ONES)).wrapping_mul(ONES)
}

/// The height over the start of a word after each of its steps, plus [`WORD`].
#[derive(Clone, Copy, Debug)]
struct Heights([u8; WORD]);

impl Heights {
    #[inline(always)]
    pub fn of(word: &Word) -> Self {
        Self((running_sums(pack(word)) + 0x0001_0203_0405_0607).to_le_bytes())
    }

    /// Writes the levels that the word reaches from `start`.
    #[inline(always)]
    pub fn write<T: Cell>(&self, start: T, cells: &mut [T; WORD]) {
        let lowest = start.minus(T::wrap(WORD as i64));
        if size_of::<T>() == 1 {
            // The top bits are added apart, without a carry.
            let lowest = u64::from(lowest.into() as u8) * ONES;
            let levels = (u64::from_le_bytes(self.0) + (lowest & !TOPS)) ^ (lowest & TOPS);
            bytemuck::bytes_of_mut(cells).copy_from_slice(&levels.to_le_bytes());
        } else {
            let mut levels = [lowest; WORD];
            for (level, &height) in levels.iter_mut().zip(&self.0) {
                *level = level.plus(T::wrap(height.into()));
            }
            *cells = levels;
        }
    }
}

/// Writes the steps of a word.
#[inline(always)]
fn write_steps<T: Cell>(word: &Word, cells: &mut [T; WORD]) {
    // Reading all before writing any lets the compiler use vectors.
    let mut steps = [T::wrap(0); WORD];
    for (cell, &step) in steps.iter_mut().zip(word) {
        *cell = T::wrap(step.into());
    }
    *cells = steps;
}

/// Does what [`Layout::write`] does, a word at a time.
#[inline(always)]
pub(crate) fn write_row<T: Cell>(layout: Layout<T>, steps: &[Step], out: &mut [T]) {
    let Some(last_word) = steps.last_chunk() else { return layout.write(steps, out) };
    // The last word may overlap the one before it.
    let (words, row) =
        (steps[..steps.len() - 1].as_chunks().0, &mut out[..layout.width(steps.len())]);
    let Layout::Levels(mut level) = layout else {
        words.iter().zip(row.as_chunks_mut().0).for_each(|(word, cells)| write_steps(word, cells));
        return write_steps(last_word, last_cells(row));
    };
    row[0] = level;
    for (word, cells) in words.iter().zip(row[1..].as_chunks_mut().0) {
        let heights = Heights::of(word);
        heights.write(level, cells);
        level = level.plus(T::wrap(i64::from(heights.0[WORD - 1]) - WORD as i64));
    }
    Heights::of(last_word).write(row[steps.len() - WORD], last_cells(row));
}

/// The last word of a path or row that is known to have one.
#[inline(always)]
pub(crate) fn last_cells<T>(row: &mut [T]) -> &mut [T; WORD] {
    row.last_chunk_mut().expect("there is a word of cells")
}

/// Negates every step of a word, or none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mirror(u64);

impl Mirror {
    pub fn new(negates: bool) -> Self {
        // +1 and -1 are odd, and differ in all other bits.
        Self(if negates { 0xfe } else { 0 })
    }

    #[inline(always)]
    pub fn apply(self, word: &Word) -> Word {
        let packed = pack(word);
        bytemuck::cast((packed ^ ((packed & ONES) * self.0)).to_le_bytes())
    }
}

/// A sum of steps, as [`running_sums`] would show it in each byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Climb(u64);

impl Climb {
    pub fn new(sum: u32) -> Self {
        Self((ONES + u64::from(sum).min(WORD as u64 + 1)).wrapping_mul(ONES))
    }

    /// Bit j is set if the last j + 1 steps of `word` have this sum.
    #[inline(always)]
    pub fn suffixes(self, word: &Word) -> u64 {
        // Only a byte without a difference keeps its top bit.
        let found = (TOPS - (running_sums(pack(word).swap_bytes()) ^ self.0)) & TOPS;
        // This factor gathers the top bits in the highest byte.
        found.wrapping_mul(0x0002_0408_1020_4081) >> 56
    }
}
