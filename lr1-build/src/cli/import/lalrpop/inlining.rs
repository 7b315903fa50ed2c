//! The nonterminals that LALRPOP makes of a grammar's symbols, and the order in which it inlines them.
//!
//! It goes through the inline symbols by their spelling, and takes the parts of each before the whole. That order shows
//! in [locations](super::gap_order) and in [the order of actions](super::action_order).

use std::collections::{BTreeMap, HashMap, HashSet};

use super::tree::{Element, Grammar, Rule, Selection, Symbol};
use crate::front::syntax::ast::Located;

/// The spellings of all instances may have this many bytes. Only a macro that expands without end comes near it, and
/// the imported grammar is refused for that anyway.
const MAX_BYTES: usize = 10_000_000;
const MAX_SPELLING_BYTES: usize = 2_000;

/// A symbol that LALRPOP makes a nonterminal of, with no macro parameter left in it.
pub(super) struct Instance {
    pub(super) symbol: Located<Symbol>,
    pub(super) is_inline: bool,
    /// The spellings of the symbols of each production.
    pub(super) productions: Vec<Vec<String>>,
}

/// The instances by their spellings.
pub(super) type Instances = BTreeMap<String, Instance>;

/// The spellings of the inline instances, each after those that it holds. Of its parts, LALRPOP takes the last first.
pub(super) fn inline_order(instances: &Instances) -> Vec<&str> {
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    let mut stack: Vec<_> = instances.keys().rev().map(|name| (name.as_str(), false)).collect();
    while let Some((name, has_parts_done)) = stack.pop() {
        if has_parts_done {
            order.push(name);
        } else if let Some(instance) = instances.get(name).filter(|instance| instance.is_inline && seen.insert(name)) {
            stack.push((name, true));
            stack.extend(instance.productions.iter().flatten().map(|part| (part.as_str(), false)));
        }
    }
    order
}

/// Gives all instances, unless the macros expand without end.
pub(super) fn instantiate(grammar: &Grammar) -> Option<Instances> {
    let rules: HashMap<_, _> = grammar.rules.iter().map(|rule| (rule.name.value.as_str(), rule)).collect();
    let plain_rules = grammar.rules.iter().filter(|rule| rule.parameters.is_empty());
    let mut pending: Vec<_> = plain_rules
        .map(|rule| Located { value: Symbol::Name(rule.name.value.clone(), Vec::new()), at: rule.name.at })
        .collect();
    let (mut instances, mut bytes) = (Instances::new(), 0);
    while let Some(symbol) = pending.pop() {
        let name = spelling(&symbol.value, true);
        bytes += name.len();
        if bytes > MAX_BYTES || name.len() > MAX_SPELLING_BYTES {
            return None;
        }
        if !instances.contains_key(&name)
            && let Some((is_inline, productions)) = productions(&symbol, &rules)
        {
            let spell =
                |production: &Vec<Located<Symbol>>| production.iter().map(|part| spelling(&part.value, true)).collect();
            instances
                .insert(name, Instance { symbol, is_inline, productions: productions.iter().map(spell).collect() });
            pending.extend(productions.into_iter().flatten());
        }
    }
    Some(instances)
}

/// Whether LALRPOP inlines `symbol`, and the productions that it makes for it. A terminal has none.
fn productions(symbol: &Located<Symbol>, rules: &HashMap<&str, &Rule>) -> Option<(bool, Vec<Vec<Located<Symbol>>>)> {
    let symbols = |elements: &[Element]| elements.iter().map(|element| element.symbol.clone()).collect::<Vec<_>>();
    Some(match &symbol.value {
        Symbol::Terminal(_) | Symbol::Error => return None,
        Symbol::NextStart | Symbol::PreviousEnd => (true, vec![Vec::new()]),
        Symbol::Group(elements) => (true, vec![symbols(elements)]),
        Symbol::Repeat(item, '?') => (true, vec![vec![(**item).clone()], Vec::new()]),
        Symbol::Repeat(item, '*') => {
            (true, vec![Vec::new(), vec![Located { value: Symbol::Repeat(item.clone(), '+'), at: symbol.at }]])
        }
        Symbol::Repeat(item, _) => (false, vec![vec![(**item).clone()]]),
        Symbol::Name(name, arguments) => {
            let rule = rules.get(name.as_str())?;
            let mut productions: Vec<_> =
                rule.alternatives.iter().map(|alternative| symbols(&alternative.elements)).collect();
            for part in productions.iter_mut().flatten() {
                substitute(part, &rule.parameters, arguments);
            }
            (rule.is_inline, productions)
        }
    })
}

fn substitute(symbol: &mut Located<Symbol>, parameters: &[String], arguments: &[Located<Symbol>]) {
    let is_named = |parameter: &String| matches!(&symbol.value, Symbol::Name(name, _) if name == parameter);
    match parameters.iter().zip(arguments).find(|(parameter, _)| is_named(parameter)) {
        Some((_, argument)) => *symbol = argument.clone(),
        None => symbol.value.parts_mut().into_iter().for_each(|part| substitute(part, parameters, arguments)),
    }
}

/// LALRPOP's name for a symbol. Unless `is_exact`, it leaves out what only selects values.
pub(super) fn spelling(symbol: &Symbol, is_exact: bool) -> String {
    let element = |element: &Element| match spelling(&element.symbol.value, is_exact) {
        inner if is_exact && element.selection != Selection::None => format!("<{inner}>"),
        inner => inner,
    };
    match symbol {
        Symbol::Name(name, arguments) if arguments.is_empty() => name.clone(),
        Symbol::Name(name, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(|argument| spelling(&argument.value, is_exact)).collect();
            format!("{name}<{}>", arguments.join(", "))
        }
        Symbol::Terminal(terminal) => terminal.to_string(),
        Symbol::Group(elements) if !is_exact && elements.len() == 1 => element(&elements[0]),
        Symbol::Group(elements) => format!("({})", elements.iter().map(element).collect::<Vec<_>>().join(" ")),
        Symbol::Repeat(item, operator) => format!("{}{operator}", spelling(&item.value, is_exact)),
        Symbol::NextStart => "@L".to_owned(),
        Symbol::PreviousEnd => "@R".to_owned(),
        Symbol::Error => "error".to_owned(),
    }
}
