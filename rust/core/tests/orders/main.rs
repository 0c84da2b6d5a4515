//! Every order against a list that is made by brute force from its definition.

mod contract;
mod counts;
mod flips;
mod naive;
mod paths;
mod profiles;

use proptest::test_runner::{Config, RngSeed};

/// Seeded, so that every run tries the same `cases`.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}
