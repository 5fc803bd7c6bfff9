//! Every pixel of pictures of triangles and quads.

use meshgauge::live::{ColorMap, View};
use meshgauge::wgpu::TextureFormat;
use meshgauge::{ElementType, Elements, Family, Mesh, Metric, Request};

use super::sketch::{Fill, Sketch};
use super::{Scene, rectangle};
use crate::host::{CAMERA, Canvas, Host};

/// A mesh of cells that share no node.
fn loose(faces: &[&[[f64; 3]]]) -> Mesh<'static> {
    let mut builder = Mesh::builder(faces.concat());
    let mut first = 0;
    for face in faces {
        let kind = ElementType::of(Family::Tri, face.len()).unwrap_or(ElementType::Quad4);
        builder = builder.elements(Elements::new(kind, Vec::from_iter(first..first + face.len())));
        first += face.len();
    }
    builder.build().unwrap()
}

/// The area of a flat face, as half the length of the cross product of its diagonals.
fn area(face: &[[f64; 3]]) -> f64 {
    let last = face.len() - 1;
    let [u, v] = [(0, 2), (1, last)].map(|(from, to)| [0, 1, 2].map(|axis| face[to][axis] - face[from][axis]));
    let [x, y, z] = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| u[a] * v[b] - u[b] * v[a]);
    x.hypot(y).hypot(z) / 2.0
}

#[test]
#[ignore = "needs a GPU driver"]
fn faces_have_their_colour_light_and_edges() {
    let triangle = [[0.5, 0.0625, 0.0], [0.9375, 0.125, 0.0], [0.625, 0.4375, 0.0]];
    let slanted = [[0.0625, 0.5, 0.0], [0.375, 0.5625, 0.5], [0.4375, 0.875, 0.25], [0.125, 0.8125, -0.25]];
    let mut seen_from_behind = [[0.5, 0.5, 0.0], [0.75, 0.5, -0.25], [0.75, 0.75, 0.0], [0.5, 0.75, 0.25]];
    seen_from_behind.reverse();
    // These are 2, 4 and 8 pixels wide, so their edges are absent, faint and nearly full.
    let [hair, thin, narrow] = [[100.0, 102.0], [104.0, 108.0], [112.0, 120.0]]
        .map(|columns| rectangle(columns.map(|column| column / 128.0), [0.5, 0.9375], 0.0));
    let large = rectangle([0.0625, 0.4375], [0.0625, 0.4375], 0.0);
    let faces: [&[_]; 7] = [&large, &triangle, &slanted, &seen_from_behind, &hair, &thin, &narrow];

    let host = Host::new();
    let mut live = host.resident(&loose(&faces), &Request::new(Metric::Area));
    let colors = ColorMap::new(0.2, 0.01);
    for format in [TextureFormat::Rgba8Unorm, TextureFormat::Rgba8UnormSrgb] {
        let mut canvas = Canvas::new(&host, &live, format);
        for (edges, mut sketch) in [(true, Sketch::new()), (false, Sketch::without_edges())] {
            for face in faces {
                sketch = sketch.solid(face, Fill::Plain(colors.color(area(face))));
            }
            sketch.assert_is(&canvas.picture(&host, &mut live, &View::new(CAMERA, Metric::Area, colors).edges(edges)));
        }
    }

    // With a filter that no cell passes, all are ghosts.
    let mut canvas = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm);
    let view = View::new(CAMERA, Metric::Area, colors).filter(Some(1.0..=2.0));
    let ghosts = faces.into_iter().fold(Sketch::new(), Sketch::ghost);
    ghosts.assert_is(&canvas.picture(&host, &mut live, &view));
}

