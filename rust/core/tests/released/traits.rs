//! The traits that each type has, and outside implementations of the crate's own.

use std::fmt::Debug;
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::AddAssign;
use std::panic::{RefUnwindSafe, UnwindSafe};

use trilattice::pricing::asian;
use trilattice::*;

use crate::never;

macro_rules! implement {
    ([$($bound:tt)*] $($name:ty),*) => {{
        fn check<T: $($bound)*>() {}
        $(check::<$name>();)*
    }};
}

trait Plain: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

const _: fn() = || {
    implement!([Plain + Clone] flips::Gray, flips::GrayCursor, paths::Flip, paths::FlipCursor,
        paths::Gray, paths::Lex, paths::SearchCursor, profiles::Gray, profiles::GrayCursor,
        profiles::LooplessCursor, profiles::Shift, profiles::ShiftCursor, weights::ClassCursor,
        weights::Classes, weights::Likely, weights::Members);
    implement!([Plain + Clone + PartialEq] walk::Law, walk::Row, walk::Atom<Count>);
    implement!([Plain + Copy] pricing::Barrier, pricing::Tree, asian::Fixings);
    implement!([Plain + Copy + PartialEq] asian::Bounds, pricing::Market, pricing::Payoff,
        walk::Atom, walk::Chances, walk::GridCost, weights::Compensated);
    implement!([Plain + Copy + Eq] Cpu, Interrupted, Lattice, flips::Change, paths::Change,
        paths::FlipChange, pricing::Side, asian::Mean, profiles::Transfer, profiles::Window,
        weights::Class<'_>);
    implement!([Plain + Default] csv::Text, walk::Row, weights::Compensated);
    implement!([Plain + Clone + Eq + std::error::Error] Error, Interrupted);
    implement!([Hash] Lattice);
    implement!([Copy + Unpin] walk::Values<'_>);
    implement!([FusedIterator<Item = Vec<i32>>] weights::Members);
    implement!([Cell] i8, i16, i32, i64);
    implement!([walk::Weight] f64, dashu_int::UBig);
    implement!([Order<Entry = i8, Cursor = paths::SearchCursor>] paths::Gray, paths::Lex);
    implement!([Order<Entry = i8, Cursor = paths::FlipCursor>] paths::Flip);
    implement!([Order<Entry = i8, Cursor = flips::GrayCursor>] flips::Gray);
    implement!([Order<Entry = u16, Cursor = profiles::GrayCursor>] profiles::Gray);
    implement!([Order<Entry = u16, Cursor = profiles::ShiftCursor>] profiles::Shift);
    implement!([PathCursor<Change = paths::Change>] paths::SearchCursor);
    implement!([PathCursor<Change = paths::FlipChange>] paths::FlipCursor);
    implement!([PathCursor<Change = flips::Change>] flips::GrayCursor);
    implement!([Cursor<Entry = u16, Change = profiles::Transfer>] profiles::GrayCursor,
        profiles::LooplessCursor);
    implement!([Cursor<Entry = u16, Change = usize>] profiles::ShiftCursor);
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
struct Small(i16);

// SAFETY: it is an `i16`.
unsafe impl bytemuck::Zeroable for Small {}
// SAFETY: it is an `i16`.
unsafe impl bytemuck::Pod for Small {}

impl From<Small> for i64 {
    fn from(small: Small) -> Self {
        small.0.into()
    }
}

impl Cell for Small {
    fn wrap(value: i64) -> Self {
        Self(i16::wrap(value))
    }
    fn plus(self, other: Self) -> Self {
        Self(self.0.plus(other.0))
    }
    fn minus(self, other: Self) -> Self {
        Self(self.0.minus(other.0))
    }
}

/// The three paths of one step, from the lowest.
struct OneStep;
struct At([Step; 1]);

impl Order for OneStep {
    type Entry = Step;
    type Cursor = At;

    fn width(&self) -> usize {
        1
    }
    fn count(&self) -> Count {
        3u8.into()
    }
    fn contains(&self, item: &[Step]) -> bool {
        matches!(item, [-1..=1])
    }
    fn rank(&self, item: &[Step]) -> Option<Count> {
        self.contains(item).then(|| Count::from((item[0] + 1) as u8))
    }
    fn unrank(&self, rank: &Count) -> Option<Vec<Step>> {
        i8::try_from(rank).ok().filter(|rank| *rank < 3).map(|rank| vec![rank - 1])
    }
    fn first(&self) -> Option<At> {
        Some(At([-1]))
    }
    fn cursor_on(&self, item: &[Step]) -> Option<At> {
        self.contains(item).then(|| At([item[0]]))
    }
}

impl Cursor for At {
    type Entry = Step;
    type Change = ();

    fn item(&self) -> &[Step] {
        &self.0
    }
    fn advance(&mut self) -> Option<()> {
        (self.0[0] < 1).then(|| self.0[0] += 1)
    }
}

impl PathCursor for At {}

#[test]
fn an_outside_order_and_cell() {
    assert_eq!(crate::orders::listed(&OneStep), [[-1], [0], [1]]);
    let mut levels = [Small(0); 6];
    assert_eq!(OneStep.first().unwrap().write_levels(Small(5), &mut levels), 3);
    assert_eq!(levels, [5, 4, 5, 5, 5, 6].map(Small));
    let mut cursor = paths::Lex::new(Lattice::new(2).unwrap(), Some(2)).first().unwrap();
    assert_eq!(cursor.write_levels(Small(5), &mut levels), 1);
    assert_eq!(levels[..3], [5, 6, 7].map(Small));
}

/// The chance of the likeliest path.
#[derive(Clone)]
struct Likeliest(f64);

impl AddAssign<&Self> for Likeliest {
    fn add_assign(&mut self, other: &Self) {
        self.0 = self.0.max(other.0);
    }
}

impl walk::Weight for Likeliest {
    const ONE: Self = Self(1.0);
    const GROWTH: f64 = <f64 as walk::Weight>::GROWTH;

    fn united<const N: usize>(steps: [(&Self, f64); N]) -> Self {
        Self(steps.iter().map(|(weight, chance)| weight.0 * chance).fold(0.0, f64::max))
    }
}

#[test]
fn an_outside_weight() {
    let values = walk::Values { at: &|_| 0.0, exact: true };
    let atoms = walk::sums::<Likeliest>(&crate::walks::law(), values, None, &mut never);
    assert_eq!(atoms.unwrap().unwrap()[0].weight.0, 0.25);
}
