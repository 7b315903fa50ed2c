//! The `lr1` command again: Cargo gives a test the binaries of its own package only.

fn main() -> std::process::ExitCode {
    lr1_build::cli::run(std::env::args_os())
}
