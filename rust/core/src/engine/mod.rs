//! The forward pass and the backward pass, on which every recursion over a model runs.
//!
//! A *layer* holds something for each level at one time. A pass takes it one step at a time, and
//! after each step calls an *event*, which may read the layer or change it.
//!
//! | layer | holds for each level | goes |
//! |---|---|---|
//! | [`Mass`] | the chance of being there | forward |
//! | [`Reach`] | whether the walk can be there | forward |
//! | [`Graph`] | a [`Summary`] of a [`Statistic`], for each memory that it has there | forward |
//! | [`Values`] | the expectation from there on | backward |
//! | [`Layer`] | anything, made by a function from the states of its neighbours | both ways |
//!
//! ```
//! use trilattice::engine::{Engine, Values};
//! use trilattice::model::{Frame, JumpChances, Model};
//!
//! // The best mean of |level|, for a player who may stop a fair game at any time.
//! let model = Model::constant(Frame::new(3), JumpChances::new([(-1, 0.5), (1, 0.5)])?)?;
//! let prize = |level: i32| f64::from(level.abs());
//! let mut values = Values::new(&model, prize);
//! let mut poll = || Ok(());
//! Engine::new(&mut poll).backward(model.transitions(), 0..3, &mut values, |_, values| {
//!     values.active().for_each(|level| values[level] = values[level].max(prize(level)));
//!     Ok(())
//! })?;
//! assert_eq!(values[0], 1.5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cells;
mod convolve;
mod graph;
mod layer;
mod mass;
mod pass;
mod power;
mod reach;
mod replay;
#[cfg(test)]
mod tests;
mod values;
mod visited;
mod wavefront;

pub use cells::Cells;
pub(crate) use convolve::weighted_sum;
pub use graph::{Graph, Statistic, Summary};
pub use layer::{Layer, Neighbours};
pub use mass::Mass;
pub use pass::{Backward, Engine, Forward, Step};
pub(crate) use power::Power;
pub use reach::Reach;
pub use values::{Expectation, Values};
pub use visited::Visited;
pub(crate) use wavefront::Wavefront;

/// Smaller probabilities become 0, well before arithmetic on subnormal numbers gets slow.
pub const NEGLIGIBLE: f64 = 1e-300;
