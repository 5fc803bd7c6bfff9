//! One walk of some formulas over a chunk.

/// Runs formulas on each vector's worth of a chunk's elements. A function that is generic over the lane type cannot be
/// passed as a value, so each pass gets a type of its own.
///
/// With `wanting MASK`, the formulas are compiled for straight elements and a plan that wants exactly that constant.
/// Such a pass is only for SIMD vectors, and does nothing on plain `f64`. If it is `paired`, two vectors of AVX2 take
/// each step together, so that one has work while the other waits for a division or a root.
macro_rules! run_pass {
    (
        $formulas:path, $isa:ident, $plan:ident, $chunk:ident, $curved:expr
        $(, wanting $wanted:ident, paired: $paired:literal)?
    ) => {{
        use $crate::kernels::cell::context::KernelContext;
        use $crate::kernels::real::{Real, Vectorized};

        #[inline(always)]
        fn walk<R: Real>(plan: &Plan, chunk: &mut Chunk, curved: bool, zero: R) {
            for first in chunk.coordinates.positions().step_by(R::LANES) {
                $formulas(&mut KernelContext::new(plan, chunk, curved, first, zero));
            }
        }

        struct Pass<'a> {
            plan: &'a Plan,
            chunk: &'a mut Chunk,
            curved: bool,
        }
        impl Vectorized for Pass<'_> {
            #[inline(always)]
            fn run<R: Real>(self, zero: R) {
                let Self { plan, chunk, curved } = self;
                $(
                    if const { R::LANES == 1 } || curved {
                        return;
                    }
                    let plan = &*constant_plan(plan, $wanted);
                    if const { $paired && 2 * R::LANES == $crate::kernels::real::MAX_LANES } {
                        return walk(plan, chunk, curved, zero.whole_pack());
                    }
                )?
                walk(plan, chunk, curved, zero);
            }
        }
        $isa.run(Pass { plan: $plan, chunk: $chunk, curved: $curved })
    }};
}
pub(super) use run_pass;
