//! `meshgauge stiffness`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde_json::{Value, json};

use super::options::{Reading, Resources};
use super::outputs::JsonOutput;
use super::progress::Bar;
use super::{Exit, console, outputs};
use crate::analysis::{Spectrum, Stiffness};
use crate::error::Result;
use crate::report::json::SCHEMA;

#[derive(Args)]
pub(super) struct Conditioning {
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

impl Conditioning {
    pub(super) fn run(&self) -> Result<Exit> {
        outputs::guard(&self.json, std::slice::from_ref(&self.file))?;
        let output = JsonOutput::open(self.json.as_deref())?;
        let spectrum = self.resources.confine(|| self.solve())?;
        spectrum.warnings.iter().for_each(|warning| console::warning(warning));
        output.report(|| self.json(&spectrum), || self.text(&spectrum)).map(|()| Exit::Done)
    }

    fn solve(&self) -> Result<Spectrum> {
        let bar = Bar::start("reading");
        let file = self.reading.open(&self.file, &self.resources)?;
        outputs::guard(&self.json, file.files())?;
        let (pieces, mesh) = (file.piece_count(), file.into_mesh()?);
        bar.stage("solving");
        let mut spectrum =
            Stiffness::new(self.order.into()).memory_limit(self.resources.memory_limit()).spectrum(&mesh)?;
        let apart = || format!("the file's {pieces} pieces share no nodes, so each is a component of its own");
        spectrum.warnings.extend((pieces > 1).then(apart));
        Ok(spectrum)
    }

    fn json(&self, spectrum: &Spectrum) -> Value {
        let parts =
            [json!({"schema": SCHEMA, "file": self.file.to_string_lossy(), "order": self.order}), json!(spectrum)];
        parts.iter().filter_map(Value::as_object).flat_map(Clone::clone).collect()
    }

    fn text(&self, spectrum: &Spectrum) -> String {
        // No more digits than are certain.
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
