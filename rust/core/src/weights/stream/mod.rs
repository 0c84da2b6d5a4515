//! Every class of one end with its probability, in the Gray order of the profiles.
//!
//! The plain algorithm multiplies, for each class, the [matrices](super::level_transfer) of all
//! its levels. The Gray order is made of nested lists: each fixes the visits to one more level of
//! an arm, going out from the centre. The optimisations:
//!
//! 1. The items of a list agree on the levels inside it. Those are multiplied once, into one
//!    vector, and the next list redoes only the levels that change (`traversal`).
//! 2. The short lists at the tip of an arm come up again and again. The vectors of their items
//!    are kept in tables (`tables`).
//! 3. A class is then one short dot product, and a table's are taken together (`kernel`).

mod arm_law;
mod kernel;
mod position;
mod probabilities;
mod tables;
mod traversal;

use std::sync::Arc;

use self::arm_law::ArmLaw;
use self::probabilities::ProbabilityCursor;
use self::tables::Tables;
use self::traversal::{ByItem, ByTable};
use crate::profiles::arm::Arm;
use crate::profiles::{Gray, GrayCursor, Window};
use crate::walk::Law;
use crate::{Cell, Count, Cpu, Cursor, Interrupted, Lattice, Level, Order, Poll};

/// The most items in a table. Longer ones would fall out of the cache.
const LONGEST_TABLE: usize = 512;

/// The classes of a walk with one end.
///
/// ```
/// use trilattice::walk::{Chances, Law};
/// use trilattice::{Count, Lattice, weights::Classes};
///
/// let lattice = Lattice::new(2)?;
/// let law = Law::new(lattice, |_| Chances { up: 0.25, stay: 0.5, down: 0.25 });
/// let classes = Classes::new(&law, lattice, 0).unwrap();
///
/// let (mut rows, mut probabilities) = ([0i8; 9], [0.0; 3]);
/// assert_eq!(classes.cursor(&Count::ZERO).unwrap().write(&mut rows, &mut probabilities), 3);
/// assert_eq!(rows, [0, 2, 1, 0, 3, 0, 1, 2, 0]);
/// assert_eq!(probabilities.map(|chance| (16.0 * chance).round()), [1.0, 4.0, 1.0]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Classes {
    order: Gray,
    /// On no class yet: each cursor starts from a copy.
    probabilities: ProbabilityCursor,
}

impl Classes {
    /// The classes that end at `end` and keep to `lattice`, unless there are none.
    ///
    /// `lattice` has the depth of the law, and its bounds or narrower ones; or else there are none.
    pub fn new(law: &Law, lattice: Lattice, end: Level) -> Option<Self> {
        Self::new_interruptible(law, lattice, end, &mut || Ok(())).ok().flatten()
    }

    /// As [`new`](Self::new), for a depth in the thousands, whose tables take seconds to make.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn new_interruptible(
        law: &Law,
        lattice: Lattice,
        end: Level,
        poll: Poll<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        // About the square root of the number of classes, so that no small job pays for tables.
        let bits = dashu_int::ops::BitTest::bit_len(&crate::profiles::count(lattice, Some(end)));
        Self::with_tables(law, lattice, end, LONGEST_TABLE.min(1 << (bits / 2).min(16)), poll)
    }

    pub(super) fn with_tables(
        law: &Law,
        lattice: Lattice,
        end: Level,
        most_items: usize,
        poll: Poll<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        let whole = law.lattice();
        let fits = whole.reaches(lattice.floor()) && whole.reaches(lattice.ceiling());
        let window = Window::new(lattice, end).filter(|_| fits && whole.depth() == lattice.depth());
        let Some(window) = window else { return Ok(None) };
        let law = Arc::new(law.clone());
        let arm_law = |arm: Arm| ArmLaw { arm, law: Arc::clone(&law), end };
        let mut by_table = |arm: ArmLaw, most_visits| {
            let tables = Arc::new(Tables::new(&arm, most_visits, most_items, poll)?);
            Ok(ByTable::new(arm, tables))
        };
        let probabilities = ProbabilityCursor::new(
            window,
            by_table(arm_law(window.lower), window.most_lower())?,
            ByItem::new(arm_law(window.lower)),
            by_table(arm_law(window.upper), window.most_upper(0))?,
        );
        Ok(Some(Self { order: Gray::new(lattice, end), probabilities }))
    }

    /// The profiles of the classes.
    pub fn order(&self) -> &Gray {
        &self.order
    }

    /// A cursor before the class at `rank`, if there is one.
    pub fn cursor(&self, rank: &Count) -> Option<ClassCursor> {
        let (profiles, mut probabilities) = (self.order.cursor(rank)?, self.probabilities.clone());
        if rank.is_zero() {
            probabilities.rewind();
        } else {
            probabilities.seek(self.order.index()?, rank);
        }
        Some(ClassCursor { profiles, probabilities, is_done: false })
    }
}

/// A position in [`Classes`].
#[derive(Clone, Debug)]
pub struct ClassCursor {
    /// On the next class to write, unless `is_done`.
    profiles: GrayCursor,
    probabilities: ProbabilityCursor,
    is_done: bool,
}

impl ClassCursor {
    /// Writes the next classes, as many as fit both buffers, and returns their number.
    ///
    /// A class gets the same probability to the bit, wherever the cursor or the call began.
    pub fn write<T: Cell>(&mut self, rows: &mut [T], probabilities: &mut [f64]) -> usize {
        self.write_on(Cpu::best(), rows, probabilities)
    }

    /// [`write`](Self::write) on a chosen instruction set.
    pub fn write_on<T: Cell>(
        &mut self,
        cpu: Cpu,
        rows: &mut [T],
        probabilities: &mut [f64],
    ) -> usize {
        let width = self.profiles.item().len();
        let room = probabilities.len().min(rows.len() / width);
        if self.is_done || room == 0 {
            return 0;
        }
        let written = self.profiles.write_rows_on(cpu, &mut rows[..room * width]);
        self.is_done = self.profiles.advance().is_none();
        self.probabilities.fill(cpu, &mut probabilities[..written]);
        written
    }
}
