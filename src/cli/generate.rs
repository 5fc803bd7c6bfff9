//! `meshgauge generate`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::named;
use super::progress::Bar;
use super::{Exit, outputs};
use crate::error::{Error, Result};
use crate::mesh::generate::{Grid, Kind};

const KINDS: &str = "\
Kinds, and what the amount T does:
  stretch       columns of widths 1 + T and 1 - T in turn       0 <= T < 1
  shear         rhombi that lean by T radians                   0 <= T < pi/2
  skew          columns of squares and of such rhombi in turn   0 <= T < pi/2
  large_angle   kites with an angle of 180 degrees at T = 1     0 <= T <= 1
  small_edge    trapezia with an edge that vanishes at T = 1    0 <= T <= 1
  tri, quad, tet, pyramid, wedge, hex
                the unit square or cube, its nodes moved at random by up to T cell widths along each axis

A cell holds 2 triangles or wedges, or 6 tets or pyramids. For a million hexes:
  meshgauge generate hex --cells 100 -o box.vtu";

/// The options of `meshgauge generate`.
#[derive(Args)]
#[command(after_help = KINDS)]
pub(super) struct Generate {
    /// One of the kinds below
    #[arg(hide_possible_values = true, value_parser = named::<Kind>(Kind::ALL.iter().map(|kind| kind.name())))]
    kind: Kind,
    /// Cells along each side: there are N² in a square, and N³ in a cube
    #[arg(long, value_name = "N", default_value_t = 16)]
    cells: usize,
    /// How far the mesh is from uniform [default: 0.5 for the first five kinds, else 0.15]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    amount: Option<f64>,
    /// Picks the random moves
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The .vtu to write
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
}

impl Generate {
    pub(super) fn run(self) -> Result<Exit> {
        if outputs::extension(&self.output) != "vtu" {
            return Err(Error::InvalidRequest(format!("{}: the name must end in .vtu", self.output.display())));
        }
        outputs::guard([&self.output], &[])?;
        let mut grid = Grid::new(self.kind, self.cells).seed(self.seed);
        if let Some(amount) = self.amount {
            grid = grid.amount(amount);
        }
        let _bar = Bar::start("writing");
        grid.write_vtu(&self.output)?;
        Ok(Exit::Done)
    }
}
