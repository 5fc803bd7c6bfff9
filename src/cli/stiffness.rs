//! `meshgauge stiffness`.

use std::borrow::Cow;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde::Serialize;

use super::options::{Reading, Resources};
use super::outputs::JsonOutput;
use super::progress::Bar;
use super::{Exit, console, outputs};
use crate::analysis;
use crate::analysis::Spectrum;
use crate::error::Result;
use crate::report::json::SCHEMA;

/// The options of `meshgauge stiffness`.
#[derive(Args)]
pub(super) struct Stiffness {
    /// A mesh of triangles and quads, or of tets and hexes
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The order of the spectral elements: 1 to 8 for quads and hexes, 1 for triangles and tets
    #[arg(long, value_name = "P", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=8))]
    order: u8,
    /// Write the result as JSON; with `-`, to standard output in place of the text
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

/// The JSON that the command writes.
#[derive(Serialize)]
struct SpectrumRecord<'a> {
    schema: u32,
    file: Cow<'a, str>,
    order: u8,
    #[serde(flatten)]
    spectrum: &'a Spectrum,
}

impl Stiffness {
    pub(super) fn run(&self) -> Result<Exit> {
        outputs::guard(&self.json, std::slice::from_ref(&self.file))?;
        let output = JsonOutput::open(self.json.as_deref())?;
        let spectrum = self.resources.confine(|| self.solve())?;
        console::warnings(&spectrum.warnings);
        output.report(|| self.record(&spectrum), || self.text(&spectrum))?;
        Ok(Exit::Done)
    }

    fn solve(&self) -> Result<Spectrum> {
        let bar = Bar::start("reading");
        let file = self.reading.open(&self.file, &self.resources)?;
        // Only now are its includes and pieces known.
        outputs::guard(&self.json, file.files())?;
        let pieces = file.piece_count();
        let mesh = file.into_mesh()?;

        bar.stage("solving");
        let matrix = analysis::Stiffness::new(self.order.into()).memory_limit(self.resources.memory_limit());
        let mut spectrum = matrix.spectrum(&mesh)?;
        if pieces > 1 {
            let warning = format!("the file's {pieces} pieces share no nodes, so each is a component of its own");
            spectrum.warnings.push(warning);
        }
        Ok(spectrum)
    }

    fn record<'a>(&'a self, spectrum: &'a Spectrum) -> SpectrumRecord<'a> {
        SpectrumRecord { schema: SCHEMA, file: self.file.to_string_lossy(), order: self.order, spectrum }
    }

    fn text(&self, spectrum: &Spectrum) -> String {
        // No more digits are shown than are certain.
        let decimals = (-spectrum.relative_error.log10() - 1.0).clamp(1.0, 5.0) as usize;
        let number = |value: f64| format!("{value:.decimals$e}");
        let rows = [
            ("order", self.order.to_string()),
            ("elements", spectrum.elements.to_string()),
            ("components", spectrum.components.to_string()),
            ("unknowns", spectrum.unknowns.to_string()),
            ("lambda_min", number(spectrum.lambda_min)),
            ("lambda_max", number(spectrum.lambda_max)),
            ("condition", number(spectrum.condition)),
            ("normalized", number(spectrum.normalized)),
        ];
        rows.map(|(name, value)| format!("{name:<12}{value}\n")).concat()
    }
}
