//! A loop that is written out when it is compiled.

/// An array of the expression for each index: `each!(k in 3 => edges[k].square())`. Unlike a closure, it is certain to
/// be inlined.
macro_rules! each {
    ($k:ident in 2 => $value:expr) => { each!($k in [0, 1] => $value) };
    ($k:ident in 3 => $value:expr) => { each!($k in [0, 1, 2] => $value) };
    ($k:ident in 4 => $value:expr) => { each!($k in [0, 1, 2, 3] => $value) };
    ($k:ident in 6 => $value:expr) => { each!($k in [0, 1, 2, 3, 4, 5] => $value) };
    ($k:ident in 8 => $value:expr) => { each!($k in [0, 1, 2, 3, 4, 5, 6, 7] => $value) };
    ($k:ident in 9 => $value:expr) => { each!($k in [0, 1, 2, 3, 4, 5, 6, 7, 8] => $value) };
    ($k:ident in [$($index:literal),*] => $value:expr) => { [$({ let $k: usize = $index; $value }),*] };
}
pub(super) use each;
