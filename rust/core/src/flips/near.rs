//! The excursions within the last steps of a path, as bit masks.
//!
//! They are short and come last, so they are the lowest bits of the code, and take most of its
//! steps. Masks make them cheap to find when a new family starts, and cheap to mirror.

use std::num::NonZero;

use dashu_int::ops::BitTest;

use super::Excursion;
use crate::Count;

/// The number of last steps in which an excursion is near.
pub(crate) const NEAR: usize = Excursion::SHORT;

/// A counter whose bits are spread over the places of a mask.
#[derive(Clone, Copy, Debug)]
struct MaskedCounter {
    places: u32,
    value: u32,
}

impl MaskedCounter {
    fn seek(&mut self, value: &Count, bits: usize) {
        let places = (0..u32::BITS).filter(|place| self.places >> place & 1 == 1);
        self.value =
            (0..bits).zip(places).map(|(bit, place)| u32::from(value.bit(bit)) << place).sum();
    }

    /// The value plus 1. Subtracting the mask does that, and carries across its gaps.
    #[inline(always)]
    fn next(self) -> u32 {
        self.value.wrapping_sub(self.places) & self.places
    }
}

/// The rank among the near excursions, counted twice over. Bit j stands for the step with j steps
/// after it, so the lowest set bits give the excursion that has just changed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Near {
    /// Over the first step of each excursion.
    firsts: MaskedCounter,
    /// Over the last step of each, and perhaps of one more that is never reached.
    lasts: MaskedCounter,
}

impl Near {
    /// Bit j of `zeros` tells whether the path is on level 0 with j steps left, up to [`NEAR`].
    #[inline(always)]
    pub fn new(zeros: u64) -> Self {
        // A zero starts a closed excursion unless it is the last, or the next level is one too.
        let firsts = (zeros & zeros.wrapping_sub(1) & !(zeros << 1)) >> 1;
        let lasts = zeros & !(zeros >> 1);
        let [firsts, lasts] =
            [firsts, lasts].map(|places| MaskedCounter { places: places as u32, value: 0 });
        Self { firsts, lasts }
    }

    /// Goes to the lowest bits of `rank`, and returns the others.
    pub fn seek(&mut self, rank: &Count) -> Count {
        let bits = self.firsts.places.count_ones() as usize;
        self.firsts.seek(rank, bits);
        self.lasts.seek(rank, bits);
        rank >> bits
    }

    /// Adds 1 to the rank, unless it is the last, and returns the excursion whose bit changes, as
    /// the steps that are left at its start and at its end.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<(usize, usize)> {
        let firsts = NonZero::new(self.firsts.next())?;
        (self.firsts.value, self.lasts.value) = (firsts.get(), self.lasts.next());
        let [first, last] = [firsts.get(), self.lasts.value].map(|it| it.trailing_zeros() as usize);
        Some((first + 1, last))
    }

    #[inline(always)]
    pub fn restart(&mut self) {
        (self.firsts.value, self.lasts.value) = (0, 0);
    }
}
