//! Profiles of trees with any jumps, and their classes, against all paths.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use proptest::prelude::*;
use trilattice::profiles::{self, Merged, Shift, Visits, Wide, WideClass, WideGray};
use trilattice::weights::Class;
use trilattice::{Count, Cursor, Interrupted, Jumps, Level, Order, WideLattice};

use crate::contract::{check_cursor, check_order};
use crate::testing::{lattice, seeded};

const BUDGET: usize = 1 << 30;
const FREE: [Level; 2] = [Level::MIN, Level::MAX];

fn go_on() -> Result<(), Interrupted> {
    Ok(())
}

fn tree(depth: usize, jumps: &[Level], [floor, ceiling]: [Level; 2]) -> WideLattice {
    let whole = WideLattice::new(depth, Jumps::new(jumps.iter().copied()).unwrap()).unwrap();
    whole.with_floor(floor).unwrap().with_ceiling(ceiling).unwrap()
}

/// The levels of every path, from the highest path to the lowest.
fn all_paths(tree: &WideLattice) -> Vec<Vec<Level>> {
    (0..tree.depth()).fold(vec![vec![0]], |paths, time| {
        let longer = paths.iter().flat_map(|path| {
            let levels = tree.jumps().iter().rev().map(move |jump| path[time] + jump);
            let kept = levels.filter(|level| (tree.floor()..=tree.ceiling()).contains(level));
            kept.map(|level| [&path[..], &[level]].concat())
        });
        longer.collect()
    })
}

type Classes = Vec<(Vec<Visits>, Vec<Vec<Level>>)>;

/// The lowest level, and each profile with its paths, in shift order by its definition.
fn classes(paths: &[Vec<Level>], end: Level) -> (Level, Classes) {
    let paths: Vec<_> = paths.iter().filter(|path| path.last() == Some(&end)).collect();
    let levels = || paths.iter().copied().flatten().copied().chain([0]);
    let (lowest, highest) = (levels().min().unwrap(), levels().max().unwrap());
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for &path in &paths {
        let mut profile = vec![0; (highest - lowest + 1) as usize];
        path.iter().for_each(|level| profile[(level - lowest) as usize] += 1);
        classes.entry(profile).or_default().push(path.clone());
    }
    let mut classes = Vec::from_iter(classes);
    classes.sort_by_cached_key(|(profile, _)| {
        let mut from_top = profile.clone();
        if end >= 0 {
            from_top.reverse();
        }
        (from_top.iter().rposition(|&visits| visits > 0), Reverse(from_top))
    });
    (lowest, classes)
}

/// The prepostorder of profiles that descend. The first is the root.
fn prepostorder(sorted: &[Vec<Visits>], is_odd: bool, out: &mut Vec<Vec<Visits>>) {
    let Some((root, rest)) = sorted.split_first() else { return };
    out.extend((!is_odd).then(|| root.clone()));
    // The subtree of a child holds the profiles that first differ from the root in one column.
    let parting = |profile: &Vec<Visits>| root.iter().zip(profile).position(|(a, b)| a != b);
    for subtree in rest.chunk_by(|a, b| parting(a) == parting(b)) {
        prepostorder(subtree, !is_odd, out);
    }
    out.extend(is_odd.then(|| root.clone()));
}

fn check_gray_order(order: &WideGray, profiles: &[Vec<Visits>], end: Level) {
    let turned = |mut profile: Vec<Visits>| {
        if end >= 0 {
            profile.reverse();
        }
        profile
    };
    let (mut sorted, mut listed) = (Vec::from_iter(profiles.iter().cloned().map(turned)), vec![]);
    sorted.sort_unstable_by(|a, b| b.cmp(a));
    prepostorder(&sorted, false, &mut listed);
    check_order(order, &Vec::from_iter(listed.into_iter().map(turned)));
    if let Some(cursor) = order.first() {
        check_transfers(cursor, usize::MAX);
    }
}

