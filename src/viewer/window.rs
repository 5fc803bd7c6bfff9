//! Runs the application in a window.

use std::sync::Arc;

use eframe::egui::{Ui, ViewportBuilder};
use eframe::egui_wgpu::{WgpuSetup, WgpuSetupCreateNew};

use super::app::App;
use super::device::Graphics;
use super::document::Document;
use super::{Settings, device};
use crate::error::{DeviceError, Error, Result};
use crate::mesh::Mesh;

/// The least width and height, in points, at which the panels leave room for the scene.
const MIN_SIZE: [f32; 2] = [860.0, 480.0];

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

/// Shows the mesh until the user closes the window.
pub fn open(mesh: Mesh<'static>, settings: &Settings, size: [u32; 2]) -> Result<()> {
    let document = Document::new(mesh, settings.files.clone());
    let metric = App::first_metric(&document, settings)?;
    let adapter = settings.adapter.clone();
    let mut options = eframe::NativeOptions {
        viewport: ViewportBuilder::default()
            .with_title(format!("{} - meshgauge", document.name()))
            .with_inner_size(size.map(|side| side as f32))
            .with_min_inner_size(MIN_SIZE),
        ..Default::default()
    };
    options.wgpu_options.wgpu_setup = WgpuSetup::CreateNew(WgpuSetupCreateNew {
        instance_descriptor: device::instance_settings(),
        native_adapter_selector: Some(Arc::new(move |adapters, window| {
            device::choose(adapters, adapter.as_deref(), window).map_err(|error| error.to_string())
        })),
        device_descriptor: Arc::new(device::device_settings),
        ..WgpuSetupCreateNew::without_display_handle()
    });
    let start = |creation: &eframe::CreationContext| -> Result<App> {
        let state = creation.wgpu_render_state.clone().ok_or(DeviceError::NoAdapter("the window has none".into()))?;
        let graphics = Graphics::new(state.device, state.queue, state.renderer);
        App::new(&creation.egui_ctx, graphics, document, metric, settings)
    };
    let outcome = eframe::run_native("meshgauge", options, Box::new(|creation| Ok(Box::new(start(creation)?))));
    match outcome {
        Ok(()) => Ok(()),
        Err(eframe::Error::AppCreation(cause)) => Err(Error::InvalidRequest(cause.to_string())),
        Err(error) => Err(Error::InvalidRequest(format!(
            "cannot open a window ({error}); `--screenshot out.png` needs no display"
        ))),
    }
}
