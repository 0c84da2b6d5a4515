//! Why a question has no answer.

use crate::Interrupted;

/// Why a distribution was not worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The work or the memory would pass a limit.
    #[error("the work would pass its limit")]
    TooLarge,
    /// No path has the end that was given.
    #[error("end is impossible")]
    ImpossibleEnd,
    /// The engine's poll failed.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
