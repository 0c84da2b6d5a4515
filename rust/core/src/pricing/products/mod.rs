//! One file for each product: its values at expiry, and its events.

pub(super) mod barrier;
mod knock_in;
pub(super) mod lookback;
mod lookback_by_record;
pub(super) mod single_barrier;
pub(super) mod vanilla;
