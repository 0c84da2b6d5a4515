//! The paper's mass-shift order, for the trinomial and the binomial tree.
//!
//! Stage M holds the profiles whose bottom is -M. Stages ascend; inside one, profiles descend
//! when compared from the top level down. So the top falls, and under each top the surplus runs
//! through its weak compositions. Bounds only drop whole spans.

mod cursor;
mod spans;

pub use self::cursor::ShiftCursor;
pub(super) use self::spans::Spans;
use super::Visits;
use super::coefficients::Compositions;
use super::window::Span;
use crate::{Count, Lattice, Level, Order};

/// Profiles in the mass-shift order of Torres, Sreenivas and Sowers (arXiv:2510.02727).
///
/// ```
/// use trilattice::{Count, Cursor, Lattice, Order, profiles::Shift};
///
/// let order = Shift::new(Lattice::new(7)?, 2);
/// let mut cursor = order.cursor(&Count::from(45u8)).unwrap();
/// assert_eq!(cursor.item(), [0, 0, 6, 1, 1, 0, 0]);
/// cursor.advance();
/// assert_eq!(cursor.item(), [0, 1, 2, 1, 2, 2, 0]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shift {
    spans: Option<Spans>,
    /// For each detour, the profiles of one span of every shorter detour.
    shorter: std::sync::OnceLock<Vec<Count>>,
}

impl Shift {
    /// The profiles of the paths to `end`.
    #[must_use]
    pub fn new(lattice: Lattice, end: Level) -> Self {
        Self { spans: Spans::trinomial(lattice, end), shorter: Default::default() }
    }

    /// The profiles of the paths to `end` that have no flat step: those of the binomial tree.
    ///
    /// ```
    /// use trilattice::{Count, Lattice, Order, profiles::Shift};
    ///
    /// let order = Shift::binomial(Lattice::new(4)?, 0);
    /// assert_eq!(order.count(), Count::from(5u8));
    /// assert_eq!(order.unrank(&Count::ONE), Some(vec![0, 0, 3, 2, 0]));
    /// # Ok::<(), trilattice::Error>(())
    /// ```
    #[must_use]
    pub fn binomial(lattice: Lattice, end: Level) -> Self {
        Self { spans: Spans::binomial(lattice, end), shorter: Default::default() }
    }

    /// The profiles in stage `below` that reach higher than `above`, or all for `None`.
    fn in_stage(&self, spans: Spans, below: usize, above: Option<usize>) -> Count {
        let shorter = self.shorter.get_or_init(|| {
            spans.sizes().fold(vec![Count::ZERO], |mut sums, size| {
                sums.push(size + &sums[sums.len() - 1]);
                sums
            })
        });
        let window = spans.window;
        let least = above.map_or(below, |above| window.detour(Span { below, above }) + 1);
        &shorter[window.detour(window.tallest_span(below)) + 1] - &shorter[least]
    }
}

impl Order for Shift {
    type Entry = Visits;
    type Cursor = ShiftCursor;

    fn width(&self) -> usize {
        self.spans.map_or(0, |spans| spans.window.width())
    }

    fn count(&self) -> Count {
        self.spans.map_or(Count::ZERO, Spans::count)
    }

    fn contains(&self, item: &[Visits]) -> bool {
        self.spans.is_some_and(|spans| spans.decompose(item).is_some())
    }

    fn rank(&self, item: &[Visits]) -> Option<Count> {
        let spans = self.spans?;
        let (span, surpluses) = spans.decompose(item)?;
        let mut rank: Count = (0..span.below).map(|below| self.in_stage(spans, below, None)).sum();
        rank += self.in_stage(spans, span.below, Some(span.above));
        let mut rest = Compositions::new(spans.surplus(span), spans.places(span));
        for surplus in surpluses.into_iter().rev() {
            if surplus == rest.surplus {
                break;
            }
            // Those that put more on this place come first.
            (0..=surplus).for_each(|_| rest.take_visit());
            rank += &rest.count;
            rest.add_visit();
            rest.take_place();
        }
        Some(rank)
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Visits>> {
        let spans = self.spans?;
        let mut rank = rank.clone();
        let below = (0..=spans.window.lower.length).find(|&below| {
            let size = self.in_stage(spans, below, None);
            let found = rank < size;
            if !found {
                rank -= size;
            }
            found
        })?;
        let above = (spans.window.upper.forced..)
            .find(|&above| self.in_stage(spans, below, Some(above)) <= rank)?;
        rank -= self.in_stage(spans, below, Some(above));

        let span = Span { below, above };
        let mut rest = Compositions::new(spans.surplus(span), spans.places(span));
        let surpluses = (0..spans.places(span)).rev().map(|place| {
            let surplus = rest.surplus;
            if place == 0 {
                return (place, surplus);
            }
            // Leave units here until the spreads that leave one more all come earlier.
            while rest.surplus > 0 {
                rest.take_visit();
                if rest.count <= rank {
                    rank -= &rest.count;
                    rest.add_visit();
                    break;
                }
            }
            rest.take_place();
            (place, surplus - rest.surplus)
        });
        Some(spans.compose(span, surpluses))
    }

    fn first(&self) -> Option<ShiftCursor> {
        let spans = self.spans?;
        self.cursor_on(&spans.top_heavy(spans.first_from(0)?))
    }

    fn cursor_on(&self, item: &[Visits]) -> Option<ShiftCursor> {
        ShiftCursor::new(self.spans?, item)
    }
}
