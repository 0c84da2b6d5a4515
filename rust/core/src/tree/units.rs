//! What paths are measured in.

/// A height on the tree. Every path starts at level 0; another start is a translation.
pub type Level = i32;

/// One step of a path: -1, 0 or +1.
pub type Step = i8;

/// The deepest tree. Every level and every number of visits then fits in 16 bits.
pub const MAX_DEPTH: usize = 30_000;
