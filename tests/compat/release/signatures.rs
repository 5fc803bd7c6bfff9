//! Every public signature, field and trait impl. It is enough that this compiles.
//!
//! Frozen from release 0.1.0. Never edit this file: see README.md beside it.

mod of_adapter {
    fn name<'this>(this: &'this meshgauge::Adapter) -> &'this str {
        meshgauge::Adapter::name(this)
    }
    fn api<'this>(this: &'this meshgauge::Adapter) -> &'static str {
        meshgauge::Adapter::api(this)
    }
    fn driver<'this>(this: &'this meshgauge::Adapter) -> String {
        meshgauge::Adapter::driver(this)
    }
    fn is_software<'this>(this: &'this meshgauge::Adapter) -> bool {
        meshgauge::Adapter::is_software(this)
    }
    fn supports<'this>(this: &'this meshgauge::Adapter, precision: meshgauge::Precision) -> bool {
        meshgauge::Adapter::supports(this, precision)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Adapter,
    ) -> &'this (impl Send + Sync + Unpin + Clone + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_aggregate {
    fn implements_0<'this>(
        value: &'this meshgauge::Aggregate,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + Default
               + PartialEq
               + Eq
               + std::hash::Hash
               + ?Sized
           ) {
        value
    }
}

mod of_backend {
    fn name(this: meshgauge::Backend) -> &'static str {
        meshgauge::Backend::name(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Backend,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + Default
               + PartialEq
               + Eq
               + std::hash::Hash
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
}

mod of_backend_report {
    fn has_fields(value: &meshgauge::BackendReport) {
        if let meshgauge::BackendReport { kind: field, .. } = value {
            let _: &meshgauge::Backend = field;
        }
        if let meshgauge::BackendReport { adapter: field, .. } = value {
            let _: &Option<String> = field;
        }
        if let meshgauge::BackendReport { software: field, .. } = value {
            let _: &bool = field;
        }
        if let meshgauge::BackendReport { precision: field, .. } = value {
            let _: &meshgauge::Precision = field;
        }
        if let meshgauge::BackendReport { rechecked: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::BackendReport { instruction_set: field, .. } = value {
            let _: &&'static str = field;
        }
        if let meshgauge::BackendReport { threads: field, .. } = value {
            let _: &usize = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::BackendReport,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_better {
    fn implements_0<'this>(
        value: &'this meshgauge::Better,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + ?Sized
           ) {
        value
    }
}

mod of_block_summary {
    fn name<'this>(this: &'this meshgauge::BlockSummary) -> &'this str {
        meshgauge::BlockSummary::name(this)
    }
    fn families<'this>(this: &'this meshgauge::BlockSummary) -> &'this [meshgauge::FamilySummary] {
        meshgauge::BlockSummary::families(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::BlockSummary,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(
        value: &'this meshgauge::BlockSummary,
    ) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_definition {
    fn all() -> &'static [meshgauge::Definition] {
        meshgauge::Definition::all()
    }
    fn nodal() -> &'static [meshgauge::Definition] {
        meshgauge::Definition::nodal()
    }
    fn find(family: meshgauge::Family, metric: meshgauge::Metric) -> Option<&'static meshgauge::Definition> {
        meshgauge::Definition::find(family, metric)
    }
    fn family<'this>(this: &'this meshgauge::Definition) -> meshgauge::Family {
        meshgauge::Definition::family(this)
    }
    fn metric<'this>(this: &'this meshgauge::Definition) -> meshgauge::Metric {
        meshgauge::Definition::metric(this)
    }
    fn acceptable<'this>(this: &'this meshgauge::Definition) -> Option<std::ops::RangeInclusive<f64>> {
        meshgauge::Definition::acceptable(this)
    }
    fn normal<'this>(this: &'this meshgauge::Definition) -> std::ops::RangeInclusive<f64> {
        meshgauge::Definition::normal(this)
    }
    fn full<'this>(this: &'this meshgauge::Definition) -> std::ops::RangeInclusive<f64> {
        meshgauge::Definition::full(this)
    }
    fn ideal<'this>(this: &'this meshgauge::Definition) -> Option<f64> {
        meshgauge::Definition::ideal(this)
    }
    fn better<'this>(this: &'this meshgauge::Definition) -> meshgauge::Better {
        meshgauge::Definition::better(this)
    }
    fn source<'this>(this: &'this meshgauge::Definition) -> meshgauge::Source {
        meshgauge::Definition::source(this)
    }
    fn unit<'this>(this: &'this meshgauge::Definition) -> meshgauge::Unit {
        meshgauge::Definition::unit(this)
    }
    fn is_unbounded<'this>(this: &'this meshgauge::Definition, value: f64) -> bool {
        meshgauge::Definition::is_unbounded(this, value)
    }
    fn accepts<'this>(this: &'this meshgauge::Definition, value: f64) -> bool {
        meshgauge::Definition::accepts(this, value)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Definition,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_device_error {
    fn has_fields(value: &meshgauge::DeviceError) {
        if let meshgauge::DeviceError::NoAdapter { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::DeviceError::Unsupported { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::DeviceError::Lost { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::DeviceError::OutOfMemory { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::DeviceError::ShortReadback { expected: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::DeviceError::ShortReadback { returned: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::DeviceError::Rejected { 0: field, .. } = value {
            let _: &String = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::DeviceError,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + Eq
               + std::error::Error
               + std::fmt::Display
               + ?Sized
           ) {
        value
    }
    fn implements_1<'this>(value: &'this meshgauge::Error) -> &'this (impl From<meshgauge::DeviceError> + ?Sized) {
        value
    }
}

mod of_element {
    fn element_type<'this>(this: &'this meshgauge::Element) -> meshgauge::ElementType {
        meshgauge::Element::element_type(this)
    }
    fn nodes<'this>(this: &'this meshgauge::Element) -> &'this [u32] {
        meshgauge::Element::nodes(this)
    }
    fn id<'this>(this: &'this meshgauge::Element) -> i64 {
        meshgauge::Element::id(this)
    }
    fn block<'this>(this: &'this meshgauge::Element) -> usize {
        meshgauge::Element::block(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Element,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_element_gauge {
    fn new(request: meshgauge::Request) -> meshgauge::Result<meshgauge::ElementGauge> {
        meshgauge::ElementGauge::new(request)
    }
    fn measure<'this>(
        this: &'this mut meshgauge::ElementGauge,
        element_type: meshgauge::ElementType,
        nodes: &[[f64; 3]],
    ) -> meshgauge::Result<meshgauge::Measurement<'this>> {
        meshgauge::ElementGauge::measure(this, element_type, nodes)
    }
    fn implements_0<'this>(value: &'this meshgauge::ElementGauge) -> &'this (impl Send + Sync + Unpin + ?Sized) {
        value
    }
}

mod of_element_type {
    const ALL: &'static [meshgauge::ElementType] = meshgauge::ElementType::ALL;
    fn family(this: meshgauge::ElementType) -> meshgauge::Family {
        meshgauge::ElementType::family(this)
    }
    fn node_count(this: meshgauge::ElementType) -> usize {
        meshgauge::ElementType::node_count(this)
    }
    fn of(family: meshgauge::Family, node_count: usize) -> Option<meshgauge::ElementType> {
        meshgauge::ElementType::of(family, node_count)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::ElementType,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + PartialOrd
               + Ord
               + std::hash::Hash
               + std::fmt::Display
               + ?Sized
           ) {
        value
    }
}

