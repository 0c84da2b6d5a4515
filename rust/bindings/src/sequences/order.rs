//! The class that the Python sequences wrap: a whole order, by rank.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use trilattice::{Level, Step, flips, paths, profiles};

use super::families::{Family, LevelCursor};
use super::listing::{Describe, Entries, Levels, Listing, Move, Shown, View};
use super::wide::{WideLatticeArg, merging, with_flat_steps};
use crate::convert::{LatticeArg, Natural, value_error};
use crate::interrupt::interruptible;

/// The deepest tree that is ranked and unranked. The tables grow with up to its cube.
pub const MAX_INDEXED_DEPTH: usize = 2_000;

/// The most additions of words that a table of ranks may take, some ten seconds, and the most that
/// a count may take if it is only for show.
const MAX_RANKING_WORK: f64 = 5e9;
const QUICK_COUNTING_WORK: f64 = 3e8;

/// The largest table of ranks for profiles in a wide Gray order. It takes a few seconds.
const MAX_RANK_TABLE_BYTES: usize = 1 << 29;

/// With narrower rows, a call is over sooner than the GIL could be handed on.
const DETACHED_WIDTH: usize = 200;

/// The steps between two looks for Ctrl-C.
const POLLED_STEPS: usize = 1 << 10;

/// The Python side checks arguments and limits; what gets here unchecked fails without a panic.
#[pyclass(frozen, module = "trilattice._native.sequences")]
#[derive(Clone)]
pub struct Order {
    pub listing: Arc<dyn Listing>,
    /// What is added to each entry: the start, if entries are levels.
    pub origin: i64,
    /// Whether a cursor may start at any rank.
    #[pyo3(get)]
    pub indexed: bool,
    /// Whether counting is over within about a second.
    #[pyo3(get)]
    counts_quickly: bool,
}

impl Order {
    fn new<V, O>(order: O, describe: Option<Describe<O::Cursor>>, depth: usize) -> Self
    where
        O: Family,
        V: View<O::Cursor>,
    {
        let listing = Arc::new(Shown::<_, _, V>::new(order, describe));
        Self { listing, origin: 0, indexed: depth <= MAX_INDEXED_DEPTH, counts_quickly: true }
    }

    /// Paths as levels from `start`, or as steps without one.
    fn of_paths<O>(order: O, describe: Option<Describe<O::Cursor>>, start: Option<i64>) -> Self
    where
        O: Family<Cursor: LevelCursor>,
    {
        let depth = order.width();
        match start {
            Some(origin) => Self { origin, ..Self::new::<Levels, O>(order, describe, depth) },
            None => Self::new::<Entries, O>(order, describe, depth),
        }
    }

    fn run<T: Send>(&self, py: Python<'_>, work: impl Send + FnOnce(&dyn Listing) -> T) -> T {
        let listing = &*self.listing;
        if listing.width() < DETACHED_WIDTH { work(listing) } else { py.detach(|| work(listing)) }
    }

    fn relative(&self, item: &Bound<'_, PyTuple>) -> PyResult<Vec<i64>> {
        let mut row = Vec::with_capacity(item.len());
        for entry in item.iter_borrowed() {
            row.push(entry.extract::<i64>()?.saturating_sub(self.origin));
        }
        Ok(row)
    }
}

#[pymethods]
impl Order {
    #[staticmethod]
    fn profiles(lattice: LatticeArg, end: Level, name: &str) -> PyResult<Self> {
        let (lattice, depth) = (lattice.0, lattice.0.depth());
        let describe: Describe<profiles::GrayCursor> =
            |_, transfer| Move::Pair(transfer.from.into(), transfer.to.into());
        Ok(match name {
            "gray" => {
                Self::new::<Entries, _>(profiles::Gray::new(lattice, end), Some(describe), depth)
            }
            "shift" => Self::new::<Entries, _>(profiles::Shift::new(lattice, end), None, depth),
            _ => return Err(value_error("unknown order")),
        })
    }

    #[staticmethod]
    fn paths(
        lattice: LatticeArg,
        end: Option<Level>,
        name: &str,
        start: Option<i64>,
    ) -> PyResult<Self> {
        let lattice = lattice.0;
        Ok(match name {
            "gray" => Self::of_paths(
                paths::Gray::new(lattice, end),
                Some(|cursor, change| {
                    let steps = cursor.changed_steps(change);
                    Move::Steps(steps.map(|(index, step)| (index, step.into())).collect())
                }),
                start,
            ),
            "lex" => Self::of_paths(paths::Lex::new(lattice, end), None, start),
            "flip" => {
                let order = paths::Flip::new(lattice.depth(), end).map_err(value_error)?;
                Self::of_paths(order, None, start)
            }
            _ => return Err(value_error("unknown order")),
        })
    }

