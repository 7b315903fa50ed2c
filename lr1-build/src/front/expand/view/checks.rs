//! Finds the directives for trees that are misplaced, and the names of a view that clash.

use std::collections::HashMap;

use crate::base::diagnostics::{Location, Problem, Problems, nearest};
use crate::front::expand::Fatal;
use crate::front::expand::checks::duplicate;
use crate::front::syntax::ast::{File, Name, Spelling};
use crate::front::syntax::words::words;

pub(super) fn check_accessor(name: &str, at: Location) -> Fatal {
    let reason = match name {
        "cast" | "node" => "every node has a method of this name",
        "self_" | "Self_" | "super_" | "crate_" => "the keyword's method has this name",
        _ => return Ok(()),
    };
    let problem = Problem::error(format!("a binding of a typed tree cannot be called `{name}`"));
    Err(problem.label(at, reason).help("choose another name"))
}

fn node_names(file: &File) -> impl Iterator<Item = &Name> {
    file.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|alternative| alternative.node.as_ref())
}

/// The names that the user has given to types.
pub(super) fn kind_names(file: &File) -> impl Iterator<Item = &Name> {
    let enums = file.settings.enums.iter().map(|shared| &shared.name);
    file.rules.iter().map(|rule| &rule.name).chain(enums).chain(node_names(file))
}

pub(in crate::front::expand) fn check_tree_directives(file: &File, problems: &mut Problems) {
    let settings = &file.settings;
    check_names(file, problems);
    let Some(module) = &settings.view else {
        let places =
            node_names(file).map(|name| ("%as", name.at)).chain(settings.enums.iter().map(|it| ("%enum", it.name.at)));
        // An included file may serve a grammar that has a view too.
        if let Some((directive, at)) = places.into_iter().find(|(_, at)| !at.is_included()) {
            let problem = Problem::warning(format!("`{directive}` does nothing here")).label(at, "");
            problems.push(problem.help("it shapes a typed tree, which `%tree ast;` asks for"));
        }
        return;
    };
    let is_imported = |line: &str| line.split([',', ';', '}']).any(|item| words(item).last() == Some(&module.value));
    if let Some(line) = file.uses.iter().find(|line| is_imported(&line.value)) {
        let problem = duplicate(&format!("`{}` is defined", module.value), module.at, line.at);
        problems.push(problem.help("give the module another name, or import with `as`"));
    } else if module.value.starts_with("__")
        || ["self", "Self", "super", "crate", "_", "SyntaxKind", "Terminal"].contains(&&*module.value)
    {
        problems
            .push(Problem::error(format!("a module cannot be called `{}` here", module.value)).label(module.at, ""));
    }

    let mut listed = HashMap::new();
    for shared in &settings.enums {
        let own = Some(&shared.name).filter(|own| shared.rules.iter().all(|rule| rule.value != own.value));
        for name in own.into_iter().chain(&shared.rules) {
            if let Some(first) = listed.insert(&name.value, name.at) {
                problems.push(duplicate(&format!("`{}` is in an `%enum`", name.value), name.at, first));
            }
        }
        let rules = || file.rules.iter().map(|rule| rule.name.value.as_str());
        for Name { value, at } in shared.rules.iter().filter(|name| rules().all(|rule| rule != name.value)) {
            if !file.disabled.mentions(&Spelling::Name(value.clone())) {
                let problem = Problem::error(format!("`%enum` names `{value}`, which is no rule")).label(*at, "");
                problems.push(match nearest(value, rules()) {
                    Some(known) => problem.did_you_mean(known),
                    None => problem.help("list the rules that are its levels"),
                });
            }
        }
    }
}

/// What has a name in the enum `SyntaxKind`, or in a view.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Named {
    Rule,
    Token,
    Enum,
    Node,
    Skip,
}

/// Several alternatives may have one `%as`, and several skips one name. A rule that is part of an `%enum` has no type, and so
/// leaves its name free.
fn check_names(file: &File, problems: &mut Problems) {
    let enums = file.settings.enums.iter().filter(|_| file.settings.view.is_some());
    let is_shared =
        |name: &Name| enums.clone().any(|it| it.rules.iter().chain([&it.name]).any(|rule| rule.value == name.value));
    let mut known = HashMap::<&str, (Named, Location)>::new();
    for rule in file.rules.iter().filter(|rule| !is_shared(&rule.name)) {
        known.insert(&rule.name.value, (Named::Rule, rule.name.at));
    }
    for token in file.tokens.iter().map(|token| &token.name).chain(file.layout.tokens()) {
        if let Spelling::Name(name) = &token.value {
            known.insert(name, (Named::Token, token.at));
        }
    }
    let nodes = node_names(file).filter(|_| file.settings.view.is_some()).map(|name| (Named::Node, name));
    let skips = file.skips.iter().filter_map(|skip| Some((Named::Skip, skip.name.as_ref()?)));
    for (what, name) in enums.clone().map(|it| (Named::Enum, &it.name)).chain(nodes).chain(skips) {
        let (other, at) = *known.entry(&name.value).or_insert((what, name.at));
        let other = match other {
            _ if other == what => continue,
            Named::Rule => "a rule",
            Named::Token => "a token",
            Named::Enum => "an `%enum`",
            Named::Node => "an `%as`",
            Named::Skip => "a `%skip`",
        };
        let problem = Problem::error(format!("`{}` is the name of {other} too", name.value));
        problems.push(problem.label(name.at, "").label(at, "the other one").help("rename one of the two"));
    }
}
