//! The distribution of a sum of integers, by a recursion over time, level and sum.

use super::{Law, Layer};
use crate::{Cpu, Interrupted, Level, Poll};

/// The probabilities of consecutive sums.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// The sum that the first probability belongs to.
    pub least: i64,
    /// The probability of `least`, `least + 1` and so on.
    pub probabilities: Vec<f64>,
}

/// What [`grid_sums`] takes at most, in cells of one sum at one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridCost {
    /// The cells held at one time.
    pub held: f64,
    /// The cells of all times together.
    pub work: f64,
}

/// The cost of [`grid_sums`], or `None` as soon as it is known to pass `limit`.
pub fn grid_cost(
    law: &Law,
    value: impl Fn(usize, Level) -> i64,
    end: Option<Level>,
    limit: GridCost,
    poll: Poll,
) -> Result<Option<GridCost>, Interrupted> {
    /// Setting up a row takes as long as this many cells.
    const ROW_WORK: f64 = 200.0;

    let mut cost = GridCost { held: 1.0, work: 1.0 };
    let mut layer = Layer::new(0..=0, |_| Some((value(0, 0), value(0, 0))));
    for time in 1..=law.lattice().depth() {
        poll()?;
        layer = Layer::new(law.span(time, end), |level| {
            let sources =
                (level - 1..).zip(law.arriving(level)).filter(|(_, chance)| *chance > 0.0);
            let (least, most) = hull(sources.filter_map(|(from, _)| *layer.get(from)?))?;
            Some((least + value(time, level), most + value(time, level)))
        });
        let cells = layer.states.iter().flatten().map(|(least, most)| (most - least + 1) as f64);
        let held: f64 = cells.sum();
        cost.held = cost.held.max(held);
        cost.work += held + ROW_WORK * layer.states.len() as f64;
        if cost.held > limit.held || cost.work > limit.work {
            return Ok(None);
        }
    }
    Ok(Some(cost))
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
pub fn grid_sums(
    law: &Law,
    value: impl Fn(usize, Level) -> i64,
    end: Option<Level>,
    negligible: f64,
    poll: Poll,
) -> Result<Layer<Row>, Interrupted> {
    let cpu = Cpu::best();
    let start = |_| Row { least: value(0, 0), probabilities: vec![1.0] };
    let mut layer = Layer::new(law.span(0, end), start);
    for time in 1..=law.lattice().depth() {
        poll()?;
        let (span, filled) = (law.span(time, end), |row: &Row| !row.probabilities.is_empty());
        let first = layer.lowest + layer.states.iter().position(filled).unwrap_or(0) as Level;
        let last = layer.lowest + layer.states.iter().rposition(filled).unwrap_or(0) as Level;
        let levels = (first - 1).max(*span.start())..=(last + 1).min(*span.end());
        layer = layer.advance(levels, |level, rows| {
            let mut row = cpu.run(
                #[inline(always)]
                || blend(rows, law.arriving(level), negligible),
            );
            row.least += value(time, level);
            Ok(row)
        })?;
    }
    Ok(layer)
}

/// The least range that holds all the given ones.
fn hull(ranges: impl Iterator<Item = (i64, i64)>) -> Option<(i64, i64)> {
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// The sum of the rows, each times its chance, without the negligible cells at either end.
#[inline(always)]
fn blend(rows: [&Row; 3], chances: [f64; 3], negligible: f64) -> Row {
    /// Cells are finished in runs that stay in the first-level cache.
    const RUN: i64 = 1024;

    let sources = std::array::from_fn::<_, 3, _>(|index| {
        let (cells, chance) = (&rows[index].probabilities, chances[index]);
        let counts = |cell: &f64| cell * chance > negligible;
        let first = cells.iter().position(counts).unwrap_or(0);
        let after = cells.iter().rposition(counts).map_or(0, |last| last + 1);
        (rows[index].least + first as i64, &cells[first..after], chance)
    });
    let filled = sources.iter().filter(|(_, cells, _)| !cells.is_empty());
    let ranges = filled.map(|(least, cells, _)| (*least, least + cells.len() as i64));
    let Some((least, after)) = hull(ranges) else { return Row::default() };

    let mut probabilities = Vec::with_capacity((after - least) as usize);
    for from in (least..after).step_by(RUN as usize) {
        let to = after.min(from + RUN);
        probabilities.resize((to - least) as usize, 0.0);
        for (first, cells, chance) in sources {
            let (low, high) = (from.max(first), to.min(first + cells.len() as i64));
            if low < high {
                let targets = &mut probabilities[(low - least) as usize..(high - least) as usize];
                for (target, cell) in targets.iter_mut().zip(&cells[(low - first) as usize..]) {
                    *target += cell * chance;
                }
            }
        }
    }
    Row { least, probabilities }
}