mod of_elements {
    fn new<'a>(
        element_type: meshgauge::ElementType,
        connectivity: impl Into<meshgauge::Indices<'a>>,
    ) -> meshgauge::Elements<'a> {
        meshgauge::Elements::new(element_type, connectivity)
    }
    fn vtk<'a>(
        types: impl Into<meshgauge::Indices<'a>>,
        offsets: impl Into<meshgauge::Indices<'a>>,
        connectivity: impl Into<meshgauge::Indices<'a>>,
    ) -> meshgauge::Elements<'a> {
        meshgauge::Elements::vtk(types, offsets, connectivity)
    }
    fn ids<'a>(this: meshgauge::Elements<'a>, ids: impl Into<meshgauge::Indices<'a>>) -> meshgauge::Elements<'a> {
        meshgauge::Elements::ids(this, ids)
    }
    fn block<'a>(this: meshgauge::Elements<'a>, name: impl Into<String>) -> meshgauge::Elements<'a> {
        meshgauge::Elements::block(this, name)
    }
    fn ghosts<'a>(this: meshgauge::Elements<'a>, flags: impl Into<meshgauge::Indices<'a>>) -> meshgauge::Elements<'a> {
        meshgauge::Elements::ghosts(this, flags)
    }
    fn legacy_wedges<'a>(this: meshgauge::Elements<'a>, legacy: bool) -> meshgauge::Elements<'a> {
        meshgauge::Elements::legacy_wedges(this, legacy)
    }
    fn implements_0<'a, 'this>(
        value: &'this meshgauge::Elements<'a>,
    ) -> &'this (impl Send + Sync + Unpin + Clone + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_error {
    fn has_fields(value: &meshgauge::Error) {
        if let meshgauge::Error::Io { path: field, .. } = value {
            let _: &std::path::PathBuf = field;
        }
        if let meshgauge::Error::Io { cause: field, .. } = value {
            let _: &std::io::Error = field;
        }
        if let meshgauge::Error::BadFile { path: field, .. } = value {
            let _: &std::path::PathBuf = field;
        }
        if let meshgauge::Error::BadFile { place: field, .. } = value {
            let _: &Option<meshgauge::Place> = field;
        }
        if let meshgauge::Error::BadFile { cause: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::Error::InvalidMesh { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::Error::InvalidRequest { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::Error::InvalidSummary { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::Error::NoConvergence { 0: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::Error::Device { 0: field, .. } = value {
            let _: &meshgauge::DeviceError = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Error,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::fmt::Debug
               + std::error::Error
               + std::fmt::Display
               + From<meshgauge::DeviceError>
               + ?Sized
           ) {
        value
    }
}

mod of_evaluation {
    fn has_fields(value: &meshgauge::Evaluation) {
        if let meshgauge::Evaluation { summary: field, .. } = value {
            let _: &meshgauge::Summary = field;
        }
        if let meshgauge::Evaluation { values: field, .. } = value {
            let _: &Option<meshgauge::Values> = field;
        }
        if let meshgauge::Evaluation { backend: field, .. } = value {
            let _: &meshgauge::BackendReport = field;
        }
        if let meshgauge::Evaluation { warnings: field, .. } = value {
            let _: &Vec<String> = field;
        }
        if let meshgauge::Evaluation { seconds: field, .. } = value {
            let _: &meshgauge::Seconds = field;
        }
    }
    fn to_json<'this>(this: &'this meshgauge::Evaluation) -> String {
        meshgauge::Evaluation::to_json(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Evaluation,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_evaluator {
    fn new() -> meshgauge::Evaluator {
        meshgauge::Evaluator::new()
    }
    fn builder() -> meshgauge::EvaluatorBuilder {
        meshgauge::Evaluator::builder()
    }
    fn evaluate<'this>(
        this: &'this meshgauge::Evaluator,
        mesh: &(impl meshgauge::Pieces + ?Sized),
        request: &meshgauge::Request,
    ) -> meshgauge::Result<meshgauge::Evaluation> {
        meshgauge::Evaluator::evaluate(this, mesh, request)
    }
    fn stream<'this>(
        this: &'this meshgauge::Evaluator,
        mesh: &(impl meshgauge::Pieces + ?Sized),
        request: &meshgauge::Request,
        consume: impl FnMut(&meshgauge::Mesh<'_>, &meshgauge::Values) -> meshgauge::Result<()>,
    ) -> meshgauge::Result<meshgauge::Evaluation> {
        meshgauge::Evaluator::stream(this, mesh, request, consume)
    }
    fn survey<'this>(
        this: &'this meshgauge::Evaluator,
        mesh: &(impl meshgauge::Pieces + ?Sized),
    ) -> meshgauge::Result<meshgauge::Survey> {
        meshgauge::Evaluator::survey(this, mesh)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Evaluator,
    ) -> &'this (impl Send + Sync + Unpin + std::fmt::Debug + Default + ?Sized) {
        value
    }
}

mod of_evaluator_builder {
    fn backend(this: meshgauge::EvaluatorBuilder, backend: meshgauge::Backend) -> meshgauge::EvaluatorBuilder {
        meshgauge::EvaluatorBuilder::backend(this, backend)
    }
    fn precision(this: meshgauge::EvaluatorBuilder, precision: meshgauge::Precision) -> meshgauge::EvaluatorBuilder {
        meshgauge::EvaluatorBuilder::precision(this, precision)
    }
    fn adapter(this: meshgauge::EvaluatorBuilder, name: impl Into<String>) -> meshgauge::EvaluatorBuilder {
        meshgauge::EvaluatorBuilder::adapter(this, name)
    }
    fn device(
        this: meshgauge::EvaluatorBuilder,
        device: meshgauge::wgpu::Device,
        queue: meshgauge::wgpu::Queue,
    ) -> meshgauge::EvaluatorBuilder {
        meshgauge::EvaluatorBuilder::device(this, device, queue)
    }
    fn threads(this: meshgauge::EvaluatorBuilder, threads: usize) -> meshgauge::EvaluatorBuilder {
        meshgauge::EvaluatorBuilder::threads(this, threads)
    }
    fn memory_limit(this: meshgauge::EvaluatorBuilder, bytes: u64) -> meshgauge::EvaluatorBuilder {
        meshgauge::EvaluatorBuilder::memory_limit(this, bytes)
    }
    fn build(this: meshgauge::EvaluatorBuilder) -> meshgauge::Result<meshgauge::Evaluator> {
        meshgauge::EvaluatorBuilder::build(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::EvaluatorBuilder,
    ) -> &'this (impl Send + Sync + Unpin + Clone + std::fmt::Debug + Default + ?Sized) {
        value
    }
}

mod of_family {
    const ALL: &'static [meshgauge::Family] = meshgauge::Family::ALL;
    fn name(this: meshgauge::Family) -> &'static str {
        meshgauge::Family::name(this)
    }
    fn corner_count(this: meshgauge::Family) -> usize {
        meshgauge::Family::corner_count(this)
    }
    fn dimension(this: meshgauge::Family) -> usize {
        meshgauge::Family::dimension(this)
    }
    fn faces(this: meshgauge::Family) -> &'static [&'static [usize]] {
        meshgauge::Family::faces(this)
    }
    fn linear(this: meshgauge::Family) -> meshgauge::ElementType {
        meshgauge::Family::linear(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Family,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + PartialOrd
               + Ord
               + std::hash::Hash
               + serde::Serialize
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(value: &'this meshgauge::Family) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_family_summary {
    fn family<'this>(this: &'this meshgauge::FamilySummary) -> meshgauge::Family {
        meshgauge::FamilySummary::family(this)
    }
    fn count<'this>(this: &'this meshgauge::FamilySummary) -> u64 {
        meshgauge::FamilySummary::count(this)
    }
    fn inverted<'this>(this: &'this meshgauge::FamilySummary) -> u64 {
        meshgauge::FamilySummary::inverted(this)
    }
    fn degenerate<'this>(this: &'this meshgauge::FamilySummary) -> u64 {
        meshgauge::FamilySummary::degenerate(this)
    }
    fn folded<'this>(this: &'this meshgauge::FamilySummary) -> Option<u64> {
        meshgauge::FamilySummary::folded(this)
    }
    fn invalid<'this>(this: &'this meshgauge::FamilySummary) -> u64 {
        meshgauge::FamilySummary::invalid(this)
    }
    fn invalid_elements<'this>(
        this: &'this meshgauge::FamilySummary,
    ) -> impl Iterator<Item = (meshgauge::Status, &'this meshgauge::RankedElement)> {
        meshgauge::FamilySummary::invalid_elements(this)
    }
    fn higher_order<'this>(this: &'this meshgauge::FamilySummary) -> u64 {
        meshgauge::FamilySummary::higher_order(this)
    }
    fn corners_only<'this>(this: &'this meshgauge::FamilySummary) -> u64 {
        meshgauge::FamilySummary::corners_only(this)
    }
    fn metrics<'this>(this: &'this meshgauge::FamilySummary) -> &'this [meshgauge::MetricSummary] {
        meshgauge::FamilySummary::metrics(this)
    }
    fn metric<'this>(
        this: &'this meshgauge::FamilySummary,
        metric: meshgauge::Metric,
    ) -> Option<&'this meshgauge::MetricSummary> {
        meshgauge::FamilySummary::metric(this, metric)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::FamilySummary,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(
        value: &'this meshgauge::FamilySummary,
    ) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_histogram {
    fn edges<'this>(this: &'this meshgauge::Histogram) -> &'this [f64] {
        meshgauge::Histogram::edges(this)
    }
    fn counts<'this>(this: &'this meshgauge::Histogram) -> &'this [u64] {
        meshgauge::Histogram::counts(this)
    }
    fn percentile<'this>(this: &'this meshgauge::Histogram, percent: f64) -> Option<(f64, f64)> {
        meshgauge::Histogram::percentile(this, percent)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Histogram,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_indices {
    fn implements_0<'a, 'this>(
        value: &'this meshgauge::Indices<'a>,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + Clone
               + std::fmt::Debug
               + From<&'a [u8]>
               + From<&'a [i32]>
               + From<&'a [u32]>
               + From<&'a [i64]>
               + From<&'a [u64]>
               + From<&'a [usize]>
               + ?Sized
           ) {
        value
    }
    fn implements_1<'a, 'this, const N: usize>(
        value: &'this meshgauge::Indices<'a>,
    ) -> &'this (
               impl From<&'a [[u8; N]]>
               + From<&'a [[i32; N]]>
               + From<&'a [[u32; N]]>
               + From<&'a [[i64; N]]>
               + From<&'a [[u64; N]]>
               + From<&'a [[usize; N]]>
               + ?Sized
           ) {
        value
    }
    fn implements_2<'this>(
        value: &'this meshgauge::Indices<'_>,
    ) -> &'this (
               impl From<Vec<u8>>
               + From<Vec<i32>>
               + From<Vec<u32>>
               + From<Vec<i64>>
               + From<Vec<u64>>
               + From<Vec<usize>>
               + ?Sized
           ) {
        value
    }
    fn implements_3<'this, const N: usize>(
        value: &'this meshgauge::Indices<'_>,
    ) -> &'this (
               impl From<Vec<[u8; N]>>
               + From<Vec<[i32; N]>>
               + From<Vec<[u32; N]>>
               + From<Vec<[i64; N]>>
               + From<Vec<[u64; N]>>
               + From<Vec<[usize; N]>>
               + ?Sized
           ) {
        value
    }
    fn implements_4<'a, 'this, T>(
        value: &'this meshgauge::Indices<'a>,
        _: &'a T,
    ) -> &'this (impl From<&'a Vec<T>> + ?Sized)
    where
        meshgauge::Indices<'a>: From<&'a [T]>,
    {
        value
    }
    fn implements_5<'a, 'this, T, const N: usize>(
        value: &'this meshgauge::Indices<'a>,
        _: &'a T,
    ) -> &'this (impl From<&'a [T; N]> + ?Sized)
    where
        meshgauge::Indices<'a>: From<&'a [T]>,
    {
        value
    }
}

