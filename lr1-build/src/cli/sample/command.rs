//! The arguments of `lr1 sample`, and the printing of its sentences.

use std::collections::BTreeSet;
use std::io::Write;

use super::spell::{self, Speller};
use super::{Sampler, Sentence};
use crate::base::diagnostics::Problem;
use crate::cli::grammar_args::GrammarArgs;
use crate::cli::messages::report;

use crate::cli::{Outcome, stdout};
use crate::compile::Purpose;
use crate::grammar::{EntryId, Grammar, ProductionId};
use crate::run::Interpreter;

/// The most tokens that `--size` may ask for.
const MAX_SIZE: i64 = 10_000_000;

/// Print random sentences that the parser accepts, one a line
#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many sentences
    #[arg(long, short = 'n', value_name = "N", default_value_t = 10, conflicts_with = "cover")]
    count: usize,
    /// The most tokens in a sentence, unless the grammar has none so short
    #[arg(long, value_name = "N", default_value_t = 40, conflicts_with = "cover")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_SIZE))]
    size: u32,
    /// Print short sentences until every production was used
    #[arg(long)]
    cover: bool,
    /// Print terminal names, as `parse --tokens` takes them, even if tokens have patterns
    #[arg(long)]
    tokens: bool,
    /// End each sentence with a NUL byte, for a language with line breaks in it
    #[arg(long, short = 'z')]
    null: bool,
}

impl Args {
    pub(in crate::cli) fn run(self) -> Outcome {
        let (mut pipeline, built, _) = self.grammar.build_parser()?;
        let grammar = built.grammar();
        let lexer = built.loaded.expanded.lexicon.as_ref().zip(built.loaded.lexer.as_ref()).filter(|_| !self.tokens);
        let compiled = lexer.map(|_| built.compile_for(Purpose::Parse));
        let mut speller = lexer.zip(compiled.as_ref()).map(|((lexicon, lexer), compiled)| {
            Speller::new(grammar, lexicon, lexer, Interpreter::new(compiled), self.seed)
        });
        if let Some(finisher) = lexer.and(built.semantics().finishers.first()) {
            let warning = Problem::warning("a token with `%finish` is printed only as far as its pattern goes");
            pipeline.problems.push(warning.label(finisher.code.path.at, "this is Rust, and is not run here"));
        }
        if let Some(guard) = lexer.and(built.semantics().guards.first()) {
            let warning = Problem::warning("a token with a guard is printed with texts for which that may be false");
            pipeline.problems.push(warning.label(guard.code.condition.at, "this is Rust, and is not run here"));
        }

        let (mut out, mut written) = (stdout(), Ok(()));
        let mut print = |sentence: &Sentence| {
            let text = match &mut speller {
                Some(speller) => speller.text(&sentence.terminals),
                None => Some(spell::names(grammar, &sentence.terminals).into_bytes()),
            };
            let Some(mut text) = text else { return Ok(false) };
            text.push(if self.null { 0 } else { b'\n' });
            out.write_all(&text).map(|()| true)
        };
        let mut sampler = Sampler::new(grammar, &built.loaded.analysis, &built.table, EntryId(0), self.seed);
        let mut offer = |sentence: &Sentence, written: &mut std::io::Result<()>| {
            written.is_err() || print(sentence).map_err(|error| *written = Err(error)).unwrap_or(true)
        };
        if self.cover {
            let missing = sampler.cover(&mut |sentence| offer(sentence, &mut written));
            uncovered(grammar, &missing).into_iter().for_each(|problem| pipeline.problems.push(problem));
        }
        for _ in 0..if self.cover { 0 } else { self.count } {
            if sampler.random(self.size as usize, &mut |sentence| offer(sentence, &mut written)).is_none() {
                pipeline.problems.push(no_sentence(grammar, lexer.is_some()));
            }
            if written.is_err() || pipeline.problems.has_errors() {
                break;
            }
        }
        written.and_then(|()| out.flush())?;
        report(&mut pipeline)
    }
}

fn no_sentence(grammar: &Grammar, is_text: bool) -> Problem {
    let rule = &grammar.nonterminals[grammar.entries[EntryId(0)].rule];
    let problem = Problem::error(format!("found no sentence of `{}` that the parser accepts", rule.name))
        .label(rule.at, "")
        .note("sentences have no `error` in them, and precedence and resolved conflicts can rule out the others");
    if is_text { problem.help("if its tokens run together as text, `--tokens` prints their names") } else { problem }
}

fn uncovered(grammar: &Grammar, missing: &[ProductionId]) -> Option<Problem> {
    let numbers: Vec<_> = missing.iter().map(|id| id.0.to_string()).collect();
    let plural = if missing.len() == 1 { "" } else { "s" };
    let problem = Problem::warning(format!("found no sentence for production{plural} {}", numbers.join(", ")))
        .note("precedence, a resolved conflict or the lexer makes what is marked impossible or very hard to reach");
    let places: BTreeSet<_> = missing.iter().map(|&id| grammar.productions[id].at).collect();
    (!missing.is_empty()).then(|| places.into_iter().fold(problem, |problem, at| problem.label(at, "")))
}
