//! The class that the Python sequences wrap: a whole order, by rank.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use trilattice::{Cursor, Level, PathCursor, Step, flips, paths, profiles};

use super::listing::{Describe, Entries, Levels, Listing, Move, Shown, View};
use crate::convert::{LatticeArg, Natural, value_error};

/// The deepest tree that is ranked and unranked. The tables grow with up to its cube.
pub const MAX_INDEXED_DEPTH: usize = 2_000;

/// With narrower rows, a call is over sooner than the GIL could be handed on.
const DETACHED_WIDTH: usize = 200;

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
}

impl Order {
    fn new<V, O>(order: O, describe: Option<Describe<O::Cursor>>, depth: usize) -> Self
    where
        O: trilattice::Order<Cursor: Send + 'static> + Send + Sync + 'static,
        V: View<O::Cursor>,
    {
        let listing = Arc::new(Shown::<_, _, V>::new(order, describe));
        Self { listing, origin: 0, indexed: depth <= MAX_INDEXED_DEPTH }
    }

    /// Paths as levels from `start`, or as steps without one.
    fn of_paths<O>(order: O, describe: Option<Describe<O::Cursor>>, start: Option<i64>) -> Self
    where
        O: trilattice::Order<Cursor: PathCursor + Send + 'static> + Send + Sync + 'static,
        <O::Cursor as Cursor>::Entry: TryFrom<i64>,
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
                Some(|cursor, change| Move::Steps(cursor.changed_steps(change).collect())),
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

    fn count(&self, py: Python<'_>) -> Natural {
        Natural(self.run(py, |listing| listing.count()))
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
