//! The paper's mass-shift order.
//!
//! Stage M holds the profiles whose bottom is -M. Stages ascend; inside one, profiles descend
//! when compared from the top level down. So the top falls, and under each top the surplus runs
//! through its weak compositions. Bounds only drop whole spans.

mod cursor;
mod tape;

pub use self::cursor::ShiftCursor;
use super::binomial::Spreads;
use super::count::{count_in, span_sizes};
use super::window::Span;
use super::{Visits, Window};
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
    window: Option<Window>,
    /// For each detour, the profiles of one span of every shorter detour.
    shorter: std::sync::OnceLock<Vec<Count>>,
}

impl Shift {
    /// The profiles of the paths to `end`.
    pub fn new(lattice: Lattice, end: Level) -> Self {
        Self { window: Window::new(lattice, end), shorter: Default::default() }
    }

    /// The profiles in stage `below` that reach higher than `above`, or all for `None`.
    fn in_stage(&self, window: Window, below: usize, above: Option<usize>) -> Count {
        let shorter = self.shorter.get_or_init(|| {
            span_sizes(window).fold(vec![Count::ZERO], |mut sums, size| {
                sums.push(size + &sums[sums.len() - 1]);
                sums
            })
        });
        let least = above.map_or(below, |above| window.detour(Span { below, above }) + 1);
        &shorter[window.detour(window.tallest_span(below)) + 1] - &shorter[least]
    }
}

impl Order for Shift {
    type Entry = Visits;
    type Cursor = ShiftCursor;

    fn width(&self) -> usize {
        self.window.map_or(0, |window| window.width())
    }

    fn count(&self) -> Count {
        count_in(self.window)
    }

    fn contains(&self, item: &[Visits]) -> bool {
        self.window.is_some_and(|window| window.contains(item))
    }

    fn rank(&self, item: &[Visits]) -> Option<Count> {
        let window = self.window?;
        let span = window.span(item)?;
        let mut rank: Count = (0..span.below).map(|below| self.in_stage(window, below, None)).sum();
        rank += self.in_stage(window, span.below, Some(span.above));
        let mut rest = Spreads::new(window.surplus(window.detour(span)), span.places());
        for surplus in window.surpluses(span, item).rev() {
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
        let window = self.window?;
        let mut rank = rank.clone();
        let below = (0..=window.lower.length).find(|&below| {
            let size = self.in_stage(window, below, None);
            let found = rank < size;
            if !found {
                rank -= size;
            }
            found
        })?;
        let above = (window.upper.forced..)
            .find(|&above| self.in_stage(window, below, Some(above)) <= rank)?;
        rank -= self.in_stage(window, below, Some(above));

        let span = Span { below, above };
        let mut profile = window.top_heavy(span);
        let mut rest = Spreads::new(window.surplus(window.detour(span)), span.places());
        for place in (1..span.places()).rev() {
            // Leave visits here until the spreads that leave one more all come earlier.
            while rest.surplus > 0 {
                rest.take_visit();
                if rest.count <= rank {
                    rank -= &rest.count;
                    rest.add_visit();
                    break;
                }
            }
            rest.take_place();
            profile[window.column(span, place)] -= rest.surplus as Visits;
            profile[window.column(span, place - 1)] += rest.surplus as Visits;
        }
        Some(profile)
    }

    fn first(&self) -> Option<ShiftCursor> {
        self.cursor_on(&self.window?.seed())
    }

    fn cursor_on(&self, item: &[Visits]) -> Option<ShiftCursor> {
        let window = self.window?;
        Some(ShiftCursor::new(window, window.span(item)?, item.to_vec()))
    }
}
