//! Why merging stops.

use crate::Interrupted;

/// The classes were not merged.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// They need more memory than the budget, or than the system would give.
    #[error(
        "too many classes to merge: about {} are projected, which take {} GB, and {} GB are available",
        rounded(*.log10_classes),
        rounded(.log10_bytes - 9.0),
        rounded((*.budget as f64).log10() - 9.0)
    )]
    TooLarge {
        /// The logarithm of the projected number of classes, which may be past any float.
        log10_classes: f64,
        /// The logarithm of their size in bytes.
        log10_bytes: f64,
        /// The bytes that were available.
        budget: usize,
    },
    /// The poll asked to stop.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// A number to two digits, from its logarithm.
fn rounded(log10: f64) -> String {
    let exponent = log10.floor();
    match exponent {
        f64::NEG_INFINITY => "0".to_owned(),
        -3.0..4.0 => format!("{:.*}", (1.0 - exponent).max(0.0) as usize, 10f64.powf(log10)),
        _ => format!("{:.1}e{exponent}", 10f64.powf(log10 - exponent)),
    }
}
