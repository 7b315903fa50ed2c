//! Finds the mistakes that show before anything is written out, such as undefined names and wrong numbers of arguments.
//! If it finds none, later passes can look up every name without a check.

use std::collections::HashMap;

use super::RuleId;
use super::terminals::Terminals;
use crate::base::diagnostics::{Edit, Fix, Location, Problem, Problems, nearest};
use crate::front::syntax::END_OF_INPUT_HELP;
use crate::front::syntax::ast::{Alternative, Dialect, File, Located, Name, Spelling, Symbol};

/// The rules that need no definition, unless the grammar has its own.
pub(crate) const BUILT_IN: [&str; 3] = ["Sep", "Sep1", "SepEnd"];

pub(super) type Rules<'a> = HashMap<&'a str, RuleId>;

/// Makes the error "`what` twice", which points at both places.
pub(super) fn duplicate(what: &str, again: Location, first: Location) -> Problem {
    Problem::error(format!("{what} twice")).label(again, "again here").label(first, "first here")
}

fn report_duplicates<'a>(names: impl Iterator<Item = &'a Name>, verb: &str, help: &str, problems: &mut Problems) {
    let mut seen = HashMap::new();
    for name in names {
        if let Some(first) = seen.insert(&name.value, name.at) {
            problems.push(duplicate(&format!("`{}` is {verb}", name.value), name.at, first).help(help));
        }
    }
}

/// Indexes the rules by name, and reports rules and `%param`s that are defined twice. The first definition counts.
pub(super) fn name_rules<'a>(file: &'a File, problems: &mut Problems) -> Rules<'a> {
    let help = "put all the alternatives in one rule, or rename one of the two";
    report_duplicates(file.rules.iter().map(|rule| &rule.name), "defined", help, problems);
    let params = file.params.iter().filter_map(|param| param.value.as_ref());
    report_duplicates(params.map(|param| &param.name), "a `%param`", "rename one of the two", problems);
    file.rules.iter().enumerate().rev().map(|(index, rule)| (rule.name.value.as_str(), RuleId(index as u32))).collect()
}

pub(super) fn check_rules<'a>(file: &'a File, rules: &Rules<'_>, terminals: &Terminals<'_>, problems: &mut Problems) {
    super::type_checks::check(file, problems);
    super::entry_calls::check(file, problems);
    let mut unknown = Vec::<&str>::new();
    let mut check_symbol = |symbol: &'a Located<Symbol>, parameters: &[Name], problems: &mut Problems| {
        let (name, given) = match &symbol.value {
            Symbol::Name(name) => (name.as_str(), 0),
            Symbol::Apply(name, arguments) => (name.value.as_str(), arguments.len()),
            Symbol::Literal { text, .. } if !terminals.by_literal.contains_key(text.as_str()) => {
                let name = Located { value: Spelling::Literal(text.clone()), at: symbol.at };
                terminals.require(&name, problems);
                return;
            }
            _ => return,
        };
        let wanted = match rules.get(name) {
            _ if parameters.iter().any(|parameter| parameter.value == name) => 0,
            Some(id) => file.rules[id.0 as usize].parameters.len(),
            None if terminals.by_name.contains_key(name) => 0,
            None if BUILT_IN.contains(&name) => 2,
            None if problems.is_full() || unknown.contains(&name) => return,
            None => {
                unknown.push(name);
                if let Some(problem) = file.disabled.refuse_use(&Spelling::Name(name.to_owned()), symbol.at) {
                    return problems.push(problem);
                }
                if let Some(skip) = file.skips.iter().flat_map(|skip| &skip.name).find(|skip| skip.value == name) {
                    return problems.push(skip_in_rule(skip, symbol.at));
                }
                let known = rules.keys().chain(terminals.by_name.keys()).copied().chain(BUILT_IN);
                let known = known.chain(parameters.iter().map(|parameter| parameter.value.as_str()));
                return problems.push(unknown_name(name, symbol.at, nearest(name, known), file));
            }
        };
        if wanted != given {
            let count = |count| if count == 1 { "1 argument".to_owned() } else { format!("{count} arguments") };
            let problem =
                Problem::error(format!("`{name}` takes {}, but has {given}", count(wanted))).label(symbol.at, "");
            problems.push(match rules.get(name) {
                Some(id) => problem.label(file.rules[id.0 as usize].name.at, "defined here"),
                None if wanted == 2 => problem.help(format!("write it as in `{name}<Item, \",\">`")),
                None => problem,
            });
        }
    };
    for rule in &file.rules {
        report_duplicates(rule.parameters.iter(), "a parameter", "rename one of the two", problems);
        if rule.alternatives.is_empty() && file.dialect != Dialect::Yacc {
            let problem = Problem::error(format!("`{}` has no alternatives", rule.name.value)).label(rule.name.at, "");
            problems.push(problem.help("a rule that matches only the empty input is written `{ %empty }`"));
        }
        for alternative in &rule.alternatives {
            check_bindings(alternative, file.settings.view.is_some(), problems);
            super::layout::check_same_line(&alternative.elements, false, false, problems);
        }
        rule.walk(&mut |symbol| check_symbol(symbol, &rule.parameters, problems));
    }
    for listed in super::positions::gap_order(file, rules, terminals) {
        listed.walk(&mut |symbol| check_symbol(symbol, &[], problems));
    }
    for found in file.settings.messages.iter().flat_map(|message| &message.found) {
        terminals.require(found, problems);
    }
    for (name, _) in &file.display_names {
        match &name.value {
            Spelling::Name(text) if rules.contains_key(text.as_str()) || file.disabled.mentions(&name.value) => {}
            Spelling::Name(text) if !problems.is_full() && terminals.find(&name.value).is_none() => {
                let known = rules.keys().chain(terminals.by_name.keys()).copied();
                problems.push(unknown_name(text, name.at, nearest(text, known), file));
            }
            _ => drop(terminals.require(name, problems)),
        }
    }
}

