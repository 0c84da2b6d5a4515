//! Paths from the highest to the lowest.

use super::search::region::StepOrder;
use super::search::{Search, order_by_search};
use crate::{Lattice, Level};

/// Paths in descending lexicographic order: the march of Torres, Sreenivas and Sowers
/// (arXiv:2510.02727), corrected so that it meets every path once.
///
/// A step lowers the last level that can be lowered, and raises the rest as high as it can go.
/// That takes constant amortised time for every end and all bounds; one step can take O(depth).
/// A negative end is not mirrored.
///
/// ```
/// use trilattice::{Lattice, Order, PathCursor, paths::Lex};
///
/// let motzkin = Lex::new(Lattice::new(3)?.with_floor(0)?, Some(0));
/// let mut levels = [[0i8; 4]; 4];
/// assert_eq!(motzkin.first().unwrap().write_levels(0, levels.as_flattened_mut()), 4);
/// assert_eq!(levels, [[0, 1, 1, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lex(Search);

impl Lex {
    /// The paths to `end`, or to any end.
    #[must_use]
    pub fn new(lattice: Lattice, end: Option<Level>) -> Self {
        Self(Search::new(lattice, end, StepOrder::Descending))
    }
}

order_by_search!(Lex);