/// Checks that at most so many `steps` are their transfers, and returns the last item.
fn check_transfers(mut cursor: profiles::WideGrayCursor, steps: usize) -> Vec<Visits> {
    let mut profile = cursor.item().to_vec();
    for _ in 0..steps {
        let Some(moved) = cursor.advance() else { break };
        let distance = profile.iter().zip(cursor.item()).map(|(a, b)| usize::from(a.abs_diff(*b)));
        assert_eq!(distance.sum::<usize>(), 2 * moved.as_slice().len());
        for &(from, to) in moved.as_slice() {
            profile[from] -= 1;
            profile[to] += 1;
        }
        assert_eq!(profile, cursor.item());
    }
    profile
}

#[test]
fn deep_gray_steps_agree_with_ranks() {
    for (jumps, depth) in
        [(&[-1, 1][..], 120), (&[-2, -1, 0, 1, 2], 60), (&[-3, -2, -1, 0, 1, 2, 3], 30)]
    {
        let edge = jumps[jumps.len() - 1] * depth as Level;
        for (bounds, end) in [(FREE, 0), (FREE, -14), (FREE, edge - 10), ([-3, 9], 4)] {
            let order = WideGray::new(&tree(depth, jumps, bounds), end).unwrap();
            assert_eq!(order.unrank(&order.count()), None);
            for sevenths in 0..=7u8 {
                let rank = (order.count() - 3001u16) * sevenths / 7u8;
                let reached = check_transfers(order.cursor(&rank).unwrap(), 3000);
                assert_eq!(order.rank(&reached), Some(rank + 3000u16));
            }
        }
    }
}

/// Checks every order that the tree has, and some of its classes, for every end.
fn check_tree(tree: &WideLattice) {
    let (paths, jumps) = (all_paths(tree), tree.jumps());
    let (narrow, mut total) = (lattice(tree.depth(), tree.floor(), tree.ceiling()), 0);
    for end in tree.floor() - 1..=tree.ceiling() + 1 {
        let (lowest, classes) = classes(&paths, end);
        let expected: Vec<_> = classes.iter().map(|(profile, _)| profile.clone()).collect();
        total += expected.len();
        check_order(&Merged::new(tree, end, BUDGET, &mut go_on).unwrap(), &expected);
        if jumps.radius().is_some() {
            check_order(&Wide::new(tree, end).unwrap(), &expected);
        } else if jumps.is_binomial() {
            check_order(&Shift::binomial(narrow, end), &expected);
        }
        if jumps.radius().is_some() || jumps.is_binomial() {
            check_gray_order(&WideGray::new(tree, end).unwrap(), &expected, end);
        }
        for (profile, members) in classes.iter().step_by(classes.len() / 10 + 1) {
            let class = WideClass::new(jumps, lowest, profile, end).unwrap();
            assert_eq!(&class.members().collect::<Vec<_>>(), members);
            assert_eq!(class.multiplicity(&mut go_on), Ok(members.len().into()));
            assert!(members.contains(&class.representative().unwrap()));
            let mut moved = profile.clone();
            moved.rotate_left(1);
            if let Some(empty) = WideClass::new(jumps, lowest, &moved, end)
                .ok()
                .filter(|_| !expected.contains(&moved))
            {
                assert_eq!((empty.members().next(), empty.representative()), (None, None));
                assert_eq!(empty.multiplicity(&mut go_on), Ok(Count::ZERO));
            }
        }
    }
    assert_eq!(profiles::count_merged(tree, None, BUDGET, &mut go_on), Ok(total.into()));
    assert_eq!(count(tree, None), total.into());
}

/// The count by the method that is made for these jumps.
fn count(tree: &WideLattice, end: Option<Level>) -> Count {
    if tree.jumps().is_binomial() {
        let narrow = lattice(tree.depth(), tree.floor(), tree.ceiling());
        return profiles::count_binomial(narrow, end, &mut go_on).unwrap();
    }
    match (tree.jumps().radius(), end) {
        (None, _) => profiles::count_merged(tree, end, BUDGET, &mut go_on).unwrap(),
        (_, None) => Wide::count_all_ends(tree, &mut go_on).unwrap(),
        (_, Some(end)) => Wide::new(tree, end).unwrap().count(),
    }
}

