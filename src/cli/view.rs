//! `meshgauge view`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::Exit;
use super::options::{Reading, Resources, named};
use crate::error::{Error, Result};
use crate::metric::Metric;

// The sizes of a window or picture that are allowed, in pixels.
const WIDTHS: RangeInclusive<u32> = 480..=8192;
const HEIGHTS: RangeInclusive<u32> = 360..=8192;

/// The options of `meshgauge view`. A build without the viewer has them too, so that it can say how to get one.
#[derive(Args)]
#[cfg_attr(not(feature = "viewer"), command(mut_arg("file", |file| file.required(false))))]
pub(super) struct View {
    /// The mesh
    #[arg(value_hint = ValueHint::FilePath, required = true)]
    file: Option<PathBuf>,
    /// The metric that the colours show [default: scaled_jacobian]
    #[arg(short, long, value_name = "NAME", hide_possible_values = true)]
    #[arg(value_parser = named::<Metric>(Metric::ALL.iter().map(|metric| metric.name())))]
    metric: Option<Metric>,
    /// Show only elements with values in a range, such as `..0.3`, `5..` or `0.2..0.5`, and ghost the rest
    #[arg(long, value_name = "LOW..HIGH", value_parser = parse_range, allow_hyphen_values = true)]
    range: Option<RangeInclusive<f64>>,
    /// Cut the mesh in half across an axis
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    clip: Option<Axis>,
    /// Write the scene and its legend to a picture, without a window or a display
    #[arg(long, value_name = "PNG", value_hint = ValueHint::FilePath)]
    screenshot: Option<PathBuf>,
    /// The size of the window or the picture
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = parse_pixels)]
    size: [u32; 2],
    /// Pick the GPU whose name holds this text
    #[arg(long, value_name = "TEXT")]
    adapter: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

/// An axis of the mesh's space, numbered as a point's coordinates are.
#[derive(Clone, Copy, ValueEnum)]
enum Axis {
    X = 0,
    Y = 1,
    Z = 2,
}

/// Reads `LOW..HIGH`, where either end may be left out.
fn parse_range(text: &str) -> Result<RangeInclusive<f64>, &'static str> {
    const EXPECTED: &str = "expected a range such as 0.2..0.5 or ..0.3";
    let parse_end = |end: &str, if_left_out: f64| match end.trim() {
        "" => Ok(if_left_out),
        digits => digits.parse().map_err(|_| EXPECTED),
    };
    // The third of three dots could belong to either number.
    if text.contains("...") {
        return Err(EXPECTED);
    }
    let (low, high) = text.split_once("..").ok_or(EXPECTED)?;
    let range = parse_end(low, f64::NEG_INFINITY)?..=parse_end(high, f64::INFINITY)?;
    if range.is_empty() { Err(EXPECTED) } else { Ok(range) }
}

/// Reads `WxH` as a width and a height.
fn parse_pixels(text: &str) -> Result<[u32; 2], &'static str> {
    const EXPECTED: &str = "expected a size such as 1280x800, from 480x360 to 8192x8192";
    let (width, height) = text.split_once(['x', 'X']).ok_or(EXPECTED)?;
    let width = width.parse().map_err(|_| EXPECTED)?;
    let height = height.parse().map_err(|_| EXPECTED)?;
    if WIDTHS.contains(&width) && HEIGHTS.contains(&height) { Ok([width, height]) } else { Err(EXPECTED) }
}

#[cfg(not(feature = "viewer"))]
impl View {
    pub(super) fn run(&self) -> Result<Exit> {
        Err(not_built())
    }
}

#[cfg(any(test, not(feature = "viewer")))]
fn not_built() -> Error {
    let advice = "this meshgauge was built without the viewer; to get it, run \
                  `cargo install --path . --features viewer` in meshgauge's source folder";
    Error::InvalidRequest(advice.into())
}

#[cfg(feature = "viewer")]
impl View {
    pub(super) fn run(&self) -> Result<Exit> {
        use super::progress::Bar;
        use super::{console, outputs};
        use crate::io::OutputFile;
        use crate::viewer;
        use crate::viewer::{Offscreen, Settings};

        if let Some(path) = &self.screenshot
            && outputs::extension(path) != "png"
        {
            return Err(Error::InvalidRequest(format!("{}: a screenshot's name must end in .png", path.display())));
        }
        let picture = self.screenshot.as_ref().map(OutputFile::create).transpose()?;
        let (files, mesh) = self.resources.confine(|| {
            let _bar = Bar::start("reading");
            let file = self.reading.open(&self.file.clone().unwrap_or_default(), &self.resources)?;
            outputs::guard(&self.screenshot, file.files())?;
            Ok((file.files().to_vec(), file.into_mesh()?))
        })?;
        console::warnings(mesh.warnings());
        let settings = Settings {
            files,
            metric: self.metric,
            filter: self.range.clone(),
            clip_axis: self.clip.map(|axis| axis as usize),
            adapter: self.adapter.clone(),
            scene_only: picture.is_some(),
        };
        match picture {
            Some(file) => {
                let pixels = Offscreen::new(mesh, &settings, self.size)?.pixels()?;
                write_png(file, self.size, &pixels)?;
            }
            None => viewer::open(mesh, &settings, self.size)?,
        }
        Ok(Exit::Done)
    }
}

#[cfg(feature = "viewer")]
fn write_png(mut file: crate::io::OutputFile, [width, height]: [u32; 2], pixels: &[[u8; 3]]) -> Result<()> {
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(pixels.as_flattened())?;
        writer.finish()
    });
    written.map_err(|cause| file.error(cause.into()))?;
    file.commit()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_build_without_the_viewer_gives_the_command_of_the_manual() {
        let install = include_str!("../../docs/viewer.md").lines().find(|line| line.starts_with("cargo install"));
        assert!(super::not_built().to_string().contains(&format!("`{}`", install.unwrap())));
    }
}
