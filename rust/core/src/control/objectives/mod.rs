//! One file for each objective. Each adds its method to [`Problem`](super::Problem).

mod certainty_equivalent;
mod cvar;
mod evaluation;
mod expectation;
mod mean;
mod tail;
mod worst_case;

pub use expectation::{Classes, ProfilePolicy};
