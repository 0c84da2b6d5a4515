//! Turns a run of moves into the rows of an array.

use super::Transfer;
use crate::profiles::Visits;
use crate::{Cell, Cpu};

/// Writes `profile` at the start of `out`.
#[inline(always)]
pub(super) fn write_one<T: Cell>(profile: &[Visits], out: &mut [T]) {
    for (cell, &visits) in out.iter_mut().zip(profile) {
        *cell = T::wrap(visits.into());
    }
}

/// Makes `moves` on `profile`, and writes a row for each. `out` starts with the current row.
pub(super) fn write_after<T: Cell>(
    cpu: Cpu,
    profile: &mut [Visits],
    moves: &[Transfer],
    out: &mut [T],
) {
    let width = profile.len();
    let done = match width {
        ..=16 => write_from_registers::<T, 16>(cpu, profile, moves, out),
        17..=32 => write_from_registers::<T, 32>(cpu, profile, moves, out),
        33..=64 if size_of::<T>() <= 2 => write_from_registers::<T, 64>(cpu, profile, moves, out),
        _ => 0,
    };
    for (index, transfer) in moves.iter().enumerate().skip(done) {
        transfer.apply(profile);
        let (last, row) = out[index * width..][..2 * width].split_at_mut(width);
        row.copy_from_slice(last);
        for column in [transfer.from, transfer.to].map(usize::from) {
            row[column] = T::wrap(profile[column].into());
        }
    }
}

/// A single 1 amid zeros. A view that starts `column` cells before it is that column's unit
/// vector. The alignment keeps 32 byte-sized lanes within one cache line.
#[repr(align(64))]
struct Units<T, const LANES: usize>([[T; LANES]; 2]);

/// Holds the row in vector registers, where a move is an addition and a subtraction.
///
/// Each store is `LANES` wide and spills into the next row, so the last moves may not fit.
/// Returns how many were made.
fn write_from_registers<T: Cell, const LANES: usize>(
    cpu: Cpu,
    profile: &mut [Visits],
    moves: &[Transfer],
    out: &mut [T],
) -> usize {
    let width = profile.len();
    let total: i64 = profile.iter().map(|&visits| i64::from(visits)).sum();
    // The profile is read back from the row, so no entry may wrap.
    if T::wrap(total).into() != total || out.len() < width + LANES {
        return 0;
    }
    let moves = &moves[..moves.len().min((out.len() - LANES) / width)];
    let mut units = Units([[T::wrap(0); LANES]; 2]);
    units.0[1][0] = T::wrap(1);
    let (units, mut first) = (&units, [T::wrap(0); LANES]);
    first[..width].copy_from_slice(&out[..width]);

    let last = cpu.run(
        #[inline(always)]
        move || {
            let units = units.0.as_flattened();
            let unit = |column: u16| &units[LANES - usize::from(column) % LANES..][..LANES];
            let (mut row, mut rest) = (first, out);
            for transfer in moves {
                let (gain, loss) = (unit(transfer.to), unit(transfer.from));
                for lane in 0..LANES {
                    row[lane] = row[lane].plus(gain[lane].minus(loss[lane]));
                }
                rest = &mut rest[width..];
                rest[..LANES].copy_from_slice(&row);
            }
            row
        },
    );
    for (visits, cell) in profile.iter_mut().zip(last) {
        *visits = cell.into() as Visits;
    }
    moves.len()
}