mod of_measurement {
    fn get<'this>(this: &'this meshgauge::Measurement<'_>, metric: meshgauge::Metric) -> Option<f64> {
        meshgauge::Measurement::get(this, metric)
    }
    fn status<'this>(this: &'this meshgauge::Measurement<'_>) -> meshgauge::Status {
        meshgauge::Measurement::status(this)
    }
    fn implements_0<'a, 'this>(
        value: &'this meshgauge::Measurement<'a>,
    ) -> &'this (impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + ?Sized) {
        value
    }
}

mod of_mesh {
    fn reduce_collapsed(this: meshgauge::Mesh<'_>) -> meshgauge::Result<meshgauge::Mesh<'_>> {
        meshgauge::Mesh::reduce_collapsed(this)
    }
    fn new<'a>(
        points: impl Into<meshgauge::Points<'a>>,
        element_type: meshgauge::ElementType,
        connectivity: impl Into<meshgauge::Indices<'a>>,
    ) -> meshgauge::Result<meshgauge::Mesh<'a>> {
        meshgauge::Mesh::new(points, element_type, connectivity)
    }
    fn builder<'a>(points: impl Into<meshgauge::Points<'a>>) -> meshgauge::MeshBuilder<'a> {
        meshgauge::Mesh::builder(points)
    }
    fn with_points<'a, 'this>(
        this: &'this meshgauge::Mesh<'a>,
        points: impl Into<meshgauge::Points<'a>>,
    ) -> meshgauge::Result<meshgauge::Mesh<'a>> {
        meshgauge::Mesh::with_points(this, points)
    }
    fn node_count<'a, 'this>(this: &'this meshgauge::Mesh<'a>) -> usize {
        meshgauge::Mesh::node_count(this)
    }
    fn element_count<'a, 'this>(this: &'this meshgauge::Mesh<'a>) -> usize {
        meshgauge::Mesh::element_count(this)
    }
    fn count<'a, 'this>(this: &'this meshgauge::Mesh<'a>, family: meshgauge::Family) -> u64 {
        meshgauge::Mesh::count(this, family)
    }
    fn skipped<'a, 'this>(this: &'this meshgauge::Mesh<'a>) -> impl Iterator<Item = (&'static str, u64)> {
        meshgauge::Mesh::skipped(this)
    }
    fn point<'a, 'this>(this: &'this meshgauge::Mesh<'a>, node: usize) -> Option<[f64; 3]> {
        meshgauge::Mesh::point(this, node)
    }
    fn element<'a, 'this>(this: &'this meshgauge::Mesh<'a>, index: usize) -> Option<meshgauge::Element> {
        meshgauge::Mesh::element(this, index)
    }
    fn block_names<'a, 'this>(this: &'this meshgauge::Mesh<'a>) -> &'this [String] {
        meshgauge::Mesh::block_names(this)
    }
    fn bounds<'a, 'this>(this: &'this meshgauge::Mesh<'a>) -> [[f64; 3]; 2] {
        meshgauge::Mesh::bounds(this)
    }
    fn warnings<'a, 'this>(this: &'this meshgauge::Mesh<'a>) -> &'this [String] {
        meshgauge::Mesh::warnings(this)
    }
    fn implements_0<'a, 'this>(
        value: &'this meshgauge::Mesh<'a>,
    ) -> &'this (impl Send + Sync + Unpin + Clone + std::fmt::Debug + ?Sized) {
        value
    }
    fn implements_1<'this>(value: &'this meshgauge::Mesh<'_>) -> &'this (impl meshgauge::Pieces + ?Sized) {
        value
    }
}

mod of_mesh_builder {
    fn elements<'a>(this: meshgauge::MeshBuilder<'a>, elements: meshgauge::Elements<'a>) -> meshgauge::MeshBuilder<'a> {
        meshgauge::MeshBuilder::elements(this, elements)
    }
    fn build<'a>(this: meshgauge::MeshBuilder<'a>) -> meshgauge::Result<meshgauge::Mesh<'a>> {
        meshgauge::MeshBuilder::build(this)
    }
    fn implements_0<'a, 'this>(
        value: &'this meshgauge::MeshBuilder<'a>,
    ) -> &'this (impl Send + Sync + Unpin + Clone + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_metric {
    const ALL: &'static [meshgauge::Metric] = meshgauge::Metric::ALL;
    fn name(this: meshgauge::Metric) -> &'static str {
        meshgauge::Metric::name(this)
    }
    fn description(this: meshgauge::Metric) -> &'static str {
        meshgauge::Metric::description(this)
    }
    fn is_nodal(this: meshgauge::Metric) -> bool {
        meshgauge::Metric::is_nodal(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Metric,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + PartialOrd
               + Ord
               + std::hash::Hash
               + serde::Serialize
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(value: &'this meshgauge::Metric) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
    fn implements_2<'this>(
        value: &'this meshgauge::MetricSet,
    ) -> &'this (impl From<meshgauge::Metric> + FromIterator<meshgauge::Metric> + ?Sized) {
        value
    }
}

mod of_metric_set {
    fn empty() -> meshgauge::MetricSet {
        meshgauge::MetricSet::empty()
    }
    fn all() -> meshgauge::MetricSet {
        meshgauge::MetricSet::all()
    }
    fn verdict() -> meshgauge::MetricSet {
        meshgauge::MetricSet::verdict()
    }
    fn tmop() -> meshgauge::MetricSet {
        meshgauge::MetricSet::tmop()
    }
    fn truncation() -> meshgauge::MetricSet {
        meshgauge::MetricSet::truncation()
    }
    fn matching(test: impl FnMut(&meshgauge::Definition) -> bool) -> meshgauge::MetricSet {
        meshgauge::MetricSet::matching(test)
    }
    fn contains<'this>(
        this: &'this meshgauge::MetricSet,
        family: meshgauge::Family,
        metric: meshgauge::Metric,
    ) -> bool {
        meshgauge::MetricSet::contains(this, family, metric)
    }
    fn definitions<'this>(
        this: &'this meshgauge::MetricSet,
    ) -> impl Iterator<Item = &'static meshgauge::Definition> + use<> {
        meshgauge::MetricSet::definitions(this)
    }
    fn nodal<'this>(this: &'this meshgauge::MetricSet) -> impl Iterator<Item = &'static meshgauge::Definition> + use<> {
        meshgauge::MetricSet::nodal(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::MetricSet,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + PartialEq
               + Eq
               + std::hash::Hash
               + Default
               + From<meshgauge::Metric>
               + FromIterator<meshgauge::Metric>
               + std::str::FromStr<Err = meshgauge::Error>
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
    fn implements_1<'this, const N: usize>(
        value: &'this meshgauge::MetricSet,
    ) -> &'this (impl From<[meshgauge::Metric; N]> + ?Sized) {
        value
    }
    fn implements_2<'this, T: Into<meshgauge::MetricSet>>(
        value: &'this meshgauge::MetricSet,
    ) -> &'this (impl std::ops::BitOr<T, Output = meshgauge::MetricSet> + ?Sized) {
        value
    }
}

