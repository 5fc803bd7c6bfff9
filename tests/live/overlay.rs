//! The pixels that the overlay draws.
//!
//! No picture is stored. The tests in [`surfaces`] and [`solids`] compare every pixel with a [`sketch`] made from the
//! geometry and the `ColorMap`, and those here follow a mesh through edits.

mod colors;
mod sketch;
mod solids;
mod surfaces;

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::{ColorMap, GpuMesh, View};
use meshgauge::wgpu::TextureFormat;
use meshgauge::{Mesh, Metric, Request};

use crate::host::{CAMERA, Canvas, Host, PIXELS};
use crate::support::squares;

/// A resident mesh with an overlay that draws it in sRGB.
struct Scene {
    host: Host,
    live: GpuMesh,
    canvas: Canvas,
}

impl Scene {
    fn new(mesh: &Mesh<'_>, request: &Request) -> Self {
        let host = Host::new();
        let live = host.resident(mesh, request);
        let canvas = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm);
        Self { host, live, canvas }
    }

    fn picture(&mut self, view: View) -> Vec<[u8; 3]> {
        self.canvas.picture(&self.host, &mut self.live, &view)
    }
}

/// The corners of a level rectangle, counter-clockwise from the lower left.
fn rectangle([left, right]: [f64; 2], [bottom, top]: [f64; 2], z: f64) -> [[f64; 3]; 4] {
    [[left, bottom, z], [right, bottom, z], [right, top, z], [left, top, z]]
}

/// Checks the pixel at a point of the unit square.
#[track_caller]
fn assert_color(picture: &[[u8; 3]], [x, y]: [f64; 2], expected: [u8; 3]) {
    let found = picture[((1.0 - y) * PIXELS as f64) as usize * PIXELS + (x * PIXELS as f64) as usize];
    assert!((0..3).all(|part| found[part].abs_diff(expected[part]) <= 1), "{found:?} for {expected:?}");
}

fn count(picture: &[[u8; 3]], color: [u8; 3]) -> usize {
    picture.iter().filter(|&&pixel| pixel == color).count()
}

#[test]
#[ignore = "needs a GPU driver"]
fn colours_follow_a_drag_in_the_same_frame() {
    let host = Host::new();
    let colors = ColorMap::new(0.5, 0.0);
    let mut live = host.resident(&squares(2), &Request::new(Metric::Area));
    let view = View::new(CAMERA, Metric::Area, colors);
    for format in [TextureFormat::Rgba8Unorm, TextureFormat::Rgba8UnormSrgb] {
        let mut canvas = Canvas::new(&host, &live, format);
        live.move_nodes(&[(4, [0.7, 0.7, 0.0])]).unwrap();
        let picture = canvas.picture(&host, &mut live, &view);
        for (point, area) in [([0.55, 0.5], 0.35), ([0.9, 0.2], 0.25), ([0.9, 0.9], 0.15)] {
            assert_color(&picture, point, colors.color(area));
        }
        assert_eq!(count(&picture, ColorMap::INVALID) + count(&picture, ColorMap::HIGHLIGHT), 0);
        let picture = canvas.picture(&host, &mut live, &view.clone().highlight(Some(1)));
        assert!(count(&picture, ColorMap::HIGHLIGHT) > 200);

        live.move_nodes(&[(4, [0.9, 0.9, 0.0])]).unwrap();
        assert!(count(&canvas.picture(&host, &mut live, &view), ColorMap::INVALID) > 200);
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_filter_or_a_plane_shows_the_inside_of_a_solid_far_from_the_origin() {
    const FAR: f64 = 1e8;
    let host = Host::new();
    let colors = ColorMap::new(0.0, 0.1);
    let grid = Grid::new(Kind::Hex, 3).amount(0.0).build().unwrap();
    // The planes of nodes are at 0, 0.4, 0.6 and 1, so the cell in the middle is the smallest.
    let place = |part: f64| [0.0, 0.4, 0.6, 1.0][(part * 3.0).round() as usize];
    let points = (0..64).map(|node| grid.point(node).unwrap().map(place)).map(|[x, y, z]| [x + FAR, y, z]);
    let mut live = host.resident(&grid.with_points(Vec::from_iter(points)).unwrap(), &Request::new(Metric::Volume));
    let mut canvas = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm);
    let mut camera = CAMERA;
    camera[3][0] -= 2.0 * FAR;
    let view = View::new(camera, Metric::Volume, colors);

    let whole = canvas.picture(&host, &mut live, &view);
    assert_color(&whole, [0.5, 0.5], colors.color(0.016));
    assert_color(&whole, [0.2, 0.2], colors.color(0.064));
    let cut = canvas.picture(&host, &mut live, &view.clone().clip(Some([0.0, 0.0, 1.0, -0.7])));
    assert_color(&cut, [0.5, 0.5], colors.color(0.008));
    assert_color(&cut, [0.2, 0.2], colors.color(0.032));

    // One face of the ghost lies before the middle cell, and two lie over the background.
    let ghosted =
        |color: [u8; 3]| [0, 1, 2].map(|at| (0.93 * f64::from(color[at]) + [9.8, 10.4, 11.2][at]).round() as u8);
    let filtered = canvas.picture(&host, &mut live, &view.filter(Some(0.0..=0.01)));
    assert_color(&filtered, [0.5, 0.5], ghosted(colors.color(0.008)));
    assert_color(&filtered, [0.2, 0.2], ghosted(ghosted([255; 3])));
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_example_inverts_an_element_and_saves_a_picture_of_it() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert_eq!(crate::example::drag_a_node(file.path()).unwrap(), 1);
    let mut png = png::Decoder::new(std::io::BufReader::new(file)).read_info().unwrap();
    let mut bytes = vec![0; png.output_buffer_size().unwrap()];
    png.next_frame(&mut bytes).unwrap();
    assert!(bytes.chunks(4).filter(|pixel| pixel[..3] == ColorMap::INVALID).count() > 100);
}

#[test]
#[ignore = "needs a GPU driver"]
fn it_follows_a_new_mesh_or_request_and_survives_a_dropped_frame() {
    let host = Host::new();
    let colors = ColorMap::new(1.0, 0.0);
    let mut live = host.resident(&squares(2), &Request::new(Metric::Area));
    let mut canvas = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm);
    let view = |metric| View::new(CAMERA, metric, colors);
    canvas.draw(&mut host.encoder(), &mut live, &view(Metric::Area));
    assert_color(&canvas.picture(&host, &mut live, &view(Metric::Area)), [0.3, 0.3], colors.color(0.25));
    live.set_mesh(&squares(1)).unwrap();
    assert_color(&canvas.picture(&host, &mut live, &view(Metric::Area)), [0.3, 0.3], colors.color(1.0));
    live.set_request(&Request::new(Metric::Volume)).unwrap();
    assert_color(&canvas.picture(&host, &mut live, &view(Metric::Volume)), [0.3, 0.3], ColorMap::UNDEFINED);
}
