//! The camera, and the ways to an element inside a solid.

use eframe::egui::{Event, Key, Modifiers, PointerButton, vec2};
use meshgauge::viewer::{Offscreen, Settings};
use meshgauge::{ElementType, Error, Mesh};

use crate::user::{User, boxes, is_magenta, is_worst};

const MIDDLE: [f64; 3] = [2.25; 3];

#[test]
#[ignore = "needs a GPU driver"]
fn a_cell_inside_a_solid_is_reached_by_the_filter_the_plane_and_the_list() {
    let mut user = User::opens(boxes(), "boxes.msh".as_ref());
    user.reads(&["acceptable: ≥ 0.5"]);
    let menu = user.screen.texts().into_iter().find(|(text, _)| text == "scaled_jacobian").unwrap().1;
    user.click(menu.center());
    user.click_on("jacobian_min");
    user.reads(&["hex", "0.1250", "3.375", "8.000"]);
    let shows_the_middle = |user: &mut User| {
        let is_drawn = user.colors_at(MIDDLE).into_iter().any(is_worst);
        user.click(user.screen.project(MIDDLE));
        let is_picked = user.texts().contains(&"Element 13".into());
        user.key(Modifiers::NONE, Key::Escape);
        [is_drawn, is_picked]
    };
    assert!(!shows_the_middle(&mut user)[1]);

    // Bar k starts at 64^(k/40) / 8. Six boxes have a volume of 1/2, and twenty of 2 or 8.
    let under_the_bars = user.place_of("Drag across the bars").left_top();
    let [first, last] = [2.0, 290.0].map(|x| under_the_bars + vec2(x, -60.0));
    user.drag(PointerButton::Primary, last, first + vec2(148.0, 0.0));
    user.reads(&["20 elements from 1 up"]);
    user.click(first);
    user.reads(&["1 element up to 0.1387"]);
    assert_eq!(shows_the_middle(&mut user), [true; 2]);
    user.click_on("Show all");

    user.click_on("Z");
    user.click(user.screen.project([2.25, 2.25, 2.5]));
    user.reads(&["Element 13"]);
    user.key(Modifiers::NONE, Key::Escape);
    user.click_on("Off");
    assert!(!shows_the_middle(&mut user)[1]);

    user.click_on("hex 13");
    user.wait(5);
    user.reads(&["jacobian_min", "0.1250"]);
    user.key(Modifiers::NONE, Key::Escape);
    assert_eq!(shows_the_middle(&mut user), [true; 2]);
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_camera_orbits_pans_zooms_and_flies() {
    let mut user = User::opens(boxes(), "boxes.msh".as_ref());
    let seen = |user: &User| [MIDDLE, [4.5, 0.0, 4.5]].map(|point| user.screen.project(point));
    let [middle, corner] = seen(&user);
    let shift = vec2(40.0, 25.0);

    user.drag(PointerButton::Secondary, middle, middle + shift);
    assert!(seen(&user)[0].distance(middle + shift) < 0.01 && seen(&user)[1].distance(corner + shift) < 0.01);
    user.key(Modifiers::NONE, Key::F);

    user.send(Event::PointerMoved(corner));
    user.send(Event::Zoom(2.0));
    assert!(seen(&user)[1].distance(corner) < 0.01 && seen(&user)[0].distance(corner.lerp(middle, 2.0)) < 0.01);
    user.click_on("Fit view");

    // What is nearest follows the pointer.
    user.drag(PointerButton::Primary, middle, middle + shift);
    let moved = seen(&user)[1] - corner;
    assert!(seen(&user)[0].distance(middle) < 0.01 && moved.x > 20.0 && moved.y > 10.0, "{moved:?}");

    user.click_on("hex 10");
    user.wait(5);
    user.reads(&["Element 10"]);
    assert!(user.screen.project([2.25, 1.0, 2.25]).distance(middle) < 0.01);
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_twisted_hex_is_not_taken_for_a_folded_one() {
    // With the top turned by θ, the determinant falls to cos²(θ/2), though its first bound is cos θ.
    let corner = |node: u8| {
        let height = f64::from(node / 4);
        let turn = f64::from(node) * std::f64::consts::FRAC_PI_2;
        [(turn + 2.0 * height).cos(), (turn + 2.0 * height).sin(), height]
    };
    let mesh = Mesh::new((0..8).map(corner).collect::<Vec<_>>(), ElementType::Hex8, (0..8_u32).collect::<Vec<_>>());
    let user = User::opens(mesh.unwrap(), "twisted.msh".as_ref());
    user.reads(&["0 inverted, 0 degenerate, 0 folded"]);
    assert!(!user.colors_at([0.0, 0.0, 0.5]).into_iter().any(is_magenta));
}

#[test]
fn a_clipping_axis_beyond_z_is_refused() {
    let settings = Settings { clip_axis: Some(3), ..Settings::default() };
    let opened = Offscreen::new(boxes(), &settings, [640, 480]);
    assert!(matches!(opened, Err(Error::InvalidRequest(cause)) if cause.contains("no axis 3")));
}
