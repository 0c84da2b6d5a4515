//! The one step that makes lists of sums grow.
//!
//! Paths of one class have one sum, so merging equal sums leaves at most one atom for each
//! class. Merging sorted lists keeps them sorted: nothing is ever sorted afresh.

use std::array::from_fn;
use std::ops::RangeInclusive;

use super::{Atom, Part, Weight};
use crate::{Interrupted, Poll};

/// A value is taken to be right to this share of itself, as it often is computed.
const VALUE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A few milliseconds of merging.
const POLL_INTERVAL: usize = 1 << 18;

/// Merges sorted lists of atoms. Every sum must stay finite.
pub struct SortedMerge<'a> {
    /// 1 if sums are rounded, and 0 if they are exact.
    rounded: f64,
    poll: Poll<'a>,
}

impl<'a> SortedMerge<'a> {
    /// With `exact`, for integers whose sums stay under 2⁵³, only equal sums merge.
    pub fn new(exact: bool, poll: Poll<'a>) -> Self {
        Self { rounded: if exact { 0.0 } else { 1.0 }, poll }
    }

    /// The sorted list of all that the parts hold.
    pub fn mix<'b, W: Weight + 'b>(
        &mut self,
        mut parts: impl AsMut<[Part<'b, W>]>,
    ) -> Result<Vec<Atom<W>>, Interrupted> {
        self.mix_between(None, parts.as_mut(), None)
    }

    /// The sorted list of all that the `lists` hold. Each is dropped as soon as it has served.
    pub fn unite<W: Weight>(
        &mut self,
        mut lists: Vec<Vec<Atom<W>>>,
    ) -> Result<Vec<Atom<W>>, Interrupted> {
        while lists.len() > 1 {
            let mut rest = std::mem::take(&mut lists).into_iter();
            while rest.len() > 0 {
                let three: [_; 3] = from_fn(|_| rest.next().unwrap_or_default());
                lists.push(self.mix(three.each_ref().map(|atoms| Part::shifted(atoms, 1.0, 0.0)))?);
            }
        }
        Ok(lists.pop().unwrap_or_default())
    }

    /// Like [`mix`](Self::mix), but the sums under `window` become one atom at their mean, and
    /// so do those over it. That keeps the expectation of a payoff that is linear on each side.
    pub fn mix_within<'b>(
        &mut self,
        mut parts: impl AsMut<[Part<'b>]>,
        window: RangeInclusive<f64>,
    ) -> Result<Vec<Atom>, Interrupted> {
        let (mut under, mut over) = (Lump::default(), Lump::default());
        for part in parts.as_mut() {
            let first = part.atoms.partition_point(|atom| part.moved(atom) < *window.start());
            let (low, rest) = part.atoms.split_at(first);
            let last = rest.partition_point(|atom| part.moved(atom) <= *window.end());
            let (inside, high) = rest.split_at(last);
            under.absorb(low, part);
            over.absorb(high, part);
            part.atoms = inside;
        }
        let under = under.atom(f64::NEG_INFINITY, *window.start());
        self.mix_between(under, parts.as_mut(), over.atom(*window.end(), f64::INFINITY))
    }

    fn mix_between<W: Weight>(
        &mut self,
        first: Option<Atom<W>>,
        parts: &mut [Part<W>],
        last: Option<Atom<W>>,
    ) -> Result<Vec<Atom<W>>, Interrupted> {
        let counts = |part: &&mut Part<W>| part.chance > 0.0 && !part.atoms.is_empty();
        let mut live: Vec<_> = parts.iter_mut().filter(counts).collect();
        if live.len() > 3 {
            let mut groups = Vec::new();
            for group in live.chunks(live.len().div_ceil(3)) {
                groups.push(self.mix(Vec::from_iter(group.iter().map(|part| Part { ..**part })))?);
            }
            let parts = groups.iter().map(|atoms| Part::shifted(atoms, 1.0, 0.0));
            return self.mix_between(first, &mut Vec::from_iter(parts), last);
        }
        let mut mixed =
            Vec::with_capacity(live.iter().map(|part| part.atoms.len()).sum::<usize>() + 2);
        mixed.extend(first);
        loop {
            (self.poll)()?;
            live.retain(|part| !part.atoms.is_empty());
            match &mut live[..] {
                [a, b, c] => merge_run([a, b, c], self.rounded, &mut mixed),
                [a, b] => merge_run([a, b], self.rounded, &mut mixed),
                [a] => merge_run([a], self.rounded, &mut mixed),
                _ => break,
            }
        }
        mixed.extend(last);
        Ok(mixed)
    }
}

/// Merges until a part runs out, or it is time to poll.
///
/// Which part comes next is a coin toss, so the loop has no branch on it: each round takes every
/// head that ties with the least, by masks. `append` catches the rare tie that this misses.
fn merge_run<W: Weight, const N: usize>(
    mut parts: [&mut Part<W>; N],
    rounded: f64,
    mixed: &mut Vec<Atom<W>>,
) {
    let least = |numbers: [f64; N]| numbers.into_iter().reduce(lesser).unwrap_or(0.0);
    let lists = parts.each_ref().map(|part| part.atoms);
    let maps = parts.each_ref().map(|part| (part.scale, part.shift));
    let chances = parts.each_ref().map(|part| part.chance.to_bits());
    let fresh = parts.each_ref().map(|part| rounded * VALUE_ROUNDING * part.shift.abs());
    // A compiler that knows this to be 0 turns the masks back into branches.
    let zero = std::hint::black_box(0u64);
    let mut at = [0; N];
    for _ in 0..POLL_INTERVAL {
        if (0..N).any(|i| at[i] >= lists[i].len()) {
            break;
        }
        let heads: [_; N] = from_fn(|i| &lists[i][at[i]]);
        let sums: [_; N] = from_fn(|i| heads[i].sum * maps[i].0 + maps[i].1);
        let noises: [_; N] = from_fn(|i| heads[i].noise * maps[i].0 + fresh[i]);
        let sum = least(sums);
        let tie = sum + least(noises);
        let taken = sums.map(|other| other <= tie);
        let mask = |i: usize| zero.wrapping_sub(u64::from(taken[i]));
        let chance = |i: usize| f64::from_bits(chances[i] & mask(i));
        let weight = W::united::<N>(from_fn(|i| (&heads[i].weight, chance(i))));
        // The least error bound of the heads that were taken; the others are farther away.
        let noise = least(from_fn(|i| sums[i] + noises[i])) - sum;
        let noise = noise + rounded * f64::EPSILON * sum.abs();
        at = from_fn(|i| at[i] + usize::from(taken[i]));
        append(mixed, Atom { sum, noise, weight });
    }
    for (part, done) in parts.iter_mut().zip(at) {
        part.atoms = &part.atoms[done..];
    }
}

/// Unlike `f64::min`, this is one instruction.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn append<W: Weight>(atoms: &mut Vec<Atom<W>>, atom: Atom<W>) {
    match atoms.last_mut() {
        Some(last) if atom.sum - last.sum <= atom.noise + last.noise => {
            last.weight += &atom.weight;
            // Keep the sum with the smaller error bound, so that a vague one cannot join two.
            if atom.noise < last.noise {
                (last.sum, last.noise) = (atom.sum, atom.noise);
            }
        }
        _ => atoms.push(atom),
    }
}

/// Atoms of which only the total probability and the mean matter.
#[derive(Default)]
struct Lump {
    weight: f64,
    moment: f64,
}

impl Lump {
    fn absorb(&mut self, atoms: &[Atom], part: &Part) {
        // Short runs keep the rounding of a long sum small.
        for run in atoms.chunks(1 << 10) {
            let (weight, moment) = run.iter().fold((0.0, 0.0), |(weight, moment), atom| {
                (weight + atom.weight, moment + atom.weight * part.moved(atom))
            });
            self.weight += weight * part.chance;
            self.moment += moment * part.chance;
        }
    }

    /// The mean is known to lie from `least` to `most`, whatever rounding made of it.
    fn atom(self, least: f64, most: f64) -> Option<Atom> {
        let sum = (self.moment / self.weight).clamp(least, most);
        (self.weight > 0.0).then_some(Atom { sum, noise: 0.0, weight: self.weight })
    }
}
