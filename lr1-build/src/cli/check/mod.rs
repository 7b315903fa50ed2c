//! `lr1 check` reports the mistakes and conflicts of one grammar or of a whole workspace, and prints a summary of each.

mod cargo;
pub(super) mod workspace;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use serde_json::json;

use super::files::require_file;
use super::grammar_args::{OptionArgs, construct};
use super::messages::{for_editors, for_people, to_stderr};
use super::{Failure, Outcome};
use crate::base::diagnostics::{Problem, Severity, Sources};
use crate::codegen;
use crate::compile::{Purpose, pack_parser};
use crate::front::syntax::ast::Dialect;
use crate::grammar::Origin;
use crate::lr::explain::Effort;
use crate::pipeline::{Built, Loaded, Pipeline, unexpected_conflicts};

/// Report a grammar's mistakes and conflicts, and its size
#[derive(clap::Args)]
pub(super) struct Args {
    /// The grammar: a .lr, .y or .bnf file [default: every grammar of the Cargo workspace]
    file: Option<PathBuf>,
    #[command(flatten)]
    options: OptionArgs,
    /// Print the summary as JSON, a line for each grammar
    #[arg(long)]
    json: bool,
    /// Also run `cargo check`, and show rustc's messages about actions and types in the grammars
    #[arg(long)]
    cargo: bool,
    /// `json` prints a line for each message, on standard output, or with --json on standard error
    #[arg(long, value_enum, default_value_t = MessageFormat::Human, value_name = "FORMAT")]
    message_format: MessageFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum MessageFormat {
    Human,
    Json,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let mut is_fine = true;
        let mut modules = Vec::new();
        for (name, mut pipeline, loaded) in self.load_all()? {
            let built = loaded.and_then(|loaded| construct(&mut pipeline, loaded));
            let compiled = built.as_ref().and_then(|built| pipeline.check_and_compile(built, Some(Effort::Thorough)));
            is_fine &= compiled.is_some();
            for problem in pipeline.problems.iter() {
                self.print(problem, &pipeline.sources)?;
            }
            if let Some(built) = built {
                let parser = compiled
                    .map_or_else(|| pack_parser(built.compile_input(), Purpose::Module), |compiled| compiled.parser);
                self.summarise(&name, &built, parser.byte_len())?;
                if self.cargo {
                    modules.push((codegen::aligned_files(built.semantics(), &pipeline.sources), pipeline.sources));
                }
            }
        }
        // A grammar with errors would only make its build script fail with the same messages.
        if is_fine && self.cargo {
            let features = self.options.features.to_arguments();
            is_fine = cargo::run(self.file.as_deref(), &features, &modules, |message| match message {
                cargo::Message::InGrammar(problem, sources) => self.print(&problem, sources),
                cargo::Message::Elsewhere(diagnostic) => match self.message_format {
                    MessageFormat::Json => self.print_json(&serde_json::to_value(diagnostic)?),
                    MessageFormat::Human => {
                        to_stderr(diagnostic.rendered.as_ref().unwrap_or(&diagnostic.message));
                        Ok(())
                    }
                },
            })?;
        }
        if is_fine { Ok(()) } else { Err(Failure::Reported) }
    }

    /// Loads the grammars to check. A file that another includes is left out, as it is checked as part of that one.
    fn load_all(&self) -> Outcome<Vec<(String, Pipeline, Option<Loaded>)>> {
        let paths = match &self.file {
            Some(file) => require_file(file).map(|()| vec![file.clone()])?,
            None => workspace::grammars()?,
        };
        let load = |path: &PathBuf| {
            let (pipeline, loaded) = self.options.load(path);
            (path.to_string_lossy().into_owned(), pipeline, loaded)
        };
        let mut all: Vec<_> = paths.iter().map(load).collect();
        let mut included = BTreeSet::new();
        all.retain(|(_, pipeline, _)| {
            let mut files = pipeline.sources.iter().filter_map(|file| file.path.canonicalize().ok());
            // Of files that include each other, the first stays.
            let is_included = files.next().is_some_and(|own| included.contains(&own));
            included.extend(files.filter(|_| !is_included));
            !is_included
        });
        all.retain(|(name, ..)| std::fs::canonicalize(name).map_or(true, |path| !included.contains(&path)));
        Ok(all)
    }

    fn print(&self, problem: &Problem, sources: &Sources) -> Outcome {
        match self.message_format {
            MessageFormat::Json => self.print_json(&for_editors(problem, sources))?,
            MessageFormat::Human => to_stderr(&for_people(problem, sources)),
        }
        Ok(())
    }

    fn print_json(&self, message: &serde_json::Value) -> Outcome {
        match self.json {
            true => to_stderr(&message.to_string()),
            false => writeln!(std::io::stdout(), "{message}")?,
        }
        Ok(())
    }

    fn summarise(&self, name: &str, built: &Built, bytes: usize) -> Outcome {
        if !self.json && self.message_format == MessageFormat::Json {
            return Ok(());
        }
        let written = built.grammar().nonterminals.iter().filter(|nonterminal| nonterminal.origin != Origin::Start);
        let productions: usize = written.map(|nonterminal| nonterminal.productions.len()).sum();
        let table = &built.table;
        let (states, shift_reduce, reduce_reduce) = (table.state_count(), table.shift_reduce(), table.reduce_reduce());
        let forks = table.forks().count();
        let line = if self.json {
            let mut summary = json!({
                "productions": productions, "states": states,
                "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce, "table_bytes": bytes,
            });
            if forks > 0 && built.loaded.file.dialect == Dialect::Yacc {
                // Bison counts a fork as a conflict, and so did the releases that could not fork.
                summary["shift_reduce"] = (shift_reduce + table.forks().filter(|fork| fork.shifts).count()).into();
                let extra: usize = table.forks().map(|fork| fork.reductions.len() - 1).sum();
                summary["reduce_reduce"] = (reduce_reduce + extra).into();
            }
            if forks > 0 {
                summary["forks"] = forks.into();
            }
            if self.file.is_none() {
                summary["file"] = name.into();
            }
            summary.to_string()
        } else {
            let counts = format!("{shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce");
            let conflicts = match shift_reduce + reduce_reduce {
                0 if forks > 0 => "no other conflicts".to_owned(),
                0 => "no conflicts".to_owned(),
                _ if unexpected_conflicts(built, Severity::Error).is_none() => format!("expected conflicts: {counts}"),
                _ => format!("conflicts: {counts}"),
            };
            let forks = match forks {
                0 => String::new(),
                _ => format!("{forks} fork{}, ", if forks == 1 { "" } else { "s" }),
            };
            let (method, plural) = (built.method.name(), if productions == 1 { "" } else { "s" });
            format!(
                "{name}: {productions} production{plural}, {states} states ({method}), {bytes} bytes of tables, {forks}{conflicts}"
            )
        };
        Ok(writeln!(std::io::stdout(), "{line}")?)
    }
}