mod of_metric_summary {
    fn definition<'this>(this: &'this meshgauge::MetricSummary) -> &'static meshgauge::Definition {
        meshgauge::MetricSummary::definition(this)
    }
    fn metric<'this>(this: &'this meshgauge::MetricSummary) -> meshgauge::Metric {
        meshgauge::MetricSummary::metric(this)
    }
    fn count<'this>(this: &'this meshgauge::MetricSummary) -> u64 {
        meshgauge::MetricSummary::count(this)
    }
    fn min<'this>(this: &'this meshgauge::MetricSummary) -> Option<f64> {
        meshgauge::MetricSummary::min(this)
    }
    fn max<'this>(this: &'this meshgauge::MetricSummary) -> Option<f64> {
        meshgauge::MetricSummary::max(this)
    }
    fn mean<'this>(this: &'this meshgauge::MetricSummary) -> Option<f64> {
        meshgauge::MetricSummary::mean(this)
    }
    fn variance<'this>(this: &'this meshgauge::MetricSummary) -> Option<f64> {
        meshgauge::MetricSummary::variance(this)
    }
    fn unacceptable<'this>(this: &'this meshgauge::MetricSummary) -> Option<u64> {
        meshgauge::MetricSummary::unacceptable(this)
    }
    fn unbounded<'this>(this: &'this meshgauge::MetricSummary) -> u64 {
        meshgauge::MetricSummary::unbounded(this)
    }
    fn histogram<'this>(this: &'this meshgauge::MetricSummary) -> meshgauge::Histogram {
        meshgauge::MetricSummary::histogram(this)
    }
    fn worst<'this>(this: &'this meshgauge::MetricSummary) -> &'this [meshgauge::RankedElement] {
        meshgauge::MetricSummary::worst(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::MetricSummary,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(
        value: &'this meshgauge::MetricSummary,
    ) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_outcome {
    fn requirement<'this>(this: &'this meshgauge::Outcome) -> &'this meshgauge::Requirement {
        meshgauge::Outcome::requirement(this)
    }
    fn tested<'this>(this: &'this meshgauge::Outcome) -> u64 {
        meshgauge::Outcome::tested(this)
    }
    fn failed<'this>(this: &'this meshgauge::Outcome) -> u64 {
        meshgauge::Outcome::failed(this)
    }
    fn passed<'this>(this: &'this meshgauge::Outcome) -> bool {
        meshgauge::Outcome::passed(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Outcome,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(value: &'this meshgauge::Outcome) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_pieces {
    enum Own {}
    impl meshgauge::Pieces for Own {
        fn piece_count(&self) -> usize {
            match *self {}
        }
        fn load_piece(&self, _: usize) -> meshgauge::Result<std::borrow::Cow<'_, meshgauge::Mesh<'_>>> {
            match *self {}
        }
    }
    fn implements_0<'this>(value: &'this meshgauge::Mesh<'_>) -> &'this (impl meshgauge::Pieces + ?Sized) {
        value
    }
    fn implements_1<'this>(value: &'this [meshgauge::Mesh<'_>]) -> &'this (impl meshgauge::Pieces + ?Sized) {
        value
    }
    fn implements_2<'this>(value: &'this meshgauge::io::MeshFile) -> &'this (impl meshgauge::Pieces + ?Sized) {
        value
    }
}

mod of_place {
    fn has_fields(value: &meshgauge::Place) {
        if let meshgauge::Place::Line { 0: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::Place::Byte { 0: field, .. } = value {
            let _: &u64 = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Place,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + std::fmt::Display
               + ?Sized
           ) {
        value
    }
}

mod of_points {
    fn implements_0<'a, 'this>(
        value: &'this meshgauge::Points<'a>,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + Clone
               + std::fmt::Debug
               + From<&'a [[f64; 3]]>
               + From<&'a [[f32; 3]]>
               + From<&'a [[f64; 2]]>
               + From<&'a [[f32; 2]]>
               + ?Sized
           ) {
        value
    }
    fn implements_1<'this>(
        value: &'this meshgauge::Points<'_>,
    ) -> &'this (impl From<Vec<[f64; 3]>> + From<Vec<[f32; 3]>> + From<Vec<[f64; 2]>> + From<Vec<[f32; 2]>> + ?Sized)
    {
        value
    }
    fn implements_2<'a, 'this, T>(
        value: &'this meshgauge::Points<'a>,
        _: &'a T,
    ) -> &'this (impl From<&'a Vec<T>> + ?Sized)
    where
        meshgauge::Points<'a>: From<&'a [T]>,
    {
        value
    }
    fn implements_3<'a, 'this, T, const N: usize>(
        value: &'this meshgauge::Points<'a>,
        _: &'a T,
    ) -> &'this (impl From<&'a [T; N]> + ?Sized)
    where
        meshgauge::Points<'a>: From<&'a [T]>,
    {
        value
    }
}

mod of_precision {
    fn name(this: meshgauge::Precision) -> &'static str {
        meshgauge::Precision::name(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Precision,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + Default
               + PartialEq
               + Eq
               + std::hash::Hash
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
}

mod of_progress {
    fn has_fields(value: &meshgauge::Progress) {
        if let meshgauge::Progress { fraction: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::Progress { surveying: field, .. } = value {
            let _: &bool = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Progress,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_ranked_element {
    fn index<'this>(this: &'this meshgauge::RankedElement) -> u64 {
        meshgauge::RankedElement::index(this)
    }
    fn id<'this>(this: &'this meshgauge::RankedElement) -> i64 {
        meshgauge::RankedElement::id(this)
    }
    fn value<'this>(this: &'this meshgauge::RankedElement) -> f64 {
        meshgauge::RankedElement::value(this)
    }
    fn center<'this>(this: &'this meshgauge::RankedElement) -> [f64; 3] {
        meshgauge::RankedElement::center(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::RankedElement,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(
        value: &'this meshgauge::RankedElement,
    ) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_request {
    fn new(metrics: impl Into<meshgauge::MetricSet>) -> meshgauge::Request {
        meshgauge::Request::new(metrics)
    }
    fn worst(this: meshgauge::Request, count: usize) -> meshgauge::Request {
        meshgauge::Request::worst(this, count)
    }
    fn keep_values(this: meshgauge::Request, keep: bool) -> meshgauge::Request {
        meshgauge::Request::keep_values(this, keep)
    }
    fn require(this: meshgauge::Request, requirement: meshgauge::Requirement) -> meshgauge::Request {
        meshgauge::Request::require(this, requirement)
    }
    fn reference_size(this: meshgauge::Request, size: f64) -> meshgauge::Request {
        meshgauge::Request::reference_size(this, size)
    }
    fn normal(this: meshgauge::Request, normal: [f64; 3]) -> meshgauge::Request {
        meshgauge::Request::normal(this, normal)
    }
    fn tmop(this: meshgauge::Request, tmop: meshgauge::Tmop) -> meshgauge::Request {
        meshgauge::Request::tmop(this, tmop)
    }
    fn survey(this: meshgauge::Request, survey: meshgauge::Survey) -> meshgauge::Request {
        meshgauge::Request::survey(this, survey)
    }
    fn on_progress(
        this: meshgauge::Request,
        callback: impl Fn(meshgauge::Progress) -> std::ops::ControlFlow<()> + Send + Sync + 'static,
    ) -> meshgauge::Request {
        meshgauge::Request::on_progress(this, callback)
    }
    fn metrics<'this>(this: &'this meshgauge::Request) -> meshgauge::MetricSet {
        meshgauge::Request::metrics(this)
    }
    fn check<'this>(this: &'this meshgauge::Request) -> meshgauge::Result<()> {
        meshgauge::Request::check(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Request,
    ) -> &'this (impl Send + Sync + Unpin + Clone + std::fmt::Debug + Default + ?Sized) {
        value
    }
}

mod of_requirement {
    fn family<'this>(this: &'this meshgauge::Requirement) -> Option<meshgauge::Family> {
        meshgauge::Requirement::family(this)
    }
    fn metric<'this>(this: &'this meshgauge::Requirement) -> Option<meshgauge::Metric> {
        meshgauge::Requirement::metric(this)
    }
    fn applies_to<'this>(this: &'this meshgauge::Requirement, family: meshgauge::Family) -> bool {
        meshgauge::Requirement::applies_to(this, family)
    }
    fn admits<'this>(
        this: &'this meshgauge::Requirement,
        family: meshgauge::Family,
        status: meshgauge::Status,
        value: f64,
    ) -> bool {
        meshgauge::Requirement::admits(this, family, status, value)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Requirement,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + std::str::FromStr<Err = meshgauge::Error>
               + std::fmt::Display
               + std::convert::TryFrom<String, Error = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(
        value: &'this meshgauge::Requirement,
    ) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
    fn implements_2<'this>(value: &'this String) -> &'this (impl From<meshgauge::Requirement> + ?Sized) {
        value
    }
}

