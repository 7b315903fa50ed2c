//! `lr1 conflicts` lists every conflict of the table, each with an example.

use std::io::Write;

use serde_json::json;

use super::grammar_args::GrammarArgs;
use super::{Outcome, stdout};
use crate::lr::explain::{self, Choice, Effort};

/// List every conflict with an example, also those that %expect or %fork allows
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Print an array with an object for every two actions of a conflict
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (pipeline, built) = self.grammar.build()?;
        let (input, grammar) = (pipeline.explain_input(&built), built.grammar());
        let (mut out, mut objects) = (stdout(), Vec::new());
        for (index, case, finding) in explain::counterexamples(&input, Effort::Thorough) {
            let (number, state, token) = (index + 1, case.state.0, &grammar.terminals[case.terminal].name);
            let examples = finding.trees.each_ref().map(|tree| tree.as_ref().map(|tree| tree.sentence(grammar)));
            let is_fork = built.table.conflicts[index].is_fork;
            if self.json {
                let actions = case.choices.map(|choice| match choice {
                    Choice::Shift => "s".to_owned(),
                    Choice::Reduce(id) => format!("r{}", id.0),
                });
                objects.push(json!({
                    "conflict": number, "state": state, "token": token, "actions": actions,
                    "ambiguous": finding.is_ambiguous, "allowed": finding.is_allowed, "examples": examples,
                    "rules_ambiguous": finding.rules_are_ambiguous, "fork": is_fork,
                }));
                continue;
            }
            let kept = if is_fork { ", a fork" } else { "" };
            writeln!(out, "conflict {number}{kept}, in state {state} on {token}: {}", finding.verdict())?;
            for (choice, example) in case.choices.into_iter().zip(examples) {
                match choice {
                    Choice::Shift => writeln!(out, "  shift")?,
                    Choice::Reduce(id) => writeln!(out, "  reduce {}", grammar.production_text(id, None))?,
                }
                writeln!(out, "      {}", example.as_deref().unwrap_or("(no input calls for this)"))?;
            }
        }
        if self.json {
            writeln!(out, "{}", json!(objects))?;
        } else if built.table.conflicts.is_empty() {
            writeln!(out, "no conflicts")?;
        }
        Ok(out.flush()?)
    }
}
