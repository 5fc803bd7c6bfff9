//! The choice of backend and of arithmetic.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// What computes the metrics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The device or adapter given, or else a hardware GPU where it is expected to be clearly faster;
    /// otherwise the CPU, which also takes over, with a warning, if the GPU fails.
    #[default]
    Auto,
    /// The shaders, on any adapter.
    Gpu,
    /// SIMD on all cores, in f64. It gives the same bits as the reference.
    Cpu,
    /// Plain scalar f64.
    Reference,
}

/// The arithmetic of the shaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// Within 1e-4 of the reference, on every GPU.
    #[default]
    F32,
    /// Only on Vulkan adapters that have it.
    F64,
}

/// Gives an enum its names, in both directions.
macro_rules! named {
    ($kind:ident, $what:literal: $($variant:ident $name:literal),*) => {
        impl $kind {
            /// The name used on the command line and in reports.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $kind {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                let found = [$(Self::$variant),*].into_iter().find(|known| known.name().eq_ignore_ascii_case(name));
                found.ok_or_else(|| {
                    let names = [$($name),*].join(", ");
                    Error::InvalidRequest(format!("unknown {} {name:?}; choose from {names}", $what))
                })
            }
        }
    };
}

named!(Backend, "backend": Auto "auto", Gpu "gpu", Cpu "cpu", Reference "reference");
named!(Precision, "precision": F32 "f32", F64 "f64");
