//! Distributions of real sums as sorted lists, and the one step that makes them grow.
//!
//! Paths of one class have one sum, so merging equal sums leaves at most one atom for each
//! class. Merging sorted lists keeps them sorted: nothing is ever sorted afresh.

use std::ops::RangeInclusive;

use crate::{Count, Interrupted, Poll};

/// A value is taken to be right to this share of itself, as it often is computed.
const VALUE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A few milliseconds of merging.
const POLL_INTERVAL: usize = 1 << 18;

/// What paths are weighed by: their probability as `f64`, or their number as [`Count`].
pub trait Weight: Clone + for<'a> std::ops::AddAssign<&'a Self> {
    /// The weight of the path with no steps.
    const ONE: Self;

    /// The weight after a step that has this chance, which is not zero.
    fn after(&self, chance: f64) -> Self;
}

impl Weight for f64 {
    const ONE: Self = 1.0;

    #[inline(always)]
    fn after(&self, chance: f64) -> Self {
        self * chance
    }
}

impl Weight for Count {
    const ONE: Self = Count::ONE;

    fn after(&self, _: f64) -> Self {
        self.clone()
    }
}

/// The paths that share a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Atom<W = f64> {
    /// Their sum.
    pub sum: f64,
    /// How far rounding may have moved `sum`. Two atoms whose ranges touch are one.
    pub noise: f64,
    /// Their probability, or their number.
    pub weight: W,
}

impl<W: Weight> Atom<W> {
    /// The sum of nothing.
    pub const ZERO: Self = Self { sum: 0.0, noise: 0.0, weight: W::ONE };
}

/// A sorted list after one step, which has this `chance` and makes each sum
/// `sum * scale + shift`.
#[derive(Debug)]
pub struct Part<'a, W = f64> {
    /// The list before the step.
    pub atoms: &'a [Atom<W>],
    /// The chance of the step.
    pub chance: f64,
    /// A positive factor.
    pub scale: f64,
    /// The term that the step adds.
    pub shift: f64,
}

impl<W> Part<'_, W> {
    #[inline(always)]
    fn moved(&self, atom: &Atom<W>) -> f64 {
        atom.sum * self.scale + self.shift
    }

    #[inline(always)]
    fn least(&self) -> f64 {
        self.atoms.first().map_or(f64::INFINITY, |atom| self.moved(atom))
    }
}

/// Merges sorted lists of atoms. Every sum must stay finite.
pub struct Mixer<'a> {
    /// 1 if sums are rounded, and 0 if they are exact.
    rounded: f64,
    poll: Poll<'a>,
}

impl<'a> Mixer<'a> {
    /// With `exact`, for integers whose sums stay under 2⁵³, only equal sums merge.
    pub fn new(exact: bool, poll: Poll<'a>) -> Self {
        Self { rounded: if exact { 0.0 } else { 1.0 }, poll }
    }

    /// The sorted list of all that the three parts hold.
    pub fn mix<W: Weight>(&mut self, parts: [Part<W>; 3]) -> Result<Vec<Atom<W>>, Interrupted> {
        self.mix_between(None, parts, None)
    }

    /// Like [`mix`](Self::mix), but the sums under `window` become one atom at their mean, and
    /// so do those over it. That keeps the expectation of a payoff that is linear on each side.
    pub fn mix_within(
        &mut self,
        mut parts: [Part; 3],
        window: RangeInclusive<f64>,
    ) -> Result<Vec<Atom>, Interrupted> {
        let (mut under, mut over) = (Lump::default(), Lump::default());
        for part in &mut parts {
            let first = part.atoms.partition_point(|atom| part.moved(atom) < *window.start());
            let (low, rest) = part.atoms.split_at(first);
            let last = rest.partition_point(|atom| part.moved(atom) <= *window.end());
            let (inside, high) = rest.split_at(last);
            under.absorb(low, part);
            over.absorb(high, part);
            part.atoms = inside;
        }
        let under = under.atom(f64::NEG_INFINITY, *window.start());
        self.mix_between(under, parts, over.atom(*window.end(), f64::INFINITY))
    }

    fn mix_between<W: Weight>(
        &mut self,
        first: Option<Atom<W>>,
        mut parts: [Part<W>; 3],
        last: Option<Atom<W>>,
    ) -> Result<Vec<Atom<W>>, Interrupted> {
        for part in parts.iter_mut().filter(|part| part.chance == 0.0) {
            part.atoms = &[];
        }
        let mut left: usize = parts.iter().map(|part| part.atoms.len()).sum();
        let mut mixed = Vec::with_capacity(left + 2);
        mixed.extend(first);
        let mut heads = parts.each_ref().map(Part::least);
        while left > 0 {
            (self.poll)()?;
            let run = left.min(POLL_INTERVAL);
            left -= run;
            for _ in 0..run {
                let lower = usize::from(heads[1] < heads[0]);
                let next = if heads[2] < heads[lower] { 2 } else { lower };
                let (part, sum) = (&mut parts[next], heads[next]);
                let Some((atom, rest)) = part.atoms.split_first() else { break };
                part.atoms = rest;
                heads[next] = part.least();
                let fresh = VALUE_ROUNDING * part.shift.abs() + f64::EPSILON * sum.abs();
                let noise = atom.noise * part.scale + fresh * self.rounded;
                append(&mut mixed, Atom { sum, noise, weight: atom.weight.after(part.chance) });
            }
        }
        mixed.extend(last);
        mixed.shrink_to_fit();
        Ok(mixed)
    }
}

#[inline(always)]
fn append<W: Weight>(atoms: &mut Vec<Atom<W>>, atom: Atom<W>) {
    match atoms.last_mut() {
        Some(last) if atom.sum - last.sum <= atom.noise + last.noise => {
            last.weight += &atom.weight;
            // The sharper sum stands for both, so a vague one cannot join two that differ.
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
