//! The check of a resident mesh: its values, statuses, doubts and statistics after each of a sequence of edits.

use std::sync::Arc;

use wgpu::{BufferUsages, VertexFormat};

use super::check::{Check, Findings, Label};
use super::edits::{Edit, Home, Point, Route, VertexLayout};
use super::reference;
use super::statistics::MeshTally;
use super::values::{self, Group, Table};
use crate::backend::Precision;
use crate::backend::gpu::layout::items;
use crate::backend::gpu::schedule::Commands;
use crate::backend::gpu::{Gpu, Schedule};
use crate::error::{DeviceError, Result};
use crate::evaluate::Values;
use crate::live::{GpuMesh, State};
use crate::mesh::{Family, Mesh};
use crate::metric::Status;
use crate::plan::Request;

/// What `GpuMesh::statuses` adds to the code of a doubted element.
const DOUBTED: u32 = 256;

/// Whether a mesh has elements, and a width with which it can be resident and be edited in f32.
pub(super) fn can_hold(mesh: &Mesh<'_>) -> bool {
    let has_elements = Family::ALL.iter().any(|&family| mesh.count(family) > 0);
    has_elements && (1e-30..1e30).contains(&Home::of(mesh).width)
}

/// Makes a mesh resident, edits it, and compares everything that a host can read after each edit.
pub(super) struct ResidentCheck {
    label: Label,
    request: Request,
    /// The mesh as it is made resident.
    start: Stage,
    edits: Vec<(Edit, Stage)>,
    is_easy: bool,
}

/// What a resident mesh must hold at one point of the sequence.
struct Stage {
    nodes: Vec<Node>,
    /// With any node that is beyond reach at its first position, so that the mesh can be measured.
    mesh: Mesh<'static>,
    reference: Option<Values>,
}

/// A node of a [`Stage`].
#[derive(Clone, Copy)]
struct Node {
    position: Point,
    is_distorted: bool,
    is_beyond_reach: bool,
}

impl ResidentCheck {
    pub(super) fn new(name: &'static str, mesh: &Mesh<'_>, request: Request) -> Result<Self> {
        let mesh = mesh.copied();
        let home = Home::of(&mesh);
        let evaluator = reference::evaluator()?;
        let request = request.survey(evaluator.survey(&mesh)?);
        let stage_of = |nodes: &[Node]| -> Result<Stage> {
            let measurable = |(node, &home): (&Node, &Point)| if node.is_beyond_reach { home } else { node.position };
            let mesh = mesh.with_points(nodes.iter().zip(&home.points).map(measurable).collect::<Vec<_>>())?;
            let reference = evaluator.evaluate(&mesh, &request.clone().keep_values(true))?.values;
            Ok(Stage { nodes: nodes.to_vec(), mesh, reference })
        };

        let at_home = |&position: &Point| Node { position, is_distorted: false, is_beyond_reach: false };
        let mut nodes: Vec<Node> = home.points.iter().map(at_home).collect();
        let start = stage_of(&nodes)?;
        let mut edits = Vec::new();
        for edit in home.edits() {
            apply_to_nodes(&edit, &home, &mut nodes);
            edits.push((edit, stage_of(&nodes)?));
        }
        let mut label = Label::new(name, &request.metrics());
        label.request += ", as a resident mesh";
        Ok(Self { label, request, start, edits, is_easy: false })
    }

    /// Says that the shaders must vouch for nearly all the elements that no edit has distorted.
    pub(super) fn easy(self) -> Self {
        Self { is_easy: true, ..self }
    }

