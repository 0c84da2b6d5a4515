//! The inner loop of a step: `out[x] = Σ weight · input[x + offset]`, summed in the order given.
//!
//! 1. A block of levels stays in registers through all the terms.
//! 2. The last block overlaps the one before it, so that no scalar loop is left over.
//! 3. Two and three terms have their own copies, whose weights stay in registers too.

use std::ops::Range;

use super::Cells;
use super::cells::shifted;
use crate::Level;
use crate::model::Transition;

/// Diagonals may hold this many cells for each chance that is not 0.
const MOST_FILL: usize = 8;
/// The most cells of all diagonals: 128 MB.
const MOST_CELLS: usize = 1 << 24;

/// The weight of a term: one for all levels, or one for each.
pub(super) trait Weight {
    type Part<'a>: Copy
    where
        Self: 'a;

    fn part(&self, levels: Range<Level>) -> Self::Part<'_>;
    fn block<const B: usize>(part: Self::Part<'_>, at: usize) -> [f64; B];
}

impl Weight for f64 {
    type Part<'a> = f64;

    #[inline(always)]
    fn part(&self, _: Range<Level>) -> f64 {
        *self
    }

    #[inline(always)]
    fn block<const B: usize>(weight: f64, _: usize) -> [f64; B] {
        [weight; B]
    }
}

impl Weight for Cells {
    type Part<'a> = &'a [f64];

    #[inline(always)]
    fn part(&self, levels: Range<Level>) -> &[f64] {
        &self[levels]
    }

    #[inline(always)]
    fn block<const B: usize>(weights: &[f64], at: usize) -> [f64; B] {
        let mut block = [0.0; B];
        block.copy_from_slice(&weights[at..at + B]);
        block
    }
}

/// Writes `finish` of the sum of the `terms`, for each of `levels`. An offset is cut to `reach`.
#[inline(always)]
pub(super) fn convolve<W: Weight>(
    out: &mut [f64],
    levels: Range<Level>,
    input: &Cells,
    terms: &[(Level, W)],
    reach: Level,
    finish: impl Fn(f64) -> f64 + Copy,
) {
    let term = |index: usize| {
        let (offset, weight) = &terms[index];
        (&input[shifted(&levels, (*offset).max(-reach).min(reach))], weight.part(levels.clone()))
    };
    combine::<W>(&mut out[..levels.len()], terms.len(), term, finish);
}

/// Writes the sum of some rows, each as long as `out` and each times its weight.
#[inline(always)]
pub(crate) fn weighted_sum(out: &mut [f64], rows: &[(&[f64], f64)]) {
    combine::<f64>(out, rows.len(), |index| rows[index], |sum| sum);
}

#[inline(always)]
fn combine<'a, W: Weight + 'a>(
    out: &mut [f64],
    count: usize,
    term: impl Fn(usize) -> (&'a [f64], W::Part<'a>),
    finish: impl Fn(f64) -> f64,
) {
    match count {
        2 => {
            let two = [term(0), term(1)];
            blocks::<W>(out, 2, |index| two[index], finish);
        }
        3 => {
            let three = [term(0), term(1), term(2)];
            blocks::<W>(out, 3, |index| three[index], finish);
        }
        7.. if out.len() >= 32 => sum::<W, 32>(out, count, term, finish),
        _ => blocks::<W>(out, count, term, finish),
    }
}

#[inline(always)]
fn blocks<'a, W: Weight + 'a>(
    out: &mut [f64],
    count: usize,
    term: impl Fn(usize) -> (&'a [f64], W::Part<'a>),
    finish: impl Fn(f64) -> f64,
) {
    match out.len() {
        16.. => sum::<W, 16>(out, count, term, finish),
        4.. => sum::<W, 4>(out, count, term, finish),
        _ => sum::<W, 1>(out, count, term, finish),
    }
}

#[inline(always)]
fn sum<'a, W: Weight + 'a, const B: usize>(
    out: &mut [f64],
    count: usize,
    term: impl Fn(usize) -> (&'a [f64], W::Part<'a>),
    finish: impl Fn(f64) -> f64,
) {
    for block in 0..out.len().div_ceil(B) {
        let at = (block * B).min(out.len() - B);
        let (cells, weights) = term(0);
        let (cells, weights) = (&cells[at..at + B], W::block::<B>(weights, at));
        // Plain loops are sure to be inlined, and so compiled for the engine's instruction set.
        let mut sums = weights;
        for lane in 0..B {
            sums[lane] *= cells[lane];
        }
        for index in 1..count {
            let (cells, weights) = term(index);
            let (cells, weights) = (&cells[at..at + B], W::block::<B>(weights, at));
            for lane in 0..B {
                sums[lane] += weights[lane] * cells[lane];
            }
        }
        let out = &mut out[at..at + B];
        for lane in 0..B {
            out[lane] = finish(sums[lane]);
        }
    }
}

/// Each jump of `transition`, ascending, with its chance at each of `levels`. There are none if
/// they would be mostly zeros.
pub(super) fn diagonals(
    transition: &Transition,
    levels: Range<Level>,
) -> Option<Vec<(Level, Cells)>> {
    let runs = || transition.over(levels.clone());
    let filled: usize = runs().map(|(run, chances)| run.len() * chances.pairs().len()).sum();
    let mut jumps: Vec<_> = runs().flat_map(|(_, chances)| chances.iter().map(|x| x.0)).collect();
    jumps.sort_unstable();
    jumps.dedup();
    if jumps.len() * levels.len() > MOST_CELLS.min(MOST_FILL * filled) {
        return None;
    }
    let zeros = Cells::new(levels.clone(), |_| 0.0);
    let mut diagonals: Vec<_> = jumps.iter().map(|&jump| (jump, zeros.clone())).collect();
    for (run, chances) in runs() {
        for (jump, chance) in chances.iter() {
            diagonals[jumps.partition_point(|&other| other < jump)].1[run.clone()].fill(chance);
        }
    }
    Some(diagonals)
}