#[test]
#[ignore = "needs a GPU driver"]
fn invalid_and_highlighted_cells_show_through() {
    let valid = rectangle([0.125, 0.625], [0.125, 0.625], 0.5);
    let mut inverted = rectangle([0.375, 0.875], [0.375, 0.875], 0.0);
    inverted.reverse();
    let mut scene = Scene::new(&loose(&[&valid, &inverted]), &Request::new(Metric::Area).normal([0.0, 0.0, 1.0]));
    let colors = ColorMap::new(1.0, 0.0);
    let fill = Fill::Plain(colors.color(0.25));
    let view = || View::new(CAMERA, Metric::Area, colors);
    let both = || Sketch::new().solid(&inverted, Fill::Invalid).solid(&valid, fill);

    both().on_top(&inverted).assert_is(&scene.picture(view()));
    both().assert_is(&scene.picture(view().invalid_on_top(false)));
    both().outline(&valid, fill).assert_is(&scene.picture(view().invalid_on_top(false).highlight(Some(0))));
    both().outline(&inverted, Fill::Invalid).assert_is(&scene.picture(view().highlight(Some(1))));

    // An invalid cell passes any filter, but not the clipping plane.
    let filtered = Sketch::new().solid(&inverted, Fill::Invalid).ghost(&valid).on_top(&inverted);
    filtered.assert_is(&scene.picture(view().filter(Some(1.0..=2.0))));
    let clipped = || view().clip(Some([1.0, 0.0, 0.0, -0.5]));
    Sketch::new().solid(&valid, fill).assert_is(&scene.picture(clipped()));
    Sketch::new().ghost(&valid).assert_is(&scene.picture(clipped().filter(Some(1.0..=2.0))));
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_triangle_is_clipped_by_the_mean_of_its_three_corners() {
    let triangle = [[0.125, 0.125, 0.0], [0.875, 0.25, 0.0], [0.125, 0.75, 0.0]];
    let mut scene = Scene::new(&loose(&[&triangle]), &Request::new(Metric::Area));
    let colors = ColorMap::new(1.0, 0.0);
    // The mean is at x = 0.375.
    let up_to = |x: f64| View::new(CAMERA, Metric::Area, colors).clip(Some([1.0, 0.0, 0.0, -x]));
    Sketch::new().assert_is(&scene.picture(up_to(0.374)));
    let whole = Sketch::new().solid(&triangle, Fill::Plain(colors.color(area(&triangle))));
    whole.assert_is(&scene.picture(up_to(0.376)));
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_doubted_cell_has_dots() {
    // An area of this width is too small for f32.
    const WIDTH: f64 = 1e-25;
    let square = rectangle([0.25, 0.75], [0.25, 0.75], 0.0);
    let tiny = square.map(|corner| corner.map(|part| part * WIDTH));
    let mut scene = Scene::new(&loose(&[&tiny]), &Request::new(Metric::Area));
    assert!(scene.live.state().is_doubted(0));
    let mut camera = CAMERA;
    camera[0][0] /= WIDTH;
    camera[1][1] /= WIDTH;
    let colors = ColorMap::new(0.0, 1.0);
    let dotted = Sketch::new().solid(&square, Fill::Doubted(colors.color(0.0)));
    dotted.assert_is(&scene.picture(View::new(camera, Metric::Area, colors)));
}

#[test]
#[ignore = "needs a GPU driver"]
fn every_cell_of_several_workgroups_is_drawn() {
    const SIDE: usize = 16;
    let mut scene = Scene::new(&crate::support::squares(SIDE), &Request::new(Metric::Area));
    let colors = ColorMap::new(0.0, 0.01);
    let fill = Fill::Plain(colors.color(1.0 / (SIDE * SIDE) as f64));
    let span = |step: usize| [step, step + 1].map(|line| line as f64 / SIDE as f64);
    let mut sketch = Sketch::new();
    for cell in 0..SIDE * SIDE {
        sketch = sketch.solid(&rectangle(span(cell % SIDE), span(cell / SIDE), 0.0), fill);
    }
    sketch.assert_is(&scene.picture(View::new(CAMERA, Metric::Area, colors)));
}
