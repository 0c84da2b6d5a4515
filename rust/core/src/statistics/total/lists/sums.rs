//! The whole distribution of a total of real terms.

use super::forecast::SizeForecast;
use super::{Atom, Part, SortedMerge, Weight};
use crate::Interrupted;
use crate::engine::{Engine, Layer};
use crate::statistics::Error;
use crate::statistics::total::Total;

impl Total<'_> {
    /// Every total, ascending, with its probability as `f64` or its number of paths as
    /// [`Count`](crate::Count). One whose probability underflows is still listed.
    ///
    /// With `exact`, the terms are integers whose sums stay under 2⁵³. Otherwise, sums that differ
    /// by rounding alone are one.
    ///
    /// # Errors
    /// If some step would hold over 2²⁶ sums, or all steps together over 2³²; counts take more room
    /// and lower both limits to match. Also if the engine is interrupted.
    pub fn listed<W: Weight>(
        &self,
        exact: bool,
        engine: &mut Engine,
    ) -> Result<Vec<Atom<W>>, Error> {
        let (model, mut forecast) = (self.model, SizeForecast::default());
        let depth = model.depth();
        // With an end, the layers widen only until it draws the paths together again.
        let widest = |_| (0..=depth).max_by_key(|&time| self.levels(time).len());
        let horizon = self.end.and_then(widest).unwrap_or(depth);
        let first = self.first_lists(&mut SortedMerge::new(exact, &mut || engine.poll()))?;
        let last = engine.roll_forward(
            model,
            0..depth,
            first,
            |time| self.levels(time),
            |at, engine| {
                let (time, factor) = (at.time - 1, self.factor(at.time - 1));
                let parts = at.arrivals().map(|(edge, atoms)| {
                    Part::shifted(atoms, edge.chance, factor * self.step_term(time, edge))
                });
                Ok(SortedMerge::new(exact, &mut || engine.poll()).mix(Vec::from_iter(parts))?)
            },
            |time, layer| {
                forecast.record(&layer.states);
                (time == depth || forecast.allows(horizon)).then_some(()).ok_or(Error::TooLarge)
            },
        )?;
        Ok(SortedMerge::new(exact, &mut || engine.poll()).unite(last.states)?)
    }

    /// The sums before the first step.
    pub(super) fn first_lists<W: Weight>(
        &self,
        merge: &mut SortedMerge,
    ) -> Result<Layer<Vec<Atom<W>>>, Interrupted> {
        let mut layer = Layer::over(self.levels(0), |_| Vec::new());
        for (level, chance) in self.start() {
            let list =
                merge.mix([Part::shifted(&[Atom::ZERO], chance, self.terms.value(0, level))]);
            layer.states[(level - layer.lowest) as usize] = list?;
        }
        Ok(layer)
    }
}
