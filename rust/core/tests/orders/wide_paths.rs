//! Paths with any jumps.

use trilattice::paths::{self, Wide};
use trilattice::{Count, Cursor, Error, Jump, Jumps, Lattice, Level, MAX_JUMP, Order, WideLattice};

use crate::contract::{check_order, check_writer};

const FAR: Level = Level::MAX;

fn tree(depth: usize, jumps: &[Level], floor: Level, ceiling: Level) -> WideLattice {
    let whole = WideLattice::new(depth, Jumps::new(jumps.iter().copied()).unwrap()).unwrap();
    whole.with_floor(floor).unwrap().with_ceiling(ceiling).unwrap()
}

/// The paths from the highest to the lowest, by brute force.
fn naive(tree: &WideLattice, end: Option<Level>) -> Vec<Vec<Jump>> {
    let (jumps, mut paths) = (tree.jumps(), vec![(vec![], 0)]);
    for left in (0..tree.depth() as Level).rev() {
        let longer = paths.iter().flat_map(|(steps, level): &(Vec<Jump>, Level)| {
            jumps.iter().rev().map(move |it| ([&steps[..], &[it as Jump]].concat(), level + it))
        });
        let may_finish = |level: Level| {
            let ends = level + left * jumps.lowest()..=level + left * jumps.highest();
            (tree.floor()..=tree.ceiling()).contains(&level)
                && end.is_none_or(|end| ends.contains(&end))
        };
        paths = longer.filter(|&(_, level)| may_finish(level)).collect();
    }
    paths.retain(|&(_, level)| end.is_none_or(|end| end == level));
    paths.into_iter().map(|(steps, _)| steps).collect()
}

/// The digits of a word's rank in the whole reflected code.
fn gray_key(jumps: &[Jump], steps: &[Jump]) -> Vec<usize> {
    let mut sum = 0;
    let digit = |step| {
        let place = jumps.iter().rev().position(|jump| jump == step).unwrap();
        sum += place;
        if (sum - place) % 2 == 0 { place } else { jumps.len() - 1 - place }
    };
    steps.iter().map(digit).collect()
}

/// Checks every means of access, and returns the sizes of the changes of each step.
fn check(order: &Wide, expected: &[Vec<Jump>]) -> Vec<Vec<Jump>> {
    check_order(order, expected);
    let rows: Vec<_> = expected.iter().map(|steps| crate::naive::levels(0, steps)).collect();
    let levels = || rows.iter().flatten().map(|&level| level as Level);
    assert_eq!(order.levels(), levels().min().zip(levels().max()).map(|(low, high)| low..=high));
    let Some(mut cursor) = order.first() else { return vec![] };
    check_writer::<_, i8>(&cursor, &rows, true, |at, out| at.write_levels(0, out));
    check_writer::<_, i32>(&cursor, &rows, true, |at, out| at.write_levels(0, out));
    let step = |old: &Vec<Jump>| {
        let change = cursor.advance()?;
        let new = cursor.item().iter().copied().enumerate();
        let changed: Vec<_> = new.filter(|&(index, step)| step != old[index]).collect();
        assert_eq!(cursor.changed_steps(change).collect::<Vec<_>>(), changed);
        Some(changed.iter().map(|&(index, step)| (step - old[index]).abs()).collect())
    };
    expected.iter().map_while(step).collect()
}

fn check_tree(tree: &WideLattice, end: Option<Level>) {
    let (jumps, mut expected) = (tree.jumps(), naive(tree, end));
    check(&Wide::lex(tree, end).unwrap(), &expected);
    if !jumps.is_evenly_spaced() {
        return assert_eq!(Wide::gray(tree, end).unwrap_err(), Error::UnevenJumps);
    }
    expected.sort_by_cached_key(|steps| gray_key(jumps.as_slice(), steps));
    let changes = check(&Wide::gray(tree, end).unwrap(), &expected);
    let least = vec![jumps.spacing() as Jump; 1 + usize::from(end.is_some())];
    assert!(tree.is_bounded() || changes.iter().all(|change| *change == least));
}