mod of_result {
    fn is<T, E>(value: meshgauge::Result<T, E>) -> std::result::Result<T, E> {
        value
    }
}

mod of_samples {
    fn implements_0<'this>(
        value: &'this meshgauge::Samples,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + Default
               + PartialEq
               + Eq
               + std::hash::Hash
               + ?Sized
           ) {
        value
    }
}

mod of_seconds {
    fn has_fields(value: &meshgauge::Seconds) {
        if let meshgauge::Seconds { read: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::Seconds { setup: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::Seconds { evaluate: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::Seconds { write: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::Seconds { device: field, .. } = value {
            let _: &Option<f64> = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Seconds,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + Default
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_source {
    fn name(this: meshgauge::Source) -> &'static str {
        meshgauge::Source::name(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Source,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + ?Sized
           ) {
        value
    }
}

mod of_status {
    const NOT_MEASURED: u8 = meshgauge::Status::NOT_MEASURED;
    fn code(this: meshgauge::Status) -> u8 {
        meshgauge::Status::code(this)
    }
    fn from_code(code: u8) -> Option<meshgauge::Status> {
        meshgauge::Status::from_code(code)
    }
    fn name(this: meshgauge::Status) -> &'static str {
        meshgauge::Status::name(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Status,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + std::hash::Hash
               + serde::Serialize
               + std::fmt::Display
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(value: &'this meshgauge::Status) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_summary {
    fn to_json<'this>(this: &'this meshgauge::Summary) -> String {
        meshgauge::Summary::to_json(this)
    }
    fn node_count<'this>(this: &'this meshgauge::Summary) -> u64 {
        meshgauge::Summary::node_count(this)
    }
    fn element_count<'this>(this: &'this meshgauge::Summary) -> u64 {
        meshgauge::Summary::element_count(this)
    }
    fn ghost_count<'this>(this: &'this meshgauge::Summary) -> u64 {
        meshgauge::Summary::ghost_count(this)
    }
    fn families<'this>(this: &'this meshgauge::Summary) -> &'this [meshgauge::FamilySummary] {
        meshgauge::Summary::families(this)
    }
    fn family<'this>(
        this: &'this meshgauge::Summary,
        family: meshgauge::Family,
    ) -> Option<&'this meshgauge::FamilySummary> {
        meshgauge::Summary::family(this, family)
    }
    fn node_metrics<'this>(this: &'this meshgauge::Summary) -> &'this [meshgauge::MetricSummary] {
        meshgauge::Summary::node_metrics(this)
    }
    fn node_metric<'this>(
        this: &'this meshgauge::Summary,
        metric: meshgauge::Metric,
    ) -> Option<&'this meshgauge::MetricSummary> {
        meshgauge::Summary::node_metric(this, metric)
    }
    fn blocks<'this>(this: &'this meshgauge::Summary) -> &'this [meshgauge::BlockSummary] {
        meshgauge::Summary::blocks(this)
    }
    fn skipped<'this>(this: &'this meshgauge::Summary) -> impl Iterator<Item = (&'this str, u64)> {
        meshgauge::Summary::skipped(this)
    }
    fn outcomes<'this>(this: &'this meshgauge::Summary) -> &'this [meshgauge::Outcome] {
        meshgauge::Summary::outcomes(this)
    }
    fn passed<'this>(this: &'this meshgauge::Summary) -> bool {
        meshgauge::Summary::passed(this)
    }
    fn merge<'this>(this: &'this mut meshgauge::Summary, next: &meshgauge::Summary) -> meshgauge::Result<()> {
        meshgauge::Summary::merge(this, next)
    }
    fn to_bytes<'this>(this: &'this meshgauge::Summary) -> Vec<u8> {
        meshgauge::Summary::to_bytes(this)
    }
    fn from_bytes(bytes: &[u8]) -> meshgauge::Result<meshgauge::Summary> {
        meshgauge::Summary::from_bytes(bytes)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Summary,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(value: &'this meshgauge::Summary) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_survey {
    fn merge<'this>(this: &'this mut meshgauge::Survey, other: &meshgauge::Survey) {
        meshgauge::Survey::merge(this, other)
    }
    fn mean_size<'this>(this: &'this meshgauge::Survey, family: meshgauge::Family) -> Option<f64> {
        meshgauge::Survey::mean_size(this, family)
    }
    fn to_bytes<'this>(this: &'this meshgauge::Survey) -> Vec<u8> {
        meshgauge::Survey::to_bytes(this)
    }
    fn from_bytes(bytes: &[u8]) -> meshgauge::Result<meshgauge::Survey> {
        meshgauge::Survey::from_bytes(bytes)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Survey,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + Default
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
    fn implements_1<'de, 'this>(value: &'this meshgauge::Survey) -> &'this (impl serde::Deserialize<'de> + ?Sized) {
        value
    }
}

mod of_target {
    fn has_fields(value: &meshgauge::Target) {
        if let meshgauge::Target::Size { 0: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::Target::PerElement { 0: field, .. } = value {
            let _: &std::sync::Arc<[f64]> = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Target,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + Default
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_tmop {
    fn new() -> meshgauge::Tmop {
        meshgauge::Tmop::new()
    }
    fn target(this: meshgauge::Tmop, target: meshgauge::Target) -> meshgauge::Tmop {
        meshgauge::Tmop::target(this, target)
    }
    fn samples(this: meshgauge::Tmop, samples: meshgauge::Samples) -> meshgauge::Tmop {
        meshgauge::Tmop::samples(this, samples)
    }
    fn aggregate(this: meshgauge::Tmop, aggregate: meshgauge::Aggregate) -> meshgauge::Tmop {
        meshgauge::Tmop::aggregate(this, aggregate)
    }
    fn gamma(this: meshgauge::Tmop, gamma: f64) -> meshgauge::Tmop {
        meshgauge::Tmop::gamma(this, gamma)
    }
    fn lambda(this: meshgauge::Tmop, lambda: f64) -> meshgauge::Tmop {
        meshgauge::Tmop::lambda(this, lambda)
    }
    fn p(this: meshgauge::Tmop, p: f64) -> meshgauge::Tmop {
        meshgauge::Tmop::p(this, p)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Tmop,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + Default
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_unbounded {
    const _: f64 = meshgauge::UNBOUNDED;
}

mod of_unit {
    fn length_power(this: meshgauge::Unit) -> i32 {
        meshgauge::Unit::length_power(this)
    }
    fn name(this: meshgauge::Unit) -> &'static str {
        meshgauge::Unit::name(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Unit,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + ?Sized
           ) {
        value
    }
}

mod of_values {
    fn piece<'this>(this: &'this meshgauge::Values) -> usize {
        meshgauge::Values::piece(this)
    }
    fn range<'this>(this: &'this meshgauge::Values) -> std::ops::Range<usize> {
        meshgauge::Values::range(this)
    }
    fn metrics<'this>(this: &'this meshgauge::Values) -> &'this [meshgauge::Metric] {
        meshgauge::Values::metrics(this)
    }
    fn get<'this>(this: &'this meshgauge::Values, metric: meshgauge::Metric) -> Option<&'this [f64]> {
        meshgauge::Values::get(this, metric)
    }
    fn node_columns<'this>(this: &'this meshgauge::Values) -> impl Iterator<Item = (meshgauge::Metric, &'this [f64])> {
        meshgauge::Values::node_columns(this)
    }
    fn status_codes<'this>(this: &'this meshgauge::Values) -> &'this [u8] {
        meshgauge::Values::status_codes(this)
    }
    fn into_columns(this: meshgauge::Values) -> (Vec<(meshgauge::Metric, Vec<f64>)>, Vec<u8>) {
        meshgauge::Values::into_columns(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::Values,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod function_adapters {
    fn adapters() -> Vec<meshgauge::Adapter> {
        meshgauge::adapters()
    }
}

mod of_analysis_spectrum {
    fn has_fields(value: &meshgauge::analysis::Spectrum) {
        if let meshgauge::analysis::Spectrum { condition: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::analysis::Spectrum { normalized: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::analysis::Spectrum { lambda_min: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::analysis::Spectrum { lambda_max: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::analysis::Spectrum { relative_error: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::analysis::Spectrum { unknowns: field, .. } = value {
            let _: &usize = field;
        }
        if let meshgauge::analysis::Spectrum { elements: field, .. } = value {
            let _: &usize = field;
        }
        if let meshgauge::analysis::Spectrum { components: field, .. } = value {
            let _: &usize = field;
        }
        if let meshgauge::analysis::Spectrum { warnings: field, .. } = value {
            let _: &Vec<String> = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::analysis::Spectrum,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + serde::Serialize
               + ?Sized
           ) {
        value
    }
}

mod of_analysis_stiffness {
    fn new(order: usize) -> meshgauge::analysis::Stiffness {
        meshgauge::analysis::Stiffness::new(order)
    }
    fn memory_limit(this: meshgauge::analysis::Stiffness, bytes: u64) -> meshgauge::analysis::Stiffness {
        meshgauge::analysis::Stiffness::memory_limit(this, bytes)
    }
    fn spectrum<'this>(
        this: &'this meshgauge::analysis::Stiffness,
        mesh: &meshgauge::Mesh<'_>,
    ) -> meshgauge::Result<meshgauge::analysis::Spectrum> {
        meshgauge::analysis::Stiffness::spectrum(this, mesh)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::analysis::Stiffness,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_conformance_conformance {
    fn new() -> meshgauge::conformance::Conformance {
        meshgauge::conformance::Conformance::new()
    }
    fn adapter(
        this: meshgauge::conformance::Conformance,
        name: impl Into<String>,
    ) -> meshgauge::conformance::Conformance {
        meshgauge::conformance::Conformance::adapter(this, name)
    }
    fn precision(
        this: meshgauge::conformance::Conformance,
        precision: meshgauge::Precision,
    ) -> meshgauge::conformance::Conformance {
        meshgauge::conformance::Conformance::precision(this, precision)
    }
    fn seed(this: meshgauge::conformance::Conformance, seed: u64) -> meshgauge::conformance::Conformance {
        meshgauge::conformance::Conformance::seed(this, seed)
    }
    fn elements(this: meshgauge::conformance::Conformance, count: usize) -> meshgauge::conformance::Conformance {
        meshgauge::conformance::Conformance::elements(this, count)
    }
    fn run<'this>(
        this: &'this meshgauge::conformance::Conformance,
    ) -> meshgauge::Result<meshgauge::conformance::Report> {
        meshgauge::conformance::Conformance::run(this)
    }
    fn run_on<'this>(
        this: &'this meshgauge::conformance::Conformance,
        mesh: &(impl meshgauge::Pieces + ?Sized),
    ) -> meshgauge::Result<meshgauge::conformance::Report> {
        meshgauge::conformance::Conformance::run_on(this, mesh)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::conformance::Conformance,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + Default
               + ?Sized
           ) {
        value
    }
}

mod of_conformance_deviation {
    fn has_fields(value: &meshgauge::conformance::Deviation) {
        if let meshgauge::conformance::Deviation { family: field, .. } = value {
            let _: &meshgauge::Family = field;
        }
        if let meshgauge::conformance::Deviation { name: field, .. } = value {
            let _: &&'static str = field;
        }
        if let meshgauge::conformance::Deviation { error: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::conformance::Deviation { failures: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::conformance::Deviation { example: field, .. } = value {
            let _: &Option<meshgauge::conformance::Example> = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::conformance::Deviation,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_conformance_example {
    fn has_fields(value: &meshgauge::conformance::Example) {
        if let meshgauge::conformance::Example { mesh: field, .. } = value {
            let _: &&'static str = field;
        }
        if let meshgauge::conformance::Example { index: field, .. } = value {
            let _: &usize = field;
        }
        if let meshgauge::conformance::Example { element_type: field, .. } = value {
            let _: &meshgauge::ElementType = field;
        }
        if let meshgauge::conformance::Example { nodes: field, .. } = value {
            let _: &Vec<[f64; 3]> = field;
        }
        if let meshgauge::conformance::Example { value: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::conformance::Example { reference: field, .. } = value {
            let _: &f64 = field;
        }
    }
    fn implements_0<'this>(
        value: &'this meshgauge::conformance::Example,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_conformance_report {
    fn has_fields(value: &meshgauge::conformance::Report) {
        if let meshgauge::conformance::Report { trials: field, .. } = value {
            let _: &Vec<meshgauge::conformance::Trial> = field;
        }
    }
    fn passed<'this>(this: &'this meshgauge::conformance::Report) -> bool {
        meshgauge::conformance::Report::passed(this)
    }
    fn to_json<'this>(this: &'this meshgauge::conformance::Report) -> String {
        meshgauge::conformance::Report::to_json(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::conformance::Report,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_conformance_trial {
    fn has_fields(value: &meshgauge::conformance::Trial) {
        if let meshgauge::conformance::Trial { adapter: field, .. } = value {
            let _: &String = field;
        }
        if let meshgauge::conformance::Trial { api: field, .. } = value {
            let _: &&'static str = field;
        }
        if let meshgauge::conformance::Trial { software: field, .. } = value {
            let _: &bool = field;
        }
        if let meshgauge::conformance::Trial { precision: field, .. } = value {
            let _: &meshgauge::Precision = field;
        }
        if let meshgauge::conformance::Trial { tolerance: field, .. } = value {
            let _: &f64 = field;
        }
        if let meshgauge::conformance::Trial { elements: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::conformance::Trial { rechecked: field, .. } = value {
            let _: &u64 = field;
        }
        if let meshgauge::conformance::Trial { deviations: field, .. } = value {
            let _: &Vec<meshgauge::conformance::Deviation> = field;
        }
        if let meshgauge::conformance::Trial { faults: field, .. } = value {
            let _: &Vec<String> = field;
        }
    }
    fn passed<'this>(this: &'this meshgauge::conformance::Trial) -> bool {
        meshgauge::conformance::Trial::passed(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::conformance::Trial,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + ?Sized
           ) {
        value
    }
}

mod of_generate_grid {
    fn new(kind: meshgauge::generate::Kind, cells_per_side: usize) -> meshgauge::generate::Grid {
        meshgauge::generate::Grid::new(kind, cells_per_side)
    }
    fn amount(this: meshgauge::generate::Grid, amount: f64) -> meshgauge::generate::Grid {
        meshgauge::generate::Grid::amount(this, amount)
    }
    fn seed(this: meshgauge::generate::Grid, seed: u64) -> meshgauge::generate::Grid {
        meshgauge::generate::Grid::seed(this, seed)
    }
    fn build<'this>(this: &'this meshgauge::generate::Grid) -> meshgauge::Result<meshgauge::Mesh<'static>> {
        meshgauge::generate::Grid::build(this)
    }
    fn write_vtu<'this>(
        this: &'this meshgauge::generate::Grid,
        path: impl AsRef<std::path::Path>,
    ) -> meshgauge::Result<()> {
        meshgauge::generate::Grid::write_vtu(this, path)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::generate::Grid,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_generate_kind {
    const ALL: &'static [meshgauge::generate::Kind] = meshgauge::generate::Kind::ALL;
    fn name(this: meshgauge::generate::Kind) -> &'static str {
        meshgauge::generate::Kind::name(this)
    }
    fn family(this: meshgauge::generate::Kind) -> meshgauge::Family {
        meshgauge::generate::Kind::family(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::generate::Kind,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + std::hash::Hash
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
}

mod of_io_format {
    fn all() -> impl Iterator<Item = meshgauge::io::Format> {
        meshgauge::io::Format::all()
    }
    fn name(this: meshgauge::io::Format) -> &'static str {
        meshgauge::io::Format::name(this)
    }
    fn extensions(this: meshgauge::io::Format) -> &'static [&'static str] {
        meshgauge::io::Format::extensions(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::io::Format,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + std::hash::Hash
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
}

mod of_io_mesh_file {
    fn format<'this>(this: &'this meshgauge::io::MeshFile) -> meshgauge::io::Format {
        meshgauge::io::MeshFile::format(this)
    }
    fn files<'this>(this: &'this meshgauge::io::MeshFile) -> &'this [std::path::PathBuf] {
        meshgauge::io::MeshFile::files(this)
    }
    fn piece_count<'this>(this: &'this meshgauge::io::MeshFile) -> usize {
        meshgauge::io::MeshFile::piece_count(this)
    }
    fn piece<'this>(this: &'this meshgauge::io::MeshFile, index: usize) -> meshgauge::Result<meshgauge::Mesh<'static>> {
        meshgauge::io::MeshFile::piece(this, index)
    }
    fn into_mesh(this: meshgauge::io::MeshFile) -> meshgauge::Result<meshgauge::Mesh<'static>> {
        meshgauge::io::MeshFile::into_mesh(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::io::MeshFile,
    ) -> &'this (impl Send + Sync + Unpin + meshgauge::Pieces + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_io_output_file {
    fn create(path: impl AsRef<std::path::Path>) -> meshgauge::Result<meshgauge::io::OutputFile> {
        meshgauge::io::OutputFile::create(path)
    }
    fn commit(this: meshgauge::io::OutputFile) -> meshgauge::Result<()> {
        meshgauge::io::OutputFile::commit(this)
    }
    fn error<'this>(this: &'this meshgauge::io::OutputFile, cause: std::io::Error) -> meshgauge::Error {
        meshgauge::io::OutputFile::error(this, cause)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::io::OutputFile,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + std::fmt::Debug
               + std::io::Write
               + ?Sized
           ) {
        value
    }
}

mod of_io_read_options {
    fn apply<'a, 'this>(
        this: &'this meshgauge::io::ReadOptions,
        mesh: meshgauge::Mesh<'a>,
    ) -> meshgauge::Result<meshgauge::Mesh<'a>> {
        meshgauge::io::ReadOptions::apply(this, mesh)
    }
    fn new() -> meshgauge::io::ReadOptions {
        meshgauge::io::ReadOptions::new()
    }
    fn format(this: meshgauge::io::ReadOptions, format: meshgauge::io::Format) -> meshgauge::io::ReadOptions {
        meshgauge::io::ReadOptions::format(this, format)
    }
    fn wedge_order(this: meshgauge::io::ReadOptions, order: meshgauge::io::WedgeOrder) -> meshgauge::io::ReadOptions {
        meshgauge::io::ReadOptions::wedge_order(this, order)
    }
    fn reduce_collapsed(this: meshgauge::io::ReadOptions, reduce: bool) -> meshgauge::io::ReadOptions {
        meshgauge::io::ReadOptions::reduce_collapsed(this, reduce)
    }
    fn memory_limit(this: meshgauge::io::ReadOptions, bytes: u64) -> meshgauge::io::ReadOptions {
        meshgauge::io::ReadOptions::memory_limit(this, bytes)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::io::ReadOptions,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + Default
               + ?Sized
           ) {
        value
    }
}

mod of_io_values_writer {
    fn vtu(path: impl AsRef<std::path::Path>) -> meshgauge::Result<meshgauge::io::ValuesWriter> {
        meshgauge::io::ValuesWriter::vtu(path)
    }
    fn csv(path: impl AsRef<std::path::Path>) -> meshgauge::Result<meshgauge::io::ValuesWriter> {
        meshgauge::io::ValuesWriter::csv(path)
    }
    fn only_failing(this: meshgauge::io::ValuesWriter, request: &meshgauge::Request) -> meshgauge::io::ValuesWriter {
        meshgauge::io::ValuesWriter::only_failing(this, request)
    }
    fn point_array<'this>(
        this: &'this mut meshgauge::io::ValuesWriter,
        name: &str,
        values: &[f64],
    ) -> meshgauge::Result<()> {
        meshgauge::io::ValuesWriter::point_array(this, name, values)
    }
    fn write<'this>(
        this: &'this mut meshgauge::io::ValuesWriter,
        mesh: &meshgauge::Mesh<'_>,
        values: &meshgauge::Values,
    ) -> meshgauge::Result<()> {
        meshgauge::io::ValuesWriter::write(this, mesh, values)
    }
    fn finish(this: meshgauge::io::ValuesWriter) -> meshgauge::Result<()> {
        meshgauge::io::ValuesWriter::finish(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::io::ValuesWriter,
    ) -> &'this (impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + ?Sized)
    {
        value
    }
}

mod of_io_wedge_order {
    const ALL: &'static [meshgauge::io::WedgeOrder] = meshgauge::io::WedgeOrder::ALL;
    fn name(this: meshgauge::io::WedgeOrder) -> &'static str {
        meshgauge::io::WedgeOrder::name(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::io::WedgeOrder,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + Default
               + PartialEq
               + Eq
               + std::fmt::Display
               + std::str::FromStr<Err = meshgauge::Error>
               + ?Sized
           ) {
        value
    }
}

mod function_io_open {
    fn open(
        path: impl AsRef<std::path::Path>,
        options: &meshgauge::io::ReadOptions,
    ) -> meshgauge::Result<meshgauge::io::MeshFile> {
        meshgauge::io::open(path, options)
    }
}

mod function_io_read {
    fn read(path: impl AsRef<std::path::Path>) -> meshgauge::Result<meshgauge::Mesh<'static>> {
        meshgauge::io::read(path)
    }
}

mod function_io_write_vtu {
    fn write_vtu(path: impl AsRef<std::path::Path>, mesh: &meshgauge::Mesh<'_>) -> meshgauge::Result<()> {
        meshgauge::io::write_vtu(path, mesh)
    }
}

mod of_live_color_map {
    const INVALID: [u8; 3] = meshgauge::live::ColorMap::INVALID;
    const UNDEFINED: [u8; 3] = meshgauge::live::ColorMap::UNDEFINED;
    const HIGHLIGHT: [u8; 3] = meshgauge::live::ColorMap::HIGHLIGHT;
    fn new(good: f64, bad: f64) -> meshgauge::live::ColorMap {
        meshgauge::live::ColorMap::new(good, bad)
    }
    fn of(definition: &meshgauge::Definition, min: f64, max: f64) -> meshgauge::live::ColorMap {
        meshgauge::live::ColorMap::of(definition, min, max)
    }
    fn logarithmic(this: meshgauge::live::ColorMap, logarithmic: bool) -> meshgauge::live::ColorMap {
        meshgauge::live::ColorMap::logarithmic(this, logarithmic)
    }
    fn position<'this>(this: &'this meshgauge::live::ColorMap, value: f64) -> f64 {
        meshgauge::live::ColorMap::position(this, value)
    }
    fn color<'this>(this: &'this meshgauge::live::ColorMap, value: f64) -> [u8; 3] {
        meshgauge::live::ColorMap::color(this, value)
    }
    fn to_bytes<'this>(this: &'this meshgauge::live::ColorMap) -> [u8; 16] {
        meshgauge::live::ColorMap::to_bytes(this)
    }
    fn wgsl() -> String {
        meshgauge::live::ColorMap::wgsl()
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::ColorMap,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod of_live_cpu_mesh {
    fn new(mesh: &meshgauge::Mesh<'_>, request: &meshgauge::Request) -> meshgauge::Result<meshgauge::live::CpuMesh> {
        meshgauge::live::CpuMesh::new(mesh, request)
    }
    fn move_nodes<'this>(
        this: &'this mut meshgauge::live::CpuMesh,
        moves: &[(u32, [f64; 3])],
    ) -> meshgauge::Result<()> {
        meshgauge::live::CpuMesh::move_nodes(this, moves)
    }
    fn statistics<'this>(this: &'this mut meshgauge::live::CpuMesh) -> &'this meshgauge::live::Statistics {
        meshgauge::live::CpuMesh::statistics(this)
    }
    fn state<'this>(this: &'this meshgauge::live::CpuMesh) -> &'this meshgauge::live::State {
        meshgauge::live::CpuMesh::state(this)
    }
    fn set_mesh<'this>(this: &'this mut meshgauge::live::CpuMesh, mesh: &meshgauge::Mesh<'_>) -> meshgauge::Result<()> {
        meshgauge::live::CpuMesh::set_mesh(this, mesh)
    }
    fn set_request<'this>(
        this: &'this mut meshgauge::live::CpuMesh,
        request: &meshgauge::Request,
    ) -> meshgauge::Result<()> {
        meshgauge::live::CpuMesh::set_request(this, request)
    }
    fn refresh_reference<'this>(this: &'this mut meshgauge::live::CpuMesh) -> meshgauge::Result<()> {
        meshgauge::live::CpuMesh::refresh_reference(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::CpuMesh,
    ) -> &'this (impl Send + Sync + Unpin + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_live_gpu_mesh {
    fn new(
        device: &meshgauge::wgpu::Device,
        queue: &meshgauge::wgpu::Queue,
        mesh: &meshgauge::Mesh<'_>,
        request: &meshgauge::Request,
    ) -> meshgauge::Result<meshgauge::live::GpuMesh> {
        meshgauge::live::GpuMesh::new(device, queue, mesh, request)
    }
    fn move_nodes<'this>(
        this: &'this mut meshgauge::live::GpuMesh,
        moves: &[(u32, [f64; 3])],
    ) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::move_nodes(this, moves)
    }
    fn bind_vertices<'this>(
        this: &'this mut meshgauge::live::GpuMesh,
        buffer: &meshgauge::wgpu::Buffer,
        format: meshgauge::wgpu::VertexFormat,
        offset: u64,
        stride: u64,
    ) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::bind_vertices(this, buffer, format, offset, stride)
    }
    fn read_nodes<'this>(this: &'this mut meshgauge::live::GpuMesh, nodes: &[u32]) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::read_nodes(this, nodes)
    }
    fn read_all_nodes<'this>(this: &'this mut meshgauge::live::GpuMesh) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::read_all_nodes(this)
    }
    fn record<'this>(
        this: &'this mut meshgauge::live::GpuMesh,
        encoder: &mut meshgauge::wgpu::CommandEncoder,
    ) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::record(this, encoder)
    }
    fn statistics<'this>(
        this: &'this mut meshgauge::live::GpuMesh,
    ) -> meshgauge::Result<&'this meshgauge::live::Statistics> {
        meshgauge::live::GpuMesh::statistics(this)
    }
    fn is_settled<'this>(this: &'this meshgauge::live::GpuMesh) -> bool {
        meshgauge::live::GpuMesh::is_settled(this)
    }
    fn wait<'this>(this: &'this mut meshgauge::live::GpuMesh) -> meshgauge::Result<&'this meshgauge::live::Statistics> {
        meshgauge::live::GpuMesh::wait(this)
    }
    fn state<'this>(this: &'this meshgauge::live::GpuMesh) -> &'this meshgauge::live::State {
        meshgauge::live::GpuMesh::state(this)
    }
    fn values<'this>(
        this: &'this meshgauge::live::GpuMesh,
        metric: meshgauge::Metric,
    ) -> Option<meshgauge::wgpu::BufferBinding<'this>> {
        meshgauge::live::GpuMesh::values(this, metric)
    }
    fn statuses<'this>(this: &'this meshgauge::live::GpuMesh) -> meshgauge::wgpu::BufferBinding<'this> {
        meshgauge::live::GpuMesh::statuses(this)
    }
    fn set_mesh<'this>(this: &'this mut meshgauge::live::GpuMesh, mesh: &meshgauge::Mesh<'_>) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::set_mesh(this, mesh)
    }
    fn set_request<'this>(
        this: &'this mut meshgauge::live::GpuMesh,
        request: &meshgauge::Request,
    ) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::set_request(this, request)
    }
    fn refresh_reference<'this>(this: &'this mut meshgauge::live::GpuMesh) -> meshgauge::Result<()> {
        meshgauge::live::GpuMesh::refresh_reference(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::GpuMesh,
    ) -> &'this (impl Send + Sync + Unpin + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_live_overlay {
    fn new(
        mesh: &meshgauge::live::GpuMesh,
        target: meshgauge::live::OverlayTarget,
    ) -> meshgauge::Result<meshgauge::live::Overlay> {
        meshgauge::live::Overlay::new(mesh, target)
    }
    fn prepare<'this>(
        this: &'this mut meshgauge::live::Overlay,
        encoder: &mut meshgauge::wgpu::CommandEncoder,
        mesh: &meshgauge::live::GpuMesh,
        view: &meshgauge::live::View,
    ) -> meshgauge::Result<()> {
        meshgauge::live::Overlay::prepare(this, encoder, mesh, view)
    }
    fn draw<'this>(this: &'this meshgauge::live::Overlay, pass: &mut meshgauge::wgpu::RenderPass<'_>) {
        meshgauge::live::Overlay::draw(this, pass)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::Overlay,
    ) -> &'this (impl Send + Sync + Unpin + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_live_overlay_target {
    fn new(
        color: meshgauge::wgpu::TextureFormat,
        depth: meshgauge::wgpu::TextureFormat,
    ) -> meshgauge::live::OverlayTarget {
        meshgauge::live::OverlayTarget::new(color, depth)
    }
    fn samples(this: meshgauge::live::OverlayTarget, samples: u32) -> meshgauge::live::OverlayTarget {
        meshgauge::live::OverlayTarget::samples(this, samples)
    }
    fn reversed_depth(this: meshgauge::live::OverlayTarget, reversed_depth: bool) -> meshgauge::live::OverlayTarget {
        meshgauge::live::OverlayTarget::reversed_depth(this, reversed_depth)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::OverlayTarget,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + Copy
               + std::fmt::Debug
               + PartialEq
               + Eq
               + ?Sized
           ) {
        value
    }
}

