//! The chance that a sum passes a threshold, by joining two halves.
//!
//! Given the level at some time, the sums before and after it are independent. Each half has
//! about the square root of the whole's classes, and their sorted lists join in one pass.
//! Sums whose outcome no other half can change are lumped together as the lists grow.

use super::growth::Growth;
use super::half::{Extent, Half};
use super::sums::first_layer;
use super::{Atom, Law, Layer, Mixer, Sweep, Values, chance_above};
use crate::{Interrupted, Level, Poll};

/// The most pairs of a time and a level.
const MAX_NODES: usize = 1 << 24;
/// The halves grow layer by layer to this many atoms at least, which shows their rate.
const PROBE_ATOMS: f64 = (1u64 << 20) as f64;
/// The most atoms that a sweep is expected to hold.
const MAX_SWEPT_ATOMS: f64 = 4e8;

/// P(sum > threshold). A sum that is the threshold but for rounding is not above it.
///
/// Returns `None` if the halves are too large.
///
/// ```
/// use trilattice::Lattice;
/// use trilattice::walk::{Chances, Law, Values, tail};
///
/// let law = Law::new(Lattice::new(2)?, |_| Chances { up: 0.25, stay: 0.5, down: 0.25 });
/// let values = Values { at: &|level| f64::from(level).exp(), exact: false };
/// assert_eq!(tail(&law, values, 3.0, &mut || Ok(()))?, Some(0.375));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tail(
    law: &Law,
    values: Values,
    threshold: f64,
    poll: Poll,
) -> Result<Option<f64>, Interrupted> {
    let depth = law.lattice().depth();
    if (0..=depth).map(|time| law.span(time, None).count()).sum::<usize>() > MAX_NODES {
        return Ok(None);
    }
    let mixer = &mut Mixer::new(values.exact, poll);
    let question = Question::new(law, values, threshold);
    let mut sides = [
        Side::new(Half::Head, first_layer(values, mixer)?),
        Side::new(Half::Rest, Layer::new(law.span(depth, None), |_| vec![Atom::ZERO])),
    ];
    let plan = loop {
        let gap = depth - sides[0].steps - sides[1].steps;
        if let Some(plan) = sweep_plan(&sides, gap) {
            break plan;
        }
        let side = &mut sides[usize::from(sides[1].growth.size() < sides[0].growth.size())];
        if !side.growth.allows(side.steps + gap / 2) {
            return Ok(None);
        }
        side.advance(&question, mixer)?;
    };

    let cut = sides[0].steps + plan[0];
    let mut sweeps = [0, 1].map(|index| {
        let side = &mut sides[index];
        (side.half, side.steps, Sweep::new(side.take_layer(), plan[index]))
    });
    let mut total = 0.0;
    for level in law.span(cut, None) {
        let [head, rest] = sweeps.each_mut().map(|(half, steps, sweep)| {
            sweep.take(level, |more, at, lists| {
                question.list(*half, *steps + more, at, lists, mixer)
            })
        });
        total += chance_above(&head?, &rest?, threshold);
    }
    Ok(Some(total.min(1.0)))
}

/// How many steps each side should sweep to close the `gap`, if the time has come.
fn sweep_plan(sides: &[Side; 2], gap: usize) -> Option<[usize; 2]> {
    if gap == 0 {
        return Some([0, 0]);
    }
    if sides[0].growth.size() + sides[1].growth.size() < PROBE_ATOMS {
        return None;
    }
    let cost = |plan: [usize; 2], of: fn(&Side) -> f64| -> f64 {
        let grown = |index: usize| sides[index].growth.rate().powi(plan[index] as i32);
        of(&sides[0]) * grown(0) + of(&sides[1]) * grown(1)
    };
    let time = |plan: &[usize; 2]| cost(*plan, |side| side.growth.size());
    let plan =
        (0..=gap).map(|head| [head, gap - head]).min_by(|a, b| time(a).total_cmp(&time(b)))?;
    (cost(plan, Side::sweep_atoms) < MAX_SWEPT_ATOMS).then_some(plan)
}

/// What both halves need to know.
struct Question<'a> {
    law: &'a Law,
    values: Values<'a>,
    threshold: f64,
    /// Far more than rounding can move any sum.
    slack: f64,
    heads: Vec<Layer<Extent>>,
    rests: Vec<Layer<Extent>>,
}

impl<'a> Question<'a> {
    fn new(law: &'a Law, values: Values<'a>, threshold: f64) -> Self {
        let depth = law.lattice().depth();
        let largest =
            law.span(depth, None).map(|level| (values.at)(level).abs()).fold(0.0, f64::max);
        let slack = 1e-10 * (threshold.abs() + largest * (depth + 1) as f64);
        let [heads, rests] = [Half::Head, Half::Rest].map(|half| half.extents(law, values));
        Self { law, values, threshold, slack, heads, rests }
    }

    /// The list of `half` at `level` after `steps`, from the `lists` of a step less.
    fn list(
        &self,
        half: Half,
        steps: usize,
        level: Level,
        lists: [&Vec<Atom>; 3],
        mixer: &mut Mixer,
    ) -> Result<Vec<Atom>, Interrupted> {
        let others = if half == Half::Head { &self.rests } else { &self.heads };
        match others[self.law.lattice().depth() - steps].get(level) {
            Some((least, most)) if least <= most => {
                let open = self.threshold - most - self.slack..=self.threshold - least + self.slack;
                mixer.mix_within(half.parts(self.law, self.values, level, lists), open)
            }
            _ => Ok(Vec::new()),
        }
    }
}

/// A half as far as it has grown.
struct Side {
    half: Half,
    steps: usize,
    layer: Layer<Vec<Atom>>,
    growth: Growth,
}

impl Side {
    fn new(half: Half, layer: Layer<Vec<Atom>>) -> Self {
        Self { half, steps: 0, layer, growth: Growth::default() }
    }

    fn take_layer(&mut self) -> Layer<Vec<Atom>> {
        Layer { lowest: self.layer.lowest, states: std::mem::take(&mut self.layer.states) }
    }

    fn advance(&mut self, question: &Question, mixer: &mut Mixer) -> Result<(), Interrupted> {
        self.steps += 1;
        let levels = question.law.span(self.half.time(question.law, self.steps), None);
        self.layer = self.take_layer().advance(levels, |level, lists| {
            question.list(self.half, self.steps, level, lists, mixer)
        })?;
        self.growth.record(&self.layer.states);
        Ok(())
    }

    /// The atoms that a sweep would hold if it ended here: its longest list, and two for each
    /// step before.
    fn sweep_atoms(&self) -> f64 {
        let longest = self.layer.states.iter().map(Vec::len).max().unwrap_or(0) as f64;
        longest * (1.5 + 2.0 / (self.growth.rate() - 1.0))
    }
}
