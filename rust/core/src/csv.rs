//! Rows of integers as CSV text.
