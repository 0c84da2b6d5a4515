//! How many paths a class holds, and how likely it is.
