//! Flip families.

use proptest::prelude::*;
use trilattice::flips::{Change, Gray};
use trilattice::{Count, Cursor, Error, Lattice, MAX_DEPTH, Order, Step};

use crate::contract::{check_cursor, check_levels, check_path_order};
use crate::naive;
use crate::testing::seeded;

fn check_family(steps: &[Step]) {
    let (order, expected) = (Gray::new(steps).unwrap(), naive::family(steps));
    check_path_order(&order, &expected);
    let mut cursor = order.first().unwrap();
    for pair in expected.windows(2) {
        let Change { first, last } = cursor.advance().unwrap();
        let mut levels = naive::levels(0, &pair[0]);
        assert!(!levels[first..=last].contains(&0));
        levels[first..=last].iter_mut().for_each(|level| *level *= -1);
        assert_eq!(levels, naive::levels(0, &pair[1]));
    }
}

#[test]
fn every_short_path_has_its_family() {
    for depth in 0..=6 {
        naive::lex(Lattice::new(depth).unwrap(), None).iter().for_each(|path| check_family(path));
    }
}

/// An excursion of `length` steps on one `side`, or a flat step.
fn plateau((length, side): (usize, Step)) -> Vec<Step> {
    if length < 2 { vec![0] } else { [&[side][..], &vec![0; length - 2], &[-side]].concat() }
}

proptest! {
    #![proptest_config(seeded(3, 60))]

    #[test]
    fn long_excursions_are_the_high_bits(
        parts in prop::collection::vec(
            (prop_oneof![4 => 0..6usize, 1 => 31..35usize], prop_oneof![Just(1), Just(-1)]),
            0..12,
        ),
        rest in prop::collection::vec(-1..=1i8, 0..6),
    ) {
        check_family(&parts.into_iter().flat_map(plateau).chain(rest).collect::<Vec<_>>());
    }
}

#[test]
fn a_family_of_the_deepest_path_carries_at_any_bit() {
    let order = Gray::new(&[1, -1].repeat(MAX_DEPTH / 2)).unwrap();
    assert_eq!(order.count(), Count::ONE << 15_000);
    for bit in [63, 64, 128, 14_999, 15_000] {
        let ranks = (0..8u8).map(|offset| (Count::ONE << bit) - 4u8 + offset);
        let items: Vec<_> = ranks.filter_map(|rank| order.unrank(&rank)).collect();
        assert_eq!(order.rank(&items[3]), Some((Count::ONE << bit) - 1u8));
        let cursor = order.cursor_on(&items[0]).unwrap();
        check_levels(&cursor, &items, bit == 15_000);
        check_cursor(cursor, &items, bit == 15_000);
    }
}

#[test]
fn what_is_no_path_is_refused() {
    assert_eq!(Gray::new(&[1, 2, -3]).unwrap_err(), Error::NotAStep(1));
    assert_eq!(Gray::new(&[Step::MIN]).unwrap_err(), Error::NotAStep(0));
    assert_eq!(Gray::new(&[0; MAX_DEPTH + 1]).unwrap_err(), Error::TooDeep(MAX_DEPTH + 1));
}
