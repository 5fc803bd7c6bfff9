//! The shaders of a resident mesh and its overlay.

use crate::backend::Precision;
use crate::backend::gpu::shader::{EntryPoints, Shader};
use crate::kernels::wgsl::shader_files;
use crate::report::color::ColorMap;

/// The kernels' entry points for the elements that an edit changed.
pub(super) const CHANGED_ELEMENTS: EntryPoints = EntryPoints {
    family: shader_files!("live/edits", "live/changed", "live/measure"),
    curved: shader_files!("live/edits", "live/changed", "live/curved"),
};

/// Moves the nodes.
pub(super) fn place() -> Shader {
    Shader::new(Precision::F32).with_files(shader_files!("live/edits", "live/place"))
}

/// Picks the faces that the overlay draws.
pub(super) fn pick_faces() -> Shader {
    overlay().with_files(shader_files!("live/pick_faces"))
}

/// Draws the picked faces.
pub(super) fn draw_faces() -> Shader {
    overlay().with_files(shader_files!("live/draw_faces"))
}

fn overlay() -> Shader {
    Shader::reading_nodes(Precision::F32).with_text(&ColorMap::wgsl()).with_files(shader_files!("live/view"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::gpu::tests::check_shader;
    use crate::mesh::Family;
    use crate::metric::MetricSet;

    #[test]
    fn every_compute_shader_is_valid_and_translates() {
        let mut shaders = vec![place(), pick_faces(), Shader::curved(Precision::F32, CHANGED_ELEMENTS)];
        for &family in Family::ALL {
            let wanted = MetricSet::default().mask(family);
            shaders.push(Shader::of_family(family, wanted, Precision::F32, CHANGED_ELEMENTS));
        }
        for shader in &shaders {
            check_shader(shader, Precision::F32);
        }
    }
}
