//! Chooses vector instructions at run time, so that one build runs everywhere.

/// An instruction set that this processor is known to have.
///
/// Kernels are plain loops, compiled once for each set. All give the same result to the bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu {
    // Invariant: true only after detection.
    avx2: bool,
}

impl Cpu {
    /// The baseline of the build target.
    pub const PORTABLE: Self = Self { avx2: false };

    /// The widest set that this processor has.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self { avx2: std::arch::is_x86_feature_detected!("avx2") };
        #[cfg(not(target_arch = "x86_64"))]
        Self::PORTABLE
    }

    /// Runs `kernel` compiled for this set. Only inlined code is recompiled, so the closure
    /// and all that it calls must be `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.avx2 {
            #[target_feature(enable = "avx2")]
            fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            // SAFETY: `avx2` is set only where the processor has reported the feature.
            return unsafe { with_avx2(kernel) };
        }
        kernel()
    }
}

/// Tells the compiler to give its registers to the other branch.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}
