//! Option prices on one tree.
//!
//! All amounts are in units of the spot. A price on [`Tree::standard`] is exact to rounding,
//! or comes with sure bounds. The other trees stand in for the Black-Scholes limit: their error
//! is a smooth function of the depth, which the caller can extrapolate away.
//!
//! ```
//! use trilattice::pricing::{Market, Payoff, Tree, european};
//!
//! let market = Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 };
//! let price = european(&Tree::gliding(market, 200), Payoff::call(1.0), &mut || Ok(()))?;
//! assert!((price - 0.104506).abs() < 1e-6);
//! # Ok::<(), trilattice::Interrupted>(())
//! ```

pub mod asian;
pub mod time_spent;

mod barrier;
mod boundary;
mod exercise;
mod lookback;
mod payoff;
mod rollback;
mod row;
mod stencil;
mod tree;
mod vanilla;

pub use barrier::{Barrier, knock_out};
pub use boundary::{NoSingleBoundary, american_by_boundary};
pub use lookback::extremum;
pub use payoff::Payoff;
pub use tree::{Market, Side, Tree};
pub use vanilla::{american, european};
