//! Every successor, batch writer, count and rank, and merging. `cargo bench -- unrank/` runs one group.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use trilattice::{
    Cell, Count, Cursor, Jumps, Lattice, Level, Order, PathCursor, WideLattice, flips, paths,
    profiles,
};
use trilattice_benches::{TernaryGray, fold_through, step_through};

const STEPS: u64 = 2_000_000;

fn tree(depth: usize) -> Lattice {
    Lattice::new(depth).unwrap()
}

fn corridor(depth: usize) -> Lattice {
    tree(depth).with_floor(-2).unwrap().with_ceiling(5).unwrap()
}

fn wide(depth: usize, jumps: impl IntoIterator<Item = Level>) -> WideLattice {
    WideLattice::new(depth, Jumps::new(jumps).unwrap()).unwrap()
}

fn flip(depth: usize) -> paths::Flip {
    paths::Flip::new(depth, Some(0)).unwrap()
}

/// The largest family of its depth.
fn family(depth: usize) -> flips::Gray {
    flips::Gray::new(&[1, -1].repeat(depth / 2)).unwrap()
}

fn middle<O: Order>(order: &O) -> O::Cursor {
    order.cursor(&(order.count() / 3u8)).unwrap()
}

/// Calls `$bench(criterion, name, order)` for each order of paths at `$depth`.
macro_rules! for_path_orders {
    ($bench:ident, $criterion:expr, $depth:expr) => {
        let name = |order: &str| format!("{order}/{}", $depth);
        $bench($criterion, &name("paths gray"), &paths::Gray::new(tree($depth), Some(0)));
        $bench($criterion, &name("paths gray free"), &paths::Gray::new(tree($depth), None));
        $bench(
            $criterion,
            &name("paths gray bounded"),
            &paths::Gray::new(corridor($depth), Some(0)),
        );
        $bench($criterion, &name("paths lex"), &paths::Lex::new(tree($depth), Some(0)));
        $bench($criterion, &name("paths flip"), &flip($depth));
        $bench($criterion, &name("flips"), &family($depth));
    };
}

/// The same for all orders.
macro_rules! for_orders {
    ($bench:ident, $criterion:expr, $depth:expr) => {
        let name = |order: &str| format!("{order}/{}", $depth);
        $bench($criterion, &name("profiles gray"), &profiles::Gray::new(tree($depth), 0));
        $bench(
            $criterion,
            &name("profiles gray bounded"),
            &profiles::Gray::new(corridor($depth), 0),
        );
        $bench($criterion, &name("profiles shift"), &profiles::Shift::new(tree($depth), 0));
        for_path_orders!($bench, $criterion, $depth);
    };
}

/// The same for the orders of other jumps that are not held in memory.
macro_rules! for_wide_orders {
    ($bench:ident, $criterion:expr, $depth:expr) => {
        let name = |order: &str| format!("{order}/{}", $depth);
        let (five, two) = (wide($depth, -2..=2), wide(2 * $depth, [-1, 1]));
        for (order, paths) in [
            ("pentanomial paths gray", paths::Wide::gray(&five, Some(0))),
            ("pentanomial paths lex", paths::Wide::lex(&five, Some(0))),
            ("binomial paths gray", paths::Wide::gray(&two, Some(0))),
            ("binomial paths lex", paths::Wide::lex(&two, Some(0))),
            ("uneven paths lex", paths::Wide::lex(&wide($depth, [-1, 0, 3]), Some(0))),
        ] {
            $bench($criterion, &name(order), &paths.unwrap());
        }
        $bench($criterion, &name("pentanomial profiles"), &profiles::Wide::new(&five, 0).unwrap());
        let gray = profiles::WideGray::new(&five, 0).unwrap();
        $bench($criterion, &name("pentanomial profiles gray"), &gray);
        let binomial = profiles::Shift::binomial(tree(2 * $depth), 0);
        $bench($criterion, &name("binomial profiles"), &binomial);
    };
}

/// Times `work` on a fresh copy of `cursor`. It returns the number of items that it went through.
fn per_item<C: Clone>(
    criterion: &mut Criterion,
    (group, name): (&str, &str),
    cursor: C,
    mut work: impl FnMut(C) -> u64,
) {
    let items = work(cursor.clone());
    criterion
        .benchmark_group(group)
        .throughput(Throughput::Elements(items))
        .bench_function(name, |bencher| {
            bencher.iter_batched(|| cursor.clone(), &mut work, BatchSize::LargeInput)
        });
}

fn step_from(criterion: &mut Criterion, name: &str, cursor: impl Cursor + Clone) {
    per_item(criterion, ("step", name), cursor, |at| black_box(step_through(at, 0, STEPS)).0.items);
}

fn step(criterion: &mut Criterion, name: &str, order: &impl Order<Cursor: Clone>) {
    step_from(criterion, name, middle(order));
}

fn fold(criterion: &mut Criterion, name: &str, order: &impl Order<Cursor: Clone>) {
    let cursor = order.cursor(&(order.count().max(STEPS.into()) - STEPS)).unwrap();
    per_item(criterion, ("fold", name), cursor, |at| black_box(fold_through(at, 0)).items);
}

