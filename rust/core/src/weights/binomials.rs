//! The terms of a binomial expansion, safe from overflow and early underflow.

/// Rows up to this long are kept: 4 MB if all are ever asked for.
const KEPT_ROWS: usize = 1024;
/// The least `rest`: its ratio to any chance, times any depth, is still finite.
pub(super) const LEAST_REST: f64 = 1e-300;

/// `factor` · C(n, i) · `chosen`^i · `rest`^(n - i), row by row.
#[derive(Clone, Debug)]
pub(super) struct Binomials {
    factor: f64,
    chosen: f64,
    rest: f64,
    /// Row n, or nothing if it has not been asked for. The last place is for any longer row.
    rows: Vec<Vec<f64>>,
}

impl Binomials {
    pub fn new(factor: f64, chosen: f64, rest: f64) -> Self {
        Self { factor, chosen, rest, rows: Vec::new() }
    }

    /// The first `terms` of the n + 1 terms of row `n`.
    #[inline(always)]
    pub fn row(&mut self, n: usize, terms: usize) -> &[f64] {
        if n >= KEPT_ROWS || self.rows.get(n).is_none_or(Vec::is_empty) {
            self.compute(n, if n < KEPT_ROWS { n + 1 } else { terms });
        }
        &self.rows[n.min(KEPT_ROWS)][..terms]
    }

    #[cold]
    fn compute(&mut self, n: usize, terms: usize) {
        let place = n.min(KEPT_ROWS);
        if self.rows.len() <= place {
            self.rows.resize(place + 1, Vec::new());
        }
        let row = &mut self.rows[place];
        row.clear();
        row.reserve(terms);
        if self.rest < LEAST_REST {
            let last = Wide::new(self.chosen).power(n).times(self.factor).value();
            row.extend((0..terms).map(|i| if i == n { last } else { 0.0 }));
            return;
        }
        let (odds, mut term) = (self.chosen / self.rest, Wide::new(self.rest).power(n));
        for i in 0..terms {
            row.push(term.value() * self.factor);
            term = term.times(odds * ((n - i) as f64 / (i + 1) as f64));
        }
    }
}

/// A number whose exponent may leave the range of `f64`: a row can rise from 3^-30000.
#[derive(Clone, Copy)]
struct Wide {
    fraction: f64,
    exponent: i32,
}

impl Wide {
    #[inline]
    fn new(value: f64) -> Self {
        let (fraction, exponent) = libm::frexp(value);
        Self { fraction, exponent }
    }

    #[inline]
    fn times(self, factor: f64) -> Self {
        Self::new(self.fraction * factor).shifted(self.exponent)
    }

    #[inline]
    fn shifted(self, by: i32) -> Self {
        Self { exponent: self.exponent + by, ..self }
    }

    fn power(self, n: usize) -> Self {
        (0..usize::BITS - n.leading_zeros()).rev().fold(Self::new(1.0), |power, bit| {
            let square = power.times(power.fraction).shifted(power.exponent);
            if n >> bit & 1 == 1 {
                square.times(self.fraction).shifted(self.exponent)
            } else {
                square
            }
        })
    }

    #[inline]
    fn value(self) -> f64 {
        libm::scalbn(self.fraction, self.exponent)
    }
}
