//! Edits that remove a group of conflicts. Each is tried on a copy of the grammar before it is offered.

use std::collections::HashSet;

use super::group::Group;
use super::{Input, quoted};
use crate::base::collections::distinct;
use crate::base::diagnostics::{Location, Problems};
use crate::base::limits::Limits;
use crate::front::expand;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::settings::Dialect;
use crate::grammar::{Associativity, Grammar, Origin, Precedence, Symbol, TerminalId};
use crate::lr::automaton::Automaton;
use crate::lr::methods;
use crate::lr::table::Table;

/// Settling a table again costs about this much less than constructing it.
const TABLES_PER_AUTOMATON: usize = 4;

pub(super) struct Fixes<'a> {
    input: &'a Input<'a>,
    /// How many more states all trials together may construct.
    allowance: usize,
    /// The tables of the stronger methods, weakest first.
    stronger: Vec<(Method, Automaton, Table)>,
}

impl<'a> Fixes<'a> {
    pub(super) fn new(input: &'a Input<'a>, allowance: usize) -> Self {
        let methods = [Method::Lr0, Method::Slr, Method::Lalr, Method::Minimal];
        let build = |method| {
            let automaton = methods::build(input.grammar, input.analysis, method, input.limits, &mut |_| {}).ok()?;
            let table = Table::new(input.grammar, &automaton);
            Some((method, automaton, table))
        };
        let stronger =
            methods.into_iter().skip_while(|&it| it != input.method).skip(1).filter_map(build).collect::<Vec<_>>();
        Self { input, allowance, stronger }
    }

    fn spend(&mut self, states: usize) -> Option<()> {
        self.allowance = self.allowance.checked_sub(states)?;
        Some(())
    }

    /// The weakest method with no conflict at all, or else the weakest without those of the group.
    pub(super) fn method(&self, group: &Group<'_>) -> Option<Method> {
        let own = self.input.automaton;
        let cells: HashSet<_> =
            group.conflicts.iter().map(|it| (&own.kernels[own.states[it.state].kernel], it.terminal)).collect();
        let is_rid = |(_, automaton, table): &&(Method, Automaton, Table)| {
            let kernel = |state| &automaton.kernels[automaton.states[state].kernel];
            !table.conflicts.iter().any(|it| cells.contains(&(kernel(it.state), it.terminal)))
        };
        let clean = self.stronger.iter().find(|it| it.2.conflicts.is_empty());
        clean.or_else(|| self.stronger.iter().find(is_rid)).map(|it| it.0)
    }

    /// Whether a grammar that differs only in precedence has none of the group's conflicts.
    fn settles(&mut self, edited: &Grammar, group: &Group<'_>) -> Option<()> {
        self.spend(self.input.table.rows.len() / TABLES_PER_AUTOMATON)?;
        let cells: HashSet<_> = group.conflicts.iter().map(|it| (it.state, it.terminal)).collect();
        let table = Table::new(edited, self.input.automaton);
        table.conflicts.iter().all(|it| !cells.contains(&(it.state, it.terminal))).then_some(())
    }

    fn names(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let name = |id| {
            let terminal = &self.input.grammar.terminals[id];
            // To Yacc `'+'` and `"+"` are two tokens, so a character is quoted as it was written.
            let written = self.input.sources[terminal.at.file].text.get(terminal.at.range());
            written
                .filter(|it| self.input.file.dialect == Dialect::Yacc && it.starts_with('\''))
                .unwrap_or(&terminal.name)
        };
        terminals.into_iter().map(name).collect::<Vec<_>>().join(" ")
    }

    /// A repetition has no alternative of its own to write `%shift` or `%prec` on.
    fn reduces_helper(&self, group: &Group<'_>) -> bool {
        let grammar = self.input.grammar;
        group.reductions.iter().any(|&id| grammar.nonterminals[grammar.productions[id].lhs].origin == Origin::Helper)
    }

    /// A level tighter than all that the grammar has.
    fn new_level(&self, associativity: Associativity) -> Precedence {
        let grammar = self.input.grammar;
        let used =
            grammar.terminals.iter().map(|it| it.precedence).chain(grammar.productions.iter().map(|it| it.precedence));
        let level = used.flatten().map(|it| it.level + 1).max().unwrap_or(0);
        Precedence { level, associativity, at: Location::START }
    }

    /// A `%left` line for the operators that have no precedence.
    pub(super) fn precedence(&mut self, group: &Group<'_>) -> Option<String> {
        let mut edited = self.input.grammar.clone();
        let last_terminal = |rhs: &[Symbol]| {
            rhs.iter().rev().find_map(|symbol| if let Symbol::Terminal(id) = symbol { Some(*id) } else { None })
        };
        let unranked = group.reductions.iter().map(|&id| &edited.productions[id]).filter(|it| it.precedence.is_none());
        let mut missing = distinct(unranked.filter_map(|it| last_terminal(&it.rhs)).chain(group.terminals.clone()));
        missing.retain(|&id| edited.terminals[id].precedence.is_none() && id != TerminalId::END);
        let level = Some(self.new_level(Associativity::Left));
        for &id in &missing {
            edited.terminals[id].precedence = level;
        }
        for production in edited.productions.iter_mut().filter(|it| it.precedence.is_none()) {
            production.precedence =
                level.filter(|_| last_terminal(&production.rhs).is_some_and(|id| missing.contains(&id)));
        }
        let model = *missing.first()?;
        let mut bare = Vec::new();
        for &id in &group.reductions {
            if edited.productions[id].precedence.is_none() {
                edited.productions[id].precedence = level;
                bare.push(quoted(
                    &edited.productions[id].rhs.iter().map(|&it| edited.name(it)).collect::<Vec<_>>().join(" "),
                ));
            }
        }
        if !bare.is_empty() && self.reduces_helper(group) {
            return None;
        }
        self.settles(&edited, group)?;
        let end = if self.input.file.dialect == Dialect::Yacc { "" } else { ";" };
        let place = if self.input.file.precedence.is_empty() { "" } else { " after the other precedence lines" };
        let mut text = format!("add `%left {}{end}`{place}", self.names(missing.iter().copied()));
        if !bare.is_empty() {
            text += &format!(", and `%prec {}` after {}", self.names([model]), bare.join(" and "));
        }
        text += "\n`%left` picks the parse that reduces, and `%right` the one that shifts";
        if missing.len() > 1 {
            text += ";\ngive an operator that binds tighter a later line of its own";
        }
        Some(text)
    }

