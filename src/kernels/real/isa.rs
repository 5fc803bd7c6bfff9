//! The instruction sets, and how work is run on one.

use fearless_simd::{Level, Simd};

use super::Real;
use super::lanes::Lanes;

/// Work that can run on any lane type. `run` must be `#[inline(always)]`.
pub(crate) trait Vectorized {
    /// Does the work. `zero` names the lane type, and other constants are made from it.
    fn run<R: Real>(self, zero: R);
}

/// An instruction set, chosen at run time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Isa {
    /// Plain `f64`: the reference, and the portable fallback.
    Scalar,
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Isa {
    /// The sets that this processor has, the widest first.
    pub(crate) fn available() -> Vec<Self> {
        let mut sets = Vec::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(simd) = Level::new().as_avx512() {
            sets.push(Self::Avx512(simd));
        }
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(simd) = Level::new().as_avx2() {
            sets.push(Self::Avx2(simd));
        }
        #[cfg(target_arch = "aarch64")]
        if let Some(simd) = Level::new().as_neon() {
            sets.push(Self::Neon(simd));
        }
        sets.push(Self::Scalar);
        sets
    }

    pub(crate) fn best() -> Self {
        Self::available()[0]
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "NEON",
        }
    }

    pub(crate) fn run(self, work: impl Vectorized) {
        match self {
            Self::Scalar => work.run(0.0),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(simd) => run_on(simd, work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(simd) => run_on(simd, work),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => run_on(simd, work),
        }
    }
}

/// Runs the work inside the one function for which the instruction set is enabled.
fn run_on<S: Simd>(simd: S, work: impl Vectorized) {
    simd.vectorize(
        #[inline(always)]
        || {
            let zero = Lanes::<S>::zero(simd);
            // A vector in memory aligns the stack, so that no spilled register straddles cache lines.
            std::hint::black_box(&{ zero });
            work.run(zero);
        },
    );
}

/// Asks for the cache line at an address, which need not be valid.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: the instruction needs SSE, which every x86-64 processor has. It is only a hint to the cache: it gives the
    // program no data and never faults, so the address may be dangling, unaligned or out of bounds.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
