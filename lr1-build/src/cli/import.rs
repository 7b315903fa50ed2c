//! `lr1 import`

use std::io::Write;
use std::path::PathBuf;

use super::grammar_args::{GrammarArgs, require_file};
use super::messages::report;
use super::{Failure, Outcome};
use crate::import::{lalrpop, plain};
use crate::output::write_if_changed;
use crate::pipeline::Pipeline;
use crate::syntax::{self, ast::Dialect};

/// Translate a Yacc (.y), LALRPOP (.lalrpop) or textbook (.bnf) grammar to .lr
#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.help("The grammar: a .y, .lalrpop or .bnf file")))]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT.lr")]
    output: Option<PathBuf>,
    /// The Cargo features that are on, for LALRPOP's #[cfg(feature = "…")]
    #[arg(long, value_delimiter = ',')]
    features: Vec<String>,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let is_lalrpop =
            self.grammar.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lalrpop"));
        let (mut pipeline, text) = if is_lalrpop { self.lalrpop() } else { self.plain() }?;
        report(&mut pipeline)?;
        let text = text.ok_or(Failure::Reported)?;
        match self.output {
            Some(path) => {
                super::refuse_to_overwrite(&path, &pipeline.sources)?;
                write_if_changed(&path, &text).map_err(Failure::Other)
            }
            None => Ok(std::io::stdout().write_all(text.as_bytes())?),
        }
    }

    fn lalrpop(&self) -> Outcome<(Pipeline, Option<String>)> {
        let path = &self.grammar.file;
        require_file(path)?;
        let mut pipeline = self.grammar.options.pipeline();
        let Pipeline { sources, problems, options } = &mut pipeline;
        if options.start.is_some() || options.method.is_some() {
            return Err(Failure::Usage("`--start` and `--method` do not apply to a LALRPOP file".to_owned()));
        }
        let file = syntax::load(path, &path.to_string_lossy(), sources, problems);
        let text = file.and_then(|file| lalrpop::import(file, &sources[file].text, &self.features, problems));
        Ok((pipeline, text))
    }

    fn plain(&self) -> Outcome<(Pipeline, Option<String>)> {
        let (mut pipeline, built) = self.grammar.build()?;
        if built.loaded.file.dialect == Dialect::Lr {
            return Err(Failure::Usage("this is a .lr grammar already: import takes .y, .lalrpop and .bnf".to_owned()));
        }
        let text = plain::import(&mut pipeline, &built);
        Ok((pipeline, text))
    }
}
