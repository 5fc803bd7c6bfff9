//! Arrays of coordinates.

use super::Bytes;

/// How a coordinate is stored, in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FloatType {
    F32,
    F64,
}

/// The coordinates of nodes. Made with `into()` from a slice (not copied) or a `Vec` of `[f64; 3]`,
/// `[f32; 3]`, `[f64; 2]` or `[f32; 2]`; for a flat array, pass `flat.as_chunks::<3>().0`.
#[derive(Clone, Debug)]
pub struct Points<'a> {
    bytes: Bytes<'a>,
    stored: FloatType,
    /// Whether only x and y are stored, and z is 0.
    planar: bool,
}

/// The bytes of one node, in any of the ways in which it can be stored.
pub(crate) trait StoredPoint: Copy + Sync {
    fn position(&self) -> [f64; 3];
}

/// For each type of coordinate and number of axes, says how a node is read and makes its arrays convert to [`Points`].
macro_rules! stored_point {
    ($($float:ty, $stored:expr, $axes:literal);*) => {$(
        impl StoredPoint for [[u8; size_of::<$float>()]; $axes] {
            #[inline(always)]
            fn position(&self) -> [f64; 3] {
                let coordinate = |axis: usize| match self.get(axis) {
                    Some(&bytes) => f64::from(<$float>::from_ne_bytes(bytes)),
                    None => 0.0,
                };
                [coordinate(0), coordinate(1), coordinate(2)]
            }
        }

        impl<'a> From<&'a [[$float; $axes]]> for Points<'a> {
            fn from(points: &'a [[$float; $axes]]) -> Self {
                Self { bytes: Bytes::Borrowed(bytemuck::cast_slice(points)), stored: $stored, planar: $axes == 2 }
            }
        }

        impl From<Vec<[$float; $axes]>> for Points<'_> {
            fn from(points: Vec<[$float; $axes]>) -> Self {
                Self { bytes: Bytes::owned(points), stored: $stored, planar: $axes == 2 }
            }
        }
    )*};
}

stored_point!(f64, FloatType::F64, 3; f32, FloatType::F32, 3; f64, FloatType::F64, 2; f32, FloatType::F32, 2);

/// Runs `$body` with `$nodes` bound to a slice of [`StoredPoint`], so that loops over nodes are
/// compiled once for each way of storing them.
macro_rules! with_points {
    ($points:expr, $nodes:ident => $body:expr) => {{
        use $crate::mesh::FloatType;
        #[allow(unused_imports, reason = "a body may only pass the nodes on")]
        use $crate::mesh::StoredPoint as _;
        let (bytes, stored, planar) = $points.raw();
        match (stored, planar) {
            (FloatType::F64, false) => with_points!(@as 8, 3, bytes, $nodes => $body),
            (FloatType::F32, false) => with_points!(@as 4, 3, bytes, $nodes => $body),
            (FloatType::F64, true) => with_points!(@as 8, 2, bytes, $nodes => $body),
            (FloatType::F32, true) => with_points!(@as 4, 2, bytes, $nodes => $body),
        }
    }};
    (@as $width:literal, $axes:literal, $bytes:ident, $nodes:ident => $body:expr) => {{
        let $nodes = $bytes.as_chunks::<$width>().0.as_chunks::<$axes>().0;
        $body
    }};
}
pub(crate) use with_points;

impl<'a> Points<'a> {
    /// Points whose bytes hold three coordinates for each node.
    pub(crate) fn from_bytes(bytes: Bytes<'a>, stored: FloatType) -> Self {
        Self { bytes, stored, planar: false }
    }

    /// A copy that borrows nothing.
    pub(in crate::mesh) fn copied(&self) -> Points<'static> {
        Points { bytes: Bytes::owned(self.bytes.to_vec()), stored: self.stored, planar: self.planar }
    }

    /// The bytes, the type of a coordinate, and whether a node has only two of them.
    pub(crate) fn raw(&self) -> (&[u8], FloatType, bool) {
        (&self.bytes, self.stored, self.planar)
    }

    /// The bytes of one node.
    pub(crate) fn node_size(&self) -> usize {
        let width = match self.stored {
            FloatType::F32 => size_of::<f32>(),
            FloatType::F64 => size_of::<f64>(),
        };
        let axes = if self.planar { 2 } else { 3 };
        width * axes
    }

    /// The number of nodes.
    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.node_size()
    }

    /// The stored bytes of a range of nodes.
    #[cfg(feature = "gpu")]
    pub(crate) fn bytes_of(&self, nodes: std::ops::Range<usize>) -> &[u8] {
        &self.bytes[nodes.start * self.node_size()..nodes.end * self.node_size()]
    }

    /// Appends the stored bytes of each of some nodes.
    #[cfg(feature = "gpu")]
    pub(crate) fn append_bytes(&self, numbers: &[u32], bytes: &mut Vec<u8>) {
        with_points!(self, nodes => {
            for &number in numbers {
                bytes.extend_from_slice(nodes[number as usize].as_flattened());
            }
        });
    }

    /// The position of a node, if it exists.
    pub(crate) fn get(&self, node: usize) -> Option<[f64; 3]> {
        with_points!(self, nodes => nodes.get(node).map(|node| node.position()))
    }
}
