//! Statistics of a path, and their exact distributions.
//!
//! A statistic says what it carries along a path and how a step changes that. It never loops over
//! time: [`distribution`] runs it on the [engine](crate::engine).
//!
//! ```
//! use trilattice::Level;
//! use trilattice::engine::{Engine, Statistic};
//! use trilattice::model::{Edge, Frame, JumpChances, Model};
//! use trilattice::statistics::{Change, distribution};
//!
//! /// The steps up that are followed at once by a step down.
//! struct Peaks;
//!
//! impl Statistic for Peaks {
//!     /// Whether the last step rose.
//!     type Memory = bool;
//!     type Change = Change;
//!
//!     fn start(&self, _: Level) -> (bool, Change) {
//!         (false, Change::plus(0))
//!     }
//!
//!     fn step(&self, _: usize, rose: bool, edge: Edge) -> (bool, Change) {
//!         (edge.to > edge.from, Change::plus(i64::from(rose && edge.to < edge.from)))
//!     }
//! }
//!
//! let model = Model::constant(Frame::new(3), JumpChances::new([(-1, 0.5), (1, 0.5)])?)?;
//! let peaks = distribution(&model, &Peaks, None, &mut Engine::new(&mut || Ok(())))?;
//! assert_eq!((peaks.values, peaks.probabilities), (vec![0, 1], vec![0.5, 0.5]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cost;
mod drawdown;
mod error;
mod first_passage;
mod free;
mod integer;
mod layers;
mod level;
mod level_quantile;
mod longest_run;
mod maximum;
pub mod sampling;
mod span;
#[cfg(test)]
mod tests;
mod time_in;
pub mod total;
mod track;

pub use drawdown::{Drawdown, drawdown};
pub use error::Error;
pub use first_passage::first_passage;
pub use integer::{Change, Cost, Distribution, Extent, Histogram, distribution};
pub(crate) use integer::{Extents, Histograms, Tally, forecast, histograms};
pub use level::{each_marginal, level_at};
pub use level_quantile::level_quantile;
pub use longest_run::longest_run;
pub use maximum::{Maximum, least_maximum, maximum};
pub use span::{Span, span};
pub use time_in::{TimeIn, time_in};
pub use track::{Move, Update, track};

/// Whether each level is in a set, at each time.
pub type LevelSet = crate::model::ByTime<crate::model::ByLevel<bool>>;
