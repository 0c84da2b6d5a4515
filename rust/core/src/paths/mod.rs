//! The paths of a tree.