    fn compare(&self, gpu: &Gpu, live: &mut GpuMesh, stage: &Stage, findings: &mut Findings<'_>) -> Result<()> {
        let statistics = live.wait()?.clone();
        let state = live.state();
        compare_positions(findings, state, stage);

        let cells = 0..stage.mesh.element_count();
        let code_of = |cell: usize| state.status(cell).map_or(Status::NOT_MEASURED, Status::code);
        let status_codes: Vec<u8> = cells.clone().map(code_of).collect();
        let columns = state.metrics().iter().filter_map(|&metric| Some((metric, state.values(metric)?)));
        let found = Table { first: 0, status_codes: &status_codes, columns: columns.collect() };

        // Doubted elements count in the statistics, but nothing is promised of their values.
        let mut tally = MeshTally::new(&self.request);
        for group in found.groups(&stage.mesh) {
            tally.add(&stage.mesh, 0, &group, &found);
            let rows = group.rows.iter().copied().filter(|&cell| !state.is_doubted(cell)).collect();
            if let Some(reference) = &stage.reference {
                values::compare(findings, &stage.mesh, &Group { rows, ..group }, &found, &Table::of(reference));
            }
        }
        tally.compare_whole(findings, statistics.families(), "");
        let doubted = cells.filter(|&cell| state.is_doubted(cell)).count() as u64;
        findings.expect_equal("the number of doubted elements", statistics.doubted(), doubted);
        self.compare_doubts(findings, state, stage);
        compare_buffers(findings, gpu, live, &found)
    }

    fn compare_doubts(&self, findings: &mut Findings<'_>, state: &State, stage: &Stage) {
        let mut undistorted = 0;
        let mut doubted = 0;
        for cell in 0..stage.mesh.element_count() {
            let Some(element) = stage.mesh.element(cell) else { continue };
            let nodes = || element.nodes().iter().map(|&node| &stage.nodes[node as usize]);
            if nodes().any(|node| node.is_beyond_reach) && !state.is_doubted(cell) {
                findings.fault(format_args!("element {cell} has a node beyond reach, but is not doubted"));
            }
            if !nodes().any(|node| node.is_distorted) {
                undistorted += 1;
                doubted += u64::from(state.is_doubted(cell));
            }
        }
        if self.is_easy {
            findings.expect_few_doubted(doubted, undistorted, "elements");
        }
    }
}

impl Check for ResidentCheck {
    fn label(&self) -> &Label {
        &self.label
    }

    fn applies_to(&self, precision: Precision) -> bool {
        precision == Precision::F32
    }

    fn run(&self, gpu: &Arc<Gpu>, findings: &mut Findings<'_>) -> Result<()> {
        let mut live = GpuMesh::on(gpu.clone(), &self.start.mesh, &self.request)?;
        self.compare(gpu, &mut live, &self.start, findings)?;
        for (edit, stage) in &self.edits {
            findings.label.request = format!("{}, after {}", self.label.request, edit.name);
            apply_to_device(edit, stage, gpu, &mut live)?;
            self.compare(gpu, &mut live, stage, findings)?;
        }
        Ok(())
    }
}

/// Works out where an edit leaves the nodes. What passes through a vertex buffer is rounded to f32.
fn apply_to_nodes(edit: &Edit, home: &Home, nodes: &mut [Node]) {
    let rounded = |position: Point| position.map(|coordinate| f64::from(coordinate as f32));
    for step in &edit.moves {
        let node = &mut nodes[step.node as usize];
        node.is_distorted = step.distorts;
        node.position = match edit.route {
            Route::Moved => step.position,
            Route::Read(_) | Route::ReadAll(_) => rounded(step.position),
        };
    }
    for node in nodes {
        if let Route::ReadAll(_) = edit.route {
            node.position = rounded(node.position);
        }
        node.is_beyond_reach = home.is_beyond_reach(node.position);
    }
}

/// Makes the calls that a host would make for an edit, which leads to `stage`.
fn apply_to_device(edit: &Edit, stage: &Stage, gpu: &Gpu, live: &mut GpuMesh) -> Result<()> {
    match edit.route {
        Route::Moved => live.move_nodes(&edit.moves.iter().map(|step| (step.node, step.position)).collect::<Vec<_>>()),
        Route::Read(layout) => {
            bind_vertices(gpu, live, &stage.nodes, layout)?;
            live.read_nodes(&edit.moves.iter().map(|step| step.node).collect::<Vec<_>>())
        }
        Route::ReadAll(layout) => {
            bind_vertices(gpu, live, &stage.nodes, layout)?;
            live.read_all_nodes()
        }
    }
}

