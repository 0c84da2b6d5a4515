//! Option prices on one tree.
//!
//! All amounts are in units of the spot. A price on [`Tree::standard`] is exact to rounding,
//! or comes with sure bounds. The other trees stand in for the Black-Scholes limit: their error
//! is a smooth function of the depth, which the caller can extrapolate away.
//!
//! A tree is a model of the [engine](crate::engine) whose chances are discounted. A product is
//! its values at expiry and its events, such as exercise or a barrier: it has no loop over time.
//!
//! ```
//! use trilattice::pricing::{Market, Payoff, Tree, european};
//!
//! let market = Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 };
//! let price = european(&Tree::forward_centred(market, 200), Payoff::call(1.0), &mut || Ok(()))?;
//! assert!((price - 0.104506).abs() < 1e-6);
//! # Ok::<(), trilattice::Interrupted>(())
//! ```

pub mod asian;
pub mod time_spent;

mod boundary;
mod events;
mod payoff;
mod products;
mod rollback;
mod tree;

pub use boundary::{NoSingleBoundary, american_by_boundary};
pub use events::Watch;
pub use payoff::Payoff;
pub use products::barrier::BarrierOption;
pub use products::lookback::{Lookback, extremum};
pub use products::single_barrier::{Barrier, knock_out};
pub use products::vanilla::{Exercise, Vanilla, american, european};
pub use tree::{InvalidPeriods, Market, Period, PiecewiseTree, Side, Tree};
