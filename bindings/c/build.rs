//! Gives the shared library the name by which a program that was linked with it asks for it.

/// Its number rises only when a program that was linked with an earlier release would no longer run. `install.sh`
/// makes the link of this name.
const SONAME: &str = "libmeshgauge_c.so.0";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_unix = std::env::var_os("CARGO_CFG_UNIX").is_some();
    let is_apple = std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    if is_unix && !is_apple {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
    }
}