fn skip_in_rule(skip: &Name, at: Location) -> Problem {
    Problem::error(format!("`{}` is skipped, so no rule can hold it", skip.value))
        .label(at, "")
        .label(skip.at, "")
        .help("find it in the tree with `node.comments_before()`, or make it a `%token`")
}

/// A name is reported once, so the fix changes all its uses.
fn unknown_name(name: &str, at: Location, nearest: Option<&str>, file: &File) -> Problem {
    let dialect = file.dialect;
    let problem = Problem::error(format!("`{name}` is neither a rule nor a token")).label(at, "not defined");
    let mut replacement = None;
    let help = match nearest {
        _ if dialect == Dialect::Lr && matches!(name, "EOF" | "EOI") => END_OF_INPUT_HELP.to_owned(),
        _ if dialect == Dialect::Lr && name == "as" => {
            replacement = Some("%as");
            "to name an alternative's node, write `%as Name`".to_owned()
        }
        Some(known) => {
            replacement = Some(known);
            format!("did you mean `{known}`?")
        }
        None if dialect != Dialect::Lr => format!("give it a rule, or declare it with `%token {name}`"),
        None if name.chars().any(char::is_uppercase) && name.chars().any(char::is_lowercase) => {
            format!("define it, as in `{name} {{ … }}`")
        }
        None => {
            format!("declare it, as in `%token {name} = r\"…\";`, or write the literal `\"{}\"`", name.to_lowercase())
        }
    };
    let Some(text) = replacement else { return problem.help(help) };
    let mut edits = Vec::new();
    for rule in file.rules.iter().filter(|rule| rule.parameters.iter().all(|parameter| parameter.value != name)) {
        rule.walk(&mut |symbol| match &symbol.value {
            Symbol::Name(used) if used == name => edits.push(Edit::Replace(symbol.at, text.to_owned())),
            Symbol::Apply(used, _) if used.value == name => edits.push(Edit::Replace(used.at, text.to_owned())),
            _ => {}
        });
    }
    let fix = Fix::replace(at, text);
    problem.help(help).fix(if edits.is_empty() { fix } else { Fix { edits, ..fix } })
}

/// In a view, a name that is bound twice is one method for both, so only an action needs each name once.
fn check_bindings(alternative: &Alternative, has_view: bool, problems: &mut Problems) {
    let bindings = || alternative.elements.iter().filter_map(|element| element.binding.as_ref());
    if bindings().next().is_some() && !(has_view && alternative.action.is_none()) {
        report_duplicates(bindings().flat_map(|binding| &binding.names), "bound", "rename one of the two", problems);
    }
    for name in alternative.action.iter().flat_map(|action| &action.span_names) {
        if !bindings()
            .flat_map(|binding| &binding.names)
            .any(|bound| bound.value == name.value.trim_start_matches("r#"))
        {
            let problem = Problem::error(format!("`span!({})` names no binding of this alternative", name.value));
            problems.push(problem.label(name.at, "").help(format!("bind a symbol, as in `{}:Symbol`", name.value)));
        }
    }
}
