//! What every `Order` and `Cursor` promises, checked against the expected list.

use std::fmt::Debug;

use trilattice::{Cell, Count, Cursor, Order, PathCursor, Step};

/// An entry of an item, as these checks need it.
pub trait Entry: Copy + Debug + Ord + Into<i64> + TryFrom<i64> {}
impl<T: Copy + Debug + Ord + Into<i64> + TryFrom<i64>> Entry for T {}

/// Checks that `order` is the list `expected`, by every means of access.
pub fn check_order<O>(order: &O, expected: &[Vec<O::Entry>])
where
    O: Order<Entry: Entry, Cursor: Clone + Send + 'static> + Debug + Send + Sync,
{
    let name = format!("{order:?}");
    let size = expected.len();
    assert_eq!(order.count(), Count::from(size), "{name}");
    for past in [Count::from(size), Count::from(size + 1), Count::ONE << 64, Count::ONE << 200] {
        assert!(order.unrank(&past).is_none() && order.cursor(&past).is_none(), "{name}");
    }
    check_iterator(order, expected);
    let Some(first) = order.first() else { return assert_eq!(size, 0, "{name}") };
    assert_eq!(order.width(), expected[0].len(), "{name}");
    check_cursor(first, expected, true);

    for rank in spread(size, 400) {
        let (item, count) = (&expected[rank], Count::from(rank));
        assert_eq!(order.unrank(&count).as_ref(), Some(item), "{name}");
        assert_eq!(order.rank(item), Some(count.clone()), "{name}");
        for cursor in [order.cursor(&count), order.cursor_on(item)] {
            check_steps(&mut cursor.unwrap(), &expected[rank..size.min(rank + 12)]);
        }
    }
    for rank in spread(size, 3).skip(1) {
        check_cursor(order.cursor(&rank.into()).unwrap(), &expected[rank..], true);
    }
    check_membership(order, expected);
}

/// Checks a path order as [`check_order`] does, and its levels too.
pub fn check_path_order<O>(order: &O, expected: &[Vec<Step>])
where
    O: Order<Entry = Step, Cursor: PathCursor + Clone + Send + 'static> + Debug + Send + Sync,
{
    check_order(order, expected);
    for rank in spread(expected.len(), 2) {
        check_levels(&order.cursor(&rank.into()).unwrap(), &expected[rank..], true);
    }
}

/// Checks that `cursor` goes through `expected`, and ends there if that `is_all`.
pub fn check_cursor<C>(cursor: C, expected: &[Vec<C::Entry>], is_all: bool)
where
    C: Cursor<Entry: Entry> + Clone,
{
    let rows: Vec<Vec<i64>> =
        expected.iter().map(|item| item.iter().map(|&entry| entry.into()).collect()).collect();
    check_writer::<_, i8>(&cursor, &rows, is_all, C::write_rows);
    check_writer::<_, i16>(&cursor, &rows, is_all, C::write_rows);
    check_writer::<_, i32>(&cursor, &rows, is_all, C::write_rows);
    check_writer::<_, i64>(&cursor, &rows, is_all, C::write_rows);

    let (mut cursor, middle) = (cursor, expected.len() * 2 / 3);
    check_steps(&mut cursor, &expected[..=middle]);
    let midstream = cursor.clone();
    check_steps(&mut cursor, &expected[middle..]);
    if is_all {
        assert!(cursor.advance().is_none() && cursor.advance().is_none());
        assert_eq!(cursor.item(), expected[expected.len() - 1]);
        let folded = midstream.fold(middle, |rank, item| {
            assert_eq!(item, expected[rank], "folded item {rank}");
            rank + 1
        });
        assert_eq!(folded, expected.len());
    }
}

/// Checks `write_levels` in every cell type, from starts that make `i8` wrap or not.
pub fn check_levels<C: PathCursor + Clone>(cursor: &C, expected: &[Vec<Step>], is_all: bool) {
    fn check<C: PathCursor + Clone, T: Cell>(
        at: &C,
        paths: &[Vec<Step>],
        is_all: bool,
        start: i64,
    ) {
        let rows: Vec<_> = paths.iter().map(|steps| crate::naive::levels(start, steps)).collect();
        check_writer(at, &rows, is_all, |cursor, out| cursor.write_levels(T::wrap(start), out));
    }
    check::<C, i8>(cursor, expected, is_all, 126);
    check::<C, i16>(cursor, expected, is_all, -300);
    check::<C, i32>(cursor, expected, is_all, 0);
    check::<C, i64>(cursor, expected, is_all, 1 << 40);
}

