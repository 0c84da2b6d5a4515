//! Mirrors part of a short array without a branch, in vector registers.

use bytemuck::{cast, cast_mut};
use wide::{i8x16, i64x2};

use crate::order::counted::CountedSlice;
use crate::order::word::Word;
use crate::{Cell, Step};

/// All bits set in some last lanes. Aligned, so that it can be an operand without a load.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Tail([i8; LANES]);

/// By the number of lanes that are set.
const TAILS: &[Tail; LANES + 1] = &{
    let (mut tails, mut length) = ([Tail([0; LANES]); LANES + 1], 1);
    while length <= LANES {
        tails[length] = tails[length - 1];
        tails[length].0[LANES - length] = -1;
        length += 1;
    }
    tails
};

/// The length of the array.
pub(crate) const LANES: usize = 32;

/// Mirrors the last `long` cells, but not the last `short`, about half of `twice_axis`.
#[inline(always)]
pub(crate) fn mirror<T: Cell>(cells: &mut [T; LANES], long: usize, short: usize, twice_axis: T) {
    let (long, short) = (&TAILS[long].0, &TAILS[short].0);
    // Reading all before writing any lets the compiler use whole vectors.
    let mut mirrored = *cells;
    for (lane, cell) in mirrored.iter_mut().enumerate() {
        // -1 inside the range, where `(cell ^ -1) + 1` is `-cell`, and 0 outside.
        let inside = i64::from(long[lane] ^ short[lane]);
        let negated = T::wrap((*cell).into() ^ inside).minus(T::wrap(inside));
        *cell = negated.plus(T::wrap(twice_axis.into() & inside));
    }
    *cells = mirrored;
}

/// The last [`LANES`] steps of a padded path, in types that the compiler keeps in registers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LastSteps {
    earlier: i8x16,
    later: i8x16,
}

impl LastSteps {
    pub fn of(padded: CountedSlice<Step>) -> Self {
        let mut steps = Self::default();
        steps.read(padded);
        steps
    }

    /// Field by field, or the compiler would copy a block of memory.
    #[inline(always)]
    pub fn read(&mut self, mut padded: CountedSlice<Step>) {
        let [earlier, later] = halves(&mut padded);
        (self.earlier, self.later) = (i8x16::from(*earlier), i8x16::from(*later));
    }

    #[inline(always)]
    pub fn write(&self, mut padded: CountedSlice<Step>) {
        let [earlier, later] = halves(&mut padded);
        (*earlier, *later) = (self.earlier.to_array(), self.later.to_array());
    }

    /// Takes the steps of `other`, but with this last `word`.
    #[inline(always)]
    pub fn copy_with(&mut self, other: &Self, word: Word) {
        let kept: i8x16 = cast(i64x2::from([-1, 0]));
        let word: i8x16 = cast(i64x2::splat(cast(word)));
        (self.earlier, self.later) = (other.earlier, (other.later & kept) | (word & !kept));
    }

    /// Negates the last `long` steps, but not the last `short`.
    #[inline(always)]
    pub fn mirror(&mut self, long: usize, short: usize) {
        let half = |length: usize, index: usize| i8x16::from(TAILS[length].0.as_chunks().0[index]);
        for (index, steps) in [&mut self.earlier, &mut self.later].into_iter().enumerate() {
            let inside = half(long, index) ^ half(short, index);
            *steps = (*steps ^ inside) - inside;
        }
    }
}

#[inline(always)]
fn halves<'a>(padded: &'a mut CountedSlice<Step>) -> &'a mut [[Step; LANES / 2]; 2] {
    cast_mut::<[Step; LANES], _>(padded.last_chunk_mut().expect("the steps are padded"))
}
