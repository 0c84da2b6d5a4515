//! Paths in minimal-change order.

use super::search::region::StepOrder;
use super::search::{Search, order_by_search};
use crate::{Lattice, Level};

/// The reflected ternary Gray code on steps, kept to the paths of a lattice.
///
/// Steps are tried in the order +1, 0, -1, and the order for the rest turns after each flat step.
/// A negative end is not mirrored.
///
/// | bounds | end | neighbours differ in | work per step |
/// |---|---|---|---|
/// | none | free | one step, by 1 | loopless |
/// | none | fixed | two steps, each by 1 | loopless |
/// | floor 0 or ceiling 0 alone | fixed | at most four steps | constant, amortised |
/// | any other | any | possibly a share of all steps | constant, amortised |
///
/// *Loopless* means bounded work in the worst case, at any depth, to keep the steps current. The
/// levels between two changed steps all move, so no order could keep those current as cheaply.
///
/// ```
/// use trilattice::{Count, Cursor, Lattice, Order, paths::Gray};
///
/// let order = Gray::new(Lattice::new(4)?, Some(0));
/// let mut cursor = order.first().unwrap();
/// assert_eq!(cursor.item(), [1, 1, -1, -1]);
/// let change = cursor.advance().unwrap();
/// assert_eq!(cursor.item(), [1, 0, -1, 0]);
/// assert!(cursor.changed_steps(change).eq([(1, 0), (3, 0)]));
///
/// assert_eq!(order.count(), Count::from(19u8));
/// assert_eq!(order.rank(&[0, 0, 0, 0]), Some(Count::from(9u8)));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gray(Search);

impl Gray {
    /// The paths to `end`, or to any end.
    #[must_use]
    pub fn new(lattice: Lattice, end: Option<Level>) -> Self {
        Self(Search::new(lattice, end, StepOrder::Reflected))
    }
}

order_by_search!(Gray);
