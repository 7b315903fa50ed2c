//! The arguments of `lr1 report`, and the reading and parsing of its `--input`.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};

use super::data::ParsedInput;
use super::html;
use crate::cli::files::{is_same_file, protect_grammar, require_file, write_output};
use crate::cli::grammar_args::GrammarArgs;
use crate::cli::parse::run_on_file;

use crate::cli::{Failure, Outcome, messages};
use crate::compile::Purpose;
use crate::lr::table::find_endless_reduction;
use crate::pipeline::Built;
use crate::run::Interpreter;

/// Write one HTML page with diagrams, sets, states, the table, conflicts and a parse to step through
#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT.html")]
    output: Option<PathBuf>,
    /// A file whose parse the page steps through
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Take the input as terminal names between spaces, a literal by its bare text
    #[arg(long, requires = "input")]
    tokens: bool,
}

impl Args {
    pub(in crate::cli) fn run(self) -> Outcome {
        let (mut pipeline, built) = self.grammar.build()?;
        protect_grammar(self.output.as_deref(), &pipeline.sources)?;
        if let (Some(output), Some(input)) = (&self.output, &self.input)
            && is_same_file(output, input)
        {
            return Err(Failure::Usage(format!("{} is the input: name another output", output.display())));
        }
        let input = self.input.as_deref().map(|path| self.read(path, &built)).transpose()?;
        if input.is_some() {
            // Conflicts may remain, and are resolved as Yacc does. But the parser must not reduce without end.
            let endless = find_endless_reduction(built.grammar(), &built.loaded.analysis, &built.table);
            endless.into_iter().for_each(|problem| pipeline.problems.push(problem));
            messages::report(&mut pipeline)?;
        }
        let parsed = input.as_ref().map(|(name, input)| self.parse(&built, name, input));
        write_output(self.output.as_deref(), &html(&pipeline, &built, parsed.as_ref()))
    }

    /// Gives the name and the content of the input file.
    fn read(&self, path: &Path, built: &Built) -> Outcome<(String, Vec<u8>)> {
        require_file(path)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        if !self.tokens && built.loaded.expanded.lexicon.as_ref().is_some_and(|lexicon| lexicon.byte_input) {
            return Ok((name, bytes));
        }
        let text = String::from_utf8(bytes).map_err(|error| anyhow!("{} is not UTF-8: {error}", path.display()))?;
        Ok((name, text.strip_prefix('\u{feff}').unwrap_or(&text).into()))
    }

    fn parse<'a>(&self, built: &Built, name: &'a str, input: &'a [u8]) -> ParsedInput<'a> {
        let compiled = built.compile_for(Purpose::Trace);
        ParsedInput { name, input, run: run_on_file(&Interpreter::new(&compiled), input, self.tokens) }
    }
}
