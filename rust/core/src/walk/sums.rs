//! The whole distribution of a sum of real values.

use super::growth::Growth;
use super::values::{arrivals, first_layer};
use super::{Atom, Law, Mixer, Part, Values, Weight};
use crate::{Interrupted, Level, Poll};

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
            lists.push(mixer.mix(three.each_ref().map(|atoms| Part::shifted(atoms, 1.0, 0.0)))?);
        }
    }
    Ok(Some(lists.pop().unwrap_or_default()))
}
