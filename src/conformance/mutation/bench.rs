//! Runs the built-in checks on mutants, doing as little for each as can tell.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::mutant::Mutant;
use super::tokens::{declarations, used_names};
use crate::backend::Precision;
use crate::backend::gpu::shader::Shader;
use crate::backend::gpu::{Adapter, Gpu};
use crate::conformance::check::Check;
use crate::conformance::report::Trial;
use crate::conformance::{Conformance, Device, built_in};
use crate::kernels::wgsl::ShaderFile;

/// What becomes of a mutant.
pub(super) enum Fate {
    /// A check failed, with these findings.
    Noticed(String),
    Survived,
    /// It is no valid WGSL, which says nothing of the checks.
    DoesNotCompile,
}

/// The checks of `meshgauge conform` with its default settings. They keep their reference values between mutants.
pub(super) struct Bench {
    adapter: Adapter,
    checks: Vec<Box<dyn Check>>,
    single: Baseline,
    /// It is made only for a mutant that needs it.
    double: Option<Baseline>,
}

/// A device with the shaders as they are, on which every check has passed.
struct Baseline {
    gpu: Arc<Gpu>,
    /// For each check, the shaders that it runs.
    shaders: Vec<Vec<Shader>>,
    /// For each shader, the declarations that it uses.
    used_names: HashMap<Shader, HashSet<String>>,
}

impl Bench {
    pub(super) fn new() -> Self {
        // Lavapipe ends a loop after 65,535 rounds. On any other driver a mutant could run for ever.
        let is_lavapipe = |adapter: &Adapter| adapter.api() == "vulkan";
        let adapters = Adapter::matching(Some("llvmpipe")).unwrap_or_default();
        let adapter = adapters.into_iter().find(is_lavapipe).expect("the mutation test needs Mesa's lavapipe");
        let settings = Conformance::new();
        let mut checks = Vec::new();
        let mut keep = |check| {
            checks.push(check);
            Ok(())
        };
        built_in::for_each_check(settings.seed, settings.elements, &mut keep).unwrap();
        let single = Baseline::new(&adapter, Precision::F32, &checks);
        Self { adapter, checks, single, double: None }
    }

    /// Tries f32, and then f64 if the edit is in code that tells the two apart.
    pub(super) fn fate_of(&mut self, mutant: &Mutant<'_>) -> Fate {
        let fate = self.single.fate_of(mutant, &self.adapter, &self.checks);
        if !matches!(fate, Fate::Survived) || (self.single.runs(&mutant.file.path) && !depends_on_precision(mutant)) {
            return fate;
        }
        let double = self.double.get_or_insert_with(|| Baseline::new(&self.adapter, Precision::F64, &self.checks));
        double.fate_of(mutant, &self.adapter, &self.checks)
    }
}

fn depends_on_precision(mutant: &Mutant<'_>) -> bool {
    let declarations = declarations(&mutant.file.text);
    let own = declarations.iter().filter(|declaration| declaration.name == mutant.declaration);
    own.flat_map(|declaration| &declaration.tokens).any(|token| token.text == "F64")
}

impl Baseline {
    fn new(adapter: &Adapter, precision: Precision, checks: &[Box<dyn Check>]) -> Self {
        let gpu = Arc::new(Gpu::open(adapter, precision).unwrap());
        let mut shaders = Vec::new();
        let mut names = HashMap::new();
        for check in checks {
            let findings = run(check.as_ref(), adapter, &gpu);
            assert_eq!(findings, None, "a check fails in {precision} without any mutation");
            let own: Vec<Shader> = gpu.requested.lock().unwrap().drain().collect();
            for shader in &own {
                names.entry(shader.clone()).or_insert_with(|| used_names(&shader.source()));
            }
            shaders.push(own);
        }
        Self { gpu, shaders, used_names: names }
    }

    /// Whether any check runs a shader that is made from a file.
    fn runs(&self, path: &str) -> bool {
        self.used_names.keys().any(|shader| has_file(shader, path))
    }

    /// Runs the checks whose shaders use the edited declaration, until one fails.
    fn fate_of(&self, mutant: &Mutant<'_>, adapter: &Adapter, checks: &[Box<dyn Check>]) -> Fate {
        let path = &mutant.file.path;
        let is_affected =
            |shader: &Shader| has_file(shader, path) && self.used_names[shader].contains(mutant.declaration);
        tamper(&self.gpu, mutant);
        for (check, shaders) in checks.iter().zip(&self.shaders) {
            if !shaders.iter().any(is_affected) {
                continue;
            }
            if shaders.iter().any(|shader| self.gpu.pipelines(shader.clone()).is_err()) {
                return Fate::DoesNotCompile;
            }
            if let Some(findings) = run(check.as_ref(), adapter, &self.gpu) {
                return Fate::Noticed(findings);
            }
        }
        Fate::Survived
    }
}

fn has_file(shader: &Shader, path: &str) -> bool {
    shader.files.iter().any(|file| file.path == path)
}

/// Makes a device compile a mutant in place of its file, and of any earlier mutant.
pub(in crate::conformance) fn tamper(gpu: &Gpu, mutant: &Mutant<'_>) {
    let file = ShaderFile { path: mutant.file.path.clone().leak(), text: mutant.text().leak() };
    *gpu.tampering.lock().unwrap() = Some(file);
}

/// Runs a check as `conform` does, and says what is wrong, if anything is.
fn run(check: &dyn Check, adapter: &Adapter, gpu: &Arc<Gpu>) -> Option<String> {
    let mut device = Device { gpu: Some(gpu.clone()), trial: Trial::new(adapter, gpu.precision, String::new()) };
    device.run(check).unwrap();
    if device.trial.passed() {
        return None;
    }
    let wrong_values = device.trial.deviations.iter().filter(|deviation| deviation.failures > 0);
    let mut findings: Vec<String> =
        wrong_values.map(|wrong| format!("{} {} is wrong {}", wrong.family, wrong.name, check.label())).collect();
    findings.append(&mut device.trial.faults);
    Some(findings.join("\n"))
}
