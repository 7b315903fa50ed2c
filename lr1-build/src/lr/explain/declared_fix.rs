//! The fix for operators that have a precedence which the table does not see: `%inline` for a rule that hides one, and
//! `%prec` for an alternative in which another terminal follows one.

use std::collections::BTreeMap;

use super::advice::Advice;
use super::fixes::Fixes;
use super::group::Group;
use super::operators::{self, is_ranked};
use super::{Input, quoted};
use crate::base::collections::{FastSet, distinct};
use crate::base::diagnostics::{Fix, Location};
use crate::front::syntax::ast::{Alternative, Dialect, File, Symbol, TerminalRef};
use crate::grammar::{Grammar, TerminalId};

impl Fixes<'_> {
    /// Suggests the edits with which the declared precedence decides the conflicts of `group`. Conflicts on operators
    /// that have none remain, and get a report of their own once the edits are made.
    pub(super) fn apply_declared(&mut self, group: &Group<'_>) -> Option<Advice> {
        let input = self.input;
        let (places, rules) = hidden_operators(input, group)?;
        let mut file = input.file.clone();
        for &index in &rules {
            file.rules[index].is_inline = true;
        }
        let marks = prec_marks(&file, &self.expand(&file)?, &places)?;
        for alternative in file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if let Some(&operator) = marks.get(&alternative.at) {
                alternative.precedence = Some(declaration(input.file, input.grammar, operator)?.clone());
            }
        }

        let grammar = &self.expand(&file)?;
        let (analysis, automaton, table) = &self.construct(grammar)?;
        let edited = Input { file: &file, grammar, analysis, automaton, table, ..*input };
        let reduced = input.table.conflicts.iter().flat_map(|conflict| &conflict.reductions);
        let in_conflict: FastSet<_> = reduced.map(|&id| input.grammar.productions[id].at).collect();
        for conflict in &table.conflicts {
            let is_new = conflict.reductions.iter().any(|&id| !in_conflict.contains(&grammar.productions[id].at));
            let is_still_hidden = operators::declared(&edited, conflict).iter().any(|operators| {
                !operators.hidden.is_empty() && places.contains(&grammar.productions[operators.reduction].at)
            });
            if is_new || is_still_hidden {
                return None;
            }
        }
        self.describe(&rules, &marks)
    }

    fn describe(&self, rules: &[usize], marks: &BTreeMap<Location, TerminalId>) -> Option<Advice> {
        let Input { file, sources, .. } = self.input;
        let names = rules.iter().map(|&index| quoted(&file.rules[index].name.value)).collect::<Vec<_>>().join(" and ");
        let mut edits = Vec::new();
        if !rules.is_empty() {
            edits.push(match file.dialect {
                Dialect::Lr => format!("write `%inline` before {names}"),
                _ => format!("write out the alternatives of {names} at each use"),
            });
        }
        for (at, &operator) in marks {
            let written = sources[at.file].text.get(at.range())?.lines().map(str::trim).collect::<Vec<_>>().join(" ");
            edits.push(format!("write `%prec {}` after {}", self.names([operator]), quoted(&written)));
        }
        let reason = match (rules.len(), marks.len()) {
            (0, 0) => return None,
            (1, 0) => ", so that the precedence of its tokens applies here",
            (_, 0) => ", so that the precedence of their tokens applies here",
            _ => ":\nwithout `%prec`, an alternative has the precedence of its last token",
        };
        let precs = marks.iter().map(|(&at, &operator)| self.input.prec_edit(at, &self.names([operator])));
        let title = match (rules.len(), marks.len()) {
            (_, 0) => format!("Write `%inline` before {names}"),
            (0, _) => "Write `%prec` after each operator's alternative".to_owned(),
            _ => format!("Write `%inline` before {names}, and `%prec` after each operator's alternative"),
        };
        let fix = Fix::new(title, self.input.inline_edits(rules).into_iter().chain(precs));
        Some(Advice::new(edits.join(",\nand ") + reason, [fix]))
    }
}

