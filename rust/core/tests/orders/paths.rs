//! The three orders of paths.

use proptest::prelude::*;
use trilattice::paths::{Flip, FlipChange, Gray, Lex, SearchCursor};
use trilattice::{Count, Cursor, Error, Lattice, Level, MAX_DEPTH, Order, PathCursor, Step, flips};

use crate::contract::{check_cursor, check_levels, check_path_order};
use crate::naive;
use crate::testing::{lattice, seeded};

/// Every end, the first two that are out of reach, and none.
fn ends(depth: usize) -> impl Iterator<Item = Option<Level>> {
    (-(depth as Level) - 1..=depth as Level + 1).map(Some).chain([None])
}

/// Checks what each step says that it changed, and returns those lists.
fn changes(cursor: Option<SearchCursor>, most: usize) -> Vec<Vec<Step>> {
    let Some(mut cursor) = cursor else { return vec![] };
    let step = || {
        let old = cursor.item().to_vec();
        let change = cursor.advance()?;
        let new = cursor.item().iter().copied().enumerate();
        let changed: Vec<_> = new.filter(|&(index, step)| step != old[index]).collect();
        assert_eq!(cursor.changed_steps(change).collect::<Vec<_>>(), changed);
        assert_eq!((change.first(), change.last()), (changed[0].0, changed[changed.len() - 1].0));
        Some(changed.iter().map(|&(index, step)| (step - old[index]).abs()).collect())
    };
    std::iter::from_fn(step).take(most).collect()
}

fn check_searches(lattice: Lattice, end: Option<Level>) {
    let (gray, lex) = (Gray::new(lattice, end), Lex::new(lattice, end));
    check_path_order(&gray, &naive::gray(lattice, end));
    check_path_order(&lex, &naive::lex(lattice, end));
    changes(gray.first(), usize::MAX);
    changes(lex.first(), usize::MAX);
}

#[test]
fn searches_match_brute_force_within_all_bounds() {
    for depth in 0..=5 {
        for floor in -(depth as Level)..=0 {
            for ceiling in 0..=depth as Level {
                ends(depth).for_each(|end| check_searches(lattice(depth, floor, ceiling), end));
            }
        }
    }
}

#[test]
fn longer_searches_match_brute_force() {
    for (depth, floor, ceiling, end) in [
        (9, -9, 9, None),
        (10, -1, 3, None),
        (11, -11, 11, Some(0)),
        (11, -11, 11, Some(-3)),
        (12, 0, 12, Some(1)),
        (14, -1, 0, None),
        (15, 0, 1, Some(1)),
        (30, -30, 30, Some(27)),
        (33, -33, 33, Some(-30)),
        (70, -70, 0, Some(-68)),
        (90, -90, 90, Some(89)),
        (100, 0, 0, None),
    ] {
        check_searches(lattice(depth, floor, ceiling), end);
    }
}

#[test]
fn flip_order_matches_brute_force() {
    let small = (0..=7).flat_map(|depth| ends(depth).map(move |end| (depth, end)));
    let longer = [(9, None), (11, Some(0)), (12, Some(-3)), (32, Some(29)), (33, Some(-30))];
    for (depth, end) in small.chain(longer).chain([(90, Some(88)), (3, Some(Level::MIN))]) {
        check_path_order(&Flip::new(depth, end).unwrap(), &naive::flip(depth, end));
    }
    assert_eq!(Flip::new(MAX_DEPTH + 1, None).unwrap_err(), Error::TooDeep(MAX_DEPTH + 1));
}

#[test]
fn deep_flip_order_is_the_march_expanded_by_families() {
    let cases = [(24, 0), (32, -1), (33, 0), (34, 2), (40, 0), (45, -1), (70, 0), (90, -3)];
    for (depth, end) in cases {
        let march = Lex::new(lattice(depth, 0, 100), Some(Level::abs(end)));
        let side = if end < 0 { -1 } else { 1 };
        for sevenths in 0..6u8 {
            let mut heads = march.cursor(&(march.count() * sevenths / 7u8)).unwrap();
            let mut expected = Vec::new();
            while expected.len() < 20_000 {
                expected
                    .extend(naive::family(&Vec::from_iter(heads.item().iter().map(|s| s * side))));
                heads.advance();
            }
            let mut cursor = Flip::new(depth, Some(end)).unwrap().cursor_on(&expected[0]).unwrap();
            for path in &expected {
                assert_eq!(cursor.item(), path);
                cursor.advance();
            }
        }
    }
}

#[test]
fn flip_order_tells_mirrors_from_new_families() {
    for (depth, end) in [(7, None), (11, Some(0)), (50, Some(0)), (50, Some(-2))] {
        let order = Flip::new(depth, end).unwrap();
        let mut cursor = order.cursor(&(order.count() / 3u8)).unwrap();
        for _ in 0..20_000 {
            let old = naive::levels(0, cursor.item());
            let Some(change) = cursor.advance() else { break };
            let new = naive::levels(0, cursor.item());
            let differs = |&index: &usize| old[index] != new[index];
            let same_family = old[depth] == new[depth]
                && old.iter().zip(&new).all(|(old, new)| old.abs() == new.abs());
            let first = (0..=depth).find(differs).unwrap();
            let last = (0..=depth).rfind(differs).unwrap();
            let mirrored = FlipChange::Mirrored(flips::Change { first, last });
            assert_eq!(change, if same_family { mirrored } else { FlipChange::NewFamily });
        }
    }
}