fn bind_vertices(gpu: &Gpu, live: &mut GpuMesh, nodes: &[Node], layout: VertexLayout) -> Result<()> {
    const WORD: usize = size_of::<f32>();
    // All ones are a NaN, so a shader that reads between the positions cannot pass.
    let mut bytes = vec![u8::MAX; (layout.offset + nodes.len() * layout.stride).next_multiple_of(WORD)];
    for (number, node) in nodes.iter().enumerate() {
        for axis in 0..layout.axes {
            let start = layout.offset + number * layout.stride + axis * WORD;
            bytes[start..start + WORD].copy_from_slice(&(node.position[axis] as f32).to_le_bytes());
        }
    }
    let buffer = gpu.guarded(|| {
        let buffer = gpu.buffer("vertices", bytes.len(), BufferUsages::STORAGE | BufferUsages::COPY_DST);
        gpu.queue.write_buffer(&buffer, 0, &bytes);
        Ok(buffer)
    })?;
    let format = if layout.axes == 2 { VertexFormat::Float32x2 } else { VertexFormat::Float32x3 };
    live.bind_vertices(&buffer, format, layout.offset as u64, layout.stride as u64)
}

/// Whether two numbers are equal, or both NaN.
fn is_same(one: f64, other: f64) -> bool {
    one == other || (one.is_nan() && other.is_nan())
}

/// The device reports the positions that it has read from a vertex buffer.
fn compare_positions(findings: &mut Findings<'_>, state: &State, stage: &Stage) {
    for (number, (found, node)) in state.points().iter().zip(&stage.nodes).enumerate() {
        if !(0..3).all(|axis| is_same(found[axis], node.position[axis])) {
            findings.fault(format_args!("the position of node {number} is {found:?}, not {:?}", node.position));
            return;
        }
    }
}

/// The buffers that a host's shaders read must hold what the mesh has reported to the CPU.
fn compare_buffers(findings: &mut Findings<'_>, gpu: &Gpu, live: &GpuMesh, reported: &Table<'_>) -> Result<()> {
    let words = read_words(gpu, &live.statuses())?;
    for (cell, (&word, &code)) in words.iter().zip(reported.status_codes).enumerate() {
        let expected = u32::from(code) + if live.state().is_doubted(cell) { DOUBTED } else { 0 };
        findings.expect_equal(format_args!("the status of element {cell} in the device's buffer"), word, expected);
    }
    for (&metric, column) in &reported.columns {
        let Some(binding) = live.values(metric) else { continue };
        for (cell, (word, &expected)) in read_words(gpu, &binding)?.into_iter().zip(*column).enumerate() {
            let value = f32::from_bits(word);
            if !is_same(value.into(), (expected as f32).into()) && !live.state().is_doubted(cell) {
                findings.fault(format_args!(
                    "{metric} of element {cell} in the device's buffer is {value:?}, not {expected:?}"
                ));
            }
        }
    }
    Ok(())
}

fn read_words(gpu: &Gpu, binding: &wgpu::BufferBinding<'_>) -> Result<Vec<u32>> {
    let len = binding.size.map_or(binding.buffer.size() - binding.offset, u64::from);
    let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
    let staging = gpu.guarded(|| Ok(gpu.buffer("staging", len as usize, usage)))?;
    let copy = |commands: &mut Commands<'_>| {
        commands.encoder.copy_buffer_to_buffer(binding.buffer, binding.offset, &staging, 0, len);
        commands.map_afterwards(&staging, wgpu::MapMode::Read, len);
    };
    gpu.block_until_finished(&pollster::block_on(gpu.send(&Schedule::Blocking, copy))?)?;
    let bytes = staging.get_mapped_range(..len).map_err(|cause| DeviceError::Lost(cause.to_string()))?;
    Ok(items(&bytes).collect())
}
