//! Options on the time that the price spends at each level. Their trees must not glide.
//!
//! | option | function | cost |
//! |---|---|---|
//! | Parisian, step | [`knock_out`] | depth^1.5 × the dates in the window |
//! | quantile | [`quantile`] | depth^1.5 |
//! | range accrual | [`share_in_range`] | depth^1.5 |
//! | any payoff of the profile, with early exercise | [`american_occupation`] | 2^depth |
//!
//! ```
//! use trilattice::pricing::time_spent::{Dates, Decay, Region, knock_out};
//! use trilattice::pricing::{Market, Payoff, Side, Tree};
//!
//! // A call that ends on its fifth date at 115% of the spot or more.
//! let tree = Tree::standard(Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 }, 16);
//! let (call, region) = (Payoff::call(1.0), Region::new(1.15, Side::Up));
//! let prices = knock_out(&tree, call, region, Dates::All, Decay::Cumulative(5), &mut || Ok(()))?;
//! assert!((prices[0] - 0.019095).abs() < 1e-6);
//! # Ok::<(), trilattice::Interrupted>(())
//! ```

mod clock;
mod dates;
mod knock_out;
mod occupation;
mod quantile;
mod range;
mod region;
#[cfg(test)]
mod tests;

pub use clock::Decay;
pub use dates::Dates;
pub use knock_out::{STARTS, knock_out};
pub use occupation::{Profiles, american_occupation};
pub use quantile::quantile;
pub use range::share_in_range;
pub use region::Region;
