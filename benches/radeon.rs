//! What the shaders compile to on a Radeon RX 6800, by Mesa's compiler, which needs no GPU.
//!
//!     cargo bench --bench radeon [-- METRICS]
//!
//! It needs the package mesa-vulkan-drivers, and exits with 1 if a target is missed.

#![expect(unsafe_code, reason = "wgpu cannot open the null device, and Vulkan is a C interface")]

use std::collections::HashMap;
use std::error::Error;
use std::ffi::CString;
use std::process::{Command, ExitCode};

use ash::{khr, vk};
use meshgauge::{Definition, MetricSet, Precision, shader_sources};
use naga::back::spv;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Statistics = HashMap<String, u64>;

const COLUMNS: [&str; 6] =
    ["VGPRs", "Spilled VGPRs", "Spilled SGPRs", "Scratch size", "Subgroups per SIMD", "Instructions"];
const LEAST_SUBGROUPS: u64 = 8;

struct Compiler {
    /// Keeps the loader in memory.
    _entry: ash::Entry,
    device: ash::Device,
    properties: khr::pipeline_executable_properties::Device,
}

impl Compiler {
    fn open() -> Result<Self> {
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_2);
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let extensions = [khr::pipeline_executable_properties::NAME.as_ptr()];
        let mut wanted =
            vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
        let features = vk::PhysicalDeviceFeatures::default().robust_buffer_access(true);
        let settings = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(&extensions)
            .enabled_features(&features)
            .push_next(&mut wanted);
        // SAFETY: each structure outlives the call that reads it, and no object is destroyed.
        unsafe {
            let entry = ash::Entry::load()?;
            let instance =
                entry.create_instance(&vk::InstanceCreateInfo::default().application_info(&application), None)?;
            let radeon = *instance.enumerate_physical_devices()?.first().ok_or("RADV has no null device")?;
            let device = instance.create_device(radeon, &settings, None)?;
            let properties = khr::pipeline_executable_properties::Device::new(&instance, &device);
            Ok(Self { _entry: entry, device, properties })
        }
    }

    /// The statistics of each entry point.
    fn compile(&self, source: &str) -> Result<Vec<(String, Statistics)>> {
        let module = naga::front::wgsl::parse_str(source)?;
        let info = naga::valid::Validator::new(naga::valid::ValidationFlags::all(), naga::valid::Capabilities::empty())
            .validate(&module)?;
        let options = spv::Options {
            zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::None,
            ..Default::default()
        };
        let words = spv::write_vec(&module, &info, &options, None)?;
        let binding = |(_, variable): (_, &naga::GlobalVariable)| {
            let uniform = variable.space == naga::AddressSpace::Uniform;
            let kind = if uniform { vk::DescriptorType::UNIFORM_BUFFER } else { vk::DescriptorType::STORAGE_BUFFER };
            let entry = vk::DescriptorSetLayoutBinding::default().binding(variable.binding.as_ref()?.binding);
            Some(entry.descriptor_type(kind).descriptor_count(1).stage_flags(vk::ShaderStageFlags::COMPUTE))
        };
        let bindings: Vec<_> = module.global_variables.iter().filter_map(binding).collect();
        module
            .entry_points
            .iter()
            .map(|entry| Ok((entry.name.clone(), self.statistics(&words, &entry.name, &bindings)?)))
            .collect()
    }

    fn statistics(
        &self,
        words: &[u32],
        entry_point: &str,
        bindings: &[vk::DescriptorSetLayoutBinding<'_>],
    ) -> Result<Statistics> {
        let (device, name) = (&self.device, CString::new(entry_point)?);
        // SAFETY: as in `open`; naga has validated the module, and the statistics that are read are integers.
        unsafe {
            let module = device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(words), None)?;
            let sets = [device.create_descriptor_set_layout(
                &vk::DescriptorSetLayoutCreateInfo::default().bindings(bindings),
                None,
            )?];
            let layout =
                device.create_pipeline_layout(&vk::PipelineLayoutCreateInfo::default().set_layouts(&sets), None)?;
            let stage = vk::PipelineShaderStageCreateInfo::default()
                .stage(vk::ShaderStageFlags::COMPUTE)
                .module(module)
                .name(&name);
            let settings = vk::ComputePipelineCreateInfo::default()
                .flags(vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR)
                .stage(stage)
                .layout(layout);
            let pipelines = device
                .create_compute_pipelines(vk::PipelineCache::null(), &[settings], None)
                .map_err(|(_, error)| error)?;
            let found = self
                .properties
                .get_pipeline_executable_statistics(&vk::PipelineExecutableInfoKHR::default().pipeline(pipelines[0]))?;
            found.iter().map(|entry| Ok((entry.name_as_c_str()?.to_str()?.into(), entry.value.u64))).collect()
        }
    }
}

