//! Which pages of a mesh's nodes are on the device.
//!
//! The device has room for a power of two of pages, and a page's slot is the low bits of its number. So a kernel finds a
//! node by masking its number, and the host never rewrites the connectivity. If all pages fit, each goes up once,
//! whatever the numbering. If not, a page stays until another needs its slot.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use super::layout::PAGE;

const NO_PAGE: u32 = u32::MAX;
/// Elements whose nodes lie within so many pages are taken to need all of those. That spares a look at each number, and
/// their neighbours need the pages in between.
const NARROW_SPAN: usize = 256;

/// The page in each slot, and those that the next batch wants there.
pub(super) struct PageTable {
    slot_mask: usize,
    held: Vec<u32>,
    wanted: Vec<AtomicU32>,
    /// Whether two wanted pages have the same slot.
    has_clash: AtomicBool,
    /// The pages of the mesh that are not on the device.
    absent: usize,
}

impl PageTable {
    /// An empty table for so many nodes, with at most `max_slots`, which is not 0.
    pub(super) fn new(node_count: usize, max_slots: usize) -> Self {
        let pages = node_count.div_ceil(PAGE);
        let slots = if pages <= max_slots { pages } else { 1 << max_slots.ilog2() };
        Self {
            slot_mask: slots.next_power_of_two() - 1,
            held: vec![NO_PAGE; slots],
            wanted: (0..slots).map(|_| AtomicU32::new(NO_PAGE)).collect(),
            has_clash: AtomicBool::new(false),
            absent: pages,
        }
    }

    pub(super) fn slot_count(&self) -> usize {
        self.held.len()
    }

    pub(super) fn slot(&self, page: u32) -> usize {
        page as usize & self.slot_mask
    }

    /// The bits of a node's number that give its place on the device.
    pub(super) fn node_mask(&self) -> u32 {
        (self.slot_mask * PAGE + (PAGE - 1)) as u32
    }

    /// Notes that the next batch uses some nodes. Any number of threads may call it at once.
    pub(super) fn want(&self, nodes: &[u32]) {
        if self.absent == 0 || nodes.is_empty() {
            return;
        }
        let [first, last] = crate::mesh::extremes(nodes).map(page_of);
        if ((last - first) as usize) < NARROW_SPAN.min(self.slot_count()) {
            for page in first..=last {
                self.want_page(page);
            }
        } else {
            for &node in nodes {
                self.want_page(page_of(node));
            }
        }
    }

    #[inline]
    fn want_page(&self, page: u32) {
        let wanted = &self.wanted[self.slot(page)];
        // Most pages are wanted already, and a load leaves the cache line shared between the threads.
        if wanted.load(Relaxed) != page && ![NO_PAGE, page].contains(&wanted.swap(page, Relaxed)) {
            self.has_clash.store(true, Relaxed);
        }
    }

    /// The pages that were wanted since the last call, in rising order; `None` if they cannot all be there at once.
    pub(super) fn take_wanted(&mut self) -> Option<Vec<u32>> {
        let wanted = self.wanted.iter_mut().map(|page| std::mem::replace(page.get_mut(), NO_PAGE));
        let mut pages: Vec<u32> = wanted.filter(|&page| page != NO_PAGE).collect();
        pages.sort_unstable();
        let has_clash = std::mem::take(self.has_clash.get_mut());
        (!has_clash).then_some(pages)
    }

    /// Gives some pages their slots, and returns those that must go up.
    pub(super) fn admit(&mut self, pages: &[u32]) -> Vec<u32> {
        let mut missing = Vec::new();
        for &page in pages {
            let slot = self.slot(page);
            let evicted = std::mem::replace(&mut self.held[slot], page);
            if evicted != page {
                missing.push(page);
            }
            if evicted == NO_PAGE {
                self.absent -= 1;
            }
        }
        missing
    }
}

fn page_of(node: u32) -> u32 {
    node / PAGE as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn upload_for(table: &mut PageTable, pages: &[u32]) -> Option<Vec<u32>> {
        for &page in pages {
            table.want(&[page * PAGE as u32 + 5]);
        }
        table.take_wanted().map(|wanted| table.admit(&wanted))
    }

    #[test]
    fn a_mesh_that_fits_goes_up_once() {
        let mut table = PageTable::new(5 * PAGE - 1, 7);
        assert_eq!(table.node_mask() as usize, 8 * PAGE - 1);
        assert_eq!(upload_for(&mut table, &[4, 0, 4]), Some(vec![0, 4]));
        assert_eq!(upload_for(&mut table, &[3, 2, 1, 0]), Some(vec![1, 2, 3]));
        assert_eq!(upload_for(&mut table, &[0, 4]), Some(vec![]));
    }

    #[test]
    fn pages_of_a_larger_mesh_take_turns_in_a_slot() {
        let mut table = PageTable::new(20 * PAGE, 7);
        assert_eq!((table.slot_count(), table.node_mask() as usize), (4, 4 * PAGE - 1));
        assert_eq!(upload_for(&mut table, &[0, 1, 2, 3]), Some(vec![0, 1, 2, 3]));
        assert_eq!(upload_for(&mut table, &[3, 4, 18]), Some(vec![4, 18]));
        assert_eq!(upload_for(&mut table, &[1, 5]), None);
        assert_eq!(upload_for(&mut table, &[0, 1]), Some(vec![0]));
    }
}
