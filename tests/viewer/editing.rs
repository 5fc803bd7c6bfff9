//! Dragging nodes, undoing and saving.

use std::fs;

use eframe::egui::{Event, Key, Modifiers, PointerButton::Primary};
use meshgauge::{ElementType, Mesh, io};

use crate::user::{User, is_magenta, squares};

const VALID: &str = "0 inverted, 0 degenerate, 0 folded";
const ONE_INVERTED: &str = "1 inverted, 0 degenerate, 0 folded";

#[test]
#[ignore = "needs a GPU driver"]
fn a_node_is_dragged_until_an_element_inverts() {
    let mut user = User::opens(squares(), "squares.msh".as_ref());
    user.reads(&[VALID]);
    user.reads(&["quad", "1.000", "1.000", "1.000", "0"]);
    user.click(user.screen.project([1.5, 1.5, 0.0]));
    user.reads(&["Element 14", "valid"]);

    // At (t, t) the node's corner of the last square has the sine (3 - 2t) / ((2 - t)² + (t - 1)²).
    let [start, near, beyond] = [1.0, 1.25, 1.75].map(|t| user.screen.project([t, t, 0.0]));
    user.button(start, Primary, true);
    user.send(Event::PointerMoved(near));
    user.reads(&[VALID]);
    user.reads(&["quad", "0.8000"]);
    user.reads(&["scaled_jacobian", "0.8000"]);
    assert!(!user.colors_at([1.85, 1.85, 0.0]).into_iter().any(is_magenta));

    user.send(Event::PointerMoved(beyond));
    user.reads(&[ONE_INVERTED]);
    user.reads(&["quad", "-0.8000"]);
    user.reads(&["Element 14", "inverted"]);
    user.reads(&["quad 14", "inverted   -0.8000"]);
    user.button(beyond, Primary, false);
    assert!(user.colors_at([1.85, 1.85, 0.0]).into_iter().any(is_magenta));

    user.key(Modifiers::COMMAND, Key::Z);
    user.reads(&[VALID]);
    user.reads(&["quad", "1.000", "1.000", "1.000", "0"]);
    user.click_on("Redo");
    user.reads(&[ONE_INVERTED]);

    user.button(beyond, Primary, true);
    user.send(Event::PointerMoved(near));
    user.reads(&[VALID]);
    user.key(Modifiers::NONE, Key::Escape);
    user.reads(&[ONE_INVERTED]);
}

#[test]
#[ignore = "needs a GPU driver"]
fn edits_are_saved_beside_the_input_and_never_over_it() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("squares.vtu");
    io::write_vtu(&input, &squares()).unwrap();
    let original = fs::read(&input).unwrap();
    let mut user = User::opens(io::read(&input).unwrap(), &input);
    user.click(user.screen.project([0.5, 0.5, 0.0]));
    user.drag(Primary, user.screen.project([1.0, 1.0, 0.0]), user.screen.project([1.25, 0.5, 0.0]));
    user.reads(&["Unsaved edits"]);

    user.key(Modifiers::COMMAND, Key::S);
    user.key(Modifiers::NONE, Key::Enter);
    user.place_of("Saved as");
    let saved = io::read(folder.path().join("squares-edited.vtu")).unwrap();
    let [x, y, z] = saved.point(4).unwrap();
    assert!((x - 1.25).abs() < 1e-5 && (y - 0.5).abs() < 1e-5 && z == 0.0, "{x} {y} {z}");
    assert!((0..9).filter(|&node| node != 4).all(|node| saved.point(node) == squares().point(node)));
    assert_eq!(saved.element_count(), 4);

    let save_as = |user: &mut User, path: &std::path::Path| {
        user.key(Modifiers::COMMAND, Key::A);
        user.send(Event::Text(path.to_str().unwrap().into()));
        user.key(Modifiers::NONE, Key::Enter);
    };
    user.click_on("Save as");
    save_as(&mut user, &folder.path().join("missing/squares.vtu"));
    assert!(user.texts().iter().any(|text| text.contains("os error")), "{:?}", user.texts());
    save_as(&mut user, &folder.path().join(".").join("squares.vtu"));
    user.place_of("This is an input");
    user.click_on("Save");
    assert_eq!(fs::read(&input).unwrap(), original);

    // Another file is replaced by the button, and not by Enter.
    let other = folder.path().join("other.vtu");
    fs::write(&other, "precious").unwrap();
    save_as(&mut user, &other);
    assert_eq!(fs::read(&other).unwrap(), b"precious");
    user.click_on("Replace");
    assert_eq!(io::read(&other).unwrap().point(4), Some([x, y, z]));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_mid_side_node_past_the_quarter_point_folds_its_element() {
    let points = vec![[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let mesh = Mesh::new(points, ElementType::Tri6, vec![[0_u32, 1, 2, 3, 4, 5]]).unwrap();
    let mut user = User::opens(mesh, "curved.msh".as_ref());
    user.click(user.screen.project([0.5, 0.5, 0.0]));
    user.drag(Primary, user.screen.project([1.0, 0.0, 0.0]), user.screen.project([0.4, 0.0, 0.0]));
    user.reads(&["0 inverted, 0 degenerate, 1 folded"]);
    assert!(user.colors_at([0.5, 0.5, 0.0]).into_iter().any(is_magenta));
}
