//! `meshgauge view`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::Exit;
use super::options::{Reading, Resources, named};
use crate::error::{Error, Result};
use crate::metric::Metric;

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

#[derive(Clone, Copy, ValueEnum)]
enum Axis {
    X,
    Y,
    Z,
}

fn parse_range(text: &str) -> Result<RangeInclusive<f64>, &'static str> {
    let end = |text: &str, open: f64| if text.is_empty() { Some(open) } else { text.parse().ok() };
    let range = text
        .split_once("..")
        .and_then(|(low, high)| Some(end(low.trim(), f64::NEG_INFINITY)?..=end(high.trim(), f64::INFINITY)?));
    // Three dots could belong to either number.
    range.filter(|range| !range.is_empty() && !text.contains("...")).ok_or("expected a range such as 0.2..0.5 or ..0.3")
}

fn parse_pixels(text: &str) -> Result<[u32; 2], &'static str> {
    let size =
        text.split_once(['x', 'X']).and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
    let fits = |&[width, height]: &[u32; 2]| (480..=8192).contains(&width) && (360..=8192).contains(&height);
    size.filter(fits).ok_or("expected a size such as 1280x800, from 480x360 to 8192x8192")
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

        let is_png = |path: &&PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("png"));
        if let Some(path) = self.screenshot.as_ref().filter(|path| !is_png(path)) {
            return Err(Error::InvalidRequest(format!("{}: a screenshot's name must end in .png", path.display())));
        }
        let picture = self.screenshot.as_ref().map(OutputFile::create).transpose()?;
        let (files, mesh) = self.resources.confine(|| {
            let _bar = Bar::start("reading");
            let file = self.reading.open(&self.file.clone().unwrap_or_default(), &self.resources)?;
            outputs::guard(&self.screenshot, file.files())?;
            Ok((file.files().to_vec(), file.into_mesh()?))
        })?;
        mesh.warnings().iter().for_each(|warning| console::warning(warning));
        let settings = Settings {
            files,
            metric: self.metric,
            filter: self.range.clone(),
            clip_axis: self.clip.map(|axis| axis as usize),
            adapter: self.adapter.clone(),
            scene_only: picture.is_some(),
        };
        match picture {
            Some(file) => write_png(file, self.size, &Offscreen::new(mesh, &settings, self.size)?.pixels()?)?,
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
