//! What [`Gray`](super::Gray) and [`Lex`](super::Lex) share: both are depth-first searches, and
//! differ only in their [`Sweep`].

use std::sync::OnceLock;

use super::ranks::{items_before, path_at};
use super::region::{Node, Region, Sweep};
use super::sizes::{Number, Sizes, Table};
use super::{SearchCursor, count};
use crate::{Count, Lattice, Level, Order, Step};

#[derive(Clone, Debug)]
pub(super) struct Search {
    lattice: Lattice,
    region: Option<Region>,
    sizes: OnceLock<Sizes>,
}

impl Search {
    pub fn new(lattice: Lattice, end: Option<Level>, sweep: Sweep) -> Self {
        Self { lattice, region: Region::new(lattice, end, sweep), sizes: OnceLock::new() }
    }

    fn sizes(&self, region: &Region) -> &Sizes {
        let span = |index: usize| {
            let (lowest, highest) = region.levels(index);
            (lowest.max(-(index as Level)), highest.min(index as Level))
        };
        self.sizes.get_or_init(|| Sizes::new((0..=region.depth).rev().map(span).collect()))
    }
}

fn sizes_in<N: Number>(region: &Region, table: &Table<N>) -> impl FnMut(Node) -> [N; 3] {
    let mut reader = table.reader();
    move |node| reader.around(region.depth - node.index - 1, node.level)
}

fn rank_in<N: Number>(region: &Region, table: &Table<N>, steps: &[Step]) -> Count {
    items_before(region, sizes_in(region, table), steps).into()
}

fn unrank_in<N: Number>(region: &Region, table: &Table<N>, rank: &Count) -> Option<Vec<Step>> {
    let rank = N::from_count(rank).filter(|rank| *rank < table.totals()[0])?;
    Some(path_at(region, sizes_in(region, table), rank).0)
}

impl Order for Search {
    type Entry = Step;
    type Cursor = SearchCursor;

    fn width(&self) -> usize {
        self.lattice.depth()
    }

    fn count(&self) -> Count {
        self.region.map_or(Count::ZERO, |region| count(self.lattice, region.end))
    }

    fn contains(&self, item: &[Step]) -> bool {
        self.region.is_some_and(|region| region.contains(item))
    }

    fn rank(&self, item: &[Step]) -> Option<Count> {
        let region = self.region.as_ref().filter(|region| region.contains(item))?;
        Some(match self.sizes(region) {
            Sizes::Small(table) => rank_in(region, table, item),
            Sizes::Large(table) => rank_in(region, table, item),
        })
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Step>> {
        let region = self.region.as_ref()?;
        if rank.is_zero() {
            return Some(region.first_path());
        }
        match self.sizes(region) {
            Sizes::Small(table) => unrank_in(region, table, rank),
            Sizes::Large(table) => unrank_in(region, table, rank),
        }
    }

    fn first(&self) -> Option<SearchCursor> {
        self.region.map(|region| SearchCursor::new(region, region.first_path()))
    }

    fn cursor_on(&self, item: &[Step]) -> Option<SearchCursor> {
        let region = self.region.filter(|region| region.contains(item))?;
        Some(SearchCursor::new(region, item.to_vec()))
    }
}

/// Makes a wrapper of a [`Search`] an [`Order`].
macro_rules! order_by_search {
    ($order:ty) => {
        impl $crate::Order for $order {
            type Entry = $crate::Step;
            type Cursor = $crate::paths::SearchCursor;

            fn width(&self) -> usize {
                self.0.width()
            }
            fn count(&self) -> $crate::Count {
                self.0.count()
            }
            fn contains(&self, item: &[Self::Entry]) -> bool {
                self.0.contains(item)
            }
            fn rank(&self, item: &[Self::Entry]) -> Option<$crate::Count> {
                self.0.rank(item)
            }
            fn unrank(&self, rank: &$crate::Count) -> Option<Vec<Self::Entry>> {
                self.0.unrank(rank)
            }
            fn first(&self) -> Option<Self::Cursor> {
                self.0.first()
            }
            fn cursor_on(&self, item: &[Self::Entry]) -> Option<Self::Cursor> {
                self.0.cursor_on(item)
            }
        }
    };
}

pub(super) use order_by_search;
