//! Every pixel of pictures of a stack of hexes, which is seen along its axis.

use meshgauge::live::{ColorMap, View};
use meshgauge::{ElementType, Elements, Mesh, Metric, Request};

use super::sketch::{Fill, Sketch};
use super::{Scene, rectangle};
use crate::host::CAMERA;

/// The heights of the planes between the hexes. The camera is above the last.
const LEVELS: [f64; 4] = [0.0, 0.125, 0.375, 0.875];
/// The area of the stack's cross-section, and the volumes of its hexes from the bottom up.
const AREA: f64 = 0.25;
const VOLUMES: [f64; 3] = [0.03125, 0.0625, 0.125];

/// Every face that can be seen covers this square of the picture.
fn square() -> [[f64; 3]; 4] {
    rectangle([0.25, 0.75], [0.25, 0.75], 0.0)
}

/// A hex from one level to another, which is inverted if the second is the lower.
fn hex(from: u32, to: u32) -> Elements<'static> {
    let nodes: Vec<u32> = (4 * from..4 * from + 4).chain(4 * to..4 * to + 4).collect();
    Elements::new(ElementType::Hex8, nodes)
}

fn quad(level: u32) -> Elements<'static> {
    Elements::new(ElementType::Quad4, Vec::from_iter(4 * level..4 * level + 4))
}

fn stack(cells: Vec<Elements<'static>>) -> Scene {
    let points = LEVELS.map(|z| square().map(|[x, y, _]| [x, y, z])).concat();
    let mesh = cells.into_iter().fold(Mesh::builder(points), |mesh, cell| mesh.elements(cell)).build().unwrap();
    Scene::new(&mesh, &Request::new([Metric::Area, Metric::Volume]))
}

fn colors() -> ColorMap {
    ColorMap::new(0.0, 0.3)
}

fn fill(value: f64) -> Fill {
    Fill::Plain(colors().color(value))
}

fn view(metric: Metric) -> View {
    View::new(CAMERA, metric, colors())
}

/// The plane that hides what is above a height.
fn below(z: f64) -> Option<[f64; 4]> {
    Some([0.0, 0.0, 1.0, -z])
}

/// A picture whose nearest opaque face has the colour of a value.
fn showing(value: f64) -> Sketch {
    Sketch::new().solid(&square(), fill(value))
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_plane_and_a_filter_open_a_solid() {
    let upwards = vec![hex(0, 1), hex(1, 2), hex(2, 3)];
    let downwards = vec![hex(2, 3), hex(1, 2), hex(0, 1)];
    let square = square();
    let [bottom, middle, top] = VOLUMES;
    for cells in [upwards, downwards] {
        let mut scene = stack(cells);
        let volume = || view(Metric::Volume);
        showing(top).assert_is(&scene.picture(volume()));

        // The centre of the top hex is at 0.625.
        showing(top).assert_is(&scene.picture(volume().clip(below(0.626))));
        showing(middle).assert_is(&scene.picture(volume().clip(below(0.624))));
        Sketch::new().assert_is(&scene.picture(volume().clip(below(0.0))));

        // A range includes its ends, and of the rest only the outside is a ghost.
        showing(top).assert_is(&scene.picture(volume().filter(Some(top..=top))));
        showing(middle).ghost(&square).assert_is(&scene.picture(volume().filter(Some(bottom..=middle))));
        showing(bottom).ghost(&square).assert_is(&scene.picture(volume().filter(Some(0.0..=0.05))));
        let no_cell = || volume().filter(Some(0.2..=0.3));
        Sketch::new().ghost(&square).ghost(&square).assert_is(&scene.picture(no_cell()));
        Sketch::new().ghost(&square).ghost(&square).assert_is(&scene.picture(no_cell().clip(below(0.5))));

        // The middle hex is outlined at both of its ends, through the top one and even when it is clipped.
        let outlined = |sketch: Sketch| sketch.outline(&square, fill(middle)).outline(&square, fill(middle));
        outlined(showing(top)).assert_is(&scene.picture(volume().highlight(Some(1))));
        outlined(showing(bottom)).assert_is(&scene.picture(volume().highlight(Some(1)).clip(below(0.1))));

        // Cells that do not have the metric are grey, and pass no filter.
        showing(f64::NAN).assert_is(&scene.picture(view(Metric::Area)));
        let any_area = view(Metric::Area).filter(Some(f64::NEG_INFINITY..=f64::INFINITY));
        Sketch::new().ghost(&square).ghost(&square).assert_is(&scene.picture(any_area));
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_surface_cell_goes_with_the_solids_that_it_lies_on() {
    let square = square();
    let [_, middle, top] = VOLUMES;
    let upwards = vec![quad(3), quad(2), hex(0, 1), hex(1, 2), hex(2, 3)];
    let downwards = vec![quad(3), quad(2), hex(2, 3), hex(1, 2), hex(0, 1)];
    for cells in [upwards, downwards] {
        let mut scene = stack(cells);
        // It shows a metric that the solid does not have, and gives way to one that the solid has.
        showing(AREA).assert_is(&scene.picture(view(Metric::Area)));
        showing(top).assert_is(&scene.picture(view(Metric::Volume)));
        showing(AREA).assert_is(&scene.picture(view(Metric::Area).clip(below(0.5))));
        showing(middle).assert_is(&scene.picture(view(Metric::Volume).clip(below(0.5))));

        // This plane keeps the top quad but none of the hexes, and so the quad goes too.
        Sketch::new().assert_is(&scene.picture(view(Metric::Area).clip(Some([0.0, 0.0, -1.0, 0.75]))));
        // A quad between two ghosts adds no ghost of its own.
        let no_cell = view(Metric::Area).filter(Some(1.0..=2.0));
        Sketch::new().ghost(&square).ghost(&square).assert_is(&scene.picture(no_cell));

        let outlined = showing(top).outline(&square, fill(f64::NAN));
        outlined.assert_is(&scene.picture(view(Metric::Volume).highlight(Some(1))));
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn invalid_solids_show_their_common_outside_through_the_others() {
    let square = square();
    let top = VOLUMES[2];
    for cells in [vec![hex(1, 0), hex(2, 1), hex(2, 3)], vec![hex(2, 3), hex(2, 1), hex(1, 0)]] {
        let mut scene = stack(cells);
        showing(top).on_top(&square).on_top(&square).assert_is(&scene.picture(view(Metric::Volume)));
        showing(top).assert_is(&scene.picture(view(Metric::Volume).invalid_on_top(false)));
    }

    // The highlighted cell takes the face that it shares with an invalid one, which leaves one tinted face. At the
    // edges the picture depends on the order of the faces.
    for (cells, valid) in [(vec![hex(2, 1), hex(2, 3)], 1), (vec![hex(2, 3), hex(2, 1)], 0)] {
        let picture = stack(cells).picture(view(Metric::Volume).highlight(Some(valid)));
        let inside = rectangle([0.3, 0.7], [0.3, 0.7], 0.0);
        showing(top).on_top(&square).only_in(&inside).assert_is(&picture);
    }
}
