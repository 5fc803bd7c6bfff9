//! The `meshgauge` command.

fn main() -> std::process::ExitCode {
    quieten_wayland();
    meshgauge::cli::run(std::env::args_os()).into()
}

/// Mesa looks for a Wayland display whenever adapters are listed, and prints an error if this variable is not set, as on
/// a server or in a container. With a folder that holds no display, it finds none and says nothing.
#[allow(unsafe_code)]
fn quieten_wayland() {
    const VARIABLE: &str = "XDG_RUNTIME_DIR";
    if cfg!(target_os = "linux") && std::env::var_os(VARIABLE).is_none_or(|folder| folder.is_empty()) {
        // SAFETY: no other thread has been started, so none can read the environment meanwhile.
        unsafe { std::env::set_var(VARIABLE, "/nonexistent") };
    }
}
