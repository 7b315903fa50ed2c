//! Translates a LALRPOP grammar into a `.lr` file, with its types and actions.
//!
//! | pass | afterwards |
//! | --- | --- |
//! | [`scanner`], [`reader`] | a [`tree::Grammar`], in which each `#[cfg]` is decided or, if [`cfg`](mod@cfg) allows, kept |
//! | [`precedence`] | no `#[precedence]`: a rule for each level |
//! | [`conditions`] | no `if`: a copy of a macro for each literal that it is tested with |
//! | [`fallible`] | the `=>?` actions fail with the grammar's `%error` type |
//! | [`terminals`], [`types`] | every terminal has a spelling, and every rule a type |
//! | [`inlining`], [`gap_order`], [`action_order`] | what LALRPOP's order of inlining does is known |
//! | [`rules`], [`header`] | text |
//! | [`split_states`] | it is known whether `!` recovers in the same states |

mod action_order;
mod cfg;
mod code;
mod conditions;
mod fallible;
mod gap_order;
mod header;
mod inlining;
mod placeholders;
mod precedence;
mod reader;
mod rules;
mod scanner;
mod split_states;
mod terminals;
mod tree;
mod types;

use super::names::Names;
use crate::base::diagnostics::{FileId, Problem, Problems};

/// Says which features count as on in `#[cfg(feature = "…")]`. With `None`, the attributes are carried over.
pub(super) type Features<'a> = Option<&'a dyn Fn(&str) -> bool>;

/// Gives the text of the `.lr` file.
pub(super) fn import(file: FileId, text: &str, features: Features, problems: &mut Problems) -> Option<String> {
    translate(file, text, features, problems).map_err(|problem| problems.push(problem)).ok()
}

fn translate(file: FileId, text: &str, mut features: Features, problems: &mut Problems) -> Result<String, Problem> {
    let words = scanner::scan(file, text)?;
    if features.is_none()
        && let Some(warning) = cfg::find_obstacle(&reader::read(text, &words, None, &mut Problems::default())?)
    {
        problems.push(warning);
        features = Some(&|_| false);
    }
    let mut grammar = reader::read(text, &words, features, problems)?;
    let mut names = Names::reserving(grammar.names().chain(["error"]));
    placeholders::warn(&grammar, problems);
    precedence::expand(&mut grammar, &mut names)?;
    conditions::specialize(&mut grammar, &mut names)?;
    fallible::choose_error(&mut grammar, problems);
    let terminals = terminals::Terminals::new(&grammar, &mut names, problems)?;
    let types = types::Types::infer(&grammar, &terminals)?;
    let instances = inlining::instantiate(&grammar).unwrap_or_default();
    action_order::warn(&grammar, &instances, problems);
    let rules = rules::write(&grammar, &terminals, &types, names, &gap_order::find(&instances, problems));
    let imported = header::write(&grammar, &terminals, &rules, problems) + &rules.text;
    split_states::warn(&grammar, &imported, problems);
    Ok(imported)
}

#[cfg(test)]
mod tests;
