//! The classes of any walk, found by merging step by step.
//!
//! Two paths that agree in profile and level have the same futures. So the plain algorithm is
//!
//! ```text
//! for each time, for each (profile, level, weight) of the layer, for each move:
//!     next[profile + a visit to the new level, the new level] += weight × the move's weight
//! ```
//!
//! 1. Adding the same visit to two profiles keeps their lexicographic order. So the classes of
//!    a level stay sorted, and a step merges sorted lists: no hashing, and memory is read in
//!    sequence.
//! 2. Long stretches of one list come before all of the others, and are copied whole.
//! 3. A profile is packed into a few words that compare as it does.
//! 4. The moves are tabulated first, and those that cannot reach the end are dropped.

mod error;
mod forecast;
mod layer;
mod likely;
mod packing;
mod step;
#[cfg(test)]
mod tests;
mod trellis;
mod weight;

use std::sync::Arc;

pub use self::error::MergeError;
use self::forecast::{Forecast, Keep};
pub use self::layer::Layer;
use self::packing::Packing;
use self::trellis::Trellis;
pub use self::weight::Weight;
use crate::{Interrupted, Level, Poll};

/// A table of moves that passes this size, and each fourfold of it, waits for a trial run.
const MOVES_BEFORE_A_TRIAL: usize = 1 << 18;

/// A trial run stops after it has made this many bytes of classes.
const TRIAL_BYTES: usize = 8 << 20;

/// The moves of a walk, ready to be merged into classes.
///
/// ```
/// use trilattice::profiles::merge::Merger;
///
/// let poll = &mut || Ok(());
/// let moves = |_time, level, moves: &mut Vec<_>| {
///     moves.extend([(level - 1, 0.5), (level, 0.25), (level + 3, 0.25)]);
/// };
/// let classes = Merger::new(8, &[(0, 1.0)], moves, None, 1 << 30, poll)?.last_layer(poll)?;
/// assert_eq!(classes.len(), 5579);
/// assert_eq!(classes.weights().iter().sum::<f64>(), 1.0);
/// # Ok::<(), trilattice::profiles::merge::MergeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Merger<W> {
    trellis: Trellis<W>,
    packing: Arc<Packing>,
    /// The bytes that are left for layers.
    budget: usize,
}

impl<W: Weight> Merger<W> {
    /// Tabulates the paths of `depth` steps from the `starts`, to `end` if there is one.
    ///
    /// `moves(time, level, list)` pushes each (next level, weight). It is called once for each
    /// time and level that a path reaches. Weights of a repeated level add up, and a path that
    /// has no move is dropped. `budget` bounds the bytes of the moves and the layers.
    ///
    /// # Errors
    /// If the classes are far too many for the budget, or `poll` stops the work.
    pub fn new(
        depth: usize,
        starts: &[(Level, W)],
        mut moves: impl FnMut(usize, Level, &mut Vec<(Level, W)>),
        end: Option<Level>,
        budget: usize,
        poll: Poll<'_>,
    ) -> Result<Self, MergeError> {
        let mut trellis = Trellis::new(starts);
        let mut next_trial = MOVES_BEFORE_A_TRIAL;
        while trellis.depth() < depth {
            if trellis.moves() > next_trial {
                Self::from_trellis(trellis.clone(), budget).try_out(depth, poll)?;
                next_trial = 4 * trellis.moves();
            }
            trellis.extend(&mut moves, depth, budget, poll)?;
        }
        trellis.keep_paths_to(end);
        Ok(Self::from_trellis(trellis, budget))
    }

    fn from_trellis(trellis: Trellis<W>, budget: usize) -> Self {
        let packing = Arc::new(Packing::new(trellis.levels(), trellis.depth() + 1));
        Self { budget: budget.saturating_sub(trellis.bytes()), trellis, packing }
    }

    /// Merges the first few layers, to refuse early what would not fit at `depth`.
    fn try_out(&self, depth: usize, poll: Poll<'_>) -> Result<(), MergeError> {
        let mut forecast = Forecast::new(self, depth, Keep::Last);
        let (mut layer, mut bytes) = (self.first_layer(), 0);
        while bytes < TRIAL_BYTES && layer.time() < self.trellis.depth() {
            layer = self.step(&layer, 0, &mut forecast, poll)?;
            bytes += layer.bytes();
        }
        forecast.check()
    }

    /// Every level that some path visits, lowest first.
    #[must_use]
    pub fn levels(&self) -> &[Level] {
        self.packing.levels()
    }

    /// The classes of whole paths. Only two layers are held at a time.
    ///
    /// # Errors
    /// If the layers outgrow the budget or are projected to, or `poll` stops the work.
    pub fn last_layer(&self, poll: Poll<'_>) -> Result<Layer<W>, MergeError> {
        let depth = self.trellis.depth();
        let mut forecast = Forecast::new(self, depth, Keep::Last);
        (0..depth)
            .try_fold(self.first_layer(), |layer, _| self.step(&layer, 0, &mut forecast, poll))
    }

    /// The classes at each time from 0 to the depth.
    ///
    /// # Errors
    /// If the layers outgrow the budget or are projected to, or `poll` stops the work.
    pub fn all_layers(&self, poll: Poll<'_>) -> Result<Vec<Layer<W>>, MergeError> {
        self.all_layers_polling(|_| poll())
    }

    /// Like [`all_layers`](Self::all_layers), with a `poll` that is told the time.
    pub(crate) fn all_layers_polling(
        &self,
        mut poll: impl FnMut(usize) -> Result<(), Interrupted>,
    ) -> Result<Vec<Layer<W>>, MergeError> {
        let depth = self.trellis.depth();
        let mut forecast = Forecast::new(self, depth, Keep::All);
        let (mut layers, mut held) = (vec![self.first_layer()], 0);
        for time in 0..depth {
            layers.push(self.step(&layers[time], held, &mut forecast, &mut || poll(time))?);
            held += layers[time].bytes();
        }
        Ok(layers)
    }
}
