//! The shader backend on a real driver. These tests fail without an adapter.

#![cfg(feature = "gpu")]

mod batches;
mod embedding;
mod faults;
mod promise;
mod traffic;

use std::sync::LazyLock;

use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, Evaluator, EvaluatorBuilder, Mesh, wgpu};

/// Shared, so that each shader is compiled once.
static GPU: LazyLock<Evaluator> = LazyLock::new(|| Evaluator::builder().backend(Backend::Gpu).build().unwrap());

/// A device as a host application would open it, with no optional feature.
fn host_device(settings: wgpu::DeviceDescriptor<'_>) -> (wgpu::Device, wgpu::Queue) {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).expect("no GPU adapter");
    pollster::block_on(adapter.request_device(&settings)).unwrap()
}

fn borrowing((device, queue): &(wgpu::Device, wgpu::Queue), backend: Backend) -> EvaluatorBuilder {
    Evaluator::builder().backend(backend).device(device.clone(), queue.clone())
}

fn jittered(kind: Kind, cells: usize, amount: f64) -> Mesh<'static> {
    Grid::new(kind, cells).amount(amount).build().unwrap()
}

/// A mesh of one element type with its nodes moved, and numbered anew by a permutation.
fn remade(mesh: &Mesh<'_>, place: impl Fn([f64; 3]) -> [f64; 3], number: impl Fn(usize) -> usize) -> Mesh<'static> {
    let mut points = vec![[0.0; 3]; mesh.node_count()];
    (0..points.len()).for_each(|node| points[number(node)] = place(mesh.point(node).unwrap()));
    let elements = (0..mesh.element_count()).map(|index| mesh.element(index).unwrap());
    let nodes: Vec<_> =
        elements.flat_map(|element| element.nodes().to_vec()).map(|node| number(node as usize)).collect();
    Mesh::new(points, mesh.element(0).unwrap().element_type(), nodes).unwrap()
}
