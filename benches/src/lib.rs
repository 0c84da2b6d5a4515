//! The yardstick of the benchmarks, and the loops that consume it and every cursor alike.

use std::hint::black_box;

use trilattice::Cursor;

/// What a loop has read: after each step, one entry at an index that the compiler cannot know.
/// So every entry of every item has to be in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub items: u64,
    /// The sum of the low bytes of the entries, so that -1 does not cancel +1.
    pub sum: u64,
}

impl Tally {
    #[inline(always)]
    fn add(self, entry: impl Into<i64>) -> Self {
        Self { items: self.items + 1, sum: self.sum + u64::from(entry.into() as u8) }
    }
}

/// Reads entry `probe` of at most `items` items, by single steps. Also returns the last item.
#[inline(never)]
pub fn step_through<C: Cursor>(mut cursor: C, probe: usize, items: u64) -> (Tally, Vec<C::Entry>) {
    let probe = black_box(probe);
    let mut tally = Tally::default().add(cursor.item()[probe]);
    while tally.items < items && cursor.advance().is_some() {
        tally = tally.add(cursor.item()[probe]);
    }
    (tally, cursor.item().to_vec())
}

/// Reads entry `probe` of all items, by internal iteration.
#[inline(never)]
pub fn fold_through(cursor: impl Cursor, probe: usize) -> Tally {
    let probe = black_box(probe);
    cursor.fold(Tally::default(), |tally, item| tally.add(item[probe]))
}

/// The reflected ternary Gray code by focus pointers (Knuth, TAOCP 7.2.1.1, Algorithm H).
///
/// Tuned as far as the textbook form goes: fixed arrays, no bounds checks, no allocation.
#[derive(Clone)]
pub struct TernaryGray {
    digits: [i8; CAPACITY],
    directions: [i8; CAPACITY],
    focus: [u8; CAPACITY + 1],
    length: usize,
}

/// A `u8` indexes these arrays without a bounds check.
const CAPACITY: usize = 256;

impl TernaryGray {
    /// Starts at the word of `length` zeros.
    pub fn new(length: u8) -> Self {
        Self {
            digits: [0; CAPACITY],
            directions: [1; CAPACITY],
            focus: std::array::from_fn(|digit| digit as u8),
            length: length.into(),
        }
    }
}

impl Cursor for TernaryGray {
    type Entry = i8;
    /// The digit that changed.
    type Change = usize;

    #[inline(always)]
    fn item(&self) -> &[i8] {
        &self.digits[..self.length]
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<usize> {
        let digit = usize::from(self.focus[0]);
        if digit == self.length {
            return None;
        }
        self.focus[0] = 0;
        let value = self.digits[digit] + self.directions[digit];
        self.digits[digit] = value;
        if value != 1 {
            self.directions[digit] = -self.directions[digit];
            self.focus[digit] = self.focus[digit + 1];
            self.focus[digit + 1] = digit as u8 + 1;
        }
        Some(digit)
    }
}
