//! The likely classes of one end, found without looking at the others.
//!
//! Profiles form a tree: a node fixes the visits to the lowest few levels, and holds the class
//! that puts all the rest on the next. The probability of a whole subtree is one dot product
//! with a [series](completions), so a search can skip every subtree under a threshold.

mod completions;
mod visits;

use std::ops::Range;

use self::completions::Completions;
pub use self::visits::mean_visits;
use super::level_transfer::LevelTransfer;
use crate::profiles::Window;
use crate::walk::Law;
use crate::{Cell, Interrupted, Lattice, Level, Poll};

/// A vector's last entries are dropped if they are this small. That only lowers probabilities.
const NEGLIGIBLE: f64 = 1e-32;
const STEPS_PER_POLL: usize = 32;

/// A search in rounds. Each finds the classes that a lower threshold adds to those before.
///
/// A class that is at least as likely as the threshold is found, and some others too. Its
/// probability is short by less than 1e-32 for each step of the walk.
///
/// ```
/// use trilattice::walk::{Chances, Law};
/// use trilattice::{Lattice, weights::Likely};
///
/// let lattice = Lattice::new(100)?;
/// let law = Law::new(lattice, |_| Chances { up: 1e-4, stay: 0.9998, down: 1e-4 });
/// let poll = &mut || Ok(());
/// let mut search = Likely::new(&law, lattice, 0, poll).unwrap().unwrap();
///
/// let (mut rows, mut probabilities) = ([0i8; 1010], [0.0; 10]);
/// search.lower_threshold(0.01);
/// assert_eq!(search.write(&mut rows, &mut probabilities, poll), Ok(1));
/// assert!(rows[50] == 101 && probabilities[0] > 0.98);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Likely {
    completions: Completions,
    /// The levels of a row, and those among them that the search keeps to.
    columns: Range<Level>,
    levels: Range<Level>,
    end: Level,
    /// One for each of `levels`.
    transfers: Vec<LevelTransfer>,
    depth: usize,
    threshold: f64,
    /// The threshold of the round before.
    searched: f64,
    /// The lowest visited level of the current node. It descends in a round.
    bottom: Level,
    /// The current node and its ancestors, one for each level from `bottom`.
    nodes: Vec<Node>,
    /// The levels under the latest candidate, and the probability of its own class.
    vector: Vec<f64>,
    own: Vec<f64>,
    steps: usize,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    /// The visits to this level and all above it.
    visits: usize,
    /// What this level keeps in the latest child. It descends from `visits`.
    kept: usize,
    /// The least probability of this subtree and those around it. Rounding could make a subtree
    /// likelier than its parent, and then a class would be found twice or never.
    mass: f64,
}

impl Likely {
    /// Prepares to search the classes of `end` that keep to `bounds`, unless there are none.
    ///
    /// Rows have the columns of the law's own [`Window`]. This takes O(depth²) for each level.
    pub fn new(
        law: &Law,
        bounds: Lattice,
        end: Level,
        poll: Poll<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        let Some(window) = Window::new(law.lattice(), end).filter(|_| bounds.reaches(end)) else {
            return Ok(None);
        };
        let columns = window.levels();
        let levels = columns.start.max(bounds.floor())..columns.end.min(bounds.ceiling() + 1);
        Ok(Some(Self {
            completions: Completions::new(law, (levels.start, levels.end - 1), end, poll)?,
            transfers: levels.clone().map(|level| LevelTransfer::new(law, level, 1, end)).collect(),
            bottom: levels.start,
            columns,
            levels,
            end,
            depth: law.lattice().depth(),
            threshold: f64::INFINITY,
            searched: f64::INFINITY,
            nodes: Vec::new(),
            vector: Vec::new(),
            own: Vec::new(),
            steps: 0,
        }))
    }

    /// Starts the next round. What the last one has not written yet is never found.
    pub fn lower_threshold(&mut self, threshold: f64) {
        self.searched = self.threshold;
        self.threshold = threshold.max(f64::MIN_POSITIVE).min(self.searched);
        self.bottom = self.end.min(0) + 1;
        self.nodes.clear();
    }

    /// Writes the next classes of this round, as many as fit, and returns their number.
    pub fn write<T: Cell>(
        &mut self,
        rows: &mut [T],
        probabilities: &mut [f64],
        poll: Poll<'_>,
    ) -> Result<usize, Interrupted> {
        let mut written = 0;
        for (row, place) in rows.chunks_exact_mut(self.columns.len()).zip(probabilities) {
            let Some(probability) = self.next_class(poll)? else { break };
            *place = probability;
            row.fill(T::wrap(0));
            let cells = &mut row[(self.bottom - self.columns.start) as usize..];
            for (cell, node) in cells.iter_mut().zip(&self.nodes) {
                *cell = T::wrap(node.kept as i64);
            }
            written += 1;
        }
        Ok(written)
    }

    /// Goes on to the next new node whose own class can occur, and returns its probability.
    fn next_class(&mut self, poll: Poll<'_>) -> Result<Option<f64>, Interrupted> {
        loop {
            self.steps += 1;
            if self.steps.is_multiple_of(STEPS_PER_POLL) {
                poll()?;
            }
            let Some((visits, around)) = self.next_candidate() else { return Ok(None) };
            let level = self.bottom + self.nodes.len() as Level;
            let transfer = &mut self.transfers[(level - self.levels.start) as usize];
            let mass = if level + 1 < self.levels.end {
                self.completions.mass(level, visits, &self.vector, poll)?
            } else {
                // A subtree on the top level is one class, which costs less than the table would.
                transfer.load(&self.vector, 1);
                transfer.emit(visits, 0, &mut self.own);
                self.own[0]
            }
            .min(around);
            if mass < self.threshold {
                continue;
            }
            self.nodes.push(Node { visits, kept: visits, mass });
            transfer.load(&self.vector, 1);
            if mass < self.searched && level >= self.end.max(0) {
                transfer.emit(visits, 0, &mut self.own);
                if self.own[0] > 0.0 {
                    return Ok(Some(self.own[0]));
                }
            }
        }
    }

    /// Sets `vector` for the next child of the deepest node that has one, or for the next root.
    /// Returns its visits and the mass of its parent.
    #[inline]
    fn next_candidate(&mut self) -> Option<(usize, f64)> {
        while let Some(height) = self.nodes.len().checked_sub(1) {
            let place = (self.bottom - self.levels.start) as usize + height;
            let node = &mut self.nodes[height];
            if node.kept > 1 && place + 1 < self.transfers.len() {
                node.kept -= 1;
                let passed = node.visits - node.kept;
                self.transfers[place].emit(node.kept, passed, &mut self.vector);
                while self.vector.pop_if(|entry| *entry < NEGLIGIBLE).is_some() {}
                return Some((passed, node.mass));
            }
            self.nodes.pop();
        }
        (self.bottom > self.levels.start).then(|| {
            self.bottom -= 1;
            [1.0][..].clone_into(&mut self.vector);
            (self.depth + 1, 1.0)
        })
    }
}
