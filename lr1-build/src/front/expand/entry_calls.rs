//! Warns of an action that calls a function of the generated module where it may mean one that a `use …::*;` brings in.
//!
//! A module's own names hide those of a glob import in silence. So in `pub Num { n:N =>? parse_num(n) }` the action
//! calls the parser itself, until the stack overflows.

use std::collections::{HashMap, HashSet};

use super::entries::snake_case;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{Code, File, Name, Settings, TokenDefinition};
use crate::front::syntax::identifiers;
use crate::front::syntax::words::{mentions, words};

pub(super) fn check(file: &File, problems: &mut Problems) {
    let Some(glob) = file.uses.iter().find(|line| may_import_functions(line)) else { return };
    let Settings { recover, tree, incremental, .. } = file.settings;
    let prefixes = [Some("parse"), recover.map(|_| "recover"), tree.map(|_| "tree"), incremental.map(|_| "reparse")];
    let mut functions = HashMap::new();
    for rule in file.rules.iter().filter(|rule| rule.is_pub) {
        for prefix in prefixes.iter().flatten() {
            functions.insert(format!("{prefix}_{}", snake_case(&rule.name.value)), &rule.name);
        }
    }
    for value in file.params.iter().filter_map(|param| param.value.as_ref()) {
        functions.remove(&value.name.value);
    }

    for alternative in file.rules.iter().flat_map(|rule| &rule.alternatives) {
        let Some(action) = &alternative.action else { continue };
        let bindings = alternative.elements.iter().filter_map(|element| element.binding.as_ref());
        let patterns: Vec<_> = bindings.map(|binding| &binding.pattern).collect();
        check_action(&action.code, &patterns, &functions, glob, problems);
    }
    for token in &file.tokens {
        let Some(action) = &token.action else { continue };
        let pattern = match &token.definition {
            TokenDefinition::Text { binding, .. } => binding.as_ref().map(|binding| &binding.pattern),
            TokenDefinition::Rust { pattern, .. } => Some(pattern),
            TokenDefinition::Bare | TokenDefinition::End => None,
        };
        check_action(&action.code, pattern.as_slice(), &functions, glob, problems);
    }
}

/// Whether a `use` line has a glob, other than one of an enum's variants.
fn may_import_functions(line: &Code) -> bool {
    let mut parents = line.value.match_indices('*').filter_map(|(at, _)| words(&line.value[..at]).last());
    parents.any(|parent| !parent.starts_with(char::is_uppercase))
}

fn check_action(
    code: &Code,
    patterns: &[&Code],
    functions: &HashMap<String, &Name>,
    glob: &Code,
    problems: &mut Problems,
) {
    if !words(&code.value).any(|word| functions.contains_key(word)) {
        return;
    }
    // The names that the action defines for itself.
    let mut local = HashSet::new();
    identifiers::visit(&code.value, &mut |word| {
        let name = word.name();
        let Some(rule) = functions.get(&name) else { return };
        let is_imported = word.previous() == "::" && word.next() == ";";
        if is_imported || matches!(word.previous().as_str(), "let" | "mut" | "fn" | "as") {
            local.insert(name.clone());
        }
        let is_bound = local.contains(&name) || patterns.iter().any(|pattern| mentions(&pattern.value, &name));
        if word.is_unqualified() && !is_bound && !word.starts_path() && !matches!(word.next().as_str(), ":" | "!") {
            let (start, range) = (code.at.start as usize, word.range());
            let problem = Problem::warning(format!("this calls the parser's own `{name}`"))
                .label(Location::new(code.at.file, start + range.start..start + range.end), "")
                .label(rule.at, "the function is generated for this rule")
                .label(glob.at, format!("and hides any `{name}` that this brings in"));
            problems.push(problem.help(format!(
                "give it a path, such as `super::{name}` for your function or `self::{name}` for the parser's"
            )));
        }
    });
}
