//! The integer types that rows are written in.

/// An entry of a row: `i8`, `i16`, `i32` or `i64`.
///
/// Arithmetic wraps, so a row is right whenever its own entries fit the type.
pub trait Cell: bytemuck::Pod + Eq + Into<i64> + Send + Sync + std::fmt::Debug {
    /// The low bits of `value`.
    fn wrap(value: i64) -> Self;
    /// The wrapping sum.
    #[must_use]
    fn plus(self, other: Self) -> Self;
    /// The wrapping difference.
    #[must_use]
    fn minus(self, other: Self) -> Self;
}

macro_rules! impl_cell {
    ($($cell:ty),*) => {$(
        impl Cell for $cell {
            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    )*};
}

impl_cell!(i8, i16, i32, i64);