#[test]
fn gray_neighbours_differ_as_documented() {
    for depth in 0..=10 {
        let whole = Lattice::new(depth).unwrap();
        for end in ends(depth) {
            let expected = if end.is_some() { &[1, 1][..] } else { &[1] };
            let all = changes(Gray::new(whole, end).first(), usize::MAX);
            assert!(all.iter().all(|sizes| sizes == expected));
        }
    }
}

#[test]
fn one_bound_at_the_start_changes_four_steps_at_most_and_two_bounds_change_more() {
    let most_changed = |floor, ceiling, end| {
        let gray = Gray::new(lattice(14, floor, ceiling), Some(end));
        changes(gray.first(), usize::MAX).iter().map(Vec::len).max().unwrap()
    };
    for end in [0, 1, 5] {
        assert_eq!((most_changed(0, 14, end), most_changed(-14, 0, -end)), (4, 4));
    }
    assert!(most_changed(0, 1, 0) > 7);
}

/// Checks a stretch of an order that is too long to list: ranks and steps must agree.
fn check_stretch<O>(order: &O, rank: Count, length: usize) -> Vec<Vec<Step>>
where
    O: Order<Entry = Step, Cursor: PathCursor + Clone>,
{
    let cursor = order.cursor(&rank).unwrap();
    let mut walker = cursor.clone();
    let mut items = vec![walker.item().to_vec()];
    while items.len() < length && walker.advance().is_some() {
        items.push(walker.item().to_vec());
    }
    for offset in [0, items.len() / 2, items.len() - 1] {
        assert_eq!(order.rank(&items[offset]), Some(&rank + offset));
        assert_eq!(order.unrank(&(&rank + offset)).as_ref(), Some(&items[offset]));
    }
    assert!(items.iter().all(|item| order.contains(item)));
    let is_all = rank + items.len() == order.count();
    assert!(is_all || items.len() == length);
    check_levels(&cursor, &items, is_all);
    check_cursor(cursor, &items, is_all);
    items
}

proptest! {
    #![proptest_config(seeded(3, 60))]

    #[test]
    fn stretches_of_deep_orders_are_sorted_and_without_gaps(
        depth in prop_oneof![9..40usize, 40..130usize],
        floor in prop_oneof![-6..=0, Just(-200)],
        ceiling in prop_oneof![0..=6, Just(200)],
        end in prop::option::weighted(0.7, -9..=9),
        share in prop_oneof![Just(0), Just(u64::MAX), any::<u64>()],
    ) {
        let lattice = lattice(depth, floor, ceiling);
        let end = end.map(|end: Level| end.clamp(floor, ceiling));
        let rank = |count: Count| (count * share) >> 64;

        let gray = Gray::new(lattice, end);
        let items = check_stretch(&gray, rank(gray.count()), 5000);
        prop_assert!(items.is_sorted_by_key(|steps| naive::gray_key(steps)));
        changes(gray.cursor_on(&items[0]), 5000);
        let lex = Lex::new(lattice, end);
        prop_assert!(check_stretch(&lex, rank(lex.count()), 5000).is_sorted_by(|a, b| a > b));
        let flip = Flip::new(depth, end).unwrap();
        check_stretch(&flip, rank(flip.count()), 5000);
    }
}

#[test]
fn ranks_are_exact_on_both_sides_of_every_word_size() {
    for depth in [36, 40, 41, 43, 80, 81, 84, 100, 400] {
        for end in [None, Some(0)] {
            let whole = Lattice::new(depth).unwrap();
            let count = Gray::new(whole, end).count();
            let powers = [53, 64, 128].map(|bits| (Count::ONE << bits) - 2u8);
            for rank in powers.into_iter().chain([&count - 3u8]).filter(|rank| *rank < count) {
                check_stretch(&Gray::new(whole, end), rank.clone(), 5);
                check_stretch(&Lex::new(whole, end), rank.clone(), 5);
                check_stretch(&Flip::new(depth, end).unwrap(), rank, 5);
            }
        }
    }
}

#[test]
fn the_deepest_trees_are_walked_without_rank_tables() {
    fn walk(order: impl Order<Entry = Step>) {
        let mut cursor = order.first().unwrap();
        (0..2000).for_each(|_| assert!(cursor.advance().is_some()));
        let mut resumed = order.cursor_on(cursor.item()).unwrap();
        assert!(cursor.advance().is_some() && resumed.advance().is_some());
        assert!(cursor.item() == resumed.item() && order.contains(cursor.item()));
    }
    for end in [None, Some(0), Some(-29_999)] {
        walk(Gray::new(Lattice::new(MAX_DEPTH).unwrap(), end));
        walk(Lex::new(lattice(MAX_DEPTH, -30_000, 2), end));
        walk(Flip::new(MAX_DEPTH, end).unwrap());
    }
}
