//! The yardstick of the benchmarks.

/// The reflected ternary Gray code by focus pointers (Knuth, TAOCP 7.2.1.1, Algorithm H).
///
/// Tuned as far as the textbook form goes: fixed arrays, no bounds checks, no allocation.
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

    /// The current word.
    #[inline]
    pub fn item(&self) -> &[i8] {
        &self.digits[..self.length]
    }

    /// Moves to the next word, and returns the digit that changed.
    #[inline]
    pub fn advance(&mut self) -> Option<usize> {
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