/// Gives the alternatives of `group` whose operators are hidden, and the indices of the rules that hide them.
fn hidden_operators(input: &Input<'_>, group: &Group<'_>) -> Option<(Vec<Location>, Vec<usize>)> {
    let Input { grammar, file, .. } = input;
    let all = group.conflicts.iter().flat_map(|conflict| operators::declared(input, conflict));
    let hidden: Vec<_> = all.filter(|operators| !operators.hidden.is_empty()).collect();
    let places = distinct(hidden.iter().map(|operators| grammar.productions[operators.reduction].at));
    let index_of = |&id| file.rules.iter().position(|rule| rule.name.at == grammar.nonterminals[id].at);
    let rules = distinct(hidden.iter().flat_map(|operators| &operators.rules).filter_map(index_of));
    (!places.is_empty()).then_some((places, rules))
}

/// Gives the alternatives that need a `%prec`, each with its operator. `grammar` is the expansion of `file`, and
/// `places` are the alternatives whose productions must get the precedence of their last operator.
fn prec_marks(file: &File, grammar: &Grammar, places: &[Location]) -> Option<BTreeMap<Location, TerminalId>> {
    let mut marks = BTreeMap::new();
    for &place in places {
        let productions = grammar.productions.iter().filter(|production| production.at == place);
        let operators: Vec<_> = productions
            .map(|production| {
                let mut terminals = production.rhs.iter().filter_map(|symbol| symbol.terminal());
                (terminals.rfind(|&id| is_ranked(grammar, id)), production.precedence)
            })
            .collect();
        let lacking = distinct(operators.iter().filter(|(_, has)| has.is_none()).filter_map(|&(operator, _)| operator));
        match lacking[..] {
            [only] if operators.iter().all(|&(operator, _)| operator == Some(only)) => _ = marks.insert(place, only),
            // One `%prec` would give several operators the same level, so each gets its own in the rule that lists it.
            _ => {
                let inlined = inlined_into(file, place);
                for operator in lacking {
                    let writes = |alternative: &&&Alternative| writes(alternative, grammar, operator);
                    let listing: Vec<_> = inlined.iter().filter(writes).collect();
                    listing.first()?;
                    marks.extend(listing.iter().map(|alternative| (alternative.at, operator)));
                }
            }
        }
    }
    Some(marks)
}

/// Lists the alternatives of the `%inline` rules that the alternative at `place` uses, directly or through others.
fn inlined_into(file: &File, place: Location) -> Vec<&Alternative> {
    let all = file.rules.iter().flat_map(|rule| &rule.alternatives);
    let mut pending: Vec<_> = all.filter(|alternative| alternative.at == place).collect();
    let (mut seen, mut found) = (FastSet::default(), Vec::new());
    while let Some(alternative) = pending.pop() {
        for element in &alternative.elements {
            if let Symbol::Name(name) = &element.symbol.value
                && let Some(rule) = file.rules.iter().find(|rule| rule.is_inline && rule.name.value == *name)
                && seen.insert(rule.name.at)
            {
                pending.extend(&rule.alternatives);
                found.extend(&rule.alternatives);
            }
        }
    }
    found
}

/// Says whether `terminal` is one of the symbols of `alternative` itself.
fn writes(alternative: &Alternative, grammar: &Grammar, terminal: TerminalId) -> bool {
    let terminal = &grammar.terminals[terminal];
    alternative.elements.iter().any(|element| match &element.symbol.value {
        Symbol::Name(name) => *name == terminal.name,
        Symbol::Literal { text, .. } => Some(text) == terminal.literal.as_ref(),
        _ => false,
    })
}

/// Finds `operator` in its precedence line.
fn declaration<'a>(file: &'a File, grammar: &Grammar, operator: TerminalId) -> Option<&'a TerminalRef> {
    let at = grammar.terminals[operator].precedence?.at;
    file.precedence.iter().flat_map(|line| &line.terminals).find(|name| name.at == at)
}
