//! The whole distribution of a sum of real values.

use super::growth::Growth;
use super::{Atom, Law, Layer, Mixer, Part, Weight};
use crate::{Interrupted, Level, Poll};

/// The value of each level. A path's sum includes its start.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    /// Gives the value of a level of the tree. No sum may overflow.
    pub at: &'a dyn Fn(Level) -> f64,
    /// Whether the values are integers whose sums stay under 2⁵³. If not, sums that differ by
    /// rounding alone are one.
    pub exact: bool,
}

/// Every sum of the paths to `end`, or of all paths, ascending. Weights are not conditioned.
///
/// Returns `None` if some step would hold over 2²⁶ sums, or all steps together over 2³².
/// Counts take more room than probabilities, and lower both limits to match.
///
/// ```
/// use trilattice::walk::{Chances, Law, Values, sums};
/// use trilattice::{Count, Lattice};
///
/// let law = Law::new(Lattice::new(4)?, |_| Chances { up: 0.25, stay: 0.5, down: 0.25 });
/// let values = Values { at: &|level| 20.0 + 2.0 * f64::from(level), exact: true };
/// let atoms = sums::<Count>(&law, values, Some(0), &mut || Ok(()))?.unwrap();
/// assert!(atoms.iter().any(|atom| atom.sum == 102.0 && atom.weight == Count::from(3u8)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sums<W: Weight>(
    law: &Law,
    values: Values,
    end: Option<Level>,
    poll: Poll,
) -> Result<Option<Vec<Atom<W>>>, Interrupted> {
    let depth = law.lattice().depth();
    // With an end, the layers widen only until it draws the paths together again.
    let horizon = end.map_or(depth, |end| (depth + end.unsigned_abs() as usize) / 2);
    let (mut mixer, mut growth) = (Mixer::new(values.exact, poll), Growth::default());
    let mut layer = first_layer(values, &mut mixer)?;
    for time in 1..=depth {
        if !growth.allows(horizon) {
            return Ok(None);
        }
        layer = layer.advance(law.span(time, end), |level, lists| {
            mixer.mix(arrivals(law, values, level, lists))
        })?;
        growth.record(&layer.states);
    }
    let mut lists = layer.states;
    if end.is_some_and(|end| !law.span(depth, None).contains(&end)) {
        lists.clear();
    }
    while lists.len() > 1 {
        let mut rest = lists.into_iter();
        lists = Vec::new();
        while rest.len() > 0 {
            let three: [_; 3] = std::array::from_fn(|_| rest.next().unwrap_or_default());
            lists.push(mixer.mix(three.each_ref().map(|atoms| shifted(atoms, 1.0, 0.0)))?);
        }
    }
    Ok(Some(lists.pop().unwrap_or_default()))
}

/// The sums before the first step.
pub(super) fn first_layer<W: Weight>(
    values: Values,
    mixer: &mut Mixer,
) -> Result<Layer<Vec<Atom<W>>>, Interrupted> {
    let lists: [&[_]; 3] = [&[], &[Atom::ZERO], &[]];
    let start = mixer.mix(lists.map(|atoms| shifted(atoms, 1.0, (values.at)(0))))?;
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
    std::array::from_fn(|from| shifted(lists[from], chances[from], value))
}

pub(super) fn shifted<W>(atoms: &[Atom<W>], chance: f64, shift: f64) -> Part<'_, W> {
    Part { atoms, chance, scale: 1.0, shift }
}
