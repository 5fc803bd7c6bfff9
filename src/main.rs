//! The `meshgauge` command.

fn main() -> std::process::ExitCode {
    meshgauge::cli::run(std::env::args_os()).into()
}
