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
    for ((best, kept), value) in best.iter_mut().zip(slots).zip(values) {
        let better = is_better(value, *best);
        // Arithmetic, where a condition would become a masked store, which is slow on AMD.
        let candidate = if better { value } else { f64::INFINITY };
        *best = if candidate < *best { candidate } else { *best };
        *kept = (*kept).max(if better { slot } else { 0 });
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
