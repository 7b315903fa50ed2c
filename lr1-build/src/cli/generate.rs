//! `lr1 generate`

use std::io::Write;
use std::path::PathBuf;

use super::grammar_args::GrammarArgs;
use super::{Failure, Outcome};
use crate::codegen;
use crate::output::write_if_changed;

/// Write the parser's Rust module, to check it in
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    output: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (pipeline, built) = self.grammar.build_parser()?;
        let text = codegen::generate(&built, &pipeline.sources).into_one_file();
        match self.output {
            Some(path) => {
                super::refuse_to_overwrite(&path, &pipeline.sources)?;
                write_if_changed(&path, &text).map_err(Failure::Other)
            }
            None => Ok(std::io::stdout().write_all(text.as_bytes())?),
        }
    }
}