    /// Profiles in shift order. Those that have to be merged are, within `budget` bytes.
    #[staticmethod]
    fn wide_profiles(
        py: Python<'_>,
        lattice: WideLatticeArg,
        end: Level,
        budget: usize,
    ) -> PyResult<Self> {
        let (tree, depth) = (&lattice.0, lattice.0.depth());
        Ok(if tree.jumps().is_binomial() {
            let order = profiles::Shift::binomial(with_flat_steps(tree)?, end);
            Self::new::<Entries, _>(order, None, depth)
        } else if tree.jumps().radius().is_some() {
            let order = profiles::Wide::new(tree, end).map_err(value_error)?;
            let indexed = depth <= MAX_INDEXED_DEPTH && order.is_indexable();
            Self { indexed, counts_quickly: indexed, ..Self::new::<Entries, _>(order, None, depth) }
        } else {
            let order = merging(py, |poll| profiles::Merged::new(tree, end, budget, poll))?;
            Self { indexed: true, ..Self::new::<Entries, _>(order, None, depth) }
        })
    }

    #[staticmethod]
    fn wide_gray_profiles(lattice: WideLatticeArg, end: Level) -> PyResult<Self> {
        let order = profiles::WideGray::new(&lattice.0, end).map_err(value_error)?;
        let describe: Describe<profiles::WideGrayCursor> =
            |_, moved| Move::Pairs(moved.as_slice().to_vec());
        let has_ranks = order.rank_table_bytes() <= MAX_RANK_TABLE_BYTES;
        let whole = Self::new::<Entries, _>(order, Some(describe), lattice.0.depth());
        let indexed = whole.indexed && has_ranks;
        Ok(Self { indexed, counts_quickly: indexed, ..whole })
    }

    #[staticmethod]
    fn wide_paths(
        py: Python<'_>,
        lattice: WideLatticeArg,
        end: Option<Level>,
        is_gray: bool,
        start: Option<i64>,
    ) -> PyResult<Self> {
        let make = if is_gray { paths::Wide::gray } else { paths::Wide::lex };
        let order = py.detach(|| make(&lattice.0, end)).map_err(value_error)?;
        let describe: Describe<paths::WideCursor> =
            |cursor, change| Move::Steps(cursor.changed_steps(change).collect());
        let has_ranks = order.ranking_work() <= MAX_RANKING_WORK;
        let counts_quickly = order.counting_work() <= QUICK_COUNTING_WORK;
        let whole = Self::of_paths(order, is_gray.then_some(describe), start);
        Ok(Self { indexed: whole.indexed && has_ranks, counts_quickly, ..whole })
    }

    #[staticmethod]
    fn flips(steps: Vec<Step>, start: i64) -> PyResult<Self> {
        let family = Self::of_paths(
            flips::Gray::new(&steps).map_err(value_error)?,
            Some(|_, change| Move::Pair(change.first, change.last)),
            Some(start),
        );
        // A rank is one bit an excursion, with no table behind it.
        Ok(Self { indexed: true, ..family })
    }

    #[getter]
    fn width(&self) -> usize {
        self.listing.width()
    }

    /// Roughly the memory that `prepare_ranks` and the ranks after it take.
    #[getter]
    fn rank_table_bytes(&self) -> usize {
        self.listing.rank_table_bytes()
    }

    fn count(&self, py: Python<'_>) -> PyResult<Natural> {
        interruptible(py, |poll| self.listing.count(poll)).map(Natural)
    }

    /// The number of items, or `most` if that is less. It steps through them.
    fn count_up_to(&self, py: Python<'_>, most: usize) -> PyResult<usize> {
        interruptible(py, |poll| {
            let Some(mut reader) = self.listing.reader(&0u8.into()) else { return Ok(0) };
            for seen in 1..most {
                if !reader.advance() {
                    return Ok(seen);
                }
                if seen % POLLED_STEPS == 0 {
                    poll()?;
                }
            }
            Ok(most)
        })
    }

    /// Builds what ranks need, which the first rank would do without a look for Ctrl-C.
    fn prepare_ranks(&self, py: Python<'_>) -> PyResult<()> {
        interruptible(py, |poll| self.listing.prepare_ranks(poll))
    }

    fn contains(&self, item: &Bound<'_, PyTuple>) -> PyResult<bool> {
        Ok(self.listing.contains(&self.relative(item)?))
    }

    fn rank(&self, item: &Bound<'_, PyTuple>) -> PyResult<Option<Natural>> {
        let row = self.relative(item)?;
        Ok(self.run(item.py(), |listing| listing.rank(&row)).map(Natural))
    }

    fn unrank<'py>(&self, py: Python<'py>, rank: Natural) -> PyResult<Bound<'py, PyTuple>> {
        let row = self.run(py, |listing| listing.unrank(&rank.0));
        let row = row.ok_or_else(|| value_error("rank is past the last item"))?;
        PyTuple::new(py, row.iter().map(|entry| entry.wrapping_add(self.origin)))
    }
}