/// Prints a row of the table, and returns whether it meets the targets.
fn report(shader: &str, metrics: &str, statistics: &Statistics, single: bool) -> bool {
    let [registers, vector_spills, scalar_spills, scratch, subgroups, instructions] =
        COLUMNS.map(|name| statistics[name]);
    let met = vector_spills + scalar_spills + scratch == 0 && (!single || subgroups >= LEAST_SUBGROUPS);
    let (spills, mark) = (vector_spills + scalar_spills, if met { "" } else { " MISSED" });
    println!("| {shader} | {metrics} | {registers} | {spills} | {scratch} | {subgroups} | {instructions} |{mark}");
    met
}

fn main() -> Result<ExitCode> {
    if std::env::var_os("RADV_FORCE_FAMILY").is_none() {
        let driver = format!("/usr/share/vulkan/icd.d/radeon_icd.{}.json", std::env::consts::ARCH);
        let mut again = Command::new(std::env::current_exe()?);
        again.args(std::env::args().skip(1)).env("RADV_FORCE_FAMILY", "navi21").env("VK_ICD_FILENAMES", driver);
        return Ok(if again.status()?.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    let chosen: MetricSet =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or("all".into()).parse()?;
    let (compiler, mut met) = (Compiler::open()?, true);
    println!(
        "| shader | metrics | registers | spills | scratch | subgroups per SIMD | instructions |\n|---|---|--:|--:|--:|--:|--:|"
    );
    for group in ["scaled_jacobian", "default", "verdict", "all"] {
        let sources = shader_sources(&group.parse()?, Precision::F32);
        for (name, source) in
            sources.iter().filter(|(name, _)| group == "all" || name.parse::<meshgauge::Family>().is_ok())
        {
            for (entry_point, statistics) in compiler.compile(source)? {
                met &= report(name, if entry_point == "main" { group } else { &entry_point }, &statistics, false);
            }
        }
    }
    // Of each family's single metrics, the one that takes the most registers, and any that misses a target.
    let rows: Vec<_> = chosen.definitions().collect();
    for rows in rows.chunk_by(|a, b| a.family() == b.family()) {
        let alone = |row: &&'static Definition| {
            let sources = shader_sources(&MetricSet::matching(|other| other == *row), Precision::F32);
            let own = sources.iter().find(|(name, _)| *name == row.family().name());
            own.map(|(_, source)| Ok((*row, compiler.compile(source)?.remove(0).1)))
        };
        let mut singles: Vec<_> = rows.iter().filter_map(alone).collect::<Result<_>>()?;
        singles.sort_by_key(|(_, statistics)| std::cmp::Reverse(COLUMNS.map(|name| statistics[name])));
        for (place, (row, statistics)) in singles.iter().enumerate() {
            if place == 0
                || statistics["Subgroups per SIMD"] < LEAST_SUBGROUPS
                || COLUMNS[1..4].iter().any(|&name| statistics[name] > 0)
            {
                met &= report(row.family().name(), &format!("{} alone", row.metric()), statistics, true);
            }
        }
    }
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
