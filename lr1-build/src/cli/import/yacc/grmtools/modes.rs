//! Turns the start states of a `.l` file into modes.

use std::collections::HashMap;

use super::lex_file::{INITIAL, LexFile, LexRule, Target};
use crate::base::diagnostics::{Problem, Problems};
use crate::cli::import::names::Names;

pub(super) struct Modes<'a> {
    names: HashMap<&'a str, String>,
    /// Whether the stack holds `main` alone, or `main` and one other mode. Only then can a push or a pop stand for
    /// replacing the whole stack.
    is_flat: bool,
}

impl<'a> Modes<'a> {
    pub(super) fn new(file: &'a LexFile) -> Self {
        let (mut taken, mut names) = (Names::reserving(["main"]), HashMap::from([(INITIAL, "main".to_owned())]));
        let mut is_flat = true;
        for rule in &file.rules {
            let mut entered = None;
            if let Some(Target::Push(state) | Target::Replace(state)) = &rule.target {
                entered = Some(state);
                is_flat &= match rule.target {
                    Some(Target::Push(_)) => state != INITIAL && rule.states == [INITIAL],
                    _ => state == INITIAL || rule.states.iter().all(|from| from == INITIAL || from == state),
                };
            }
            for state in rule.states.iter().chain(entered) {
                names.entry(state).or_insert_with(|| taken.fresh(state));
            }
        }
        Self { names, is_flat }
    }

    /// Writes `declaration`, which lacks its `;`, for each state of `rule`.
    pub(super) fn declare(&self, declaration: &str, rule: &LexRule, problems: &mut Problems) -> String {
        let mut by_change: Vec<(String, Vec<&str>)> = Vec::new();
        for from in &rule.states {
            let change = match &rule.target {
                None => String::new(),
                Some(Target::Replace(to)) if to == from => String::new(),
                Some(Target::Replace(to)) if to == INITIAL => " %pop".to_owned(),
                Some(Target::Pop) => " %pop".to_owned(),
                Some(Target::Push(to) | Target::Replace(to)) => format!(" %push {}", self.names[to.as_str()]),
            };
            match by_change.iter_mut().find(|(known, _)| *known == change) {
                Some((_, modes)) => modes.push(&self.names[from.as_str()]),
                None => by_change.push((change, vec![&self.names[from.as_str()]])),
            }
        }
        if matches!(rule.target, Some(Target::Replace(_))) && !self.is_flat {
            let warning =
                Problem::warning("this replaces the whole stack of start states, and becomes one `%push` or `%pop`");
            problems.push(warning.label(rule.at, "").help("check that each `%pop` returns to the mode that is meant"));
        }
        if rule.token.is_none()
            && rule.states.iter().any(|from| from == INITIAL)
            && by_change.iter().any(|(change, _)| change.contains("%push"))
        {
            let warning =
                Problem::warning("an input that ends in the start state that this enters is an error for lr1");
            problems.push(warning.label(rule.at, "").note("grmtools accepts it, as it does an unclosed comment"));
        }
        let line = |(change, modes): &(String, Vec<&str>)| match modes[..] {
            ["main"] => format!("{declaration}{change};\n"),
            _ => format!("%mode {} {{ {declaration}{change}; }}\n", modes.join(", ")),
        };
        by_change.iter().map(line).collect()
    }
}
