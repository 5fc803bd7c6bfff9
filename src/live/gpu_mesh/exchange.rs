//! The staging buffers through which edits go to the device and their results come back.

use std::collections::VecDeque;

use wgpu::{BufferUsages, MapMode};

use super::resident::{Edit, Resident};
use crate::backend::gpu::device::{Gpu, Result};
use crate::error::DeviceError;
use crate::live::State;
use crate::live::staging::{Mappings, SLOTS, unreadable, upload_buffer};
use crate::metric::{Definition, UNBOUNDED};

pub(super) struct Exchange {
    idle: Vec<Slot>,
    /// Oldest first.
    flights: VecDeque<Flight>,
    /// The upload of an edit that has too many moves for a slot.
    bulk: wgpu::Buffer,
    /// For [`Report::All`]: the rows of results, then the marks of the nodes.
    everything: wgpu::Buffer,
}

struct Slot {
    /// Mapped while the slot is idle.
    upload: wgpu::Buffer,
    /// The stamp of the edit, then a listed report.
    download: wgpu::Buffer,
}

/// What comes back from an edit.
pub(super) enum Report {
    Nothing,
    /// The results of each of the cells, then the position of each of the nodes.
    Listed {
        cells: Vec<u32>,
        nodes: Vec<u32>,
    },
    All,
}

struct Flight {
    slot: Slot,
    stamp: u32,
    is_bulk: bool,
    report: Report,
    mappings: Mappings,
}

impl Exchange {
    pub(super) fn new(gpu: &Gpu, resident: &Resident) -> Self {
        let readable = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
        let rows_bytes = 4 * resident.rows * resident.row_len;
        let upload = |moves: usize| upload_buffer(gpu, resident.upload_size(moves));
        let slot = |_| Slot {
            upload: upload(resident.most_nodes),
            download: gpu.buffer("report", 4 + resident.results.size() as usize - rows_bytes, readable),
        };
        let everything = gpu.buffer("report", rows_bytes + 16 * resident.nodes, readable);
        Self {
            idle: (0..SLOTS).map(slot).collect(),
            flights: VecDeque::new(),
            bulk: upload(resident.nodes),
            everything,
        }
    }

    pub(super) fn has_room(&self, for_bulk: bool) -> bool {
        !self.idle.is_empty() && self.flights.iter().all(|flight| !(flight.is_bulk && for_bulk))
    }

    pub(super) fn is_idle(&self) -> bool {
        self.flights.is_empty()
    }

    pub(super) fn can_report_all(&self) -> bool {
        !self.flights.iter().any(|flight| matches!(flight.report, Report::All))
    }

    pub(super) fn is_abandoned(&self) -> bool {
        self.flights.iter().any(|flight| flight.mappings.are_abandoned())
    }

    /// Records an edit, with its upload and its report, if there is [room](Self::has_room).
    pub(super) fn launch(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        resident: &Resident,
        edit: &Edit,
        report: Report,
    ) -> Result<()> {
        let Some(slot) = self.idle.pop() else { return Ok(()) };
        let is_bulk = edit.moves.len() > resident.most_nodes;
        let upload = if is_bulk { &self.bulk } else { &slot.upload };
        let (mut staged, mut start) = (upload.get_mapped_range_mut(..).map_err(unreadable)?, 0);
        for (words, target) in resident.uploads(edit) {
            staged.slice(start..start + 4 * words.len()).copy_from_slice(bytemuck::cast_slice(words));
            encoder.copy_buffer_to_buffer(upload, start as u64, target, 0, 4 * words.len() as u64);
            start += 4 * words.len();
        }
        drop(staged);
        upload.unmap();
        resident.dispatch(encoder, edit);

        let rows_bytes = (4 * resident.rows * resident.row_len) as u64;
        let mut mapped = vec![(upload, MapMode::Write), (&slot.download, MapMode::Read)];
        encoder.copy_buffer_to_buffer(&resident.edits, 0, &slot.download, 0, 4);
        match &report {
            Report::Nothing => {}
            Report::Listed { cells, nodes } => {
                let len = 4 * (resident.rows * cells.len() + 3 * nodes.len());
                encoder.copy_buffer_to_buffer(&resident.results, rows_bytes, &slot.download, 4, len as u64);
            }
            Report::All => {
                let marks_bytes = 16 * resident.nodes as u64;
                encoder.copy_buffer_to_buffer(&resident.results, 0, &self.everything, 0, rows_bytes);
                encoder.copy_buffer_to_buffer(&resident.marks, 0, &self.everything, rows_bytes, marks_bytes);
                mapped.push((&self.everything, MapMode::Read));
            }
        }
        let mappings = Mappings::on_submit(encoder, &mapped);
        self.flights.push_back(Flight { slot, stamp: edit.words[0], is_bulk, report, mappings });
        Ok(())
    }

    /// Enters the reports that have arrived, in their order.
    pub(super) fn land(&mut self, resident: &Resident, state: &mut State, from_vertices: &[bool]) -> Result<()> {
        while let Some(flight) = self.flights.pop_front_if(|flight| flight.mappings.have_ended()) {
            if flight.mappings.have_failed() {
                return Err(unreadable("the device gave no reason"));
            }
            let mut enter = |words: &[u32]| {
                flight.report.enter(words, resident, state, from_vertices);
                Ok(())
            };
            read(&flight.slot.download, |words| match flight.report {
                // The buffers of a submission that was refused are mapped all the same.
                _ if words[0] != flight.stamp => Err(DeviceError::Rejected("the commands of an edit never ran".into())),
                Report::All => read(&self.everything, &mut enter),
                _ => enter(&words[1..]),
            })?;
            self.idle.push(flight.slot);
        }
        Ok(())
    }
}

fn read(buffer: &wgpu::Buffer, consume: impl FnOnce(&[u32]) -> Result<()>) -> Result<()> {
    consume(bytemuck::try_cast_slice(&buffer.get_mapped_range(..).map_err(unreadable)?).map_err(unreadable)?)?;
    buffer.unmap();
    Ok(())
}

impl Report {
    fn enter(&self, words: &[u32], resident: &Resident, state: &mut State, from_vertices: &[bool]) {
        let (State { ledger, points, .. }, &Resident { rows, row_len, .. }) = (state, resident);
        let mut place = |node: usize, words: &[u32]| {
            // The node may have changed its source since; a report gives the CPU's own nodes as all ones.
            if from_vertices[node] && words[..3] != [u32::MAX; 3] {
                points[node] = [0, 1, 2].map(|axis| f32::from_bits(words[axis]).into());
            }
        };
        match self {
            Self::Nothing => {}
            Self::Listed { cells, nodes } => {
                for (&cell, record) in cells.iter().zip(words.chunks(rows)) {
                    ledger.put(cell as usize, record[0], |column, definition| value(record[1 + column], definition));
                }
                let positions = words[rows * cells.len()..].chunks(3);
                nodes.iter().zip(positions).for_each(|(&node, words)| place(node as usize, words));
            }
            Self::All => {
                for cell in 0..ledger.statuses.len() {
                    let word = |row: usize| words[row * row_len + cell];
                    ledger.put(cell, word(0), |column, definition| value(word(1 + column), definition));
                }
                let marks = words[rows * row_len..].chunks(4);
                (0..resident.nodes).zip(marks).for_each(|(node, words)| place(node, words));
            }
        }
    }
}

fn value(word: u32, definition: &Definition) -> f64 {
    let value = f64::from(f32::from_bits(word));
    if definition.is_unbounded(value) { UNBOUNDED.copysign(value) } else { value }
}
