//! The inner loops of choosing: keeping the better value, and finding runs of equal slots.

use super::Slot;

/// Values that differ by less than this share of themselves differ by rounding, and are equal.
const TIE: f64 = 64.0 * f64::EPSILON;

/// The slots that are compared at once in the search for the end of a run.
const CHUNK: usize = 32;

/// Whether `value` is less than `best`, by more than rounding.
#[inline(always)]
pub(super) fn is_better(value: f64, best: f64) -> bool {
    value < best - TIE * best.abs()
}

/// Takes each of `values` that is better than the `best` so far, and notes its `slot`.
/// Slot 0 comes first, and is always taken.
#[inline(always)]
pub(super) fn keep_better(
    best: &mut [f64],
    slots: &mut [Slot],
    slot: Slot,
    values: impl Iterator<Item = f64>,
) {
    if slot == 0 {
        best.iter_mut().zip(values).for_each(|(best, value)| *best = value);
        slots.fill(0);
        return;
    }
    // Arithmetic with constants that the compiler cannot see, where a condition would become a
    // masked store. On AMD that takes twice as long.
    let (zero, infinity) = std::hint::black_box((0, f64::INFINITY));
    for ((best, kept), value) in best.iter_mut().zip(slots).zip(values) {
        let better = is_better(value, *best);
        let candidate = if better { value } else { infinity };
        *best = if candidate < *best { candidate } else { *best };
        *kept = (*kept).max(if better { slot } else { zero });
    }
}

/// Like [`keep_better`], for values in which gains and losses cancel. Their rounding errors go by
/// `size(index, slot)`: the sum of their terms without signs, which is never above `largest`.
#[inline(always)]
pub(super) fn keep_better_by_size(
    best: &mut [f64],
    slots: &mut [Slot],
    slot: Slot,
    values: impl Iterator<Item = f64> + Clone,
    largest: f64,
    size: impl Fn(usize, Slot) -> f64,
) {
    let in_doubt = |value: f64, best: f64| is_better(value, best) & (best - value <= TIE * largest);
    let doubts = best.iter().zip(values.clone()).map(|(&best, value)| in_doubt(value, best));
    if slot == 0 || doubts.map(u64::from).sum::<u64>() == 0 {
        return keep_better(best, slots, slot, values);
    }
    for (at, ((best, kept), value)) in best.iter_mut().zip(slots).zip(values).enumerate() {
        let is_tie =
            in_doubt(value, *best) && *best - value <= TIE * size(at, slot).max(size(at, *kept));
        if is_better(value, *best) && !is_tie {
            (*best, *kept) = (value, slot);
        }
    }
}

/// Does [`keep_better`] for the first `N` slots in one loop, which keeps the best in a register.
/// The values of a slot are the sums of the two rows that `rows` gives for it.
#[inline(always)]
pub(super) fn best_of_first<'a, const N: usize>(
    best: &mut [f64],
    slots: &mut [Slot],
    rows: impl Fn(usize) -> [&'a [f64]; 2],
) {
    let (size, mut all) = (best.len(), [[&[][..]; 2]; N]);
    for (slot, pair) in all.iter_mut().enumerate() {
        let [these, those] = rows(slot);
        *pair = [&these[..size], &those[..size]];
    }
    let slots = &mut slots[..size];
    for at in 0..size {
        let (mut least, mut chosen) = (all[0][0][at] + all[0][1][at], 0);
        for (slot, [these, those]) in all.iter().enumerate().skip(1) {
            let value = these[at] + those[at];
            if is_better(value, least) {
                (least, chosen) = (value, slot as Slot);
            }
        }
        (best[at], slots[at]) = (least, chosen);
    }
}

/// Calls `found(index, slot)` at the start of each run of equal `slots`.
#[inline(always)]
pub(super) fn find_runs(slots: &[Slot], mut found: impl FnMut(usize, Slot)) {
    let mut at = 0;
    while let Some(&slot) = slots.get(at) {
        found(at, slot);
        at += 1;
        while slots.get(at) == Some(&slot) {
            let same = |chunk: &[Slot]| chunk.iter().fold(0, |bits, x| bits | (x ^ slot)) == 0;
            at += CHUNK * slots[at..].chunks_exact(CHUNK).take_while(|chunk| same(chunk)).count();
            at += slots[at..].iter().take_while(|&&other| other == slot).count();
        }
    }
}
