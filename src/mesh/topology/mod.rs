//! What meets what.

mod fans;

pub(crate) use fans::{Corner, Fans, NO_NODE};
