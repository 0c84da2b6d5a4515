//! The forward pass and the backward pass.
