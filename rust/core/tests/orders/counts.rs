//! The number of paths.

use proptest::prelude::*;
use trilattice::paths::count;
use trilattice::{Count, Lattice, Level};

use crate::testing::{lattice, seeded};

/// The paths to each level from the floor up, by adding up one step at a time.
fn by_recursion(lattice: Lattice) -> Vec<Count> {
    let mut row: Vec<Count> =
        (lattice.floor()..=lattice.ceiling()).map(|level| u8::from(level == 0).into()).collect();
    for _ in 0..lattice.depth() {
        let near = |index: usize| &row[index.saturating_sub(1)..row.len().min(index + 2)];
        row = (0..row.len()).map(|index| near(index).iter().sum()).collect();
    }
    row
}

fn check(lattice: Lattice) {
    let row = by_recursion(lattice);
    for (end, expected) in (lattice.floor()..).zip(&row) {
        assert_eq!(count(lattice, Some(end)), *expected, "{lattice:?} to {end}");
    }
    assert_eq!(count(lattice, None), row.iter().sum(), "{lattice:?}");
    for end in [lattice.floor() - 1, lattice.ceiling() + 1, Level::MIN, Level::MAX] {
        assert_eq!(count(lattice, Some(end)), Count::ZERO);
    }
}

#[test]
fn counts_are_those_of_the_oeis() {
    // A002426, A001006 and A064189.
    assert_eq!(count(lattice(29, -29, 29), Some(0)), 6_186_675_630_819u64.into());
    assert_eq!(count(lattice(30, 0, 30), Some(0)), 1_697_385_471_211u64.into());
    let row = [2188u16, 3610, 3915, 3288, 2235, 1242, 560, 200, 54, 10, 1].map(Count::from);
    assert!((0..=10).map(|end| count(lattice(10, 0, 10), Some(end))).eq(row));
}

#[test]
fn counts_pass_each_word_size_without_a_seam() {
    for (depth, bits) in [(36, 53), (43, 64), (84, 128)] {
        let [under, over] = [depth - 1, depth].map(|depth| Lattice::new(depth).unwrap());
        assert!(count(under, Some(0)) < Count::ONE << bits);
        assert!(count(over, Some(0)) > Count::ONE << bits);
        check(under);
        check(over);
    }
}

#[test]
fn deep_counts_have_their_closed_forms() {
    // Between two levels every step has two choices, but the last has one if the end is fixed.
    assert_eq!(count(lattice(10_000, 0, 1), None), Count::ONE << 10_000);
    assert_eq!(count(lattice(10_000, -1, 0), Some(-1)), Count::ONE << 9_999);
    assert_eq!(count(lattice(30_000, -30_000, 0), Some(-29_999)), 30_000u16.into());
}

proptest! {
    #![proptest_config(seeded(3, 100))]

    #[test]
    fn bounded_counts_match_the_recursion(
        depth in 0..120usize,
        floor in -20..=0,
        ceiling in 0..=20,
    ) {
        check(lattice(depth, floor, ceiling));
    }
}
