//! Probabilities that are far too small for a float.

/// `fraction · 2^exponent`. The default is 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scaled {
    fraction: f64,
    exponent: i64,
}

impl Default for Scaled {
    fn default() -> Self {
        Self { fraction: 0.0, exponent: i64::MIN / 2 }
    }
}

impl Scaled {
    pub const ONE: Self = Self { fraction: 1.0, exponent: 0 };

    /// Each chance times the number beside it, all divided by one power of 2, and its exponent.
    #[inline]
    pub fn aligned(
        terms: impl Iterator<Item = (f64, Self)> + Clone,
    ) -> (impl Iterator<Item = f64>, i64) {
        let exponent = terms.clone().fold(Self::default().exponent, |a, (_, b)| a.max(b.exponent));
        let align = move |(chance, Self { fraction, exponent: own }): (f64, Self)| {
            let power = f64::from_bits(((own - exponent).max(-1023) + 1023).cast_unsigned() << 52);
            chance * fraction * power
        };
        (terms.map(align), exponent)
    }

    /// The sum of each chance times the number beside it.
    #[inline]
    pub fn sum(terms: impl Iterator<Item = (f64, Self)> + Clone) -> Self {
        let (terms, exponent) = Self::aligned(terms);
        let (half, more) = libm::frexp(terms.sum());
        if half == 0.0 {
            return Self::default();
        }
        Self { fraction: 2.0 * half, exponent: exponent + i64::from(more) - 1 }
    }
}
