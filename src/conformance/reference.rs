//! The values of the CPU reference, a part of a mesh at a time.

use std::cell::RefCell;
use std::rc::Rc;

use crate::backend::Backend;
use crate::backend::cpu::Cpu;
use crate::error::Result;
use crate::evaluate::{Evaluator, Values};
use crate::kernels::real::Isa;
use crate::mesh::{Family, Mesh};
use crate::plan::{Job, Request};
use crate::stats::Survey;

/// An evaluator that computes in plain f64, one element at a time.
pub(super) fn evaluator() -> Result<Evaluator> {
    Evaluator::builder().backend(Backend::Reference).build()
}

/// Gives the reference's values for each part that a device streams, so that memory stays bounded.
pub(super) struct Reference {
    request: Request,
    survey: Survey,
    /// The latest part. A small mesh has only one, which then serves every device.
    latest: RefCell<Option<Rc<Values>>>,
}

impl Reference {
    pub(super) fn new(request: Request, survey: Survey) -> Self {
        Self { request, survey, latest: RefCell::default() }
    }

    /// The reference's values of the cells and the metrics that `part` has. `first_index` is the number of cells in
    /// the pieces before this one.
    pub(super) fn values_for(&self, piece: &Mesh<'_>, first_index: usize, part: &Values) -> Rc<Values> {
        if let Some(known) = &*self.latest.borrow()
            && known.piece() == part.piece()
            && known.range() == part.range()
        {
            return known.clone();
        }
        // The earlier part is freed first, so that only one is in memory.
        self.latest.take();
        let plans = Family::ALL.iter().map(|&family| self.request.plan(family, Some(&self.survey))).collect();
        let job = Job { mesh: piece, plans, keep: 0, first_index };
        // The copy only gives the table its shape: the run overwrites every entry.
        let mut values = part.clone();
        Cpu::new(Isa::Scalar, &job).run(part.range(), None, Some(values.part(0, part.range())));
        let values = Rc::new(values);
        self.latest.replace(Some(values.clone()));
        values
    }
}
