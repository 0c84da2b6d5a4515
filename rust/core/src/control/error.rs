//! The problems and the questions that are refused.

use crate::profiles::merge::MergeError;
use crate::{Interrupted, Level, model};

/// Why there is no problem, or no policy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The frame or some chances are not valid.
    #[error(transparent)]
    Model(#[from] model::Error),
    /// There is nothing to choose from, or a policy chooses nothing, where the walk can be.
    #[error("there is no action at level {level} and time {time}")]
    NoAction {
        /// The level.
        level: Level,
        /// The time.
        time: usize,
    },
    /// A choice shifts the walk past a bound, or names a draw that does not exist.
    #[error("action {action} at level {level} and time {time} leads nowhere within the bounds")]
    BadChoice {
        /// The level before the shift.
        level: Level,
        /// The number of the action.
        action: u32,
        /// The time.
        time: usize,
    },
    /// A cost is not finite, or the total may not be.
    #[error(
        "cost, per_jump or final is too large: at this depth and discount a total may overflow"
    )]
    Overflow,
    /// The argument of this name is out of its range.
    #[error("{0} is out of range")]
    OutOfRange(&'static str),
    /// The work is past [`MAX_TERMS`](super::MAX_TERMS), [`MAX_READS`](super::MAX_READS) or the
    /// memory.
    #[error(
        "the problem is too large: about {projected:.1e} {unit} are projected, and the limit is \
         {limit:.1e}. Give it less depth, fewer actions, or a nearer floor and ceiling"
    )]
    TooMuchWork {
        /// The size of the work.
        projected: f64,
        /// The most that is allowed.
        limit: f64,
        /// What those two count.
        unit: &'static str,
    },
    /// The states of level, time and cost so far need too much memory or work.
    #[error(
        "there are too many states of level, time and cost so far: over {0:.0e}. Round the costs \
         to a coarser grid, or use less depth"
    )]
    TooManyStates(f64),
    /// The classes need too much memory.
    #[error(transparent)]
    TooManyClasses(MergeError),
    /// The parts of a stored policy do not fit its problem.
    #[error("the policy does not fit its problem")]
    Mismatch,
    /// The poll asked to stop.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

impl From<MergeError> for Error {
    fn from(error: MergeError) -> Self {
        match error {
            MergeError::Interrupted(interrupted) => interrupted.into(),
            error => Self::TooManyClasses(error),
        }
    }
}

pub(super) fn require_work(projected: f64, limit: f64, unit: &'static str) -> Result<(), Error> {
    if projected <= limit { Ok(()) } else { Err(Error::TooMuchWork { projected, limit, unit }) }
}
