//! Finds the operators that a conflict is about, where the table does not see their precedence.
//!
//! The table compares the last terminal of a production with the lookahead. Neither need be the operator. In `E Plus E`
//! a rule hides it, in `E "+" "\n" E` another terminal follows it, and in `E "\n" "+" E` one goes before it. The user
//! has still said how such operators bind, and a fix must not say otherwise.

use super::Input;
use crate::base::collections::{BitSet, distinct};
use crate::grammar::precedence::Preference;
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol, TerminalId, last_terminal};
use crate::lr::table::Conflict;

/// An operator is looked for in no more than this many rules, which also ends a search in a recursive one.
const MAX_RULES: usize = 64;

/// The operators with a declared precedence on both sides of an operand, as in `… "+" E • "*" …`.
pub(super) struct Operators {
    /// The production that ends with the operand.
    pub(super) reduction: ProductionId,
    /// The rules that hide its operator.
    pub(super) rules: Vec<NonterminalId>,
    /// The operators that it may have, if it has no precedence itself.
    pub(super) hidden: Vec<TerminalId>,
    /// What the declared precedence asks for, for each pair of operators.
    pub(super) wanted: Vec<Preference>,
}

/// Lists the reductions of `conflict` on which the declared precedence has a bearing.
pub(super) fn declared(input: &Input<'_>, conflict: &Conflict) -> Vec<Operators> {
    conflict.reductions.iter().filter_map(|&reduction| around_operand(input, conflict, reduction)).collect()
}

fn around_operand(input: &Input<'_>, conflict: &Conflict, reduction: ProductionId) -> Option<Operators> {
    let grammar = input.grammar;
    let production = &grammar.productions[reduction];
    let (&last @ Symbol::Nonterminal(operand), before) = production.rhs.split_last()? else { return None };
    let search = || Search { input, operand, rules: Vec::new(), found: Vec::new() };

    let mut left = search();
    // A production whose last terminal has a precedence lacks one only by `%prec _`, which the user meant.
    if production.precedence.is_none() && last_terminal(before).is_none_or(|id| !is_ranked(grammar, id)) {
        left.backwards(before);
    }
    let mut right = search();
    for item in input.automaton.kernel_of(conflict.state).iter().filter(|item| item.dot == 1) {
        if let [first, rest @ ..] = &grammar.productions[item.production].rhs[..]
            && *first == last
        {
            right.forwards(rest, Some(conflict.terminal));
        }
    }

    let precedence = |&id: &TerminalId| grammar.terminals[id].precedence;
    let reduced = production.precedence.into_iter().chain(left.found.iter().filter_map(precedence));
    let pairs = reduced
        .flat_map(|reduce| right.found.iter().filter_map(precedence).map(move |shift| Preference::of(reduce, shift)));
    let wanted: Vec<_> = pairs.filter(|&preference| preference != Preference::Undecided).collect();
    (!wanted.is_empty()).then_some(Operators {
        reduction,
        rules: left.rules,
        hidden: distinct(left.found.into_iter()),
        wanted,
    })
}

pub(super) fn is_ranked(grammar: &Grammar, terminal: TerminalId) -> bool {
    grammar.terminals[terminal].precedence.is_some()
}

/// A search among the symbols beside an operand for the nearest terminals that have a precedence.
struct Search<'a> {
    input: &'a Input<'a>,
    operand: NonterminalId,
    /// The nonterminals in which it has found something or is still searching.
    rules: Vec<NonterminalId>,
    found: Vec<TerminalId>,
}

impl Search<'_> {
    /// Searches from the end of `symbols`, and stops at the first that has an operator.
    fn backwards(&mut self, symbols: &[Symbol]) {
        let (grammar, count) = (self.input.grammar, self.found.len());
        for &symbol in symbols.iter().rev() {
            match symbol {
                Symbol::Terminal(id) => self.found.extend(Some(id).filter(|&id| is_ranked(grammar, id))),
                Symbol::Nonterminal(id) if grammar.nonterminals[id].origin == Origin::Rule && self.enter(id) => {
                    for &production in &grammar.nonterminals[id].productions {
                        self.backwards(&grammar.productions[production].rhs);
                    }
                    if self.found.len() == count {
                        self.rules.pop();
                    }
                }
                Symbol::Nonterminal(_) => {}
            }
            if self.found.len() > count {
                return;
            }
        }
    }

    /// Searches from the start of `symbols`, among the texts that begin with `start` if that is given. It says whether
    /// such a text can end before any operator or operand.
    fn forwards(&mut self, symbols: &[Symbol], mut start: Option<TerminalId>) -> bool {
        let Input { grammar, analysis, .. } = self.input;
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(id) if start.is_some_and(|start| start != id) => return false,
                Symbol::Terminal(id) if is_ranked(grammar, id) => {
                    self.found.push(id);
                    return false;
                }
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(id) if start.is_some_and(|start| !analysis.first[id].contains(start)) => {
                    if analysis.nullable.contains(id) {
                        continue;
                    }
                    return false;
                }
                Symbol::Nonterminal(id) => {
                    if self.rules.contains(&id) {
                        return true;
                    } else if !self.enter(id) {
                        return false;
                    }
                    let productions = grammar.nonterminals[id].productions.iter();
                    let passing = productions.filter(|&&id| self.forwards(&grammar.productions[id].rhs, start));
                    if passing.count() == 0 {
                        return false;
                    }
                }
            }
            start = None;
        }
        true
    }

    /// Notes `rule`, and says whether to search it: it must be new, and must not hold an operand.
    fn enter(&mut self, rule: NonterminalId) -> bool {
        let may_enter = self.rules.len() < MAX_RULES && !self.rules.contains(&rule) && !self.reaches_operand(rule);
        self.rules.extend(may_enter.then_some(rule));
        may_enter
    }

    /// A rule that uses very many others is taken for an operand too.
    fn reaches_operand(&self, rule: NonterminalId) -> bool {
        let grammar = self.input.grammar;
        let (mut seen, mut pending) = (BitSet::new(grammar.nonterminals.len()), vec![rule]);
        for _ in 0..MAX_RULES {
            let Some(next) = pending.pop() else { return false };
            if next == self.operand {
                return true;
            }
            for symbol in grammar.nonterminals[next].productions.iter().flat_map(|&id| &grammar.productions[id].rhs) {
                if let Symbol::Nonterminal(id) = *symbol {
                    pending.extend(seen.insert(id).then_some(id));
                }
            }
        }
        true
    }
}
