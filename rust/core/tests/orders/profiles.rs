//! The orders of profiles, against the profiles of all paths.

use std::collections::BTreeSet;

use proptest::prelude::*;
use trilattice::profiles::{self, Gray, Shift, Visits, Window};
use trilattice::{Count, Cursor, Lattice, Level, Order, Step};

use crate::contract::{check_cursor, check_order};
use crate::naive::{levels, lex};
use crate::testing::{lattice, seeded};

fn profile_of(steps: &[Step], window: Window) -> Vec<Visits> {
    let path = levels(0, steps);
    let visits = |level: Level| path.iter().filter(|&&at| at == level.into()).count() as Visits;
    window.levels().map(visits).collect()
}

/// The distinct profiles by ascending stage, then descending from the top level.
fn shift(lattice: Lattice, end: Level) -> Vec<Vec<Visits>> {
    let Some(window) = Window::new(lattice, end) else { return vec![] };
    let paths = lex(lattice, Some(end));
    let distinct: BTreeSet<_> = paths.iter().map(|steps| profile_of(steps, window)).collect();
    let mut profiles = Vec::from_iter(distinct);
    profiles.sort_by_cached_key(|profile| {
        let from_top: Vec<_> =
            if end < 0 { profile.clone() } else { profile.iter().rev().copied().collect() };
        let unvisited = from_top.iter().rev().take_while(|&&visits| visits == 0).count();
        std::cmp::Reverse((unvisited, from_top))
    });
    profiles
}

fn trees() -> impl Iterator<Item = (Lattice, Level)> {
    let bounds = [(-9, 9), (0, 9), (-9, 0), (0, 0), (-1, 1), (-2, 3), (-3, 1)];
    let lattices = (0..=8).flat_map(move |depth| bounds.map(|(lo, hi)| lattice(depth, lo, hi)));
    lattices.flat_map(|tree| (tree.floor() - 1..=tree.ceiling() + 1).map(move |end| (tree, end)))
}

#[test]
fn the_mass_shift_order_is_sorted_by_stage_and_from_the_top() {
    for (lattice, end) in trees() {
        let (order, expected) = (Shift::new(lattice, end), shift(lattice, end));
        check_order(&order, &expected);
        check_shifts(&order, end, &expected);
    }
}

#[test]
fn shifts_agree_with_unrank_inside_and_outside_the_cached_levels() {
    for (floor, ceiling, end) in [(-1, 3, 1), (-3, 1, -1)] {
        let order = Shift::new(lattice(26, floor, ceiling), end);
        let expected: Vec<_> = (0u32..).map_while(|rank| order.unrank(&rank.into())).collect();
        check_shifts(&order, end, &expected);
        let mut rows = vec![0i16; (expected.len() + 1) * order.width()];
        assert_eq!(order.first().unwrap().write_rows(&mut rows), expected.len());
        assert!(
            expected.concat().into_iter().zip(rows).all(|(visits, cell)| visits == cell as u16)
        );
    }
}

fn check_shifts(order: &Shift, end: Level, expected: &[Vec<Visits>]) {
    let Some(mut cursor) = order.first() else { return };
    for pair in expected.windows(2) {
        let mut changed = (0..order.width()).filter(|&at| pair[0][at] != pair[1][at]);
        assert_eq!(cursor.advance(), if end < 0 { changed.next() } else { changed.next_back() });
        assert_eq!(cursor.item(), pair[1]);
    }
}

#[test]
fn the_gray_order_moves_one_visit_at_a_time_from_the_seed_through_every_class() {
    for (lattice, end) in trees() {
        let (order, mut classes) = (Gray::new(lattice, end), shift(lattice, end));
        let mut found: Vec<_> = classes.first().cloned().into_iter().collect();
        if let Some(mut cursor) = order.loopless(&Count::ZERO) {
            while let Some(transfer) = cursor.advance() {
                let mut next = found[found.len() - 1].clone();
                next[usize::from(transfer.from)] -= 1;
                next[usize::from(transfer.to)] += 1;
                found.push(next);
            }
            check_cursor(order.loopless(&Count::ZERO).unwrap(), &found, true);
        }
        check_order(&order, &found);
        found.sort();
        classes.sort();
        assert_eq!(found, classes);
    }
}

#[test]
fn the_gray_order_of_depth_4() {
    let mut found = vec![];
    let digits = |item: &[Visits]| item.iter().map(Visits::to_string).collect::<String>();
    Gray::new(lattice(4, -4, 4), 0).first().unwrap().for_each(|item| found.push(digits(item)));
    assert_eq!(found.join(" "), "00221 00230 00320 00410 00500 01400 01310 02300 03200 12200");
}

#[test]
fn a_representative_is_a_path_of_its_class() {
    for (lattice, end) in trees() {
        let paths = BTreeSet::from_iter(lex(lattice, Some(end)));
        for profile in shift(lattice, end) {
            let window = Window::new(lattice, end).unwrap();
            let steps = window.representative(&profile).unwrap();
            assert!(paths.contains(&steps));
            assert_eq!(profile_of(&steps, window), profile);
        }
    }
}

#[test]
fn counts_match_the_known_values() {
    let count = |depth, end| profiles::count(Lattice::new(depth).unwrap(), end);
    assert_eq!(count(36, Some(0)), Count::from(261_545_777u64)); // OEIS A010049
    assert_eq!(count(40, Some(0)), Count::from(1_975_722_326u64));
    assert_eq!(count(40, None), Count::from(8_786_708_639_876u64));
}

/// Steps from `rank`, and asks rank and unrank about each item on the way.
fn check_stretch(order: &impl Order<Entry = Visits>, rank: Count) {
    let mut cursor = order.cursor(&rank).unwrap();
    for taken in 0..30usize {
        let rank = &rank + taken;
        assert_eq!(order.unrank(&rank).unwrap(), cursor.item());
        assert_eq!(order.rank(cursor.item()).as_ref(), Some(&rank));
        if cursor.advance().is_none() {
            return assert_eq!(rank + 1u8, order.count());
        }
    }
}

proptest! {
    #![proptest_config(seeded(3, 150))]

    #[test]
    fn all_ends_add_up(depth in 0..200usize, floor in -150..=0, ceiling in 0..150) {
        let lattice = lattice(depth, floor, ceiling);
        let by_end = (floor..=ceiling).map(|end| profiles::count(lattice, Some(end)));
        prop_assert_eq!(profiles::count(lattice, None), by_end.sum::<Count>());
    }

    #[test]
    fn steps_agree_with_ranks_of_any_size(
        depth in 10..220usize,
        (floor, ceiling, end) in (-90..=0, 0..90).prop_flat_map(|(floor, ceiling)| {
            (Just(floor), Just(ceiling), floor / 9..=ceiling / 9)
        }),
        share in 0..=16usize,
    ) {
        let lattice = lattice(depth, floor, ceiling);
        let rank = (profiles::count(lattice, Some(end)) - 1u8) * share / 16u8;
        check_stretch(&Gray::new(lattice, end), rank.clone());
        check_stretch(&Shift::new(lattice, end), rank);
    }
}
