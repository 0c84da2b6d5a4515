//! Profiles: the visits of a path to each level.
