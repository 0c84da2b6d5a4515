//! Sums of integers along a trinomial walk.

use std::ops::RangeInclusive;

use super::{GridCost, Law, within_limit};
use crate::engine::{Engine, Layer, Statistic, Wavefront};
use crate::model::Edge;
use crate::statistics::{Change, Error, forecast, histograms};
use crate::{Interrupted, Level, Poll};

/// The probabilities of consecutive sums.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// The sum that the first probability belongs to.
    pub least: i64,
    /// The probability of `least`, `least + 1` and so on.
    pub probabilities: Vec<f64>,
}

/// The sum of a function of the time and the level.
struct Sum<'a, F>(&'a Law, Option<Level>, F);

impl<F: Fn(usize, Level) -> i64> Statistic for Sum<'_, F> {
    type Memory = ();
    type Change = Change;

    fn start(&self, level: Level) -> ((), Change) {
        ((), Change::plus(self.2(0, level)))
    }

    fn step(&self, time: usize, (): (), edge: Edge) -> ((), Change) {
        let Self(law, end, value) = self;
        let counts = law.span(time + 1, *end).contains(&edge.to);
        ((), Change::plus(if counts { value(time + 1, edge.to) } else { 0 }))
    }

    fn next_change(&self, time: usize) -> Option<usize> {
        Some(time + 1)
    }
}

/// The cost of [`grid_sums`], or `None` as soon as it is seen to pass `limit`.
///
/// # Errors
/// If `poll` fails.
pub fn grid_cost(
    law: &Law,
    value: impl Fn(usize, Level) -> i64,
    end: Option<Level>,
    limit: GridCost,
    poll: Poll,
) -> Result<Option<GridCost>, Interrupted> {
    match forecast(&law.model(), &Sum(law, end, value), end, limit, &mut Engine::new(poll)) {
        Err(Error::ImpossibleEnd) => Ok(Some(GridCost { held: 1.0, work: 1.0 })),
        other => within_limit(other.map(|(cost, _)| cost)),
    }
}

/// The joint probabilities of the last level and the sum of `value(time, level)` over a path.
///
/// With an `end`, only that level is worked out. Extreme sums are dropped on the way once their
/// probability is at most `negligible`.
/// Ask [`grid_cost`] first, and see that no sum overflows.
///
/// ```
/// use trilattice::Lattice;
/// use trilattice::walk::{Chances, Law, Row, grid_sums};
///
/// let law = Law::new(Lattice::new(2)?, |_| Chances { up: 0.25, stay: 0.5, down: 0.25 });
/// let areas = grid_sums(&law, |_, level| level.into(), Some(0), 0.0, &mut || Ok(()))?;
/// assert_eq!(areas.get(0), Some(&Row { least: -1, probabilities: vec![0.0625, 0.25, 0.0625] }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `poll` fails.
pub fn grid_sums(
    law: &Law,
    value: impl Fn(usize, Level) -> i64,
    end: Option<Level>,
    negligible: f64,
    poll: Poll,
) -> Result<Layer<Row>, Interrupted> {
    let ends =
        histograms(&law.model(), &Sum(law, end, value), end, negligible, &mut Engine::new(poll))?;
    let mut layer = Layer::new(law.span(law.lattice().depth(), end), |_| Row::default());
    for (level, sums) in ends {
        if let Some(row) = layer.states.get_mut((level - layer.lowest) as usize) {
            *row = Row { least: sums.extent().least, probabilities: sums.probabilities().to_vec() };
        }
    }
    Ok(layer)
}

impl<S: Default> Layer<S> {
    /// The layer one step on. `step` gets a level and the old states below, at and above it.
    ///
    /// # Errors
    /// The first error of `step`.
    #[deprecated = "use `Engine::roll_forward`"]
    pub fn advance(
        self,
        levels: RangeInclusive<Level>,
        mut step: impl FnMut(Level, [&S; 3]) -> Result<S, Interrupted>,
    ) -> Result<Self, Interrupted> {
        let (lowest, none, mut front) =
            (*levels.start(), S::default(), Wavefront::new(self, 1, (1, 1)));
        let states = levels.map(|wanted| {
            front.take(wanted, |_, level, old| {
                let old = [-1, 0, 1].map(|offset| old.get(level + offset).unwrap_or(&none));
                if level == wanted { step(level, old) } else { Ok(S::default()) }
            })
        });
        Ok(Self { lowest, states: states.collect::<Result<_, _>>()? })
    }
}