mod of_live_state {
    fn points<'this>(this: &'this meshgauge::live::State) -> &'this [[f64; 3]] {
        meshgauge::live::State::points(this)
    }
    fn mesh<'this>(this: &'this meshgauge::live::State) -> meshgauge::Result<meshgauge::Mesh<'this>> {
        meshgauge::live::State::mesh(this)
    }
    fn elements_at<'this>(this: &'this meshgauge::live::State, node: u32) -> &'this [u32] {
        meshgauge::live::State::elements_at(this, node)
    }
    fn metrics<'this>(this: &'this meshgauge::live::State) -> &'this [meshgauge::Metric] {
        meshgauge::live::State::metrics(this)
    }
    fn values<'this>(this: &'this meshgauge::live::State, metric: meshgauge::Metric) -> Option<&'this [f64]> {
        meshgauge::live::State::values(this, metric)
    }
    fn status<'this>(this: &'this meshgauge::live::State, index: usize) -> Option<meshgauge::Status> {
        meshgauge::live::State::status(this, index)
    }
    fn is_doubted<'this>(this: &'this meshgauge::live::State, index: usize) -> bool {
        meshgauge::live::State::is_doubted(this, index)
    }
    fn survey<'this>(this: &'this meshgauge::live::State) -> &'this meshgauge::Survey {
        meshgauge::live::State::survey(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::State,
    ) -> &'this (impl Send + Sync + Unpin + std::fmt::Debug + ?Sized) {
        value
    }
}

