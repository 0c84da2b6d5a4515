//! Numbers whose exponent may leave the range of `f64`, as that of 3^-30000 does.

/// The number `fraction` · 2^`exponent`.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    fraction: f64,
    exponent: i32,
}

impl Wide {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: 0 };

    #[inline]
    pub fn new(value: f64) -> Self {
        let (fraction, exponent) = libm::frexp(value);
        Self { fraction, exponent }
    }

    #[inline]
    pub fn times(self, factor: f64) -> Self {
        Self::new(self.fraction * factor).shifted(self.exponent)
    }

    #[inline]
    pub fn shifted(self, by: i32) -> Self {
        Self { exponent: self.exponent + by, ..self }
    }

    /// Adds `first` · `second`. The fraction may drift from [½, 1) until it is `normalised`.
    #[inline]
    pub fn add_product(&mut self, first: Self, second: Self) {
        let fraction = first.fraction * second.fraction;
        let term = Self { fraction, exponent: first.exponent + second.exponent };
        if term.is_zero() {
            return;
        }
        let leads = self.is_zero() || term.exponent > self.exponent;
        let (large, small) = if leads { (term, *self) } else { (*self, term) };
        // What is 2^500 times smaller changes no digit, and subnormal numbers are slow.
        let gap = (large.exponent - small.exponent).clamp(0, 500);
        let scale = f64::from_bits(((f64::MAX_EXP - 1 - gap) as u64) << 52);
        let rest = if gap < 500 { small.fraction * scale } else { 0.0 };
        *self = Self { fraction: large.fraction + rest, ..large };
    }

    pub fn normalised(self) -> Self {
        self.times(1.0)
    }

    pub fn power(self, n: usize) -> Self {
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
    pub fn value(self) -> f64 {
        libm::scalbn(self.fraction, self.exponent)
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The logarithm of its size.
    pub fn ln(self) -> f64 {
        libm::log(self.fraction.abs()) + f64::from(self.exponent) * std::f64::consts::LN_2
    }

    pub fn over(self, divisor: Self) -> f64 {
        libm::scalbn(self.fraction / divisor.fraction, self.exponent - divisor.exponent)
    }
}
