//! Random paths of a model, free or given their end, from the caller's random numbers.

mod paths;
mod scaled;
mod tilt;

pub use paths::{Draw, Layout, sample};
pub use tilt::Tilted;
