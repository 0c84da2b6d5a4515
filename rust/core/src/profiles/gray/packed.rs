//! A narrow profile as bytes in vector registers, where an item is a mask and an addition.
//!
//! The bytes are added eight at a time, as words. A sum may carry from one byte into the next,
//! but whenever it stands for a profile, the carries have cancelled.

use super::Transfer;
use super::cache::{CachedItem, SPAN};
use crate::profiles::Visits;

/// The most bytes in a row.
const WIDEST: usize = 64;

/// Whether a [`Row`] can hold `profile` and all others of its order.
pub(super) fn fits(profile: &[Visits]) -> bool {
    profile.len() <= WIDEST && profile.iter().sum::<Visits>() <= u8::MAX.into()
}

#[derive(Clone, Copy)]
pub(super) struct Row<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Row<WORDS> {
    #[inline(always)]
    pub fn of(profile: &[Visits]) -> Self {
        let mut bytes = [0; WIDEST];
        bytes.iter_mut().zip(profile).for_each(|(byte, &visits)| *byte = visits as u8);
        Self::read(&bytes)
    }

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        Self(bytemuck::pod_read_unaligned(&bytes[..size_of::<Self>()]))
    }

    #[inline(always)]
    pub fn after(self, transfer: Transfer) -> Self {
        self.plus(UNIT.at(transfer.to as isize)).minus(UNIT.at(transfer.from as isize))
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.combine(other, u64::wrapping_add)
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.combine(other, u64::wrapping_sub)
    }

    #[inline(always)]
    fn combine(mut self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for word in 0..WORDS {
            self.0[word] = combine(self.0[word], other.0[word]);
        }
        self
    }
}

/// The columns of a row that a run plays on.
pub(super) struct Placement<const WORDS: usize> {
    mask: Row<WORDS>,
    /// The lane of an item that falls on the first byte of a word.
    turn: usize,
}

impl<const WORDS: usize> Placement<WORDS> {
    #[inline(always)]
    pub fn new(first_column: isize) -> Self {
        Self { mask: SPAN_MASK.at(first_column), turn: -first_column as usize % SPAN }
    }

    /// The row with the visits of `item` in this span, and zeros elsewhere.
    #[inline(always)]
    pub fn place(&self, item: &CachedItem) -> Row<WORDS> {
        let turned = bytemuck::pod_read_unaligned(&item.visits[self.turn..][..SPAN]);
        self.mask.combine(Row([turned; WORDS]), |mask, word| mask & word)
    }
}

/// A pattern amid zeros. A view that starts so many bytes before it has it in that column.
#[repr(align(64))]
struct Pattern([u8; 3 * WIDEST]);

static UNIT: Pattern = Pattern::new(1, 1);
static SPAN_MASK: Pattern = Pattern::new(u8::MAX, SPAN);

impl Pattern {
    const fn new(byte: u8, mut length: usize) -> Self {
        let mut bytes = [0; 3 * WIDEST];
        while length > 0 {
            length -= 1;
            bytes[WIDEST + length] = byte;
        }
        Self(bytes)
    }

    #[inline(always)]
    fn at<const WORDS: usize>(&self, column: isize) -> Row<WORDS> {
        // The remainder changes nothing, but spares a bounds check.
        Row::read(&self.0[WIDEST.wrapping_add_signed(-column) % (2 * WIDEST)..])
    }
}
