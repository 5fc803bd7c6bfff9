//! Lists of an enum's variants that the compiler checks.

/// The array of the given variants of `Self`. It compiles only if they are all there, in the order of their
/// declaration, so that `variant as usize` is a position in it.
macro_rules! every_variant {
    ($($variant:ident),+ $(,)?) => {{
        let all = [$(Self::$variant),+];
        match all[0] {
            $(Self::$variant)|+ => {}
        }
        let mut position = 0;
        while position < all.len() {
            assert!(all[position] as usize == position, "list the variants in the order of their declaration");
            position += 1;
        }
        all
    }};
}
pub(crate) use every_variant;
