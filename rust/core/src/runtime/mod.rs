//! How work is run: on which instruction set, and how it is stopped.

pub(crate) mod cpu;
pub(crate) mod poll;
