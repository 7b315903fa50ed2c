//! Fills in the `<>` of an action. LALRPOP replaces it as text, so also in strings and comments.
//!
//! A `<>` stands for all the selected symbols, with commas between them. Since LALRPOP 0.23, several `<>` for as many
//! unnamed symbols stand for one symbol each.

use super::code;
use super::scanner::Kind;
use super::tree::{Action, Grammar, Selection, selected};
use crate::base::diagnostics::{Problem, Problems};

/// Gives the action with `variables`, which hold the selected symbols, in place of each `<>`.
pub(super) fn fill(action: &str, variables: &[String], are_named: bool) -> String {
    let is_one_each = !are_named && action.matches("<>").count() == variables.len();
    // Where a name is mere text, it has to be the one that LALRPOP makes up.
    let made_up: Vec<_> = (0..variables.len()).map(|index| format!("__{index}")).collect();
    let in_text = offsets_in_text(action);
    let (mut filled, mut rest) = (String::new(), 0);
    for (index, (offset, _)) in action.match_indices("<>").enumerate() {
        let names = if !are_named && in_text.binary_search(&offset).is_ok() { &made_up } else { variables };
        filled += &action[rest..offset];
        filled += &if is_one_each { names[index].clone() } else { names.join(", ") };
        rest = offset + 2;
    }
    filled + &action[rest..]
}

/// Warns of each action whose `<>` may not mean what its author meant.
pub(super) fn warn(grammar: &Grammar, problems: &mut Problems) {
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        let Some(Action { code, .. }) = &alternative.action else { continue };
        let count = code.matches("<>").count();
        let are_named = alternative.elements.iter().any(|element| matches!(element.selection, Selection::Named(_)));
        if !are_named && count > 1 && count == selected(&alternative.elements).len() {
            problems.push(
                Problem::warning("each `<>` is taken for one symbol, as LALRPOP does since 0.23")
                    .label(alternative.at, "")
                    .help("up to 0.22, each stood for all the symbols; if that is meant, name them"),
            );
        }
        if count > 0 && !offsets_in_text(code).is_empty() {
            problems.push(
                Problem::warning("a `<>` in a string becomes the name of a variable, as it does in LALRPOP")
                    .label(alternative.at, "")
                    .help("if the two signs are meant, put them back in the imported action"),
            );
        }
    }
}

/// Finds each `<>` that is in a string, and is not the argument of a format such as `"{<>}"`.
fn offsets_in_text(action: &str) -> Vec<usize> {
    let strings = code::words(action).into_iter().filter(|word| matches!(word.kind, Kind::String | Kind::RawString));
    let offsets =
        strings.flat_map(|word| word.text.match_indices("<>").map(move |(offset, _)| word.at.range().start + offset));
    offsets.filter(|&offset| !action[..offset].ends_with('{')).collect()
}
