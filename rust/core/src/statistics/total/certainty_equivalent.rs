//! The certainty equivalent, `ln E exp(aversion · total) / aversion`, going backward.
//!
//! Each level has that of the terms to come, so nothing that is stored can overflow.

use super::Total;
use super::step_terms::StepTerms;
use crate::engine::{Engine, Layer};
use crate::statistics::Error;

/// The paths from one level on.
#[derive(Clone, Copy)]
struct Rest {
    /// The logarithm of their chance to have the given end.
    log_chance: f64,
    equivalent: f64,
}

impl Default for Rest {
    fn default() -> Self {
        Self { log_chance: f64::NEG_INFINITY, equivalent: 0.0 }
    }
}

impl Total<'_> {
    /// The sure amount that is as good as the total, to one whose utility is exponential. A
    /// positive `aversion` weighs large totals more, and 0 gives the mean.
    ///
    /// # Errors
    /// If the end is impossible, or the engine is interrupted.
    pub fn certainty_equivalent(&self, aversion: f64, engine: &mut Engine) -> Result<f64, Error> {
        let (model, is_given) = (self.model, self.end.is_some());
        let after = |rest: &Rest, term: f64| Rest { equivalent: rest.equivalent + term, ..*rest };
        let last =
            Layer::over(self.levels(model.depth()), |_| Rest { log_chance: 0.0, equivalent: 0.0 });
        let (mut outcomes, mut terms) = (Vec::new(), StepTerms::new(self));
        let first = engine.roll_back(
            model,
            0..model.depth(),
            last,
            |time| self.levels(time),
            |at, _| {
                let term = terms.at(at.time);
                outcomes.clear();
                outcomes.extend(
                    at.departures().map(|(edge, rest)| (edge.chance, after(rest, term(edge)))),
                );
                Ok::<_, Error>(united(&mut outcomes, aversion, is_given))
            },
            |_, _| Ok(()),
        )?;
        let start =
            |(level, chance)| Some((chance, after(first.get(level)?, self.terms.value(0, level))));
        let all = united(&mut self.start().filter_map(start).collect(), aversion, is_given);
        all.log_chance.is_finite().then_some(all.equivalent).ok_or(Error::ImpossibleEnd)
    }
}

/// The paths of some `outcomes` together, each with its chance.
#[inline]
fn united(outcomes: &mut Vec<(f64, Rest)>, aversion: f64, is_given: bool) -> Rest {
    outcomes.retain(|(_, rest)| rest.log_chance.is_finite());
    if outcomes.is_empty() {
        return Rest::default();
    }
    let mut log_chance = 0.0;
    if is_given {
        log_chance = log_mean_exp(outcomes, |rest| rest.log_chance);
    }
    let values = outcomes.iter().map(|(_, rest)| rest.equivalent);
    let (least, greatest) = values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
    let worst = if aversion < 0.0 { least } else { greatest };
    let exponent = |rest: &Rest| aversion * (rest.equivalent - worst);
    let weight = |&(chance, rest): &(f64, Rest)| {
        if is_given { (chance.ln() + rest.log_chance - log_chance).exp() } else { chance }
    };
    let excess = match aversion.abs() * (greatest - least) {
        // The outcomes are so close that the mean is right to the last digit.
        ..1e-17 => outcomes.iter().map(|x| weight(x) * (x.1.equivalent - worst)).sum(),
        ..1.0 => {
            let sum: f64 = outcomes.iter().map(|x| weight(x) * exponent(&x.1).exp_m1()).sum();
            sum.ln_1p() / aversion
        }
        _ => {
            log_mean_exp(outcomes, |rest| rest.log_chance - log_chance + exponent(rest)) / aversion
        }
    };
    Rest { log_chance, equivalent: worst + excess }
}

/// `ln Σ chance · exp(exponent)`.
fn log_mean_exp(outcomes: &[(f64, Rest)], exponent: impl Fn(&Rest) -> f64) -> f64 {
    let greatest = outcomes.iter().map(|(_, rest)| exponent(rest)).fold(f64::MIN, f64::max);
    let terms = outcomes.iter().map(|(chance, rest)| chance * (exponent(rest) - greatest).exp());
    greatest + terms.sum::<f64>().ln()
}
