//! Sums of real values along a trinomial walk.

use super::{Atom, Law, Weight, within_limit};
use crate::engine::Engine;
use crate::model::Terms;
use crate::statistics::total::Total;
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

/// Every sum of the paths to `end`, or of all paths, ascending: see [`Total::listed`].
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
///
/// # Errors
/// If `poll` fails.
pub fn sums<W: Weight>(
    law: &Law,
    values: Values,
    end: Option<Level>,
    poll: Poll,
) -> Result<Option<Vec<Atom<W>>>, Interrupted> {
    within_limit(with_total(law, values, end, |it| it.listed(values.exact, &mut Engine::new(poll))))
}

/// P(sum > threshold): see [`Total::tail`].
///
/// ```
/// use trilattice::Lattice;
/// use trilattice::walk::{Chances, Law, Values, tail};
///
/// let law = Law::new(Lattice::new(2)?, |_| Chances { up: 0.25, stay: 0.5, down: 0.25 });
/// let values = Values { at: &|level| f64::from(level).exp(), exact: false };
/// assert_eq!(tail(&law, values, 3.0, &mut || Ok(()))?, Some(0.375));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `poll` fails.
pub fn tail(
    law: &Law,
    values: Values,
    threshold: f64,
    poll: Poll,
) -> Result<Option<f64>, Interrupted> {
    let engine = &mut Engine::new(poll);
    within_limit(with_total(law, values, None, |it| it.tail(threshold, values.exact, engine)))
}

fn with_total<R>(
    law: &Law,
    values: Values,
    end: Option<Level>,
    work: impl FnOnce(Total) -> R,
) -> R {
    let lattice = law.lattice();
    // Only the levels on the way to the end need have a value.
    let spans = (0..=lattice.depth()).map(|time| law.span(time, end)).filter(|x| !x.is_empty());
    let levels = spans.fold(0..1, |all, x| all.start.min(*x.start())..all.end.max(x.end() + 1));
    let (model, terms) = (law.model(), Terms::by_level(levels.clone(), values.at));
    work(Total::new(&model, &terms).given(end).within(levels))
}
