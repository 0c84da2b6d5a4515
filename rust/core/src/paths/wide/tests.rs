use super::*;
use crate::order::counted::measure;
use crate::{Cursor, Jumps};

fn tree(depth: usize, jumps: &[Level]) -> WideLattice {
    WideLattice::new(depth, Jumps::new(jumps.iter().copied()).unwrap()).unwrap()
}

/// The cells touched by each of the next `steps` steps, or by all that there are.
fn work(mut cursor: WideCursor, steps: usize) -> impl Iterator<Item = usize> {
    let step = move |_| Some(measure(|| cursor.advance())).filter(|it| it.0.is_some());
    (0..steps).map_while(step).map(|(_, cells)| cells)
}

/// The last path that shares its first steps with `path`: the next step has an early pivot.
fn before_long_carry(region: &Region<AnyJumps>, path: &[Jump], shared: usize) -> Vec<Jump> {
    let mut node = crate::paths::search::region::Node::ROOT;
    let step = |index| {
        let step = if index < shared { path[index] } else { region.steps(node).1 };
        node = node.after(step);
        step
    };
    (0..region.depth).map(step).collect()
}

#[test]
fn the_worst_gray_step_does_the_same_work_from_depth_12_to_30000() {
    for jumps in [&[-1, 1][..], &[-2, -1, 0, 1, 2], &[-3, -1, 1, 3], &[-4, 0, 4, 8, 12, 16]] {
        for depth in [12, 100, 30_000] {
            let (mut worst, mut earliest_pivot) = (0, depth);
            for end in [None, Some(0), Some(4), Some(jumps[0] * depth as Level + 4)] {
                let order = Wide::gray(&tree(depth, jumps), end).unwrap();
                let region = order.region.as_ref().unwrap();
                for shared in [1, 2, depth / 2, depth] {
                    let path = before_long_carry(region, &region.first_path(), shared);
                    let cursor = order.cursor_on(&path).unwrap();
                    let pivot = cursor.clone().advance().map_or(depth, |change| change.first());
                    earliest_pivot = earliest_pivot.min(pivot);
                    worst = work(cursor, 5000).fold(worst, usize::max);
                }
            }
            assert_eq!(earliest_pivot, 0, "no long carry was met");
            assert!(worst <= 20, "{worst} for {jumps:?} at depth {depth}");
        }
    }
}

#[test]
fn other_steps_do_constant_work_on_average() {
    for depth in [24, 200, 2000] {
        let far = depth as Level;
        for (jumps, floor, end) in [
            (&[-1, 1][..], -far, Some(0)),
            (&[-1, 1], 0, Some(0)),
            (&[-1, 1], 0, Some(far - 4)),
            (&[-1, 1], -far, Some(2 - far)),
            (&[-2, -1, 0, 1, 2], -2 * far, Some(3 - 2 * far)),
            (&[-2, -1, 0, 1, 2], -1, None),
            (&[-1, 0, 3], -far, Some(0)),
            (&[-1, 0, 3], 0, Some(3 * far - 7)),
        ] {
            let lattice = tree(depth, jumps).with_floor(floor).unwrap();
            for order in [Wide::lex(&lattice, end), Wide::gray(&lattice, end)].iter().flatten() {
                let cells: Vec<_> = work(order.first().unwrap(), 50_000).collect();
                let mean = cells.iter().sum::<usize>() / cells.len();
                assert!(mean <= 24, "{mean} for {jumps:?} at depth {depth}, {floor}, {end:?}");
            }
        }
    }
}

#[test]
fn every_method_of_counting_agrees_with_the_table() {
    for jumps in [&[-1, 1][..], &[-2, -1, 0, 1, 2], &[-5, 0, 1, 2, 9], &[-7, -1, 2], &[3]] {
        for (floor, ceiling) in [(-999, 999), (0, 999), (-3, 8)] {
            let lattice = tree(60, jumps).with_floor(floor).unwrap().with_ceiling(ceiling).unwrap();
            for end in [None, Some(0), Some(6), Some(-54), Some(114), Some(180)] {
                let Some(region) = Wide::lex(&lattice, end).unwrap().region else { continue };
                let table = table::Table::<Count>::new(&region.tree.nodes, 60, 7, &mut || Ok(()));
                assert_eq!(region.count(&mut || Ok(())), table.map(|table| table.total));
            }
        }
    }
}
