//! A pointer and a keyboard for a viewer without a window, and meshes whose values are known.

use std::path::Path;

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect};
use meshgauge::live::ColorMap;
use meshgauge::viewer::{Offscreen, Settings};
use meshgauge::{ElementType, Elements, Mesh};

const SIZE: [u32; 2] = [1100, 700];

/// 2 × 2 unit squares with the ids 11 to 14, round the node (1, 1).
pub fn squares() -> Mesh<'static> {
    let points: Vec<_> = (0..9).map(|node| [f64::from(node % 3), f64::from(node / 3)]).collect();
    let quads = [0_u32, 1, 3, 4].map(|first| [first, first + 1, first + 4, first + 3]).to_vec();
    Mesh::builder(points).elements(Elements::new(ElementType::Quad4, quads).ids(vec![11, 12, 13, 14])).build().unwrap()
}

/// 3 × 3 × 3 boxes that fill a cube of side 4.5. Only the one in the middle, number 13, has a volume of 1/8.
pub fn boxes() -> Mesh<'static> {
    let points: Vec<_> =
        (0..64).map(|node| [node % 4, node / 4 % 4, node / 16].map(|step| [0.0, 2.0, 2.5, 4.5][step])).collect();
    let firsts = (0..27_u32).map(|cell| cell % 3 + cell / 3 % 3 * 4 + cell / 9 * 16);
    let hexes: Vec<_> = firsts.map(|first| [0, 1, 5, 4, 16, 17, 21, 20].map(|corner| first + corner)).collect();
    Mesh::new(points, ElementType::Hex8, hexes).unwrap()
}

/// The colour of invalid elements, in any light.
pub fn is_magenta([red, green, blue]: [u8; 3]) -> bool {
    red > 150 && blue > 150 && green < 70
}

/// The colour of the worst values, in any light.
pub fn is_worst(pixel: [u8; 3]) -> bool {
    let [seen, worst] = [pixel, ColorMap::new(0.0, 1.0).color(1.0)].map(|color| color.map(f64::from));
    let light = seen[0] / worst[0];
    light > 0.6 && (1..3).all(|part| (seen[part] - light * worst[part]).abs() < 25.0)
}

/// Someone who sits at the viewer.
pub struct User {
    pub screen: Offscreen,
}

impl User {
    pub fn opens(mesh: Mesh<'static>, file: &Path) -> Self {
        let settings = Settings { files: vec![file.into()], ..Settings::default() };
        Self { screen: Offscreen::new(mesh, &settings, SIZE).unwrap() }
    }

    /// Sends an event, and lets the screen catch up.
    pub fn send(&mut self, event: Event) {
        self.screen.frame(vec![event]).unwrap();
        self.wait(2);
    }

    pub fn wait(&mut self, frames: usize) {
        for _ in 0..frames {
            self.screen.frame(Vec::new()).unwrap();
        }
    }

    pub fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.screen.frame(vec![Event::PointerMoved(pos)]).unwrap();
        self.send(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }

    pub fn click(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, true);
        self.button(at, PointerButton::Primary, false);
    }

    pub fn click_on(&mut self, text: &str) {
        self.click(self.place_of(text).center());
    }

    pub fn drag(&mut self, button: PointerButton, from: Pos2, to: Pos2) {
        self.button(from, button, true);
        self.button(to, button, false);
    }

    pub fn key(&mut self, modifiers: Modifiers, key: Key) {
        for pressed in [true, false] {
            self.send(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        }
    }

    pub fn texts(&self) -> Vec<String> {
        self.screen.texts().into_iter().map(|(text, _)| text).collect()
    }

    /// Where the topmost text is that starts so.
    #[track_caller]
    pub fn place_of(&self, start: &str) -> Rect {
        let found = self.screen.texts().into_iter().rfind(|(text, _)| text.starts_with(start));
        found.unwrap_or_else(|| panic!("{start:?} is not among {:?}", self.texts())).1
    }

    /// Asserts that these texts follow each other on the screen.
    #[track_caller]
    pub fn reads(&self, row: &[&str]) {
        let texts = self.texts();
        assert!(texts.windows(row.len()).any(|texts| texts == row), "{row:?} is not among {texts:?}");
    }

    /// The pixels within 5 of a position in the mesh.
    pub fn colors_at(&self, point: [f64; 3]) -> Vec<[u8; 3]> {
        let pixels = self.screen.pixels().unwrap();
        let at = self.screen.project(point);
        let row = |y: usize| pixels[y * SIZE[0] as usize + at.x as usize - 5..][..11].to_vec();
        (at.y as usize - 5..=at.y as usize + 5).flat_map(row).collect()
    }
}
