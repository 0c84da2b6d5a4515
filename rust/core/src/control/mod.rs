//! The best way to steer a walk: the engine's backward pass, with a choice at each level and time.
//!
//! At each time a [`Choice`] is made: its cost is paid, the level shifts, and a jump is drawn, which
//! may cost something too. A [`Problem`] holds all choices, and has a method for each objective.
//!
//! | objective | policy | which sees |
//! |---|---|---|
//! | mean, certainty equivalent, worst case | [`Table`] | level and time |
//! | tail, CVaR | [`BudgetPolicy`] | and the cost so far |
//! | a function of the profile | [`ProfilePolicy`] | and the visits so far |
//!
//! A policy names a choice by its *slot*: its place among the choices of that level and time.
//!
//! ```
//! use trilattice::Level;
//! use trilattice::control::{Choice, Draws, Error, Problem, Source};
//! use trilattice::engine::Engine;
//! use trilattice::model::Frame;
//!
//! /// Each customer costs 1 a step. Fast service costs 1 more.
//! struct Queue;
//!
//! impl Source for Queue {
//!     type Error = Error;
//!
//!     fn choices(&mut self, level: Level, _: usize, draws: &mut Draws) -> Result<Vec<Choice>, Error> {
//!         let slow = draws.add(&[(0, 0.5, 0.0), (1, 0.5, 0.0)])?;
//!         let fast = draws.add(&[(-1, 0.5, 0.0), (0, 0.5, 0.0)])?;
//!         let cost = f64::from(level);
//!         Ok(vec![Choice::new(0, cost, 0, slow), Choice::new(1, cost + 1.0, 0, fast)])
//!     }
//! }
//!
//! let mut poll = || Ok(());
//! let engine = &mut Engine::new(&mut poll);
//! let frame = Frame::new(3).with_start([(2, 1.0)]).with_floor(0);
//! let (mean, table) = Problem::read(frame, 1.0, &mut Queue, engine)?.minimize_mean(engine)?;
//! assert_eq!((mean, table.slot(0, 2), table.slot(2, 2)), (6.5, Some(1), Some(0)));
//! # Ok::<(), Error>(())
//! ```

mod budget;
mod chain;
mod error;
mod layout;
mod markov;
mod objectives;
mod pool;
mod problem;
mod select;
#[cfg(test)]
mod tests;

pub use budget::BudgetPolicy;
pub use chain::{Chain, Memory};
pub use error::Error;
pub use markov::Table;
pub use objectives::{Classes, ProfilePolicy};
pub use problem::{Choice, Draw, Draws, LevelSet, Problem, Source, Stage};

/// The place of a choice among those of its level and time.
pub type Slot = u32;

/// The most terms that one pass may add up: about an hour's work.
pub const MAX_TERMS: f64 = 1e13;

/// The most choices that may be read, over all levels and times.
pub const MAX_READS: f64 = 1e10;
