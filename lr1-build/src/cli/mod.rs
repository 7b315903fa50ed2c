//! The `lr1` command, with a module for each subcommand. It is not part of the library's interface.
//!
//! A subcommand is a variant of [`Command`] that holds an `Args` with a method `run`. The doc comments of `Args` are
//! its `--help` text.

mod check;
mod conflicts;
mod dot;
mod features;
mod files;
mod fmt;
mod generate;
mod grammar_args;
mod import;
mod lsp;
mod messages;
mod notation;
mod parse;
mod report;
mod sample;
mod scanner;
mod states;
mod table;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::pipeline::with_large_stack;

/// Checks, shows and tries LR(1) grammars.
///
/// FILE is a `.lr` grammar, a Yacc `.y` file or textbook notation in a `.bnf` file. The exit status is 0 if all
/// is well, 1 for an error in the grammar or the input, and 2 for a usage error.
#[derive(Parser)]
#[command(name = "lr1", bin_name = "lr1", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Conflicts(conflicts::Args),
    Table(table::Args),
    States(states::Args),
    Parse(parse::Args),
    Generate(generate::Args),
    Import(import::Args),
    Fmt(fmt::Args),
    Sample(sample::Args),
    Dot(dot::Args),
    Report(report::Args),
    Lsp(lsp::Args),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Check(args) => args.run(),
            Self::Conflicts(args) => args.run(),
            Self::Table(args) => args.run(),
            Self::States(args) => args.run(),
            Self::Parse(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Import(args) => args.run(),
            Self::Fmt(args) => args.run(),
            Self::Sample(args) => args.run(),
            Self::Dot(args) => args.run(),
            Self::Report(args) => args.run(),
            Self::Lsp(args) => args.run(),
        }
    }
}

/// Why a command did not succeed.
enum Failure {
    /// The grammar or the input has an error, which has been printed already.
    Reported,
    /// The command line is wrong.
    Usage(String),
    Other(anyhow::Error),
}

impl<E: Into<anyhow::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

type Outcome<T = ()> = Result<T, Failure>;

/// Gives buffered standard output. The caller must flush it, or an error in writing goes unnoticed.
fn stdout() -> impl io::Write {
    io::BufWriter::new(io::stdout().lock())
}

/// Runs the command that `arguments` name, the first of which is the program's own name.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> ExitCode {
    let command = Cli::parse_from(arguments).command;
    match with_large_stack(|| command.run()).unwrap_or_else(|error| Err(error.into())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Reported) => ExitCode::FAILURE,
        Err(Failure::Usage(message)) => {
            messages::to_stderr(&format!("error: {message}"));
            ExitCode::from(2)
        }
        // The program at the other end of the pipe has read all that it wants, as `head` does.
        Err(Failure::Other(error)) if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(Failure::Other(error)) => {
            messages::to_stderr(&format!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}
