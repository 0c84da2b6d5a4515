//! Which bit of a reflected binary Gray code changes next, without a loop.

use dashu_int::ops::BitTest;

use crate::Count;
use crate::order::counted::CountedVec;

/// The focus pointers of Bitner, Ehrlich and Reingold (Knuth, TAOCP 7.2.1.1, Algorithm L).
///
/// The bit to change is the lowest 0 of the rank. So the lowest bit of each run of 1s in the rank
/// points just past that run, and every other bit to itself: rank `0b01101` has the pointers
/// `[1, 1, 4, 3, 4]`. Adding 1 clears one run and starts another, which moves three pointers.
#[derive(Clone, Debug)]
pub(crate) struct Ruler {
    focus: CountedVec<u16>,
}

impl Ruler {
    /// Starts at rank 0, with room for `bits` bits.
    pub fn new(bits: usize) -> Self {
        Self { focus: Vec::from_iter(0..=bits as u16).into() }
    }

    /// Goes from rank 0 to `rank`.
    pub fn seek(&mut self, rank: &Count) {
        for bit in (0..rank.bit_len()).rev().filter(|&bit| rank.bit(bit)) {
            self.set(bit);
        }
    }

    /// Makes `bit` the lowest of a run, which takes in the run above it.
    #[inline(always)]
    fn set(&mut self, bit: usize) {
        self.focus[bit] = std::mem::replace(&mut self.focus[bit + 1], bit as u16 + 1);
    }

    /// Adds 1 to the rank and returns the bit that changes, unless a code of `bits` bits is over.
    #[inline(always)]
    pub fn advance(&mut self, bits: usize) -> Option<usize> {
        let bit = usize::from(self.focus[0]);
        if bit == bits {
            return None;
        }
        self.focus[0] = 0;
        self.set(bit);
        Some(bit)
    }

    /// Goes from the end of a code back to rank 0.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.focus[0] = 0;
    }
}
