//! How long work is stopped.

/// Long work was abandoned because its [`Poll`] asked for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

/// Long work calls this every few milliseconds, and stops if it fails.
///
/// Pass `&mut || Ok(())` to let the work run to its end.
pub type Poll<'a> = &'a mut dyn FnMut() -> Result<(), Interrupted>;
