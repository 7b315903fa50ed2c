//! The arguments of `lr1 import`, and the writing of its result.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;

use super::{lalrpop, yacc};
use crate::cli::files::{protect_grammar, require_file, write_output};
use crate::cli::fmt::format_text;
use crate::cli::grammar_args::GrammarArgs;
use crate::cli::messages::{report, to_stderr};
use crate::cli::{Failure, Outcome};
use crate::front::syntax::{self, ast::Dialect};
use crate::pipeline::Pipeline;

/// Translate a Yacc or grmtools (.y), LALRPOP (.lalrpop) or textbook (.bnf) grammar to .lr
#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.help("The grammar: a .y, .lalrpop or .bnf file")))]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Where to write it; a file that is there is kept as OUT.lr.old1 [default: standard output]
    #[arg(short, long, value_name = "OUT.lr")]
    output: Option<PathBuf>,
}

impl Args {
    pub(in crate::cli) fn run(self) -> Outcome {
        let is_lalrpop =
            self.grammar.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lalrpop"));
        let (mut pipeline, text) = if is_lalrpop { self.lalrpop() } else { self.yacc_or_bnf() }?;
        report(&mut pipeline)?;
        let text = text.ok_or(Failure::Reported)?;
        // A result that cannot be read is still written, so that the user can mend it.
        let text = format_text(&text).unwrap_or(text);
        protect_grammar(self.output.as_deref(), &pipeline.sources)?;
        if let Some(path) = &self.output {
            keep_old_file(path, &text)?;
        }
        write_output(self.output.as_deref(), &text)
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
        let flags = &self.grammar.options.features;
        let is_on = |feature: &str| flags.turns_on(feature);
        let features: lalrpop::Features = if flags.to_arguments().is_empty() { None } else { Some(&is_on) };
        let text = file.and_then(|file| lalrpop::import(file, &sources[file].text, features, problems));
        Ok((pipeline, text))
    }

    fn yacc_or_bnf(&self) -> Outcome<(Pipeline, Option<String>)> {
        if !self.grammar.options.features.named().is_empty() {
            return Err(Failure::Usage("`--features` applies only to a LALRPOP file".to_owned()));
        }
        let (mut pipeline, built) = self.grammar.build()?;
        if built.loaded.file.dialect == Dialect::Lr {
            return Err(Failure::Usage("this is a .lr grammar already: import takes .y, .lalrpop and .bnf".to_owned()));
        }
        let text = yacc::import(&mut pipeline, &built);
        Ok((pipeline, text))
    }
}

/// Copies a file that is about to be overwritten to `NAME.old1`. Unlike other outputs, an imported grammar is edited by
/// hand afterwards, and a second import must not lose that work.
fn keep_old_file(path: &Path, new_text: &str) -> Outcome {
    if !path.is_file() || fs::read(path).is_ok_and(|old| old.is_empty() || old == new_text.as_bytes()) {
        return Ok(());
    }
    let numbered = |number: u32| {
        let mut name = path.as_os_str().to_owned();
        name.push(format!(".old{number}"));
        PathBuf::from(name)
    };
    let copy = (1..).map(numbered).find(|copy| copy.symlink_metadata().is_err()).expect("some number is free");
    fs::copy(path, &copy).with_context(|| format!("cannot keep the old {} as {}", path.display(), copy.display()))?;
    to_stderr(&format!("warning: {} had another text, which is kept as {}", path.display(), copy.display()));
    Ok(())
}
