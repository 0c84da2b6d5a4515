//! The depth-first search behind [`Gray`](super::Gray), [`Lex`](super::Lex) and
//! [`Wide`](super::Wide). They differ in their tree and their [`StepOrder`].

pub(super) mod branching;
mod cache;
mod change;
mod cursor;
pub(super) mod region;
mod rows;
mod shortcuts;
pub(super) mod successor;

use std::sync::OnceLock;

pub use self::change::Change;
pub use self::cursor::SearchCursor;
use self::region::{Node, Region, StepOrder};
use super::count;
use crate::paths::ranks::sizes::{Number, SMALL_DEPTH, Sizes};
use crate::paths::ranks::table::{SmallTable, Span, SparseTable};
use crate::paths::ranks::trinomials::{Powers, Trinomials};
use crate::paths::ranks::{items_before, path_at};
use crate::{Count, Lattice, Level, Order, Step};

#[derive(Clone, Debug)]
pub(crate) struct Search {
    lattice: Lattice,
    region: Option<Region>,
    sizes: OnceLock<BestSizes>,
}

/// The quickest source of sizes for a region.
#[derive(Clone, Debug)]
enum BestSizes {
    Small(SmallTable),
    Bounded(SparseTable),
    FixedEnd(Trinomials),
    FreeEnd(Powers),
}

impl Search {
    pub fn new(lattice: Lattice, end: Option<Level>, step_order: StepOrder) -> Self {
        Self { lattice, region: Region::new(lattice, end, step_order), sizes: OnceLock::new() }
    }

    fn sizes(&self, region: &Region) -> &BestSizes {
        // By the number of steps left.
        let spans = || -> Vec<Span> {
            let times = (0..=region.depth).rev();
            times.map(|time| self.lattice.span(time, region.end).into_inner()).collect()
        };
        self.sizes.get_or_init(|| match region.end {
            _ if region.depth <= SMALL_DEPTH => BestSizes::Small(SmallTable::new(&spans())),
            _ if region.is_bounded => BestSizes::Bounded(SparseTable::new(spans())),
            Some(end) => BestSizes::FixedEnd(Trinomials(end)),
            None => BestSizes::FreeEnd(Powers),
        })
    }
}

fn by_node<S: Sizes>(region: &Region, sizes: &S) -> impl FnMut(Node) -> [S::Number; 3] {
    let mut read = sizes.reader();
    #[inline(always)]
    move |node| read(region.depth - node.index - 1, node.level)
}

fn rank_by(region: &Region, sizes: &impl Sizes, steps: &[Step]) -> Count {
    items_before(region, by_node(region, sizes), steps).into()
}

fn unrank_by(region: &Region, sizes: &impl Sizes, rank: &Count) -> Option<Vec<Step>> {
    path_at(region, by_node(region, sizes), Number::from_count(rank)?).map(|(steps, _)| steps)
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
            BestSizes::Small(sizes) => rank_by(region, sizes, item),
            BestSizes::Bounded(sizes) => rank_by(region, sizes, item),
            BestSizes::FixedEnd(sizes) => rank_by(region, sizes, item),
            BestSizes::FreeEnd(sizes) => rank_by(region, sizes, item),
        })
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Step>> {
        let region = self.region.as_ref()?;
        if rank.is_zero() {
            return Some(region.first_path());
        }
        match self.sizes(region) {
            BestSizes::Small(sizes) => unrank_by(region, sizes, rank),
            BestSizes::Bounded(sizes) => unrank_by(region, sizes, rank),
            BestSizes::FixedEnd(sizes) => unrank_by(region, sizes, rank),
            BestSizes::FreeEnd(sizes) => unrank_by(region, sizes, rank),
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

pub(crate) use order_by_search;
