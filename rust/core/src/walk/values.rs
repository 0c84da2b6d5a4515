//! The values that a walk adds up, and how they enter its lists of sums.

use super::{Atom, Law, Layer, Mixer, Part, Weight};
use crate::{Interrupted, Level};

/// The value of each level. A path's sum includes its start.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    /// Gives the value of a level of the tree. No sum may overflow.
    pub at: &'a dyn Fn(Level) -> f64,
    /// Whether the values are integers whose sums stay under 2⁵³. If not, sums that differ by
    /// rounding alone are one.
    pub exact: bool,
}

/// The sums before the first step.
pub(super) fn first_layer<W: Weight>(
    values: Values,
    mixer: &mut Mixer,
) -> Result<Layer<Vec<Atom<W>>>, Interrupted> {
    let lists: [&[_]; 3] = [&[], &[Atom::ZERO], &[]];
    let start = mixer.mix(lists.map(|atoms| Part::shifted(atoms, 1.0, (values.at)(0))))?;
    Ok(Layer { lowest: 0, states: vec![start] })
}

/// The sums that reach `level` from the `lists` below, at and above it.
pub(super) fn arrivals<'a, W>(
    law: &Law,
    values: Values,
    level: Level,
    lists: [&'a Vec<Atom<W>>; 3],
) -> [Part<'a, W>; 3] {
    let (chances, value) = (law.arriving(level), (values.at)(level));
    std::array::from_fn(|from| Part::shifted(lists[from], chances[from], value))
}
