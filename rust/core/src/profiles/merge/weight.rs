//! What a class carries.

use crate::Count;

/// A weight that multiplies along a path, and adds up over the paths of a class.
///
/// `f64` is a chance, `u64`, `u128` and [`Count`] are numbers of paths, and `()` is for the
/// classes alone. The fixed-size integers saturate.
pub trait Weight: Clone {
    /// The product.
    #[must_use]
    fn times(&self, other: &Self) -> Self;
    /// The sum.
    #[must_use]
    fn plus(self, other: Self) -> Self;
}

macro_rules! impl_weight {
    ($($weight:ty: $times:expr, $plus:expr;)*) => {$(
        impl Weight for $weight {
            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                $times(self, other)
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                $plus(self, other)
            }
        }
    )*};
}

impl_weight! {
    (): |_, _| (), |(), ()| ();
    f64: std::ops::Mul::mul, std::ops::Add::add;
    Count: std::ops::Mul::mul, std::ops::Add::add;
    u64: |a: &u64, b: &u64| a.saturating_mul(*b), u64::saturating_add;
    u128: |a: &u128, b: &u128| a.saturating_mul(*b), u128::saturating_add;
}