#[test]
fn short_lists_match_brute_force_for_all_ends() {
    let sets: [&[Level]; 8] = [
        &[0],
        &[2],
        &[-1, 1],
        &[1, 3],
        &[-3, -1, 1, 3],
        &[-2, -1, 0, 1, 2],
        &[-1, 0, 3],
        &[-5, -2, 2],
    ];
    for (jumps, depth) in sets.iter().flat_map(|jumps| (0..=4).map(move |depth| (jumps, depth))) {
        for (floor, ceiling) in [(-FAR, FAR), (0, FAR), (-2, 3), (-FAR, 1)] {
            let ends = (-9..=9).chain([FAR, -FAR]).map(Some).chain([None]);
            ends.for_each(|end| check_tree(&tree(depth, jumps, floor, ceiling), end));
        }
    }
}

/// These are long enough to use cached blocks and slides.
#[test]
fn longer_lists_match_brute_force() {
    for (depth, jumps, floor, ceiling, end) in [
        (16, &[-1, 1][..], -FAR, FAR, Some(2)),
        (12, &[-1, 1], -FAR, FAR, None),
        (18, &[-1, 1], 0, FAR, Some(0)),
        (17, &[-1, 1], -1, 2, None),
        (35, &[-1, 1], -FAR, FAR, Some(-29)),
        (35, &[-1, 1], -FAR, FAR, Some(29)),
        (70, &[-1, 1], 0, FAR, Some(66)),
        (8, &[-2, -1, 0, 1, 2], -FAR, FAR, Some(-5)),
        (7, &[-2, -1, 0, 1, 2], -1, 2, None),
        (20, &[-2, -1, 0, 1, 2], -FAR, FAR, Some(-37)),
        (16, &[-6, -2, 2, 6], -FAR, FAR, Some(-80)),
        (7, &[-3, -1, 1, 3], -FAR, FAR, None),
        (12, &[-1, 0, 3], -3, FAR, Some(1)),
        (12, &[-1, 0, 3], 0, 4, None),
        (10, &[-1000, 0, 1], -FAR, FAR, Some(-1997)),
        (130, &[-100, 1], -FAR, 120, Some(29)),
        (9, &[-MAX_JUMP, 7, MAX_JUMP], -FAR, MAX_JUMP, Some(21)),
        (3, &Vec::from_iter(-40..=40), -50, FAR, Some(3)),
    ] {
        let tree = tree(depth, jumps, floor, ceiling);
        assert!(Wide::lex(&tree, end).unwrap().count() > Count::from(20u8), "{tree:?}");
        if jumps.contains(&MAX_JUMP) {
            check_order(&Wide::lex(&tree, end).unwrap(), &naive(&tree, end));
        } else {
            check_tree(&tree, end);
        }
    }
}

#[test]
fn deep_ranks_are_those_of_the_trinomial_orders() {
    for (depth, floor, end) in [(400, -400, Some(3)), (500, 0, None), (300, -300, None)] {
        let old = paths::Gray::new(Lattice::new(depth).unwrap().with_floor(floor).unwrap(), end);
        let wide = Wide::gray(&tree(depth, &[-1, 0, 1], floor, FAR), end).unwrap();
        assert_eq!(wide.count(), old.count());
        for sevenths in 1..7u8 {
            let rank = old.count() * sevenths / 7u8;
            let path = wide.unrank(&rank).unwrap();
            assert!(old.unrank(&rank).unwrap().into_iter().map(Jump::from).eq(path.clone()));
            assert_eq!(wide.rank(&path), Some(rank));
        }
    }
}

#[test]
fn bad_jumps_are_refused() {
    assert_eq!(Jumps::new([]), Err(Error::NoJumps));
    assert_eq!(Jumps::new([2, 0, 2]), Err(Error::RepeatedJump(2)));
    assert_eq!(Jumps::new([0, Level::MIN]), Err(Error::JumpTooLong(Level::MIN)));
}
