//! The colour map in WGSL, against the one in Rust.

use meshgauge::live::ColorMap;
use meshgauge::wgpu::{self, BufferUsages};
use meshgauge::{Status, UNBOUNDED};

use super::sketch::Fill;
use crate::host::Host;

const DOUBTED: u32 = 256;

const SHADER: &str = "
struct Sample { value: f32, status: u32, column: u32, row: u32 }

@group(0) @binding(0) var<storage> samples: array<Sample>;
@group(0) @binding(1) var<uniform> map: MeshgaugeColorMap;
@group(0) @binding(2) var<storage, read_write> colors: array<array<f32, 6>>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let given = samples[id.x];
    let srgb = meshgauge_color(map, given.value, given.status, vec2f(vec2(given.column, given.row)) + 0.5);
    let light = meshgauge_linear(vec3f(srgb.rg, given.value));
    colors[id.x] = array(srgb.r, srgb.g, srgb.b, light.r, light.g, light.b);
}";

/// The arguments of `meshgauge_color`.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Sample {
    value: f32,
    status: u32,
    column: u32,
    row: u32,
}

/// What the shader makes of a [`Sample`].
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Shaded {
    srgb: [f32; 3],
    /// The red and the green of `srgb`, and the sample's value, each decoded as sRGB.
    linear: [f32; 3],
}

fn shade(host: &Host, map: ColorMap, samples: &[Sample]) -> Vec<Shaded> {
    let bytes = samples.len() * size_of::<Shaded>();
    let input = host.buffer(bytemuck::cast_slice(samples), BufferUsages::STORAGE);
    let uniform = host.buffer(&map.to_bytes(), BufferUsages::UNIFORM);
    let output = host.buffer(&vec![0; bytes], BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let bindings = [&input, &uniform, &output].map(wgpu::Buffer::as_entire_buffer_binding);
    let mut encoder = host.encoder();
    host.compute(&mut encoder, &(ColorMap::wgsl() + SHADER), &bindings, samples.len() as u32);
    let bytes = bytes as u64;
    let words = host.read(encoder, bytes, |encoder, to| encoder.copy_buffer_to_buffer(&output, 0, to, 0, bytes));
    bytemuck::cast_slice(&words).to_vec()
}

#[track_caller]
fn assert_fill(sample: &Sample, shaded: &Shaded, fill: Fill) {
    let expected = fill.at(sample.column as usize, sample.row as usize);
    // The colours in Rust are rounded to whole numbers.
    let is_near = |part: usize| (f64::from(shaded.srgb[part]) * 255.0 - expected[part]).abs() < 0.51;
    assert!((0..3).all(is_near), "{shaded:?} for {expected:?} at {sample:?}");
}

#[test]
#[ignore = "needs a GPU driver"]
fn every_value_has_the_colour_that_it_has_in_rust() {
    let mut values: Vec<f32> = (-40..=200).map(|step| step as f32 / 16.0).collect();
    values.extend([1e-30, 9e29, -9e29, UNBOUNDED as f32, -UNBOUNDED as f32, f32::MAX, f32::NAN]);
    let samples: Vec<_> = values.into_iter().map(|value| Sample { value, status: 0, column: 0, row: 0 }).collect();
    let maps = [
        ColorMap::new(-1.0, 9.0),
        ColorMap::new(7.0, 2.0),
        ColorMap::new(3.0, 3.0),
        ColorMap::new(0.25, 10.0).logarithmic(true),
        ColorMap::new(8.0, 1e-35).logarithmic(true),
    ];
    let host = Host::new();
    for map in maps {
        for (sample, shaded) in samples.iter().zip(shade(&host, map, &samples)) {
            assert_fill(sample, &shaded, Fill::Plain(map.color(sample.value.into())));
        }
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn every_status_has_its_pattern() {
    let map = ColorMap::new(0.0, 1.0);
    let plain = map.color(0.25);
    let mut cases = Vec::new();
    for code in [Status::Valid.code(), Status::NOT_MEASURED] {
        cases.push((u32::from(code), Fill::Plain(plain)));
        cases.push((u32::from(code) + DOUBTED, Fill::Doubted(plain)));
    }
    for status in [Status::Degenerate, Status::Inverted, Status::Folded] {
        cases.push((u32::from(status.code()), Fill::Invalid));
        cases.push((u32::from(status.code()) + DOUBTED, Fill::DoubtedInvalid));
    }

    let mut samples = Vec::new();
    let mut fills = Vec::new();
    for (status, fill) in cases {
        for pixel in 0..16 * 16 {
            samples.push(Sample { value: 0.25, status, column: pixel % 16, row: pixel / 16 });
            fills.push(fill);
        }
    }
    for ((sample, shaded), fill) in samples.iter().zip(shade(&Host::new(), map, &samples)).zip(fills) {
        assert_fill(sample, &shaded, fill);
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn linear_light_is_what_the_srgb_curve_encodes() {
    let encode = |light: f32| if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    let samples: Vec<_> =
        (0..=255_u8).map(|level| Sample { value: f32::from(level) / 255.0, status: 0, column: 0, row: 0 }).collect();
    for (sample, shaded) in samples.iter().zip(shade(&Host::new(), ColorMap::new(0.0, 1.0), &samples)) {
        let given = [shaded.srgb[0], shaded.srgb[1], sample.value];
        approx::assert_abs_diff_eq!(shaded.linear.map(encode)[..], given[..], epsilon = 1e-4);
    }
}
