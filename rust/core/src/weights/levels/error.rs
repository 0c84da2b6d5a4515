//! Why a sweep has no answer.

use crate::{Interrupted, Level};

/// A question that [`LevelSweep`](super::LevelSweep) has not answered.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    /// No path of positive probability has this end.
    #[error("end is impossible: the walk cannot end {0} levels from its start")]
    ImpossibleEnd(Level),
    /// The paths to the end are lost to underflow.
    #[error("end is too unlikely to condition on")]
    UnlikelyEnd,
    /// The function gave NaN or an infinity at this level and these visits.
    #[error("g must be finite, but is not for {1} visits to level {0}")]
    NotFinite(Level, usize),
    /// The sweep would take about so many multiplications, which is many hours.
    #[error("the sweep across the levels would take some {0:.0e} multiplications")]
    TooLarge(f64),
    /// The poll asked to stop.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
