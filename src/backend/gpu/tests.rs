//! The shaders as text: naga must accept and translate them, and read them as we do.

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use wgpu::BufferBindingType;

use super::layout::{layouts, with_real};
use super::shader::{EntryPoints, Shader};
use crate::backend::Precision;
use crate::mesh::Family;
use crate::metric::MetricSet;

fn parse(shader: &Shader) -> naga::Module {
    let source = shader.source();
    naga::front::wgsl::parse_str(&source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)))
}

/// Checks that a compute shader is valid, that we find its bindings and entry points, and that it translates to
/// SPIR-V, MSL and HLSL.
pub(crate) fn check_shader(shader: &Shader, precision: Precision) {
    let module = &parse(shader);
    check_interface(shader, module);
    let capabilities = if precision == Precision::F64 { Capabilities::FLOAT64 } else { Capabilities::empty() };
    let info = Validator::new(ValidationFlags::all(), capabilities).validate(module).unwrap();
    assert_eq!(spv::write_vec(module, &info, &spv::Options::default(), None).unwrap()[0], 0x0723_0203);
    // Only Vulkan has f64.
    if precision == Precision::F32 {
        let (metal, names) = msl::write_string(module, &info, &msl::Options::default(), &Default::default()).unwrap();
        assert!(metal.contains("kernel void") && names.entry_point_names.iter().all(Result::is_ok));
        let mut direct = String::new();
        let names = hlsl::Writer::new(&mut direct, &Default::default(), &Default::default())
            .write(module, &info, None)
            .unwrap();
        assert!(direct.contains("[numthreads(") && names.entry_point_names.iter().all(Result::is_ok));
    }
}

fn check_interface(shader: &Shader, module: &naga::Module) {
    let mut declared = Vec::new();
    for (_, variable) in module.global_variables.iter() {
        let Some(binding) = &variable.binding else { continue };
        let kind = match variable.space {
            naga::AddressSpace::Storage { access } => {
                BufferBindingType::Storage { read_only: !access.contains(naga::StorageAccess::STORE) }
            }
            _ => BufferBindingType::Uniform,
        };
        declared.push((binding.binding, variable.name.as_deref().unwrap(), kind));
    }
    let mut found = Vec::from_iter(shader.bindings().iter().map(|own| (own.number, own.name, own.kind)));
    declared.sort_by_key(|binding| binding.0);
    found.sort_by_key(|binding| binding.0);
    assert_eq!(found, declared);
    assert_eq!(shader.compute_entry_points(), Vec::from_iter(module.entry_points.iter().map(|entry| &entry.name)));
}

#[test]
fn every_shader_is_valid_and_translates_to_spirv_msl_and_hlsl() {
    for precision in [Precision::F32, Precision::F64] {
        for (_, shader) in Shader::common(precision) {
            check_shader(&shader, precision);
        }
        for metrics in [MetricSet::all(), MetricSet::empty()] {
            for &family in Family::ALL {
                check_shader(
                    &Shader::of_family(family, metrics.mask(family), precision, EntryPoints::BATCH),
                    precision,
                );
            }
        }
    }
}

#[test]
fn the_structures_are_laid_out_as_naga_has_them() {
    for precision in [Precision::F32, Precision::F64] {
        let modules = Shader::common(precision).map(|(_, shader)| parse(&shader));
        for expected in with_real!(precision, R => layouts::<R>()) {
            let name = expected.name;
            let mut types = modules.iter().flat_map(|module| module.types.iter());
            let (_, found) = types.find(|(_, kind)| kind.name.as_deref() == Some(name)).unwrap();
            let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no structure") };
            let offsets = members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize));
            assert_eq!(Vec::from_iter(offsets), expected.offsets, "{name} in {precision}");
            assert_eq!(*span as usize, expected.size, "{name} in {precision}");
        }
    }
}
