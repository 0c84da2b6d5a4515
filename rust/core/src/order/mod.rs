//! What every order of enumeration offers.

pub(crate) mod cell;
pub(crate) mod counted;
pub(crate) mod iter;
pub(crate) mod layout;
pub(crate) mod word;

use self::iter::{Iter, ToVec};
use self::layout::{Layout, write_entries};
use crate::{Cell, Step};

/// An exact count or rank: held inline up to `u128`, and on the heap beyond.
pub type Count = dashu_int::UBig;

/// A finite list of distinct items of one width, in a fixed order.
///
/// Making an order costs next to nothing. The tables behind ranks are built at their first
/// use, and [`first`](Order::first), [`count`](Order::count) and
/// [`contains`](Order::contains) never need them.
///
/// ```
/// use trilattice::{Count, Cursor, Lattice, Order, paths};
///
/// let order = paths::Lex::new(Lattice::new(2)?, Some(0));
/// assert_eq!(order.iter().collect::<Vec<_>>(), [[1, -1], [0, 0], [-1, 1]]);
/// assert_eq!(order.rank(&[0, 0]), Some(Count::ONE));
///
/// let mut cursor = order.cursor(&Count::ONE).unwrap();
/// assert!(cursor.advance().is_some() && cursor.item() == [-1, 1]);
/// assert!(cursor.advance().is_none());
/// # Ok::<(), trilattice::Error>(())
/// ```
pub trait Order {
    /// A number of visits, or a [`Step`].
    type Entry: Copy + Into<i64>;
    /// What walks this order.
    type Cursor: Cursor<Entry = Self::Entry>;

    /// The number of entries in an item.
    #[must_use]
    fn width(&self) -> usize;

    /// The number of items.
    #[must_use]
    fn count(&self) -> Count;

    /// Whether `item` is in the list. Any slice may be asked about.
    #[must_use]
    fn contains(&self, item: &[Self::Entry]) -> bool;

    /// The position of `item`, if it is in the list.
    #[must_use]
    fn rank(&self, item: &[Self::Entry]) -> Option<Count>;

    /// The item at position `rank`, if the list is that long.
    #[must_use]
    fn unrank(&self, rank: &Count) -> Option<Vec<Self::Entry>>;

    /// A cursor on the first item, unless the list is empty.
    #[must_use]
    fn first(&self) -> Option<Self::Cursor>;

    /// A cursor on `item`, if it is in the list.
    #[must_use]
    fn cursor_on(&self, item: &[Self::Entry]) -> Option<Self::Cursor>;

    /// A cursor on the item at position `rank`, if the list is that long.
    #[must_use]
    fn cursor(&self, rank: &Count) -> Option<Self::Cursor> {
        if rank.is_zero() { self.first() } else { self.cursor_on(&self.unrank(rank)?) }
    }

    /// An iterator over copies of the items.
    fn iter(&self) -> Iter<&Self, ToVec<Self>>
    where
        Self: Sized,
    {
        Iter::new(self, <[_]>::to_vec)
    }

    /// An iterator over what `read` makes of each item. It copies nothing, so it keeps the speed
    /// of the cursor.
    fn iter_with<T, F: FnMut(&[Self::Entry]) -> T>(&self, read: F) -> Iter<&Self, F>
    where
        Self: Sized,
    {
        Iter::new(self, read)
    }
}

/// A position in an [`Order`]. It always shows an item.
pub trait Cursor: Sized {
    /// A number of visits, or a [`Step`].
    type Entry: Copy + Into<i64>;
    /// How an item differs from the one before it.
    type Change;

    /// The current item.
    #[must_use]
    fn item(&self) -> &[Self::Entry];

    /// Moves to the next item and returns the change. On the last item it stays, and returns
    /// `None` from then on.
    fn advance(&mut self) -> Option<Self::Change>;

    /// Folds the current item and all that follow it.
    #[inline]
    fn fold<B>(mut self, initial: B, mut combine: impl FnMut(B, &[Self::Entry]) -> B) -> B {
        let mut folded = combine(initial, self.item());
        while self.advance().is_some() {
            folded = combine(folded, self.item());
        }
        folded
    }

    /// Visits the current item and all that follow it.
    #[inline]
    fn for_each(self, mut visit: impl FnMut(&[Self::Entry])) {
        self.fold((), |(), item| visit(item));
    }

    /// Writes the current item and those that follow into `out`, row after row, until no
    /// whole row fits or the order ends. Returns the number of rows, and stays on the last of
    /// them. Cells after that row may be overwritten. Items without entries write no rows.
    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        let width = self.item().len();
        write_one_by_one(self, out, width, write_entries)
    }
}

/// A cursor whose items are the steps of paths.
pub trait PathCursor: Cursor<Entry = Step> {
    /// Like [`Cursor::write_rows`], but a row holds the `depth + 1` levels from `start`.
    fn write_levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize {
        let width = self.item().len() + 1;
        write_one_by_one(self, out, width, |steps, row| Layout::Levels(start).write(steps, row))
    }
}

/// The plain row writer: the reference for the tuned ones.
fn write_one_by_one<C: Cursor, T>(
    cursor: &mut C,
    out: &mut [T],
    width: usize,
    write: impl Fn(&[C::Entry], &mut [T]),
) -> usize {
    if width == 0 {
        return 0;
    }
    let mut rows = 0;
    for row in out.chunks_exact_mut(width) {
        if rows > 0 && cursor.advance().is_none() {
            break;
        }
        write(cursor.item(), row);
        rows += 1;
    }
    rows
}
