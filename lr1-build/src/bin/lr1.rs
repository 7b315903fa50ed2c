//! The `lr1` command.

fn main() -> std::process::ExitCode {
    lr1_build::cli::run(std::env::args_os())
}
