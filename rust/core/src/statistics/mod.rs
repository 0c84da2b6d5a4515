//! Statistics of a path.
