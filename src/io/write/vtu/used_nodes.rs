//! The nodes that some elements use, in little more than a bit for each node of the mesh.

use std::io;

use crate::io::write::spool::{Spool, Spooled};

const NODES_PER_WORD: usize = u64::BITS as usize;

/// A set of nodes, which it numbers from 0 in their order.
pub(super) struct UsedNodes {
    /// A node's bit is set if it is used.
    words: Vec<u64>,
    /// The number of used nodes before each word.
    used_before: Vec<u32>,
}

impl UsedNodes {
    /// The nodes, of so many, that appear in an array of `u32`.
    pub(super) fn find(spool: &mut Spool, connectivity: &Spooled, node_count: usize) -> io::Result<Self> {
        let mut words = vec![0_u64; node_count.div_ceil(NODES_PER_WORD)];
        spool.read(connectivity, |_, bytes| {
            let (nodes, _) = bytes.as_chunks();
            for &node in nodes {
                let node = u32::from_ne_bytes(node) as usize;
                words[node / NODES_PER_WORD] |= bit_of(node);
            }
            Ok(())
        })?;
        let mut used_before = Vec::with_capacity(words.len());
        let mut used = 0;
        for word in &words {
            used_before.push(used);
            used += word.count_ones();
        }
        Ok(Self { words, used_before })
    }

    pub(super) fn contains(&self, node: usize) -> bool {
        self.words[node / NODES_PER_WORD] & bit_of(node) != 0
    }

    /// The number of used nodes before this one.
    pub(super) fn new_number(&self, node: usize) -> u32 {
        let word = node / NODES_PER_WORD;
        let lower_bits = bit_of(node) - 1;
        self.used_before[word] + (self.words[word] & lower_bits).count_ones()
    }
}

fn bit_of(node: usize) -> u64 {
    1 << (node % NODES_PER_WORD)
}
