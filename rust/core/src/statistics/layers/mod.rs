//! Layers for the statistics that outgrow a [`Graph`](crate::engine::Graph).

mod arrivals;
mod least;
mod records;
mod run_lengths;
mod table;

pub(super) use arrivals::{Arrivals, FLUSH_INTERVAL, add_scaled, flush, gather};
pub(super) use least::{Least, first_that_holds, least};
pub(super) use records::{High, Records};
pub(super) use run_lengths::RunLengths;
pub(super) use table::Table;