mod of_live_statistics {
    fn families<'this>(this: &'this meshgauge::live::Statistics) -> &'this [meshgauge::FamilySummary] {
        meshgauge::live::Statistics::families(this)
    }
    fn family<'this>(
        this: &'this meshgauge::live::Statistics,
        family: meshgauge::Family,
    ) -> Option<&'this meshgauge::FamilySummary> {
        meshgauge::live::Statistics::family(this, family)
    }
    fn invalid<'this>(this: &'this meshgauge::live::Statistics) -> u64 {
        meshgauge::live::Statistics::invalid(this)
    }
    fn doubted<'this>(this: &'this meshgauge::live::Statistics) -> u64 {
        meshgauge::live::Statistics::doubted(this)
    }
    fn revision<'this>(this: &'this meshgauge::live::Statistics) -> u64 {
        meshgauge::live::Statistics::revision(this)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::Statistics,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + Default
               + ?Sized
           ) {
        value
    }
}

mod of_live_view {
    fn new<T: Into<f64>>(
        camera: [[T; 4]; 4],
        metric: meshgauge::Metric,
        colors: meshgauge::live::ColorMap,
    ) -> meshgauge::live::View {
        meshgauge::live::View::new(camera, metric, colors)
    }
    fn filter(this: meshgauge::live::View, range: Option<std::ops::RangeInclusive<f64>>) -> meshgauge::live::View {
        meshgauge::live::View::filter(this, range)
    }
    fn clip(this: meshgauge::live::View, plane: Option<[f64; 4]>) -> meshgauge::live::View {
        meshgauge::live::View::clip(this, plane)
    }
    fn highlight(this: meshgauge::live::View, index: Option<usize>) -> meshgauge::live::View {
        meshgauge::live::View::highlight(this, index)
    }
    fn edges(this: meshgauge::live::View, edges: bool) -> meshgauge::live::View {
        meshgauge::live::View::edges(this, edges)
    }
    fn invalid_on_top(this: meshgauge::live::View, invalid_on_top: bool) -> meshgauge::live::View {
        meshgauge::live::View::invalid_on_top(this, invalid_on_top)
    }
    fn implements_0<'this>(
        value: &'this meshgauge::live::View,
    ) -> &'this (
               impl Send
               + Sync
               + Unpin
               + std::panic::UnwindSafe
               + std::panic::RefUnwindSafe
               + Clone
               + std::fmt::Debug
               + PartialEq
               + ?Sized
           ) {
        value
    }
}

mod function_measure {
    fn measure(
        element_type: meshgauge::ElementType,
        nodes: &[[f64; 3]],
        metric: meshgauge::Metric,
    ) -> meshgauge::Result<f64> {
        meshgauge::measure(element_type, nodes, metric)
    }
}

mod function_shader_sources {
    fn shader_sources(metrics: &meshgauge::MetricSet, precision: meshgauge::Precision) -> Vec<(&'static str, String)> {
        meshgauge::shader_sources(metrics, precision)
    }
}
