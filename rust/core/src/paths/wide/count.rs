//! How many paths there are with any jumps.

use std::collections::{BTreeMap, VecDeque};

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::any_jumps::AnyJumps;
use super::table::Table;
use crate::paths::count::image_of;
use crate::paths::search::region::Region;
use crate::tree::nodes::rise;
use crate::{Count, Interrupted, Jumps, Level, Poll};

/// What handling a big number costs beyond its words, in additions of words.
const OVERHEAD: f64 = 16.0;

/// The cheapest way to count a region.
enum Method {
    /// Every word of jumps is a path.
    Power,
    /// Without bounds, the count is this coefficient of the polynomial of these jumps, raised to
    /// the depth.
    Coefficient(Jumps, usize),
    /// On the binomial tree, bounds act as mirrors.
    Reflection,
    /// Node by node.
    Table,
}

impl Region<AnyJumps> {
    fn method(&self) -> Method {
        let (nodes, jumps) = (&self.tree.nodes, self.tree.nodes.jumps());
        match self.end {
            None if !self.is_bounded => Method::Power,
            Some(end) if !self.is_bounded => {
                let height = nodes.height(self.depth, end) as usize;
                match self.depth * rise(jumps, jumps.highest()) as usize - height {
                    under_top if under_top < height => {
                        Method::Coefficient(jumps.mirrored(), under_top)
                    }
                    _ => Method::Coefficient(jumps.clone(), height),
                }
            }
            _ if jumps.is_binomial() => Method::Reflection,
            _ => Method::Table,
        }
    }

    pub(super) fn count(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
        let (nodes, depth) = (&self.tree.nodes, self.depth);
        match self.method() {
            Method::Power => Ok(Count::from(nodes.jumps().iter().len()).pow(depth)),
            Method::Coefficient(jumps, height) => {
                let mut coefficients = Coefficients::new(&jumps, depth);
                for done in 0..height {
                    if done % 64 == 0 {
                        poll()?;
                    }
                    coefficients.advance();
                }
                Ok(coefficients.current().unsigned_abs())
            }
            Method::Reflection => {
                let (mut binomials, mut total) =
                    (Coefficients::new(nodes.jumps(), depth), IBig::ZERO);
                for level in (-(depth as Level)..=depth as Level).step_by(2) {
                    match image_of(self.floor, self.ceiling, level) {
                        Some((image, _)) if self.end.is_some_and(|end| end != image) => {}
                        Some((_, false)) => total += binomials.current(),
                        Some((_, true)) => total -= binomials.current(),
                        None => {}
                    }
                    binomials.advance();
                }
                Ok(total.unsigned_abs())
            }
            Method::Table => Ok(Table::new(nodes, depth, usize::MAX, poll)?.total),
        }
    }

    /// Roughly the additions of words that [`count`](Self::count) takes.
    pub(super) fn counting_work(&self) -> f64 {
        let operations = match self.method() {
            Method::Power | Method::Reflection => self.depth,
            Method::Coefficient(jumps, height) => height * recurrence(&jumps).len(),
            Method::Table => return self.table_work(),
        };
        operations as f64 * (self.bits() / 64.0 + OVERHEAD)
    }

    /// Roughly the additions of words that a [`Table`] takes.
    pub(super) fn table_work(&self) -> f64 {
        let additions =
            self.tree.nodes.count() as f64 * self.tree.nodes.jumps().iter().len() as f64;
        additions * if self.bits() < 128.0 { 2.0 } else { self.bits() / 128.0 + OVERHEAD }
    }
}

/// The coefficients a(0), a(1), … of f = P^depth, where P has a term x^rise for each jump.
///
/// Q = (1 - x)·P has two terms for each run of consecutive rises, and the derivative of f gives
/// A·f' = depth·B·f with A = (1 - x)·Q and B = (1 - x)·Q' + Q. Comparing coefficients,
///
/// ```text
/// k·a(k) = Σ over j ≥ 1 of (depth·B(j - 1) - (k - j)·A(j))·a(k - j)
/// ```
struct Coefficients {
    depth: i64,
    terms: Vec<(usize, [i64; 2])>,
    /// a(k), a(k - 1), …, as far back as the terms reach.
    recent: VecDeque<IBig>,
    k: usize,
}

/// Each j ≥ 1 with A(j) and B(j - 1), unless both are 0.
fn recurrence(jumps: &Jumps) -> Vec<(usize, [i64; 2])> {
    let mut terms = BTreeMap::<usize, [i64; 2]>::new();
    let rises = jumps.iter().map(|jump| rise(jumps, jump) as usize);
    for (power, sign) in rises.flat_map(|rise| [(rise, 1), (rise + 1, -1)]) {
        let exponent = power as i64;
        for (j, a, b) in [(power, 1, exponent), (power + 1, -1, 1 - exponent)] {
            let term = terms.entry(j).or_default();
            *term = [term[0] + sign * a, term[1] + sign * b];
        }
    }
    terms.into_iter().filter(|&(j, term)| j > 0 && term != [0, 0]).collect()
}

impl Coefficients {
    fn new(jumps: &Jumps, depth: usize) -> Self {
        Self { depth: depth as i64, terms: recurrence(jumps), recent: [IBig::ONE].into(), k: 0 }
    }

    fn current(&self) -> &IBig {
        &self.recent[0]
    }

    fn advance(&mut self) {
        self.k += 1;
        let mut sum = IBig::ZERO;
        for &(j, [a, b]) in self.terms.iter().take_while(|term| term.0 <= self.k) {
            sum += &self.recent[j - 1] * (self.depth * b - (self.k - j) as i64 * a);
        }
        self.recent.push_front(sum / self.k);
        self.recent.truncate(self.terms.last().map_or(1, |term| term.0));
    }
}
