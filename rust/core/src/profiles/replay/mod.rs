//! The cursor of every shift order.
//!
//! The plain step finds the lowest level that can give up a visit, and gives the levels under it
//! their first arrangement. So the order is made of nested *lists*, each the arrangements of some
//! lowest levels. It is faster because
//!
//! 1. the same short lists of the lowest eight levels come up again and again. Each is
//!    [cached](cache) at its first use, and after that a step is one addition and one store;
//! 2. a new list is put together from the cached lists inside it;
//! 3. the [rows] of a list differ only in those levels, so the rest is copied from registers.

mod cache;
mod rows;

use self::cache::{LANES, ListCache, Run};
use super::Visits;
use crate::order::counted::{CountedSlice, CountedVec};
use crate::runtime::cpu::rarely;

/// The greatest height over the bottom that a cached list may change.
pub(super) const CACHED_HEIGHT: usize = LANES - 1;

/// A list that a [`Successor`] is about to open. Equal lists add the same to the profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct List {
    /// The column of the lowest visited level.
    pub bottom: u32,
    /// No level of the list gains more than this.
    pub visits: Visits,
    /// All else that decides the list.
    pub shape: u16,
}

/// The plain step, in parts, so that a cached list can stand in for its end.
pub(super) trait Successor {
    /// Starts a step, unless this is the last item, and returns the column of the highest level
    /// that it changes. It may leave a list pending, whose visits are not yet in the profile.
    fn branch(&mut self, profile: CountedSlice<Visits>) -> Option<usize>;

    /// The list that is pending. The item is complete when there is none.
    fn pending(&self) -> Option<List>;

    /// Makes the first choice of the pending list, which may leave a shorter one pending.
    fn enter(&mut self, profile: CountedSlice<Visits>);

    /// Goes to the last of the `items` of the pending list. The caller writes the profile.
    fn skip(&mut self, items: usize);

    /// The number of lists that are open and have items to come.
    fn open_lists(&self) -> usize;
}

#[derive(Clone, Debug)]
pub(super) struct Replay<S> {
    /// Padded to at least [`LANES`] entries.
    profile: CountedVec<Visits>,
    width: usize,
    /// Whether no level can have more visits than a byte holds.
    fits_bytes: bool,
    run: Run,
    /// Boxed, so that the fields above can stay in registers.
    cache: Box<ListCache<S>>,
}

impl<S: Successor> Replay<S> {
    /// Continues from `profile`, on which `successor` stands.
    pub fn new(successor: S, mut profile: Vec<Visits>, is_mirrored: bool) -> Self {
        let width = profile.len();
        let fits_bytes = profile.iter().sum::<Visits>() <= u8::MAX.into();
        profile.resize(width.max(LANES), 0);
        let cache = Box::new(ListCache::new(successor, is_mirrored));
        Self { profile: profile.into(), width, fits_bytes, run: Run::default(), cache }
    }

    #[inline(always)]
    pub fn item(&self) -> &[Visits] {
        self.profile.slice(0..self.width)
    }

    #[inline(always)]
    pub fn advance(&mut self) -> Option<usize> {
        if let Some(item) = self.run.items.next() {
            return Some(self.run.show(&self.cache.items[item], self.profile.reborrow()));
        }
        rarely();
        let (changed, Run { items, first_column, base }) =
            self.cache.step(self.profile.reborrow())?;
        // Field by field, or the compiler would copy a block of memory and keep none in registers.
        (self.run.items, self.run.first_column, self.run.base) = (items, first_column, base);
        Some(changed)
    }
}

/// Defines a public cursor that replays a private successor.
macro_rules! replay_cursor {
    ($(#[$doc:meta])* $name:ident($successor:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name($crate::profiles::replay::Replay<$successor>);

        impl $name {
            fn start(successor: $successor, profile: Vec<Visits>, is_mirrored: bool) -> Self {
                Self($crate::profiles::replay::Replay::new(successor, profile, is_mirrored))
            }
        }

        impl $crate::Cursor for $name {
            type Entry = Visits;
            /// The column of the highest level that changed; of the lowest, if the order is
            /// mirrored.
            type Change = usize;

            #[inline(always)]
            fn item(&self) -> &[Visits] {
                self.0.item()
            }

            #[inline(always)]
            fn advance(&mut self) -> Option<usize> {
                self.0.advance()
            }

            fn write_rows<T: $crate::Cell>(&mut self, out: &mut [T]) -> usize {
                self.0.write_rows(out)
            }
        }
    };
}

pub(super) use replay_cursor;