/// Checks each shortcut of the standard iterator, from the start and after a skip.
fn check_iterator<O: Order<Entry: Entry, Cursor: Clone>>(order: &O, expected: &[Vec<O::Entry>]) {
    assert!(order.iter().zip(expected).all(|(found, item)| found == *item));
    for skipped in [0, 2, expected.len() * 7 / 8, expected.len(), usize::MAX] {
        let mut items = order.iter();
        assert_eq!(items.nth(skipped).as_ref(), expected.get(skipped));
        let rest = &expected[skipped.saturating_add(1).min(expected.len())..];
        assert_eq!(items.size_hint(), (rest.len(), Some(rest.len())));
        assert_eq!(items.clone().count(), rest.len());
        assert_eq!(items.clone().last().as_ref(), rest.last());
        assert_eq!(items.clone().nth(5000).as_ref(), rest.get(5000));
        let folded = items.fold(0, |seen, item| seen + usize::from(item == rest[seen]));
        assert_eq!(folded, rest.len());
    }
}

/// About `most` ranks under `size`, evenly spread, the first and the last among them.
fn spread(size: usize, most: usize) -> impl Iterator<Item = usize> {
    (0..size.saturating_sub(1)).step_by(size / most + 1).chain(size.checked_sub(1))
}

fn check_steps<C: Cursor<Entry: Entry>>(cursor: &mut C, expected: &[Vec<C::Entry>]) {
    for (index, item) in expected.iter().enumerate() {
        assert!(index == 0 || cursor.advance().is_some(), "ended before {item:?}");
        assert_eq!(cursor.item(), item, "{index} steps after {:?}", expected[0]);
    }
}

/// Writes batches of many sizes, some with room for part of a further row.
pub fn check_writer<C: Cursor + Clone, T: Cell>(
    cursor: &C,
    rows: &[Vec<i64>],
    is_all: bool,
    write: impl Fn(&mut C, &mut [T]) -> usize,
) {
    let (mut cursor, mut rest, width) = (cursor.clone(), rows, rows[0].len());
    assert_eq!(write(&mut cursor, &mut vec![T::wrap(9); width.saturating_sub(1)]), 0);
    if width == 0 {
        return;
    }
    for (turn, room) in [1, 2, 3, 16, 7, 256, 61, 3000].into_iter().cycle().enumerate() {
        let room = if is_all { room.min(rest.len() + 3) } else { room.min(rest.len()) };
        let mut out = vec![T::wrap(9); room * width + turn % 3 % width];
        let written = write(&mut cursor, &mut out);
        assert_eq!(written, room.min(rest.len()));
        for (row, expected) in out.chunks(width).zip(&rest[..written]) {
            let is_right = row.iter().zip(expected).all(|(&cell, &entry)| cell == T::wrap(entry));
            assert!(is_right, "wrote {row:?} for {expected:?}");
        }
        rest = &rest[written..];
        if rest.is_empty() {
            return assert!(!is_all || cursor.advance().is_none());
        }
        assert!(cursor.advance().is_some());
    }
}

/// Asks about near misses: items of another width, and with one or two entries changed.
fn check_membership<O: Order<Entry: Entry>>(order: &O, expected: &[Vec<O::Entry>]) {
    let mut sorted: Vec<_> = expected.iter().collect();
    sorted.sort_unstable();
    sorted.dedup();
    assert_eq!(sorted.len(), expected.len(), "the expected list repeats an item");
    let ask = |entries: &[i64]| {
        let item: Result<Vec<O::Entry>, _> = entries.iter().map(|&it| it.try_into()).collect();
        let Ok(item) = item else { return };
        let is_member = sorted.binary_search(&&item).is_ok();
        assert_eq!(order.contains(&item), is_member, "{item:?}");
        assert_eq!(order.rank(&item).is_some(), is_member, "{item:?}");
        assert_eq!(order.cursor_on(&item).is_some(), is_member, "{item:?}");
    };
    for rank in spread(expected.len(), 6) {
        let item: Vec<i64> = expected[rank].iter().map(|&entry| entry.into()).collect();
        ask(&[]);
        ask(&[&item[..], &[0]].concat());
        ask(&item[item.len().min(1)..]);
        for index in 0..item.len() {
            for entry in [item[index] - 1, item[index] + 1, -128, 127, 65_535] {
                ask(&[&item[..index], &[entry], &item[index + 1..]].concat());
            }
            for other in (0..item.len()).take(12) {
                let mut moved = item.clone();
                moved[index] -= 1;
                moved[other] += 1;
                ask(&moved);
            }
        }
    }
}
