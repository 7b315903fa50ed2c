//! The `lr1` command.

fn main() -> std::process::ExitCode {
    lr1_build::cli::main()
}
