//! The backward pass with a choice.