/// Fills a buffer of `rows` rows again and again, half a million rows in all.
fn batches<C: Cursor + Clone, T: Cell>(
    criterion: &mut Criterion,
    name: (&str, &str),
    cursor: C,
    (rows, width): (usize, usize),
    write: impl Fn(&mut C, &mut [T]) -> usize,
) {
    let mut out = vec![T::wrap(0); rows * width];
    per_item(criterion, name, cursor, |mut cursor| {
        let mut written = write(&mut cursor, black_box(&mut out));
        while written < 1 << 19 && cursor.advance().is_some() {
            written += write(&mut cursor, black_box(&mut out));
        }
        written as u64
    });
}

fn rows<O: Order<Cursor: Clone>>(criterion: &mut Criterion, name: &str, order: &O) {
    let [large, small] = [65_536, 64].map(|rows| (rows, order.width()));
    batches::<_, i8>(criterion, ("rows", name), middle(order), large, O::Cursor::write_rows);
    batches::<_, i16>(criterion, ("few rows", name), middle(order), small, O::Cursor::write_rows);
}

fn levels(criterion: &mut Criterion, name: &str, order: &impl Order<Cursor: PathCursor + Clone>) {
    let shape = (65_536, order.width() + 1);
    batches(criterion, ("levels", name), middle(order), shape, |at, out| at.write_levels(0i8, out));
}

fn ranks(criterion: &mut Criterion, name: &str, order: &impl Order) {
    // Multiples of the golden ratio are spread evenly, in no order that a branch could learn.
    let (count, golden) = (order.count(), 0x9e37_79b9_7f4a_7c15_u64);
    let samples = if order.width() < 100 { 4096 } else { 8 };
    let ranks =
        Vec::from_iter((1..=samples).map(|turn| (&count * golden.wrapping_mul(turn)) >> 64));
    let items = Vec::from_iter(ranks.iter().map(|rank| order.unrank(rank).unwrap()));
    assert!(items.iter().map(|item| order.rank(item).unwrap()).eq(ranks.iter().cloned()));
    let (mut ranks, mut items) = (ranks.iter().cycle(), items.iter().cycle());
    criterion.benchmark_group("unrank").bench_function(name, |bencher| {
        bencher.iter(|| order.unrank(ranks.next().unwrap()));
    });
    criterion.benchmark_group("rank").bench_function(name, |bencher| {
        bencher.iter(|| order.rank(items.next().unwrap()));
    });
}

fn successors(criterion: &mut Criterion) {
    step_from(criterion, "algorithm H", TernaryGray::new(16));
    for depth in [30, 2000] {
        let order = profiles::Gray::new(tree(depth), 0);
        let plain = order.loopless(&(order.count() / 3u8)).unwrap();
        step_from(criterion, &format!("profiles loopless/{depth}"), plain);
        for_orders!(step, criterion, depth);
    }
    for_orders!(fold, criterion, 30);
    for_wide_orders!(step, criterion, 20);
    for_wide_orders!(fold, criterion, 20);
}

/// Steps where most of each item is forced.
fn slow_corners(criterion: &mut Criterion) {
    let (far, deep) = (profiles::Gray::new(tree(36), 28), paths::Gray::new(tree(2000), Some(0)));
    step_from(criterion, "profiles gray, end 28/36", far.first().unwrap());
    step_from(criterion, "first paths gray/2000", deep.first().unwrap());
}

fn merging(criterion: &mut Criterion) {
    let lattice = wide(16, [-1, 0, 3]);
    per_item(criterion, ("merge", "jumps -1, 0, 3/16"), (), |()| {
        let classes = profiles::count_merged(&lattice, None, 1 << 30, &mut || Ok(()));
        classes.unwrap().try_into().unwrap()
    });
}

fn writers(criterion: &mut Criterion) {
    let mut out = vec![0i8; 65_536 * 31];
    per_item(criterion, ("rows", "memset"), (), |()| {
        black_box(&mut out).fill(1);
        65_536
    });
    for_orders!(rows, criterion, 30);
    for_path_orders!(levels, criterion, 30);
    for_wide_orders!(rows, criterion, 20);
    let cursor = middle(&paths::Wide::gray(&wide(30, -2..=2), Some(0)).unwrap());
    let name = ("levels", "pentanomial paths gray/30");
    batches(criterion, name, cursor, (65_536, 31), |at, out| at.write_levels(0i8, out));
}

fn indexing(criterion: &mut Criterion) {
    for depth in [30, 1000] {
        for_orders!(ranks, criterion, depth);
    }
    for_wide_orders!(ranks, criterion, 100);
}

fn counts(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("count");
    let families: [(_, fn(_, _) -> Count); 2] =
        [("profiles", profiles::count), ("paths", paths::count)];
    for (family, count) in families {
        for depth in [30, 10_000] {
            for (bounds, lattice) in [("", tree(depth)), (" bounded", corridor(depth))] {
                group.bench_function(format!("{family}{bounds}/{depth}"), |bencher| {
                    bencher.iter(|| count(black_box(lattice), Some(0)));
                });
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800));
    targets = successors, slow_corners, merging, writers, indexing, counts
}
criterion_main!(benches);
