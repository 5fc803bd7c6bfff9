//! A set of metrics as bits.

use std::ops::BitOr;

use super::Metric;

const WORD_BITS: usize = u64::BITS as usize;
const WORDS: usize = Metric::COUNT.div_ceil(WORD_BITS);

/// One bit for each metric. It is as wide as the catalogue needs.
///
/// Kernels test it in their inner loops, so its methods are inlined: with constant metrics they become one `and`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MetricMask([u64; WORDS]);

impl MetricMask {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    #[inline(always)]
    pub(crate) const fn of(mut metrics: &[Metric]) -> Self {
        let mut mask = Self::EMPTY;
        while let [metric, rest @ ..] = metrics {
            mask.insert(*metric);
            metrics = rest;
        }
        mask
    }

    #[inline(always)]
    pub(crate) const fn insert(&mut self, metric: Metric) {
        self.0[metric as usize / WORD_BITS] |= 1 << (metric as usize % WORD_BITS);
    }

    #[inline(always)]
    pub(crate) fn contains(&self, metric: Metric) -> bool {
        self.0[metric as usize / WORD_BITS] >> (metric as usize % WORD_BITS) & 1 == 1
    }

    /// Whether any metric is in both masks.
    #[inline(always)]
    pub(crate) fn intersects(&self, other: &Self) -> bool {
        let mut common = 0;
        for word in 0..WORDS {
            common |= self.0[word] & other.0[word];
        }
        common != 0
    }

    /// Whether all its metrics are in the other mask too.
    #[inline(always)]
    pub(crate) fn is_subset_of(&self, other: &Self) -> bool {
        let mut extra = 0;
        for word in 0..WORDS {
            extra |= self.0[word] & !other.0[word];
        }
        extra == 0
    }

    /// Its metrics, in the order of the catalogue.
    pub(crate) fn metrics(self) -> impl Iterator<Item = Metric> {
        Metric::ALL.iter().copied().filter(move |&metric| self.contains(metric))
    }
}

impl BitOr for MetricMask {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_metric_has_a_bit_of_its_own() {
        let all = MetricMask::of(Metric::ALL);
        for &metric in Metric::ALL {
            let alone = MetricMask::of(&[metric]);
            let others: Vec<_> = all.metrics().filter(|&other| other != metric).collect();
            let others = MetricMask::of(&others);
            assert_eq!(Vec::from_iter(alone.metrics()), [metric]);
            assert!(alone.intersects(&all) && !alone.intersects(&others));
            assert!(alone.is_subset_of(&all) && !all.is_subset_of(&others));
            assert_eq!(alone | others, all);
        }
    }
}