#[test]
fn small_symmetric_trees_list_their_classes() {
    for (radius, deepest) in [(0, 3), (1, 6), (2, 5), (3, 4), (5, 3)] {
        let jumps = Vec::from_iter(-radius..=radius);
        for bounds in [FREE, [0, 0], [0, 99], [-99, 0], [-1, 2], [-4, 3]] {
            (0..=deepest).for_each(|depth| check_tree(&tree(depth, &jumps, bounds)));
        }
    }
}

#[test]
fn small_binomial_trees_list_their_classes() {
    for bounds in [FREE, [0, 0], [0, 1], [-1, 0], [0, 99], [-99, 0], [-2, 3]] {
        (0..=11).for_each(|depth| check_tree(&tree(depth, &[-1, 1], bounds)));
    }
}

proptest! {
    #![proptest_config(seeded(12, 40))]

    #[test]
    fn any_jumps_list_their_classes(
        jumps in prop::collection::btree_set(-6..=6, 1..5),
        depth in 0usize..7,
        bounds in (-14..=0, 0..15),
    ) {
        check_tree(&tree(depth, &Vec::from_iter(jumps), bounds.into()));
    }
}

fn merged(tree: &WideLattice, end: Level) -> Vec<Vec<Visits>> {
    let mut items = Vec::new();
    let order = Merged::new(tree, end, BUDGET, &mut go_on).unwrap();
    order.first().unwrap().for_each(|item| items.push(item.to_vec()));
    items
}

/// These have long cached lists, lists too long to cache, and long forced descents.
#[test]
fn larger_orders_agree_with_merging() {
    let cases = [
        (2, 12, 1, FREE),
        (2, 10, -5, FREE),
        (3, 8, 0, FREE),
        (2, 20, 36, FREE),
        (3, 14, -37, FREE),
        (2, 24, 0, [-2, 2]),
        (2, 300, -1, [-2, 0]),
    ];
    for (radius, depth, end, bounds) in cases {
        let tree = tree(depth, &Vec::from_iter(-radius..=radius), bounds);
        check_order(&Wide::new(&tree, end).unwrap(), &merged(&tree, end));
    }
    for (depth, end, bounds) in [(26, 0, FREE), (27, -5, FREE), (70, 64, FREE), (600, 0, [-1, 2])] {
        let order = Shift::binomial(lattice(depth, bounds[0], bounds[1]), end);
        check_order(&order, &merged(&tree(depth, &[-1, 1], bounds), end));
    }
}

#[test]
fn deep_steps_agree_with_ranks() {
    fn check(order: &impl Order<Entry = Visits, Cursor: Clone>) {
        for rank in [Count::ZERO, order.count() / 3u8, order.count() - 1500u16] {
            let items: Vec<_> =
                (0..1500u16).map(|more| order.unrank(&(&rank + more)).unwrap()).collect();
            assert_eq!(order.rank(&items[7]), Some(&rank + 7u8));
            check_cursor(order.cursor(&rank).unwrap(), &items, &rank + 1500u16 == order.count());
        }
    }
    check(&Wide::new(&tree(120, &[-2, -1, 0, 1, 2], FREE), -3).unwrap());
    check(&Wide::new(&tree(100, &[-3, -2, -1, 0, 1, 2, 3], [-9, 30]), 4).unwrap());
    check(&Shift::binomial(lattice(300, -300, 300), 2));
}

