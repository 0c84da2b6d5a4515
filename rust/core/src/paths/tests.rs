use super::search::region::{Node, Region, StepOrder};
use super::search::successor::Successor;
use super::*;
use crate::order::counted::{CountedVec, measure};
use crate::order::layout::Layout;
use crate::testing::lattice;
use crate::{Cell, Count, Cpu, Cursor, Lattice, Level, Order, PathCursor, Step, flips};

/// The plain successor alone, with the plain row writers.
struct Plain(Successor, CountedVec<Step>);

impl Plain {
    fn new(lattice: Lattice, end: Option<Level>, step_order: StepOrder, steps: &[Step]) -> Self {
        let region = Region::new(lattice, end, step_order).unwrap();
        Self(Successor::new(region, steps), steps.to_vec().into())
    }
}

impl Cursor for Plain {
    type Entry = Step;
    type Change = Change;

    fn item(&self) -> &[Step] {
        self.1.as_slice()
    }

    fn advance(&mut self) -> Option<Change> {
        Some(self.0.advance(&mut self.1.reborrow())?.0)
    }
}

impl PathCursor for Plain {}

/// The cells touched by each of the next `steps` steps, or by all that there are.
fn work(mut cursor: impl Cursor, steps: usize) -> impl Iterator<Item = usize> {
    let step = move |_| Some(measure(|| cursor.advance())).filter(|it| it.0.is_some());
    (0..steps).map_while(step).map(|(_, cells)| cells)
}

/// The first paths, and those just before steps with early pivots, up to the root itself.
fn before_long_carries(order: &Gray, region: Region) -> Vec<Vec<Step>> {
    let middle = order.unrank(&(order.count() * 3u8 / 7u8)).unwrap();
    let carry = |shared: usize| {
        let mut node = Node::ROOT;
        let step = |index| {
            let step = if index < shared { middle[index] } else { region.steps(node).1 };
            node = node.after(step);
            step
        };
        order.rank(&Vec::from_iter((0..region.depth).map(step))).unwrap()
    };
    let ranks = [0, 1, 2, region.depth / 2].map(carry).into_iter().chain([Count::ZERO]);
    ranks.map(|rank| order.unrank(&(rank.max(5u8.into()) - 5u8)).unwrap()).collect()
}

#[test]
fn the_worst_gray_step_does_the_same_work_from_depth_10_to_2000() {
    for depth in [10, 30, 101, 500, 2000] {
        let (whole, far) = (Lattice::new(depth).unwrap(), depth as Level);
        let (mut plain, mut tuned, mut earliest_pivot) = (0, 0, depth);
        for end in [None, Some(0), Some(1), Some(-far / 3), Some(far - 1), Some(3 - far)] {
            let order = Gray::new(whole, end);
            for steps in
                before_long_carries(&order, Region::new(whole, end, StepOrder::Reflected).unwrap())
            {
                let mut cursor = Plain::new(whole, end, StepOrder::Reflected, &steps);
                plain = work(Plain::new(whole, end, StepOrder::Reflected, &steps), 300)
                    .fold(plain, usize::max);
                tuned =
                    work(order.cursor_on(&steps).unwrap().clone(), 30_000).fold(tuned, usize::max);
                let pivots = (0..6).map_while(|_| cursor.advance()).map(Change::first);
                earliest_pivot = pivots.fold(earliest_pivot, usize::min);
            }
        }
        assert_eq!(earliest_pivot, 0, "no long carry was met");
        // A pop, three pushes, a step read, the pivot read and written, and the other step.
        assert_eq!(plain, 8, "depth {depth}");
        // Recording adds a word of steps and two pushes, and entering a block no more than that.
        assert!(tuned <= 20, "{tuned} at depth {depth}");
    }
}

fn mean_work(cursor: impl Cursor, steps: usize) -> usize {
    let (total, steps) = work(cursor, steps).fold((0, 0), |(sum, n), cells| (sum + cells, n + 1));
    total / steps
}

#[test]
fn searches_do_constant_work_on_average_near_the_edges_and_within_tight_bounds() {
    for depth in [16, 100, 2000] {
        let far = depth as Level;
        for (floor, ceiling, end) in [
            (-far, far, Some(0)),
            (-far, far, Some(far - 1)),
            (-far, far, Some(1 - far)),
            (0, far, Some(far - 3)),
            (-far, 0, Some(2 - far)),
            (0, far / 4, Some(0)),
            (-far / 4, 1, Some(1)),
            (0, 1, Some(1)),
            (-1, 1, None),
        ] {
            let lattice = lattice(depth, floor, ceiling);
            for step_order in [StepOrder::Descending, StepOrder::Reflected] {
                let region = Region::new(lattice, end, step_order).unwrap();
                let plain =
                    mean_work(Plain::new(lattice, end, step_order, &region.first_path()), 50_000);
                let tuned = mean_work(SearchCursor::new(region, region.first_path()), 50_000);
                assert!(plain <= 12 && tuned <= 24, "{plain} and {tuned} in {region:?}");
            }
        }
    }
}