    /// Lets the shift win: `%shift`, or in Yacc two levels of precedence.
    pub(super) fn shift(&mut self, group: &Group<'_>) -> Option<String> {
        if group.terminals.contains(&TerminalId::END) || !group.conflicts[0].shifts || self.reduces_helper(group) {
            return None;
        }
        let (mut edited, names) = (self.input.grammar.clone(), self.names(group.terminals.iter().copied()));
        let place = if group.conflicts[0].reductions.len() > 1 { "each alternative" } else { "the alternative" };
        if self.input.file.dialect != Dialect::Yacc {
            for &id in &group.reductions {
                edited.productions[id].yields_to.extend(&group.terminals);
            }
            self.settles(&edited, group)?;
            return Some(format!("to pick the parse that shifts, write `%shift {names}` after {place} that can end"));
        }
        if group.terminals.iter().any(|&id| edited.terminals[id].precedence.is_some()) {
            return None;
        }
        let low = self.new_level(Associativity::Unspecified);
        for &id in &group.reductions {
            edited.productions[id].precedence = Some(low);
        }
        group
            .terminals
            .iter()
            .for_each(|&id| edited.terminals[id].precedence = Some(Precedence { level: low.level + 1, ..low }));
        self.settles(&edited, group)?;
        Some(format!(
            "to pick the parse that shifts, add `%precedence SHORTER` and then `%precedence {names}`,\n\
             and write `%prec SHORTER` after {place} that can end"
        ))
    }

    /// Puts off the choice by inlining the rules that are reduced: each alone, and then all.
    pub(super) fn inline(&mut self, group: &Group<'_>) -> Option<String> {
        let Input { grammar, file, .. } = self.input;
        let owner = |&id| {
            let at = grammar.productions[id].at;
            file.rules.iter().position(|rule| !rule.is_pub && rule.alternatives.iter().any(|it| it.at == at))
        };
        let rules = distinct(group.reductions.iter().filter_map(owner));
        let together = rules.chunks(rules.len().max(1)).filter(|all| all.len() > 1);
        let chosen = rules.chunks(1).chain(together).find(|rules| self.try_inline(rules, group).is_some())?;
        let names = chosen.iter().map(|&index| quoted(&file.rules[index].name.value)).collect::<Vec<_>>().join(" and ");
        Some(match file.dialect {
            Dialect::Lr => format!("write `%inline` before {names}: the parser then need not choose so early"),
            _ => format!("write out the alternatives of {names} at each use: the parser then need not choose so early"),
        })
    }

    /// Inlines a rule that lists the operators, so that each alternative gets its operator's precedence.
    pub(super) fn inline_operators(&mut self, group: &Group<'_>) -> Option<String> {
        let Input { grammar, file, .. } = self.input;
        let is_operator = |&id| matches!(grammar.productions[id].rhs[..], [Symbol::Terminal(_)]);
        let symbols = group.reductions.iter().flat_map(|&id| &grammar.productions[id].rhs);
        let list = symbols.rev().find_map(|symbol| match symbol {
            Symbol::Nonterminal(id) => {
                Some(&grammar.nonterminals[*id]).filter(|it| it.productions.iter().all(is_operator))
            }
            Symbol::Terminal(_) => None,
        })?;
        let index = file.rules.iter().position(|rule| !rule.is_pub && rule.name.value == list.name)?;
        self.try_inline(&[index], group).filter(|()| file.dialect == Dialect::Lr)?;
        Some(format!(
            "write `%inline` before {}, so that the precedence of its tokens applies here",
            quoted(&list.name)
        ))
    }

    fn try_inline(&mut self, rules: &[usize], group: &Group<'_>) -> Option<()> {
        let input = self.input;
        self.spend(input.table.rows.len())?;
        let (mut file, mut problems) = (input.file.clone(), Problems::default());
        for &index in rules {
            file.rules[index].is_inline = true;
        }
        let grammar = expand::expand(&file, input.start, &mut problems).filter(|_| !problems.has_errors())?.grammar;
        let limits =
            Limits { max_states: input.limits.max_states.min(4 * input.table.rows.len() + 1000), ..*input.limits };
        let automaton = methods::build(&grammar, &Analysis::new(&grammar), input.method, &limits, &mut |_| {}).ok()?;
        let remaining = Table::new(&grammar, &automaton).conflicts.len();
        (remaining + group.conflicts.len() <= input.table.conflicts.len()).then_some(())
    }
}
