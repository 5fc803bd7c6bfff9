//! What is drawn over the pictures in SVG: the axes, and the numbers of the worst elements. Lengths are in pixels.

use super::camera::Camera;
use super::raster::{HEIGHT, WIDTH};
use super::worst::ListedElement;

/// Where the axes meet, in the lower left corner.
const ORIGIN: Point = Point { x: 84.0, y: HEIGHT as f64 - 78.0 };
/// The length of an axis that lies in the plane of the picture.
const AXIS_LENGTH: f64 = 48.0;
/// How far an axis's name is beyond its end.
const NAME_GAP: f64 = 16.0;

/// The most elements that get a number.
const MAX_MARKS: usize = 6;
/// The length of the line from an element to its number.
const LEADER_LENGTH: f64 = 80.0;
/// How near a number may be to the border of the picture.
const BORDER: f64 = 24.0;
/// The directions in which a number may lie from its element, in degrees clockwise from the right.
const DIRECTIONS: [f64; 12] = [-60.0, -30.0, 0.0, 30.0, 60.0, 90.0, 120.0, 150.0, 180.0, 210.0, 240.0, 270.0];

/// A place in a picture.
#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// The directions of x, y and z. One that points at the eye is left out.
pub(super) fn axes(camera: &Camera) -> String {
    let mut svg = String::from("<g class=axes>");
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let across = camera.frame.right[axis];
        let down = camera.frame.down[axis];
        let foreshortening = across.hypot(down);
        if foreshortening > 0.0 {
            let Point { x, y } = ORIGIN;
            let to_name = AXIS_LENGTH + NAME_GAP / foreshortening;
            svg += &format!("<path d='M{x} {y}l{:.0} {:.0}'/>", AXIS_LENGTH * across, AXIS_LENGTH * down);
            svg += &format!("<text x={:.0} y={:.0}>{name}</text>", x + across * to_name, y + down * to_name);
        }
    }
    svg + "</g>"
}

/// A failing element that gets a number.
struct Mark {
    /// The number of its row in the table of worst elements.
    number: usize,
    centre: Point,
}

/// The numbers of the first failing rows of the table, each at the end of a line that keeps it off the others.
pub(super) fn marks(camera: &Camera, listed: &[ListedElement<'_>]) -> String {
    let mut marks = Vec::new();
    for (number, row) in (1..).zip(listed) {
        if row.fails && marks.len() < MAX_MARKS {
            let centre = camera.project(row.element.center());
            marks.push(Mark { number, centre: Point { x: centre.x, y: centre.y } });
        }
    }

    let mut taken: Vec<Point> = marks.iter().map(|mark| mark.centre).collect();
    let mut lines = String::new();
    let mut labels = String::new();
    for Mark { number, centre } in marks {
        let place = roomiest_place(centre, &taken);
        taken.push(place);
        let Point { x, y } = place;
        lines += &format!("<path d='M{:.0} {:.0}L{x:.0} {y:.0}'/>", centre.x, centre.y);
        labels += &format!("<circle cx={x:.0} cy={y:.0} r='20'/><text x={x:.0} y={y:.0}>{number}</text>");
    }
    format!("<g class=marks>{lines}{labels}</g>")
}

/// The place round an element that is furthest from all that are `taken`; of equals, the first.
fn roomiest_place(centre: Point, taken: &[Point]) -> Point {
    let places = DIRECTIONS.map(|degrees| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Point {
            x: (centre.x + LEADER_LENGTH * cos).clamp(BORDER, WIDTH as f64 - BORDER),
            y: (centre.y + LEADER_LENGTH * sin).clamp(BORDER, HEIGHT as f64 - BORDER),
        }
    });
    // Distances are in whole pixels, so that rounding breaks no ties.
    let room = |place: Point| taken.iter().map(|other| (place.x - other.x).hypot(place.y - other.y) as u32).min();
    let mut roomiest = places[0];
    for place in places {
        if room(place) > room(roomiest) {
            roomiest = place;
        }
    }
    roomiest
}
