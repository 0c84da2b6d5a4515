//! The sweep for a product whose weights are too far apart for one scale.
//!
//! It takes the steps of `side` and `transfer`, but each weight has an exponent of its own. So
//! nothing is lost to underflow, and nothing is vectorised.

use super::SweepError;
use super::factors::Factors;
use super::pass::{MOST_PRODUCTS, Pass};
use super::transfer::Shape;
use crate::engine::Engine;
use crate::weights::wide::Wide;
use crate::{Interrupted, Level};

/// A multiplication here takes about as long as this many of floats.
const SLOWNESS: f64 = 30.0;

/// Weights by the row of `side`, and the visits so far. What is past the end of a row is 0.
type Layer = Vec<Vec<Wide>>;

impl Pass<'_> {
    /// The sum of probability × product.
    pub fn run_wide(&self, factors: &Factors, engine: &mut Engine) -> Result<Wide, SweepError> {
        let products = SLOWNESS * (self.products(-1) + self.products(1));
        if products > MOST_PRODUCTS {
            return Err(SweepError::TooLarge(products));
        }
        let [returned, ended] = engine.part_of(0..1, 2, |it| self.wide_side(-1, factors, it))?;
        let [returned_above, ended_above] =
            engine.part_of(1..2, 2, |it| self.wide_side(1, factors, it))?;
        let (visits, mut total) = (self.sweep.law.lattice().depth() + 1, Wide::ZERO);
        let pairs = ended.iter().zip(&returned_above);
        for (ours, theirs) in pairs.chain(returned.iter().skip(1).zip(&ended_above)) {
            for (so_far, &weight) in ours.iter().enumerate() {
                total.add_product(weight, *theirs.get(visits - so_far).unwrap_or(&Wide::ZERO));
            }
        }
        Ok(total.normalised())
    }

    /// The layers `[returned, ended]` of one side.
    fn wide_side(
        &self,
        outward: Level,
        factors: &Factors,
        engine: &mut Engine,
    ) -> Result<[Layer; 2], Interrupted> {
        let (one, mut returned, mut ended) = (Wide::new(1.0), Layer::new(), Layer::new());
        for level in self.levels(outward) {
            let shape = self.shape(level, outward);
            for weight in ended.iter_mut().flatten() {
                *weight = weight.times(shape.outward);
            }
            if self.may_return_to(level, outward) {
                add_row(&mut returned, (0, 0), one, &[one]);
            }
            if self.sweep.end.is_none_or(|end| end == level) {
                for (row, terms) in returned.iter().enumerate() {
                    add_row(&mut ended, (row, 0), one, terms);
                }
            }
            if !self.may_return_to(level - outward, outward) {
                returned.clear();
            }
            let (factors, _) = factors.at(level, shape.limit.visits);
            returned = cross(&returned, &Shape { returns: true, ..shape }, factors, engine)?;
            ended = cross(&ended, &shape, factors, engine)?;
        }
        if outward > 0 && self.may_return_to(0, outward) {
            add_row(&mut returned, (0, 0), one, &[one]);
        }
        Ok([returned, ended])
    }
}

/// Takes `layer` across a level, by the two sums of `transfer`.
fn cross(
    layer: &Layer,
    shape: &Shape,
    factors: &[f64],
    engine: &mut Engine,
) -> Result<Layer, Interrupted> {
    // The weight of each number of departures outward, among so many `others`.
    let mut outward = vec![Wide::new(1.0)];
    let mut next = Layer::new();
    for others in 0..factors.len() {
        let mut sums = Vec::new();
        for (&chance, terms) in outward.iter().zip(layer) {
            add_terms(&mut sums, 0, chance, first(terms, shape.room.saturating_sub(others)));
        }
        let mut chance = Wide::new(if shape.returns { shape.inward } else { 1.0 });
        for (inward, &factor) in factors[others..].iter().enumerate().take(shape.limit.entries) {
            let (row, visits) = (inward + shape.first_row(), others + inward + 1);
            let terms = first(&sums, shape.room.saturating_sub(others + 2 * inward));
            add_row(&mut next, (row, visits), chance.times(factor), terms);
            chance = chance.times(shape.inward).times(visits as f64 / (inward + 1) as f64);
        }
        let fewer = std::mem::take(&mut outward);
        add_terms(&mut outward, 0, Wide::new(shape.stay), &fewer);
        add_terms(&mut outward, 1, Wide::new(shape.outward), &fewer);
        normalise(&mut outward);
        engine.poll()?;
    }
    next.iter_mut().for_each(|row| normalise(row));
    Ok(next)
}

fn first(row: &[Wide], most: usize) -> &[Wide] {
    &row[..row.len().min(most)]
}

fn normalise(row: &mut [Wide]) {
    row.iter_mut().for_each(|weight| *weight = weight.normalised());
}

/// Adds `factor` times `terms` to a row of `layer`, from a column on.
fn add_row(layer: &mut Layer, (row, column): (usize, usize), factor: Wide, terms: &[Wide]) {
    if !terms.is_empty() {
        layer.resize_with(layer.len().max(row + 1), Vec::new);
        add_terms(&mut layer[row], column, factor, terms);
    }
}

fn add_terms(row: &mut Vec<Wide>, column: usize, factor: Wide, terms: &[Wide]) {
    row.resize(row.len().max(column + terms.len()), Wide::ZERO);
    for (sum, &term) in row[column..].iter_mut().zip(terms) {
        sum.add_product(factor, term);
    }
}
