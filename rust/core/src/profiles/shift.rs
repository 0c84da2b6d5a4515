//! The paper's mass-shift order.
//!
//! Stage M holds the profiles whose bottom is -M. Stages ascend; inside one, profiles descend
//! when compared from the top level down. So the top falls, and under each top the surplus runs
//! through its weak compositions. Bounds only drop whole spans.

use super::binomial::Spreads;
use super::count::{count_in, span_sizes};
use super::window::Span;
use super::{Visits, Window};
use crate::{Count, Cursor, Lattice, Level, Order};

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

/// A position in [`Shift`].
///
/// A step takes one visit from the lowest *heap*, and puts it and the bottom's whole surplus on
/// the level under that heap. That is O(1); only a new span costs O(depth).
#[derive(Clone, Debug)]
pub struct ShiftCursor {
    window: Window,
    span: Span,
    profile: Vec<Visits>,
    /// The column of the bottom, whose surplus is its visits less `bottom_needs`.
    bottom: usize,
    bottom_needs: Visits,
    /// The column and surplus of each other level that has any, the lowest last.
    heaps: Vec<(usize, Visits)>,
}

impl ShiftCursor {
    fn new(window: Window, span: Span, profile: Vec<Visits>) -> Self {
        let places = (1..span.places()).rev();
        let heaps = places
            .zip(window.surpluses(span, &profile).rev())
            .filter(|&(_, surplus)| surplus > 0)
            .map(|(place, surplus)| (window.column(span, place), surplus as Visits))
            .collect();
        let (bottom, bottom_needs) = (window.column(span, 0), window.needed(span, 0));
        Self { window, span, profile, bottom, bottom_needs, heaps }
    }

    #[cold]
    fn next_span(&mut self) -> Option<usize> {
        let (window, Span { below, above }) = (self.window, self.span);
        let span = if above > window.upper.forced {
            Span { below, above: above - 1 }
        } else if below < window.lower.length {
            window.tallest_span(below + 1)
        } else {
            return None;
        };
        let old = std::mem::replace(self, Self::new(window, span, window.top_heavy(span)));
        let reach = Span { above: above.max(span.above), ..span };
        let mut columns = (0..reach.places()).map(|place| window.column(reach, place));
        columns.rfind(|&column| old.profile[column] != self.profile[column])
    }
}

impl Cursor for ShiftCursor {
    type Entry = Visits;
    /// The column of the highest level that changed; of the lowest, if the order is mirrored.
    type Change = usize;

    #[inline]
    fn item(&self) -> &[Visits] {
        &self.profile
    }

    #[inline]
    fn advance(&mut self) -> Option<usize> {
        let Some((column, surplus)) = self.heaps.last_mut() else {
            return self.next_span();
        };
        let column = *column;
        *surplus -= 1;
        if *surplus == 0 {
            self.heaps.pop();
        }
        let under = column.wrapping_add_signed(self.window.lower.stride);
        self.profile[column] -= 1;
        if under == self.bottom {
            self.profile[under] += 1;
        } else {
            let bottom = std::mem::replace(&mut self.profile[self.bottom], self.bottom_needs);
            let carried = bottom - self.bottom_needs + 1;
            self.profile[under] += carried;
            self.heaps.push((under, carried));
        }
        Some(column)
    }
}
