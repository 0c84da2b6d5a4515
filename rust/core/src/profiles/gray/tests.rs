use super::*;
use crate::order::counted::measure;
use crate::testing::lattice;
use crate::{Cell, Cpu, Cursor};

/// Trees of every kind: ends on both sides, long forced runs, and each bound alone and tight.
fn orders(depth: usize) -> impl Iterator<Item = Gray> {
    let far = depth as Level;
    let bounds = [(-far, far), (0, far), (-far, 0), (-2, 3), (-far / 4, far / 3)];
    let ends = [0, 1, -2, far / 4, far - 3];
    let all = bounds.into_iter().flat_map(move |bounds| ends.map(|end| (bounds, end)));
    all.filter(|&((floor, ceiling), end)| (floor..=ceiling).contains(&end))
        .map(move |((floor, ceiling), end)| Gray::new(lattice(depth, floor, ceiling), end))
}

/// Ranks just before the long carries: the ends of rows, of cells, of passes of the upper arm
/// and of its outermost sub-lists.
fn before_carries(order: &Gray) -> Vec<Count> {
    let (window, index) = (order.window.unwrap(), order.index().unwrap());
    let (rows, least) = (window.most_lower(), window.upper.forced);
    let mut carries = vec![Count::ZERO, order.count()];
    for lower in [0, 1, 2, rows / 2, rows / 2 + 1, rows].map(|lower| lower.min(rows)) {
        let most = window.most_upper(lower);
        let uppers = [least, least + 3, least + 4, (least + most) / 2, most.max(1) - 1, most];
        for upper in uppers.map(|upper| upper.clamp(least, most)) {
            let (first, _) = index.cell_start((lower, upper));
            let pass = index.upper.size(1, upper);
            let head = index.upper.before(1, window.upper.most_passed(1, upper));
            carries.extend([&first + head, &first + pass - head, &first + pass, first]);
        }
    }
    let lead = Count::from(5u8);
    carries.iter().map(|carry| carry.max(&lead) - &lead).filter(|r| *r < order.count()).collect()
}

fn most_work_in_a_step(mut cursor: impl Cursor, steps: usize) -> usize {
    (0..steps).map(|_| measure(|| cursor.advance().is_some()).1).max().unwrap()
}

#[test]
fn the_worst_step_does_the_same_work_from_depth_10_to_2000() {
    for depth in [10, 30, 101, 500, 2000] {
        let worst = orders(depth).flat_map(|order| {
            let cursors = before_carries(&order).into_iter().map(|rank| order.loopless(&rank));
            cursors.map(|cursor| most_work_in_a_step(cursor.unwrap(), 200)).collect::<Vec<_>>()
        });
        // Two pops, three pushes and the two entries of the profile.
        assert_eq!(worst.max(), Some(7), "depth {depth}");
    }
}

#[test]
fn a_step_with_cached_lists_does_bounded_work_at_any_depth() {
    for order in [10, 100, 700].into_iter().flat_map(orders) {
        for rank in before_carries(&order).iter().step_by(7) {
            // The first run records the cached lists.
            most_work_in_a_step(order.cursor(rank).unwrap(), 3000);
            let worst = most_work_in_a_step(order.cursor(rank).unwrap(), 3000);
            // An item, a pop that finds nothing and a push.
            assert!(worst <= cache::SPAN + 2, "{worst} in {:?}", order.window);
        }
    }
}

#[test]
fn both_successors_agree_with_unrank_across_the_long_carries() {
    for order in [26, 75].into_iter().flat_map(orders) {
        for rank in before_carries(&order) {
            let (mut plain, mut tuned) =
                (order.loopless(&rank).unwrap(), order.cursor(&rank).unwrap());
            let mut steps = 0usize;
            while steps < 2500 {
                let change = plain.advance();
                assert_eq!(tuned.advance(), change);
                if change.is_none() {
                    break;
                }
                steps += 1;
            }
            assert_eq!(tuned.item(), plain.item());
            assert_eq!(order.unrank(&(&rank + steps)).unwrap(), plain.item());
            assert_eq!(order.rank(plain.item()), Some(rank + steps));
        }
    }
}

#[test]
fn both_successors_agree_on_whole_lists_longer_than_the_cached_lists() {
    for order in orders(23) {
        let mut plain = order.loopless(&Count::ZERO).unwrap();
        let items = order.first().unwrap().fold(0usize, |items, item| {
            assert_eq!(item, plain.item());
            plain.advance();
            items + 1
        });
        assert_eq!(Count::from(items), order.count());
    }
}

