//! The American option in the Black-Scholes limit, from its exercise boundary. No tree is used.
//!
//! A put is worth the European put plus the interest, less the dividends, that is earned while
//! the price is under the boundary `B`. On the boundary it meets the payoff with the same
//! value and slope, and each of those is an equation `B = N(B) / D(B)` to iterate. A call is a put
//! with its two assets swapped.
//!
//! The method is that of Andersen, Lake and Offengenden, "High-performance American option
//! pricing" (2016):
//!
//! 1. `ln(B(0) / B(τ))²` is nearly a polynomial in `√τ`, so a few Chebyshev nodes hold it.
//! 2. The integrands have root singularities at both ends, which the tanh-sinh rule absorbs.
//! 3. Each boundary starts from that on half as many nodes, where iterations are cheaper.
//! 4. The equation of slopes converges fast, but is unstable under a strong drift; that of values
//!    is stable and slow. Where the paper picks one, this weighs the two by the drift.

mod chebyshev;
mod quadrature;

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::num::NonZeroU8;

use chebyshev::Chebyshev;
use quadrature::tanh_sinh;

use super::{Market, Payoff};

/// Iterations for each number of nodes. A fixed count keeps the price smooth in the market.
const ITERATIONS: usize = 5;

/// Exercise earns nothing positive, so there is no exercise boundary or there are two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the boundary needs a positive rate for a put, and a positive dividend for a call")]
pub struct NoSingleBoundary;

/// The price of `payoff` at a time of the holder's choice, from a boundary on `nodes` nodes.
/// 16 nodes give about 7 digits, and the work goes as their square.
///
/// # Errors
///
/// If the rate is not positive for a put, or the dividend for a call.
///
/// ```
/// use trilattice::pricing::{Market, Payoff, american_by_boundary};
///
/// let market = Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 };
/// let price = american_by_boundary(market, Payoff::put(1.0), 16.try_into()?)?;
/// assert!((price - 0.0609037).abs() < 1e-7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn american_by_boundary(
    market: Market,
    payoff: Payoff,
    nodes: NonZeroU8,
) -> Result<f64, NoSingleBoundary> {
    let swapped = Market { rate: market.dividend, dividend: market.rate, ..market };
    let (market, spot, strike) = if payoff.sign > 0.0 {
        (swapped, payoff.strike, 1.0)
    } else {
        (market, 1.0, payoff.strike)
    };
    if market.rate <= 0.0 {
        return Err(NoSingleBoundary);
    }
    Ok(Boundary::solve(market, nodes.get().into()).put(spot, strike))
}

/// The exercise boundary of a put with strike 1.
struct Boundary {
    market: Market,
    /// The log of the boundary just before expiry.
    at_expiry: f64,
    /// The square of its fall from there, by the root of the share of the maturity that is left.
    squared_fall: Chebyshev,
}

impl Boundary {
    fn solve(market: Market, nodes: usize) -> Self {
        let mut boundary =
            if nodes > 2 { Self::solve(market, nodes / 2) } else { Self::guess(market) };
        let roots = Chebyshev::nodes(nodes);
        let rule = tanh_sinh(nodes.max(4));
        let equations: Vec<_> =
            roots[1..].iter().map(|&at| Waits::new(market, at, &rule)).collect();
        let mut logs = boundary.logs(&roots);
        for _ in 0..ITERATIONS {
            for (log, waits) in logs[1..].iter_mut().zip(&equations) {
                let [strike, price] = boundary.equation(waits, *log);
                // Where both underflow, the boundary is too far out to matter.
                if strike > 0.0 && price > 0.0 {
                    *log = (strike / price).ln().min(boundary.at_expiry);
                }
            }
            logs[0] = boundary.at_expiry;
            let falls = logs.iter().map(|log| (boundary.at_expiry - log).powi(2));
            boundary.squared_fall = Chebyshev::through(&falls.collect::<Vec<_>>());
        }
        boundary
    }

