//! The arguments that are refused.

use crate::{Interrupted, Level, MAX_DEPTH, MAX_JUMP};

/// An argument that describes no tree or no path, or work that was stopped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The depth is past [`MAX_DEPTH`].
    #[error("depth must be at most {MAX_DEPTH}, not {0}")]
    TooDeep(usize),
    /// The floor is over level 0, where every path starts.
    #[error("floor must not be above the start, but is {0} above it")]
    FloorAboveStart(Level),
    /// The ceiling is under level 0, where every path starts.
    #[error("ceiling must not be below the start, but is at {0} from it")]
    CeilingBelowStart(Level),
    /// The step at this index is not -1, 0 or +1.
    #[error("path must move by -1, 0 or 1, but step {0} does not")]
    NotAStep(usize),
    /// The set of jumps is empty.
    #[error("jumps must not be empty")]
    NoJumps,
    /// This jump was given more than once.
    #[error("jumps must be distinct, but {0} is repeated")]
    RepeatedJump(Level),
    /// This jump is longer than [`MAX_JUMP`].
    #[error("jumps must be from -{MAX_JUMP} to {MAX_JUMP}, not {0}")]
    JumpTooLong(Level),
    /// The order asked for exists only for evenly spaced jumps.
    #[error("jumps must be evenly spaced for this order")]
    UnevenJumps,
    /// The levels that paths reach have too many gaps between them to keep a table of.
    #[error("jumps reach too many scattered levels at this depth: lower it, or set bounds")]
    TooScattered,
    /// The jumps are not all of -m to m.
    #[error("jumps must be all of -m to m")]
    NotARadius,
    /// The levels of a tree times its longest jump are past this limit.
    #[error("jumps are too wide: the number of levels times the longest jump may be {0} at most")]
    JumpsTooWide(usize),
    /// A profile misses the start or the end, or lies outside every tree.
    #[error("no path has this profile")]
    NotAProfile,
    /// The poll asked to stop.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