/// Cached lists and packed rows fall back on the plain code, which would pass every other test.
#[test]
fn steps_come_from_cached_lists_and_rows_from_registers() {
    const ITEMS: usize = 100_000;
    fn cells_for_rows<T: Cell>(mut cursor: GrayCursor) -> usize {
        let mut out = vec![T::wrap(0); ITEMS * cursor.item().len()];
        measure(|| assert_eq!(cursor.write_rows(&mut out), ITEMS)).1
    }
    let order = Gray::new(Lattice::new(30).unwrap(), 0);
    for eighths in 1..8u8 {
        let mut cursor = order.cursor(&(order.count() * eighths / 8u8)).unwrap();
        let cells = [cells_for_rows::<i8>(cursor.clone()), cells_for_rows::<i64>(cursor.clone())];
        let is_cached = |_: &usize| cursor.advance().is_some() && cursor.run.items.len() > 0;
        let played = (0..ITEMS).filter(is_cached).count();
        assert!(played > ITEMS * 3 / 4, "{played} from {eighths}/8");
        // Any step touches two cells or more, but a whole run of packed rows shows only its last.
        assert!(cells.iter().all(|&cells| cells < 2 * ITEMS), "{cells:?} from {eighths}/8");
    }
}

fn rows_agree<T: Cell>(order: &Gray, cpu: Cpu) {
    let (rank, width) = (order.count() / 3u8, order.width());
    let (mut plain, mut tuned) = (order.loopless(&rank).unwrap(), order.cursor(&rank).unwrap());
    for rows in [1, 2, 7, 1500, 3] {
        let mut expected = vec![T::wrap(0); rows * width];
        let mut found = expected.clone();
        let written = plain.write_rows(&mut expected);
        assert_eq!(tuned.write_rows_on(cpu, &mut found), written);
        assert_eq!(found[..written * width], expected[..written * width]);
        assert_eq!(tuned.item(), plain.item());
    }
}

#[test]
fn every_instruction_set_writes_the_rows_of_the_plain_successor() {
    for order in [14, 16, 30, 32, 62, 64, 300].into_iter().flat_map(orders) {
        for cpu in [Cpu::PORTABLE, Cpu::best()] {
            rows_agree::<i8>(&order, cpu);
            rows_agree::<i16>(&order, cpu);
            rows_agree::<i32>(&order, cpu);
            rows_agree::<i64>(&order, cpu);
        }
    }
}

#[test]
fn both_successors_agree_on_every_shape_of_cached_lists() {
    for (end, ahead, side) in
        (0..=9).flat_map(|end| (0..=9).flat_map(move |it| [(end, it, 1), (end, it, -1)]))
    {
        let (near, far) = (-side, side * (end + ahead));
        let order = Gray::new(lattice(end as usize + 17, near.min(far), near.max(far)), side * end);
        let (mut plain, mut tuned) =
            (order.loopless(&Count::ZERO).unwrap(), order.first().unwrap());
        for _ in 0..40_000 {
            assert_eq!(tuned.advance(), plain.advance());
            assert_eq!(tuned.item(), plain.item());
        }
    }
}

#[test]
fn rows_agree_where_visits_outgrow_a_byte() {
    for depth in [127, 128, 254, 255, 256, 700] {
        for ceiling in [1, 2, 3] {
            let order = Gray::new(lattice(depth, 0, ceiling), 0);
            rows_agree::<i8>(&order, Cpu::best());
            rows_agree::<i16>(&order, Cpu::best());
        }
    }
}

#[test]
fn a_fold_agrees_with_the_plain_successor_on_narrow_and_wide_rows() {
    for (depth, end) in [(254, 0), (255, 1), (256, 0), (600, -9)] {
        let order = Gray::new(Lattice::new(depth).unwrap(), end);
        let rank = order.count() - 3000u16;
        let mut plain = order.loopless(&rank).unwrap();
        let items = order.cursor(&rank).unwrap().fold(0, |items, item| {
            assert_eq!(item, plain.item());
            plain.advance();
            items + 1
        });
        assert_eq!(items, 3000);
    }
}

#[test]
fn both_successors_agree_on_lists_of_transfers() {
    for (end, spare) in [(12, 6), (-23, 5), (28, 4), (70, 3)] {
        for beyond in [0, 1, 3] {
            let (depth, room) = (Level::unsigned_abs(end) as usize + spare, end.abs() + beyond);
            let order = Gray::new(lattice(depth, -room, room), end);
            let (mut plain, mut tuned) =
                (order.loopless(&Count::ZERO).unwrap(), order.first().unwrap());
            while let Some(transfer) = plain.advance() {
                assert_eq!((tuned.advance(), tuned.item()), (Some(transfer), plain.item()));
            }
            assert_eq!(tuned.advance(), None);
            let mut plain = order.loopless(&Count::ZERO).unwrap();
            order.first().unwrap().for_each(|item| {
                assert_eq!(item, plain.item());
                plain.advance();
            });
            rows_agree::<i8>(&order, Cpu::best());
        }
    }
}
