//! What the tests share. Those in `tests/` include this file by its path.

use proptest::test_runner::{Config, RngSeed};

use super::{Lattice, Level};

pub fn lattice(depth: usize, floor: Level, ceiling: Level) -> Lattice {
    Lattice::new(depth).unwrap().with_floor(floor).unwrap().with_ceiling(ceiling).unwrap()
}

/// Every run tries the same `cases`.
pub fn seeded(seed: u64, cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}
