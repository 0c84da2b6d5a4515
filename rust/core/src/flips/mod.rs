//! The flip family of a path.
