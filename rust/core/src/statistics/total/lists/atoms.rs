//! Distributions of real sums, as sorted lists of atoms.

use crate::Count;

/// What paths are weighed by: their probability as `f64`, or their number as [`Count`].
pub trait Weight: Clone + for<'a> std::ops::AddAssign<&'a Self> {
    /// The weight of the path with no steps.
    const ONE: Self;
    /// The bytes by which a weight grows with each step, at most.
    const GROWTH: f64;

    /// The weight of some paths together, each after a step that has the chance beside it.
    fn united<const N: usize>(steps: [(&Self, f64); N]) -> Self;
}

impl Weight for f64 {
    const ONE: Self = 1.0;
    const GROWTH: f64 = 0.0;

    #[inline(always)]
    fn united<const N: usize>(steps: [(&Self, f64); N]) -> Self {
        steps.into_iter().map(|(weight, chance)| weight * chance).sum()
    }
}

impl Weight for Count {
    const ONE: Self = Count::ONE;
    const GROWTH: f64 = 0.2;

    fn united<const N: usize>(steps: [(&Self, f64); N]) -> Self {
        steps.into_iter().filter(|(_, chance)| *chance > 0.0).map(|(count, _)| count).sum()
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

impl<'a, W> Part<'a, W> {
    pub(super) fn shifted(atoms: &'a [Atom<W>], chance: f64, shift: f64) -> Self {
        Self { atoms, chance, scale: 1.0, shift }
    }

    #[inline(always)]
    pub(super) fn moved(&self, atom: &Atom<W>) -> f64 {
        atom.sum * self.scale + self.shift
    }
}
