//! Every order against a list that is made by brute force from its definition.

mod contract;
mod counts;
mod flips;
mod naive;
mod paths;
mod profiles;
#[path = "../../src/testing.rs"]
mod testing;
mod wide_paths;
mod wide_profiles;

use trilattice::{Lattice, Level};