#[test]
fn flip_order_does_constant_work_on_average_over_whole_lists() {
    for (depth, end) in [(14, 0), (40, 35), (40, -36), (150, 147), (700, -698), (2000, 1999)] {
        let mean = mean_work(Flip::new(depth, Some(end)).unwrap().first().unwrap(), usize::MAX);
        // Most of this is the last 32 steps, which are handled as one vector.
        assert!(mean <= 70, "{mean} at depth {depth}, end {end}");
    }
}

/// These runs are long enough to meet blocks at both edges and between them.
#[test]
fn most_steps_come_from_cached_lists_and_agree_with_the_plain_successor() {
    const PAIRS: usize = 1_000_000;
    for (depth, floor, end) in [(16, -16, Some(0)), (17, -17, Some(0)), (17, 0, None)] {
        for step_order in [StepOrder::Descending, StepOrder::Reflected] {
            let lattice = lattice(depth, floor, 17);
            let region = Region::new(lattice, end, step_order).unwrap();
            let mut plain = Plain::new(lattice, end, step_order, &region.first_path());
            let (mut tuned, mut played) = (SearchCursor::new(region, region.first_path()), 0);
            for _ in 0..PAIRS {
                assert_eq!(tuned.advance(), plain.advance());
                match tuned.advance_from_cache() {
                    Some(_) => played += 1,
                    None => assert!(tuned.advance().is_some()),
                }
                assert!(plain.advance().is_some() && tuned.item() == plain.item());
            }
            assert!(played > PAIRS * 9 / 10, "{played} in {region:?}");
        }
    }
}

#[test]
fn a_change_is_its_first_and_last_step() {
    let change = |first, last, level| Change { first, last, level };
    assert_eq!(change(2, 5, 1), change(2, 5, -1));
    assert!(change(2, 5, 1) != change(3, 5, 1) && change(2, 5, 1) != change(2, 4, 1));
    assert_eq!(format!("{:?}", change(2, 5, 1)), "Change { first: 2, last: 5 }");
}

/// Calls a plain and a tuned writer side by side.
fn rows_agree<T: Cell, C: PathCursor>(
    mut plain: impl PathCursor,
    mut tuned: C,
    write: impl Fn(&mut C, Layout<T>, &mut [T]) -> usize,
) {
    for rows in [1, 2, 7, 9000, 3, 2500] {
        for layout in [Layout::Steps, Layout::Levels(T::wrap(-100))] {
            let width = layout.width(plain.item().len());
            let mut found = vec![T::wrap(0); rows * width];
            let mut expected = found.clone();
            for row in expected.chunks_exact_mut(width).take(write(&mut tuned, layout, &mut found))
            {
                layout.write(plain.item(), row);
                plain.advance();
            }
            assert!(found == expected && tuned.advance().is_some() && tuned.item() == plain.item());
        }
    }
}

fn writers_agree<T: Cell>(depth: usize, cpu: Cpu) {
    let far = depth as Level;
    for (floor, ceiling, end) in [(-far, far, None), (-far, far, Some(-1)), (-2, 9, None)] {
        let lattice = lattice(depth, floor, ceiling);
        let order = Gray::new(lattice, end);
        let steps = order.unrank(&(order.count() / 5u8)).unwrap();
        for step_order in [StepOrder::Descending, StepOrder::Reflected] {
            let tuned =
                SearchCursor::new(Region::new(lattice, end, step_order).unwrap(), steps.clone());
            let plain = Plain::new(lattice, end, step_order, &steps);
            rows_agree::<T, _>(plain, tuned, |at, layout, out| at.write_on(cpu, layout, out));
        }
        let flip = Flip::new(depth, end).unwrap().cursor_on(&steps).unwrap();
        rows_agree::<T, _>(flip.clone(), flip, |at, layout, out| {
            flips::write_on(cpu, at, layout, out)
        });
    }
}

#[test]
fn every_instruction_set_writes_the_rows_of_the_plain_successor() {
    for cpu in [Cpu::PORTABLE, Cpu::best()] {
        for depth in [15, 16, 31, 32, 33, 64] {
            writers_agree::<i8>(depth, cpu);
            writers_agree::<i16>(depth, cpu);
        }
        for depth in [16, 32] {
            writers_agree::<i32>(depth, cpu);
            writers_agree::<i64>(depth, cpu);
        }
    }
}
