//! Jumps and their chances by level and time, with bounds and a start.
