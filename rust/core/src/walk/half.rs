//! The two halves of a path that is cut at some time, and the range of their sums.

use std::ops::RangeInclusive;

use super::values::arrivals;
use super::{Atom, Law, Layer, Part, Values};
use crate::{Interrupted, Level, Poll};

/// The least and the greatest of some sums. It is empty if the first is the greater.
pub(super) type Extent = (f64, f64);

pub(super) const EMPTY: Extent = (f64::INFINITY, f64::NEG_INFINITY);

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
        let chances = law.at(level).by_step();
        std::array::from_fn(|index| {
            let (chance, next) = (chances[index], level - 1 + index as Level);
            let value = if chance > 0.0 { (values.at)(next) } else { 0.0 };
            Part::shifted(lists[index], chance, value)
        })
    }

    /// The extent of this half's sum, for each number of steps and each level at the cut.
    pub fn extents(
        self,
        law: &Law,
        values: Values,
        poll: Poll,
    ) -> Result<Vec<Layer<Extent>>, Interrupted> {
        let span = |steps| -> RangeInclusive<Level> { law.span(self.time(law, steps), None) };
        let first = if self == Self::Head { (values.at)(0) } else { 0.0 };
        let mut layers = vec![Layer::new(span(0), |_| (first, first))];
        for steps in 1..=law.lattice().depth() {
            poll()?;
            let layer = Layer::new(span(steps), |level| {
                self.sources(law, values, level).fold(EMPTY, |extent, (from, shift)| {
                    widened(extent, *layers[steps - 1].get(from).unwrap_or(&EMPTY), shift)
                })
            });
            layers.push(layer);
        }
        Ok(layers)
    }

    /// The sums that can get into the `windows` of the next step.
    pub fn windows_before(
        self,
        law: &Law,
        values: Values,
        windows: &Layer<Extent>,
    ) -> Layer<Extent> {
        let mut before = vec![EMPTY; windows.states.len() + 2];
        let lowest = windows.lowest - 1;
        for (level, window) in (windows.lowest..).zip(&windows.states) {
            if window.0 <= window.1 && law.lattice().reaches(level) {
                for (from, shift) in self.sources(law, values, level) {
                    let extent = &mut before[(from - lowest) as usize];
                    *extent = widened(*extent, *window, -shift);
                }
            }
        }
        Layer { lowest, states: before }
    }

    /// The levels whose lists go into that of `level`, each with what is added on the way.
    fn sources(
        self,
        law: &Law,
        values: Values,
        level: Level,
    ) -> impl Iterator<Item = (Level, f64)> {
        static NO_ATOMS: Vec<Atom> = Vec::new();
        let parts = (level - 1..).zip(self.parts(law, values, level, [&NO_ATOMS; 3]));
        parts.filter(|(_, part)| part.chance > 0.0).map(|(from, part)| (from, part.shift))
    }
}

/// The least extent that holds `extent`, and `other` moved by `shift`.
fn widened(extent: Extent, other: Extent, shift: f64) -> Extent {
    (extent.0.min(other.0 + shift), extent.1.max(other.1 + shift))
}