#[test]
fn counts_are_the_known_ones() {
    let known: [(&[Level], &[u32], &[u32]); 5] = [
        (
            &[-2, -1, 0, 1, 2],
            &[1, 1, 5, 12, 35, 91, 238, 605, 1522],
            &[1, 5, 25, 100, 373, 1309, 4424, 14535, 46782],
        ),
        (
            &[-3, -2, -1, 0, 1, 2, 3],
            &[1, 1, 7, 22, 84, 285, 966],
            &[1, 7, 49, 266, 1332, 6239, 28046],
        ),
        (&[-1, 1], &[1, 0, 2, 0, 5, 0, 12, 0, 28], &[1, 2, 4, 8, 15, 28, 50, 90, 156]),
        (
            &[-3, -1, 1, 3],
            &[1, 0, 4, 0, 30, 0, 212, 0, 1404],
            &[1, 4, 16, 64, 220, 766, 2436, 7930, 24238],
        ),
        (&[-1, 0, 3], &[1, 1, 1, 1, 5, 17, 41, 81, 159], &[1, 3, 9, 27, 81, 239, 692, 1973, 5579]),
    ];
    for (jumps, to_zero, all_ends) in known {
        for (depth, (&to_zero, &all_ends)) in to_zero.iter().zip(all_ends).enumerate() {
            let tree = tree(depth, jumps, FREE);
            assert_eq!(
                [Some(0), None].map(|end| count(&tree, end)),
                [to_zero, all_ends].map(Count::from)
            );
        }
    }
    let pentanomial = |depth| count(&tree(depth, known[0].0, FREE), Some(0));
    assert_eq!([20, 30].map(pentanomial), [57_257_634u64, 275_489_256_125].map(Count::from));
    // The denominator of the series is (1 - 2z - z² + z³)².
    let [a, b, c, d, e, f, g] = [300, 299, 298, 297, 296, 295, 294].map(pentanomial);
    assert_eq!(a + c * 2u8 + d * 6u8 + g, b * 4u8 + e * 3u8 + f * 2u8);
}

#[test]
fn counts_grow_at_the_proven_rate() {
    for radius in 1..=4 {
        let jumps = Vec::from_iter(-radius..=radius);
        let [before, after] = [400, 401].map(|depth| count(&tree(depth, &jumps, FREE), Some(0)));
        let ratio = u64::try_from(after * 1_000_000u32 / before).unwrap() as f64 / 1e6;
        let rate = 0.5 / (std::f64::consts::PI / f64::from(4 * radius + 6)).sin();
        assert!((ratio * 400.0 / 401.0 - rate).abs() < 2e-4, "{ratio} for {rate}");
    }
}

#[test]
fn peaks_are_those_of_the_members() {
    for depth in 0..=9 {
        let paths = all_paths(&tree(depth, &[-1, 0, 1], FREE));
        for end in -4..=4 {
            let (lowest, classes) = classes(&paths, end);
            for (profile, members) in classes {
                let mut expected = Vec::new();
                for path in members {
                    let peaks = path.windows(3).filter(|at| at[0] < at[1] && at[1] > at[2]).count();
                    expected.resize(expected.len().max(peaks + 1), Count::ZERO);
                    expected[peaks] += 1u8;
                }
                assert_eq!(
                    Class::new(lowest, &profile, end).unwrap().peaks(&mut go_on),
                    Ok(expected)
                );
            }
        }
    }
}

#[test]
fn dyck_classes_add_up_to_a_catalan_number() {
    let (binomial, mut catalan) = (Jumps::new([-1, 1]).unwrap(), Count::ZERO);
    Shift::binomial(lattice(20, 0, 20), 0).first().unwrap().for_each(|profile| {
        catalan +=
            WideClass::new(&binomial, 0, profile, 0).unwrap().multiplicity(&mut go_on).unwrap();
    });
    assert_eq!(catalan, 16_796u16.into());
}

#[test]
fn deep_classes_agree_with_the_trinomial_formula() {
    let profile = [3, 9, 20, 14, 25, 11, 2, 8, 5];
    let (narrow, poll) = (Class::new(-3, &profile, 2).unwrap(), &mut go_on);
    let wide = WideClass::new(&Jumps::new(-1..=1).unwrap(), -3, &profile, 2).unwrap();
    let paths = narrow.multiplicity(poll).unwrap();
    assert_eq!(narrow.peaks(poll).unwrap().iter().sum::<Count>(), paths);
    assert_eq!(wide.multiplicity(poll), Ok(paths));
    assert!(wide.members().take(50).eq(narrow.members().take(50)));
}
