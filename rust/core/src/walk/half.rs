//! The two halves of a path that is cut at some time, and the range of their sums.

use std::ops::RangeInclusive;

use super::sums::{arrivals, shifted};
use super::{Atom, Law, Layer, Part, Values};
use crate::Level;

/// The least and the greatest of some sums. It is empty if the first is the greater.
pub(super) type Extent = (f64, f64);

const EMPTY: Extent = (f64::INFINITY, f64::NEG_INFINITY);

/// A half, given the level at the cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Half {
    /// The sum up to the cut and with it, weighed by the chance of getting there. It grows
    /// forward in time.
    Head,
    /// The sum after the cut. It grows backward from the last step.
    Rest,
}

impl Half {
    /// The time of the cut when this half has `steps` steps.
    pub fn time(self, law: &Law, steps: usize) -> usize {
        match self {
            Self::Head => steps,
            Self::Rest => law.lattice().depth() - steps,
        }
    }

    /// How the list of `level` follows from those below, at and above it, a step shorter.
    pub fn parts<'a>(
        self,
        law: &Law,
        values: Values,
        level: Level,
        lists: [&'a Vec<Atom>; 3],
    ) -> [Part<'a>; 3] {
        if self == Self::Head {
            return arrivals(law, values, level, lists);
        }
        let here = law.at(level);
        let steps = [(here.down, level - 1), (here.stay, level), (here.up, level + 1)];
        std::array::from_fn(|index| {
            let (chance, next) = steps[index];
            shifted(lists[index], chance, if chance > 0.0 { (values.at)(next) } else { 0.0 })
        })
    }

    /// The extent of this half's sum, for each number of steps and each level at the cut.
    pub fn extents(self, law: &Law, values: Values) -> Vec<Layer<Extent>> {
        let span = |steps| -> RangeInclusive<Level> { law.span(self.time(law, steps), None) };
        let first = if self == Self::Head { (values.at)(0) } else { 0.0 };
        let mut layers = vec![Layer::new(span(0), |_| (first, first))];
        let no_atoms = Vec::new();
        for steps in 1..=law.lattice().depth() {
            let layer = Layer::new(span(steps), |level| {
                let parts = self.parts(law, values, level, [&no_atoms; 3]);
                let possible = (level - 1..).zip(parts).filter(|(_, part)| part.chance > 0.0);
                possible.fold(EMPTY, |(least, most), (from, part)| {
                    let (low, high) = layers[steps - 1].get(from).unwrap_or(&EMPTY);
                    (least.min(low + part.shift), most.max(high + part.shift))
                })
            });
            layers.push(layer);
        }
        layers
    }
}
