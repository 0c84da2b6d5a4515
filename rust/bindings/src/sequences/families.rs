//! What the orders of the core offer beyond their common traits, under common names.

use trilattice::{
    Cell, Count, Cursor, Interrupted, Order, PathCursor, Poll, flips, paths, profiles,
};

/// An order whose slow work, if it has any, can be stopped.
pub trait Family: Order<Cursor: Send + 'static> + Send + Sync + 'static {
    fn polled_count(&self, _poll: Poll<'_>) -> Result<Count, Interrupted> {
        Ok(self.count())
    }

    /// Builds what ranks need.
    fn polled_ranks(&self, _poll: Poll<'_>) -> Result<(), Interrupted> {
        Ok(())
    }

    /// Roughly the memory of that, where it can be much.
    fn table_bytes(&self) -> usize {
        0
    }
}

impl Family for flips::Gray {}
impl Family for paths::Flip {}
impl Family for paths::Gray {}
impl Family for paths::Lex {}
impl Family for profiles::Merged {}
impl Family for profiles::Shift {}

impl Family for profiles::Gray {
    fn table_bytes(&self) -> usize {
        self.rank_table_bytes()
    }
}

macro_rules! impl_wide_family {
    ($($order:ty),*) => {$(
        impl Family for $order {
            fn polled_count(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
                self.try_count(poll)
            }

            fn polled_ranks(&self, poll: Poll<'_>) -> Result<(), Interrupted> {
                self.prepare_ranks(poll)
            }

            fn table_bytes(&self) -> usize {
                self.rank_table_bytes()
            }
        }
    )*};
}

impl_wide_family!(paths::Wide, profiles::Wide, profiles::WideGray);

/// A cursor on paths, whatever the type of their steps.
pub trait LevelCursor: Cursor<Entry: TryFrom<i64>> {
    /// [`PathCursor::write_levels`].
    fn levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize;
}

macro_rules! impl_level_cursor {
    ($($cursor:ty),*) => {$(
        impl LevelCursor for $cursor {
            fn levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize {
                self.write_levels(start, out)
            }
        }
    )*};
}

impl_level_cursor!(flips::GrayCursor, paths::FlipCursor, paths::SearchCursor, paths::WideCursor);
