//! Finds and checks the entry points, and names their functions.

use std::collections::{HashMap, HashSet};

use super::RuleId;
use super::checks::{Rules, duplicate};
use crate::base::diagnostics::{Edit, Fix, Location, Problem, Problems, nearest};
use crate::front::syntax::ast::{File, Name, Rule, Spelling, Symbol};

/// Gives the `pub` rules, or only the rule `start` if there is one.
pub(super) fn find(file: &File, rules: &Rules<'_>, start: Option<&str>, problems: &mut Problems) -> Vec<RuleId> {
    let public = (0..).zip(&file.rules).filter(|(_, rule)| rule.is_pub).map(|(index, _)| RuleId(index));
    let entries: Vec<RuleId> = match start {
        Some(name) => rules.get(name).copied().into_iter().collect(),
        None => public.collect(),
    };
    if entries.is_empty() {
        problems.push(match (start, likely_entry(file)) {
            (Some(name), _) => {
                let problem = Problem::error(format!("`--start` names `{name}`, which is not a rule of the grammar"));
                match nearest(name, rules.keys().copied()) {
                    Some(known) => problem.did_you_mean(known),
                    None => problem,
                }
            }
            (None, Some(first)) => Problem::error("the grammar has no entry point")
                .label(first.name.at, "")
                .help(format!("write `pub` before the rule that parsing starts with: `pub {}`", first.name.value))
                .fix(make_public(&first.name)),
            (None, None) if !file.rules.is_empty() => Problem::error("the grammar has no entry point")
                .label(file.rules[0].name.at, "")
                .help("add a `pub` rule that is not `%inline` and has no parameters"),
            (None, None) => Problem::error("the grammar has no rules")
                .label(Location::START, "")
                .help("start with one such as `pub Greeting { \"hello\" }`"),
        });
    }
    for name in &file.settings.prefixes {
        let rule = rules.get(name.value.as_str()).map(|id| &file.rules[id.0 as usize]);
        if !rule.is_some_and(|rule| rule.is_pub) && !file.disabled.mentions(&Spelling::Name(name.value.clone())) {
            let problem = Problem::error(format!("`%prefix` names `{}`, which is no entry point", name.value));
            let problem = problem.label(name.at, "");
            problems.push(match rule {
                Some(rule) => problem.help("write `pub` before that rule").fix(make_public(&rule.name)),
                None => problem.help("name a `pub` rule"),
            });
        }
    }
    let mut functions = HashMap::new();
    for rule in entries.iter().map(|id| &file.rules[id.0 as usize]) {
        let (name, function) = (&rule.name, snake_case(&rule.name.value));
        if rule.is_inline || !rule.parameters.is_empty() {
            let what = if rule.is_inline { "be `%inline`" } else { "have parameters" };
            let problem = Problem::error(format!("the entry point `{}` cannot {what}", name.value)).label(name.at, "");
            problems.push(problem.help("add a plain `pub` rule that uses it"));
        }
        if let Some(first) = functions.insert(function.clone(), name).filter(|first| first.value != name.value) {
            problems.push(
                duplicate(&format!("`parse_{function}` would be generated"), name.at, first.at)
                    .help("rename one of the two rules"),
            );
        }
    }
    entries
}

/// The first rule that can be an entry point and that no other uses, or else the first that can be one.
fn likely_entry(file: &File) -> Option<&Rule> {
    let mut used = HashSet::new();
    for rule in &file.rules {
        rule.walk(&mut |symbol| match &symbol.value {
            Symbol::Name(name) if *name != rule.name.value => _ = used.insert(name.as_str()),
            _ => {}
        });
    }
    let mut plain = file.rules.iter().filter(|rule| !rule.is_inline && rule.parameters.is_empty());
    plain.clone().find(|rule| !used.contains(rule.name.value.as_str())).or(plain.next())
}

fn make_public(rule: &Name) -> Fix {
    Fix::new(format!("Write `pub` before `{}`", rule.value), [Edit::before(rule.at, "pub ")])
}

/// Turns `HTTPRequest2` into `http_request2`. A character that an identifier cannot have, such as the `-` of a Yacc
/// name, becomes `_`.
pub(crate) fn snake_case(name: &str) -> String {
    let chars = Vec::from_iter(name.chars());
    let mut snake = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).map(|previous| chars[previous]), chars.get(index + 1));
        let starts_word =
            |before: char| before != '_' && (!before.is_uppercase() || after.is_some_and(|next| next.is_lowercase()));
        if c.is_uppercase() && before.is_some_and(starts_word) {
            snake.push('_');
        }
        let is_part =
            c.is_ascii_alphanumeric() || !c.is_ascii() && syn::parse_str::<syn::Ident>(&format!("a{c}a")).is_ok();
        if is_part { snake.extend(c.to_lowercase()) } else { snake.push('_') }
    }
    snake
}
