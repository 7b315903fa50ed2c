//! `lr1 generate` writes a grammar's module as one file, or checks that a checked-in module is up to date.

use std::path::{Path, PathBuf};

use anyhow::Context;

use super::files::{protect_grammar, write_output};
use super::grammar_args::GrammarArgs;
use super::messages::to_stderr;
use super::{Failure, Outcome};
use crate::codegen;

/// Write the parser's Rust module, to check it in
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if OUT.rs is missing or out of date
    #[arg(long, requires = "output")]
    check: bool,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (pipeline, built, compiled) = self.grammar.build_parser()?;
        protect_grammar(self.output.as_deref(), &pipeline.sources)?;
        let module = codegen::one_file(&compiled, built.semantics(), &pipeline.sources);
        match self.output.as_deref() {
            Some(output) if self.check => self.check_output(output, &module),
            output => write_output(output, &module),
        }
    }

    /// Fails unless the file `output` holds `module`.
    fn check_output(&self, output: &Path, module: &str) -> Outcome {
        let fault = if output.is_file() {
            let bytes = std::fs::read(output).with_context(|| format!("cannot read {}", output.display()))?;
            // Git on Windows checks text out with CRLF line ends, which rustc reads as `\n`.
            if str::from_utf8(&bytes).is_ok_and(|text| text.replace("\r\n", "\n") == module) {
                return Ok(());
            }
            "is out of date"
        } else {
            "is missing"
        };
        to_stderr(&format!("error: {} {fault}\n  = help: run `{}`", output.display(), self.command_to_write(output)));
        Err(Failure::Reported)
    }

    /// Gives the command that was run, without `--check`.
    fn command_to_write(&self, output: &Path) -> String {
        let mut words = vec![self.grammar.file.display().to_string(), "-o".to_owned(), output.display().to_string()];
        words.extend(self.grammar.options.to_arguments());
        format!("lr1 generate {}", words.iter().map(|word| quote_for_shell(word)).collect::<Vec<_>>().join(" "))
    }
}

/// Puts `word` in quotes if a shell would split or expand it.
fn quote_for_shell(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "-_.:".contains(c) || std::path::is_separator(c)) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
