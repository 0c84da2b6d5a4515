//! The models that are refused.

use super::{MAX_LEVELS, MAX_STEPS};
use crate::{Interrupted, Level};

/// Why there is no model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The depth is past [`MAX_STEPS`].
    #[error("depth must be at most {MAX_STEPS}, not {0}")]
    TooDeep(usize),
    /// The walk can spread over more than [`MAX_LEVELS`].
    #[error(
        "the walk can spread over more than {MAX_LEVELS} levels: give it a floor and a ceiling, \
         shorter jumps or less depth"
    )]
    TooWide,
    /// This level of the start is past a bound.
    #[error("start must be between floor and ceiling, but has level {0}")]
    StartOutside(Level),
    /// A chance is negative or not finite.
    #[error("a chance must be finite and not negative, but is {0}")]
    NotAChance(f64),
    /// The chances add up to this, and not to 1.
    #[error("chances must add up to 1, not {0}")]
    WrongSum(f64),
    /// A jump, or a level of the start, is given twice.
    #[error("{0} is given two chances")]
    Repeated(Level),
    /// Reading the chances was stopped.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
