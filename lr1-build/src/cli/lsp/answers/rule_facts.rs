//! FIRST, FOLLOW and a shortest sentence of a rule, for its hover. They need the expanded grammar, but no table.

use std::path::Path;
use std::sync::Arc;

use super::Context;
use super::hover::code;
use super::scope::Scope;
use crate::base::diagnostics::Problems;
use crate::front::expand::expand;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, Origin, Symbol, TerminalSet};
use crate::lr::explain::{Tree, shortest_tree};

/// How many terminals of a set, and how many instances of a rule with parameters, are shown.
const MAX_TERMINALS: usize = 24;
const MAX_INSTANCES: usize = 4;

/// If the file is part of several grammars, they are those in the first that has the rule.
pub(super) fn paragraphs(context: &Context, scope: &Scope<'_>, rule: &str) -> Vec<String> {
    let Some((grammar, remark)) = scope.main_files().find_map(|root| grammar_with(context, &root, rule)) else {
        return Vec::new();
    };
    let analysis = Analysis::new(&grammar);
    let mut paragraphs = Vec::new();
    for id in instances(&grammar, rule).take(MAX_INSTANCES) {
        let tree = shortest_tree(&grammar, &analysis, Symbol::Nonterminal(id));
        let words: Vec<_> = tree.leaves().iter().map(|leaf| leaf.name(&grammar)).collect();
        let sentence = match tree {
            Tree::Unexpanded(_) => "too long to show".to_owned(),
            _ if words.is_empty() => "ε".to_owned(),
            _ => words.join(" "),
        };
        let empty = if analysis.nullable.contains(id) { " ε" } else { "" };
        let (first, follow) = (listed(&grammar, &analysis.first[id]), listed(&grammar, &analysis.follow[id]));
        let name = &grammar.nonterminals[id].name;
        let heading = if name == rule { String::new() } else { format!("{name}\n") };
        paragraphs.push(code(&format!("{heading}FIRST:    {first}{empty}\nFOLLOW:   {follow}\nshortest: {sentence}")));
    }
    paragraphs.push(remark.to_owned());
    paragraphs
}

fn instances(grammar: &Grammar, rule: &str) -> impl Iterator<Item = NonterminalId> {
    let all = grammar.nonterminals.enumerate();
    all.filter(move |(_, it)| it.origin == Origin::Rule && it.rule_name() == rule && !it.productions.is_empty())
        .map(|it| it.0)
}

/// Gives a grammar in which `rule` is a nonterminal, and a remark if that is not the grammar as it stands.
fn grammar_with(context: &Context, root: &Path, rule: &str) -> Option<(Arc<Grammar>, &'static str)> {
    let has_rule = |grammar: &Arc<Grammar>| instances(grammar, rule).next().is_some();
    let checked = context.checked.get(root);
    let report = checked.and_then(|it| it.report.as_ref()).filter(|report| report.is_current(&context.workspace));
    if let Some(grammar) = report.and_then(|report| report.grammar.clone()).filter(has_rule) {
        return Some((grammar, ""));
    }
    let (pipeline, parsed) = context.workspace.read_grammar(root, &context.cancellation);
    let current = parsed.complete().and_then(|mut file| {
        // An `%inline` rule would be written out, and have no sets of its own.
        file.rules.iter_mut().filter(|it| it.name.value == rule).for_each(|it| it.is_inline = false);
        let from = |start| Some(Arc::new(expand(&file, start, &mut Problems::default())?.grammar));
        match from(pipeline.options.start.as_deref())? {
            grammar if has_rule(&grammar) => Some((grammar, "")),
            _ => Some((
                from(Some(rule)).filter(has_rule)?,
                "No entry point uses this rule, so it is taken for one here.",
            )),
        }
    });
    let last = || checked?.last_grammar.clone().filter(has_rule);
    current.or_else(|| Some((last()?, "These are from the last version that had no errors.")))
}

fn listed(grammar: &Grammar, set: &TerminalSet) -> String {
    let shown = grammar.shown_terminals().filter(|&id| set.contains(id)).take(MAX_TERMINALS);
    let names = shown.map(|id| grammar.terminals[id].name.as_str()).collect::<Vec<_>>().join(" ");
    if set.len() > MAX_TERMINALS { format!("{names} and {} more", set.len() - MAX_TERMINALS) } else { names }
}