    /// Moves from the boundary at expiry toward that of the perpetual put.
    fn guess(market: Market) -> Self {
        let Market { rate, dividend, vol, maturity } = market;
        let last = if dividend > rate { rate / dividend } else { 1.0 };
        let drift = rate - dividend - vol * vol / 2.0;
        let power = 2.0 * rate / (drift.hypot(vol * (2.0 * rate).sqrt()) - drift);
        let perpetual = (1.0 / (1.0 + 1.0 / power)).clamp(1e-3 * last, 0.999 * last);
        let falls = Chebyshev::nodes(4).into_iter().map(|root| {
            let moved = 2.0 * vol * maturity.sqrt() * root * last / (last - perpetual);
            ((perpetual + (last - perpetual) * (-moved).exp()) / last).ln().powi(2)
        });
        let squared_fall = Chebyshev::through(&falls.collect::<Vec<_>>());
        Self { market, at_expiry: last.ln(), squared_fall }
    }

    fn logs(&self, roots: &[f64]) -> Vec<f64> {
        let squares = self.squared_fall.at(roots);
        squares.into_iter().map(|square| self.at_expiry - square.max(0.0).sqrt()).collect()
    }

    /// `[N, D]` for a boundary that is at `log` when `waits` start.
    fn equation(&self, waits: &Waits, log: f64) -> [f64; 2] {
        let Market { rate, dividend, vol, .. } = self.market;
        let of_values = 2.0 * (rate - dividend).abs() / (vol * vol);
        let [mut strike, mut price] = [0.0; 2];
        for (wait, [lower, upper]) in self.distances(waits, log) {
            let slope = |distance: f64| normal_density(distance) / wait.deviation;
            strike += wait.yields[0] * (slope(lower) + of_values * normal_cdf(lower));
            price += wait.yields[1] * (slope(upper) + (1.0 + of_values) * normal_cdf(upper));
        }
        [strike, price]
    }

    /// Black's d₂ and d₁ from the log price `log` to the boundary after each wait, and lastly
    /// to the strike.
    fn distances<'a>(
        &self,
        waits: &'a Waits,
        log: f64,
    ) -> impl Iterator<Item = (&'a Wait, [f64; 2])> {
        let bounds = self.logs(&waits.roots).into_iter().chain([0.0]);
        waits.waits.iter().zip(bounds).map(move |(wait, bound)| {
            let distance = (log - bound + wait.drift) / wait.deviation;
            (wait, [distance, distance + wait.deviation])
        })
    }

    fn put(&self, spot: f64, strike: f64) -> f64 {
        let log = spot.ln() - strike.ln();
        if log <= self.logs(&[1.0])[0] {
            return strike - spot;
        }
        let waits = Waits::new(self.market, 1.0, &tanh_sinh(8 * self.squared_fall.degree()));
        let earned = self.distances(&waits, log).map(|(wait, [lower, upper])| {
            strike * wait.yields[0] * normal_cdf(-lower)
                - spot * wait.yields[1] * normal_cdf(-upper)
        });
        earned.sum()
    }
}

/// The points of an integral over the time until expiry, and lastly expiry itself.
struct Waits {
    /// For each but the last, the root of the share of the maturity that is then left.
    roots: Vec<f64>,
    waits: Vec<Wait>,
}

struct Wait {
    /// The mean and the deviation of the change in the log price.
    drift: f64,
    deviation: f64,
    /// What the strike and the underlying yield then, discounted and weighed.
    yields: [f64; 2],
}

impl Waits {
    fn new(market: Market, root: f64, rule: &[(f64, f64)]) -> Self {
        let Market { rate, dividend, vol, maturity } = market;
        let left = maturity * root * root;
        let wait = |time: f64, weight: Option<f64>| Wait {
            drift: (rate - dividend - vol * vol / 2.0) * time,
            deviation: vol * time.sqrt(),
            yields: [rate, dividend].map(|r| weight.map_or(1.0, |w| r * w) * (-r * time).exp()),
        };
        let points = rule.iter().map(|&(share, weight)| wait(share * left, Some(weight * left)));
        Self {
            roots: rule.iter().map(|(share, _)| root * (1.0 - share).sqrt()).collect(),
            waits: points.chain([wait(left, None)]).collect(),
        }
    }
}

fn normal_cdf(x: f64) -> f64 {
    libm::erfc(-x * FRAC_1_SQRT_2) / 2.0
}

fn normal_density(x: f64) -> f64 {
    (-x * x / 2.0).exp() / TAU.sqrt()
}
