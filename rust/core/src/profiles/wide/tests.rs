//! The delay, by counted cell touches. `tests/orders/wide_profiles.rs` checks the items.

use super::Wide;
use crate::order::counted::measure;
use crate::profiles::{Shift, WideGray};
use crate::testing::lattice;
use crate::{Cursor, Jumps, Level, Order, WideLattice};

const STEPS: usize = 100_000;

/// A step that is recorded reads its 8 lanes and writes them, besides the plain step.
const MOST_TOUCHES: f64 = 50.0;

/// The mean cells that a step touches, from `cursor` on.
fn mean_touches(mut cursor: impl Cursor) -> f64 {
    let (steps, touched) = measure(|| (0..STEPS).map_while(|_| cursor.advance()).count());
    touched as f64 / steps as f64
}

fn tree(depth: usize, radius: Level) -> WideLattice {
    WideLattice::new(depth, Jumps::new(-radius..=radius).unwrap()).unwrap()
}

#[test]
fn the_mean_delay_does_not_grow_with_the_depth() {
    for (depth, radius) in [20, 200, 2000].into_iter().flat_map(|depth| [(depth, 2), (depth, 3)]) {
        let (whole, edge) = (tree(depth, radius), radius * depth as Level);
        let corridor = whole.clone().with_floor(-1).unwrap().with_ceiling(3).unwrap();
        // Ends near the edge leave long forced descents, and bounds long stays on a level.
        let far_ends = [1, 2, 3, 10].map(|short| (&whole, edge - short));
        for (lattice, end) in
            [(&whole, 0), (&whole, -7), (&corridor, 1)].into_iter().chain(far_ends)
        {
            let mean = mean_touches(Wide::new(lattice, end).unwrap().first().unwrap());
            assert!(mean < MOST_TOUCHES, "{mean} at depth {depth}, radius {radius}, end {end}");
        }
    }
}

#[test]
fn the_mean_delay_is_small_in_the_middle_of_the_order() {
    for depth in [20, 100] {
        let order = Wide::new(&tree(depth, 2), 0).unwrap();
        let mean = mean_touches(order.cursor(&(order.count() / 2u8)).unwrap());
        assert!(mean < MOST_TOUCHES, "{mean} at depth {depth}");
    }
}

#[test]
fn the_mean_delay_of_the_binomial_tree_does_not_grow_with_the_depth() {
    for depth in [40, 400, 4000] {
        let edge = depth as Level;
        for (floor, end) in [(-edge, 0), (-edge, edge - 2), (-edge, 6 - edge), (-2, 0)] {
            let order = Shift::binomial(lattice(depth, floor, -floor), end);
            let mean = mean_touches(order.cursor(&(order.count() / 3u8)).unwrap());
            assert!(mean < MOST_TOUCHES, "{mean} at depth {depth}, floor {floor}, end {end}");
        }
    }
}

#[test]
fn the_worst_gray_step_does_bounded_work_at_any_depth() {
    for depth in [20, 200, 30_000] {
        let binomial = WideLattice::new(depth, Jumps::new([-1, 1]).unwrap()).unwrap();
        for (lattice, radius) in [(binomial, 1), (tree(depth, 2), 2), (tree(depth, 3), 3)] {
            for end in [0, -6, radius * depth as Level - 4] {
                let mut cursor = WideGray::new(&lattice, end).unwrap().first().unwrap();
                let worst = (0..STEPS).map(|_| measure(|| cursor.advance()).1).max().unwrap();
                // Three moves of at most 7 cells, and four searches over radius + 1 places.
                let most = 3 * 7 + 4 * (1 + 3 * (radius as usize + 1));
                assert!(worst <= most, "{worst} at depth {depth}, radius {radius}, end {end}");
            }
        }
    }
}
