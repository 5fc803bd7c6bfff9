//! Turns the catalogue's entries into the enum [`Metric`](super::Metric) and its lookups.

/// The [`Subject`](super::Subject) that a word of an entry names.
macro_rules! subject {
    (Faces) => {
        $crate::metric::Subject::Faces
    };
    (Nodes) => {
        $crate::metric::Subject::Nodes
    };
    ($family:ident) => {
        $crate::metric::Subject::Cells($crate::mesh::Family::$family)
    };
}

/// Defines `Metric` from its entries. Every lookup is a `match`, so none can lack a metric.
macro_rules! catalogue {
    ($(
        $(#[doc = $description:literal])+
        $variant:ident {
            name: $name:literal, unit: $unit:ident, source: $source:ident,
            $($($subject:ident)|+ => $ranges:expr,)+
        }
    )*) => {
        /// A quality measure. Its [`Definition`](super::Definition) for a family gives the ranges.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum Metric {
            $($(#[doc = $description])+ #[serde(rename = $name)] $variant,)*
        }

        impl Metric {
            /// Every metric, in the order of reports.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name used in reports, files and requirements, such as `scaled_jacobian`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What the metric measures, in one sentence.
            pub const fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($description),+).trim_ascii_start(),)*
                }
            }

            /// Where the metric is defined, for all but the families that name another source.
            pub(crate) const fn source(self) -> Source {
                match self {
                    $(Self::$variant => Source::$source,)*
                }
            }

            /// What it is measured in, for all but the families that name another unit.
            pub(super) const fn unit(self) -> Unit {
                match self {
                    $(Self::$variant => Unit::$unit,)*
                }
            }

            /// All that it is defined for.
            pub(super) const fn subjects(self) -> &'static [super::Subject] {
                match self {
                    $(Self::$variant => &[$($(super::entry::subject!($subject),)+)+],)*
                }
            }
        }

        /// A definition for each metric and each of its subjects, in the order of the entries.
        pub(super) fn definitions() -> Vec<super::Definition> {
            let mut definitions = Vec::new();
            $($(
                for subject in [$(super::entry::subject!($subject)),+] {
                    definitions.push(super::Definition::new(subject, Metric::$variant, $ranges));
                }
            )+)*
            definitions
        }
    };
}

pub(super) use {catalogue, subject};
