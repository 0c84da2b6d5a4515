//! Any order as a standard iterator.

use std::cell::OnceCell;
use std::iter::FusedIterator;
use std::ops::Deref;

use crate::{Count, Cursor, Order};

/// [`Iterator::nth`] steps over up to this many items, and jumps over more by rank.
const LONGEST_STEPPED_SKIP: usize = 1 << 12;

/// Copies an item.
pub type ToVec<O> = fn(&[<O as Order>::Entry]) -> Vec<<O as Order>::Entry>;

/// An iterator over what `F` makes of each item of the order that `H` points to.
///
/// `nth` and `last` go by rank, `size_hint` is exact as far as a `usize` can be, and `fold` and
/// `for_each` are those of the [`Cursor`].
///
/// ```
/// use trilattice::{Lattice, Order, paths};
///
/// let order = paths::Lex::new(Lattice::new(30)?, Some(29));
/// for steps in &order {
///     assert_eq!(steps.iter().sum::<i8>(), 29);
/// }
/// assert_eq!(order.iter().size_hint(), (30, Some(30)));
/// assert_eq!(order.iter().nth(29).unwrap()[..2], [0, 1]);
///
/// // This copies no item.
/// assert_eq!(order.iter_with(|steps| i32::from(steps[0])).sum::<i32>(), 29);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[must_use = "an iterator does nothing until it is consumed"]
pub struct Iter<H: Deref<Target: Order>, F> {
    order: H,
    read: F,
    /// On the last item that was given, or on the next if it `is_due`. `None` at the end.
    cursor: Option<<H::Target as Order>::Cursor>,
    is_due: bool,
    /// The rank of the next item. No iterator lives to pass `u128::MAX`.
    rank: u128,
    /// The size of the order, cut to `u128::MAX`.
    size: OnceCell<u128>,
}

impl<H: Deref<Target: Order>, F> Iter<H, F> {
    pub(crate) fn new(order: H, read: F) -> Self {
        Self { cursor: order.first(), order, read, is_due: true, rank: 0, size: OnceCell::new() }
    }

    /// Puts the cursor on the next item, and counts that as given.
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        let cursor = self.cursor.as_mut()?;
        if !std::mem::take(&mut self.is_due) && cursor.advance().is_none() {
            self.cursor = None;
            return None;
        }
        self.rank += 1;
        Some(())
    }

    fn left(&self) -> u128 {
        let size = || *self.size.get_or_init(|| self.order.count().try_into().unwrap_or(u128::MAX));
        if self.cursor.is_some() { size() - self.rank } else { 0 }
    }
}

impl<O: Order, H: Deref<Target = O>, F: FnMut(&[O::Entry]) -> T, T> Iterator for Iter<H, F> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.step()?;
        Some((self.read)(self.cursor.as_ref()?.item()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = usize::try_from(self.left()).ok();
        (left.unwrap_or(usize::MAX), left)
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        if n <= LONGEST_STEPPED_SKIP {
            (0..n).try_for_each(|_| self.step())?;
        } else if self.cursor.is_some() {
            self.rank += n as u128;
            (self.cursor, self.is_due) = (self.order.cursor(&self.rank.into()), true);
        }
        self.next()
    }

    fn last(mut self) -> Option<T> {
        let rank = (self.left() > 0).then(|| self.order.count() - Count::ONE)?;
        Some((self.read)(&self.order.unrank(&rank)?))
    }

    fn count(self) -> usize {
        self.left().try_into().expect("the number of items fits in a usize")
    }

    #[inline]
    fn fold<B, G: FnMut(B, T) -> B>(mut self, initial: B, mut combine: G) -> B {
        match self.step().and(self.cursor) {
            Some(cursor) => cursor.fold(initial, |folded, item| combine(folded, (self.read)(item))),
            None => initial,
        }
    }
}

impl<O: Order, H: Deref<Target = O>, F: FnMut(&[O::Entry]) -> T, T> FusedIterator for Iter<H, F> {}

impl<H: Deref<Target: Order<Cursor: Clone>> + Clone, F: Clone> Clone for Iter<H, F> {
    fn clone(&self) -> Self {
        let (order, read, cursor) = (self.order.clone(), self.read.clone(), self.cursor.clone());
        Self { order, read, cursor, size: self.size.clone(), ..*self }
    }
}

impl<H: Deref<Target: Order>, F> std::fmt::Debug for Iter<H, F> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Iter").field("rank", &self.rank).finish_non_exhaustive()
    }
}

/// Lets orders, and references to them, stand in a `for` loop.
macro_rules! iterable {
    ($($order:ty),*) => {$(
        impl<'a> IntoIterator for &'a $order {
            type Item = Vec<<$order as $crate::Order>::Entry>;
            type IntoIter = $crate::Iter<&'a $order, $crate::order::iter::ToVec<$order>>;

            fn into_iter(self) -> Self::IntoIter {
                $crate::Order::iter(self)
            }
        }

        impl IntoIterator for $order {
            type Item = Vec<<$order as $crate::Order>::Entry>;
            type IntoIter = $crate::Iter<Box<$order>, $crate::order::iter::ToVec<$order>>;

            fn into_iter(self) -> Self::IntoIter {
                $crate::Iter::new(Box::new(self), <[_]>::to_vec)
            }
        }
    )*};
}

pub(crate) use iterable;
