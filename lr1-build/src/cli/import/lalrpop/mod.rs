//! Translates a LALRPOP grammar into a `.lr` file, with its types and actions.
//!
//! | pass | afterwards |
//! | --- | --- |
//! | [`scanner`], [`reader`] | a [`tree::Grammar`], without what `#[cfg]` turns off |
//! | [`precedence`] | no `#[precedence]`: a rule for each level |
//! | [`conditions`] | no `if`: a copy of a macro for each literal that it is tested with |
//! | [`fallible`] | the `=>?` actions fail with the grammar's `%error` type |
//! | [`terminals`], [`types`] | every terminal has a spelling, and every rule a type |
//! | [`rules`] with [`gap_order`], [`header`] | text |

mod code;
mod conditions;
mod fallible;
mod gap_order;
mod header;
mod placeholders;
mod precedence;
mod reader;
mod rules;
mod scanner;
mod terminals;
mod tree;
mod types;

use super::names::Names;
use crate::base::diagnostics::{FileId, Problem, Problems};

/// Gives the text of the `.lr` file. `features` are the Cargo features that count as on in `#[cfg(feature = "…")]`.
pub(super) fn import(file: FileId, text: &str, features: &[String], problems: &mut Problems) -> Option<String> {
    translate(file, text, features, problems).map_err(|problem| problems.push(problem)).ok()
}

fn translate(file: FileId, text: &str, features: &[String], problems: &mut Problems) -> Result<String, Problem> {
    let words = scanner::scan(file, text)?;
    let mut grammar = reader::read(text, &words, features, problems)?;
    let mut names = Names::reserving(grammar.names().chain(["error"]));
    placeholders::warn(&grammar, problems);
    precedence::expand(&mut grammar, &mut names)?;
    conditions::specialize(&mut grammar, &mut names)?;
    fallible::choose_error(&mut grammar, problems);
    let terminals = terminals::Terminals::new(&grammar, &mut names, problems)?;
    let types = types::Types::infer(&grammar, &terminals)?;
    let rules = rules::write(&grammar, &terminals, &types, names, problems);
    Ok(header::write(&grammar, &terminals, &rules, problems) + &rules.text)
}

#[cfg(test)]
mod tests;
