//! Edits that remove a group of conflicts. Each is tried on a copy of the grammar before it is offered.

use super::advice::Advice;
use super::group::Group;
use super::levels::{self, Line, Place};
use super::{Input, operators, quoted};
use crate::base::collections::{FastMap, FastSet, distinct};
use crate::base::diagnostics::{Edit, Fix, Location, Problems};
use crate::base::limits::Limits;
use crate::front::expand;
use crate::front::syntax::ast::File;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::precedence::Preference;
use crate::grammar::settings::Dialect;
use crate::grammar::{Associativity, Grammar, Origin, Precedence, TerminalId, last_terminal};
use crate::lr::automaton::Automaton;
use crate::lr::methods;
use crate::lr::table::{Action, Conflict, Table};

/// About this many tables can be made from an automaton in the time that it takes to construct one.
const TABLES_PER_AUTOMATON: usize = 4;

pub(super) struct Fixes<'a> {
    pub(super) input: &'a Input<'a>,
    /// How many more states all attempts together may construct.
    allowance: usize,
    /// The tables of the stronger methods, weakest first.
    stronger: Vec<(Method, Automaton, Table)>,
}

impl<'a> Fixes<'a> {
    pub(super) fn new(input: &'a Input<'a>, allowance: usize) -> Self {
        // `canonical` takes no grammar that `minimal` does not, and can be huge.
        let methods = Method::ALL.into_iter().filter(|&method| method != Method::Canonical);
        let build = |method| {
            let automaton = methods::build(input.grammar, input.analysis, method, input.limits, &mut |_| {}).ok()?;
            let table = Table::new(input.grammar, &automaton);
            Some((method, automaton, table))
        };
        let stronger = methods.skip_while(|&method| method != input.method).skip(1).filter_map(build).collect();
        Self { input, allowance, stronger }
    }

    /// Takes `states` from the allowance, or returns `None` if too few are left.
    fn spend(&mut self, states: usize) -> Option<()> {
        self.input.limits.cancellation.stop_if_cancelled();
        self.allowance = self.allowance.checked_sub(states)?;
        Some(())
    }

    /// The weakest method with no conflict at all, or else the weakest without those of the group.
    pub(super) fn method(&self, group: &Group<'_>) -> Option<Method> {
        let own = self.input.automaton;
        let cells: FastSet<_> =
            group.conflicts.iter().map(|conflict| (own.kernel_of(conflict.state), conflict.terminal)).collect();
        let lacks_group = |(_, automaton, table): &&(Method, Automaton, Table)| {
            !table
                .unresolved()
                .any(|conflict| cells.contains(&(automaton.kernel_of(conflict.state), conflict.terminal)))
        };
        let clean = self.stronger.iter().find(|(_, _, table)| table.unresolved().next().is_none());
        clean.or_else(|| self.stronger.iter().find(lacks_group)).map(|&(method, ..)| method)
    }

    /// Returns `Some` if `edited`, which differs from the grammar only in precedence, has none of the group's
    /// conflicts, and its table does nothing that goes against the precedence that the user declared.
    fn resolves(&mut self, edited: &Grammar, group: &Group<'_>) -> Option<()> {
        self.spend(self.input.table.rows.len() / TABLES_PER_AUTOMATON)?;
        let cells: FastSet<_> = group.conflicts.iter().map(|conflict| (conflict.state, conflict.terminal)).collect();
        let table = Table::new(edited, self.input.automaton);
        let remaining: FastSet<_> =
            table.conflicts.iter().map(|conflict| (conflict.state, conflict.terminal)).collect();
        let respects_precedence = |conflict: &Conflict| {
            let action = table.action(conflict.state, conflict.terminal);
            operators::declared(self.input, conflict).iter().all(|operators| {
                operators.wanted.iter().all(|wanted| match action {
                    Action::Shift(_) | Action::Accept => *wanted == Preference::Shift,
                    Action::Reduce(id) => *wanted == Preference::Reduce && id == operators.reduction,
                    Action::Error => *wanted == Preference::Error,
                })
            })
        };
        // An edit may resolve the conflicts of other groups too.
        let conflicts = self.input.table.conflicts.iter();
        let mut resolved = conflicts.filter(|conflict| !remaining.contains(&(conflict.state, conflict.terminal)));
        (remaining.is_disjoint(&cells) && resolved.all(respects_precedence)).then_some(())
    }

    pub(super) fn names(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        let name = |id| {
            let terminal = &self.input.grammar.terminals[id];
            // To Yacc `'+'` and `"+"` are two tokens, so a character is quoted as it was written.
            let written = self.input.sources[terminal.at.file].text.get(terminal.at.range());
            written
                .filter(|text| self.input.file.dialect == Dialect::Yacc && text.starts_with('\''))
                .unwrap_or(&terminal.name)
        };
        terminals.into_iter().map(name).collect::<Vec<_>>().join(" ")
    }

    /// Whether the group reduces a helper, such as a repetition. A helper has no alternative of its own on which to
    /// write `%shift` or `%prec`.
    fn reduces_helper(&self, group: &Group<'_>) -> bool {
        let grammar = self.input.grammar;
        group.reductions.iter().any(|&id| grammar.nonterminals[grammar.productions[id].lhs].origin == Origin::Helper)
    }

    /// A level tighter than all that the grammar has.
    fn new_level(&self, associativity: Associativity) -> Precedence {
        let grammar = self.input.grammar;
        let used = grammar
            .terminals
            .iter()
            .map(|terminal| terminal.precedence)
            .chain(grammar.productions.iter().map(|production| production.precedence));
        let level = used.flatten().map(|precedence| precedence.level + 1).max().unwrap_or(0);
        Precedence { level, associativity, at: Location::START }
    }

    /// Suggests precedence lines for the operators that have no precedence.
    pub(super) fn precedence(&mut self, group: &Group<'_>) -> Option<Advice> {
        let mut edited = self.input.grammar.clone();
        let unranked = group
            .reductions
            .iter()
            .map(|&id| &edited.productions[id])
            .filter(|production| production.precedence.is_none());
        let mut missing =
            distinct(unranked.filter_map(|production| last_terminal(&production.rhs)).chain(group.terminals.clone()));
        missing.retain(|&id| edited.terminals[id].precedence.is_none() && id != TerminalId::END);
        let lines = levels::lines_for(&edited, &missing);
        levels::declare(&mut edited, &lines);
        for production in edited.productions.iter_mut().filter(|production| production.precedence.is_none()) {
            let last = last_terminal(&production.rhs).filter(|id| missing.contains(id));
            production.precedence = last.and_then(|id| edited.terminals[id].precedence);
        }
        let first_missing = *missing.first()?;
        let level = edited.terminals[first_missing].precedence;
        let (mut need_prec, mut marked) = (Vec::new(), Vec::new());
        for &id in &group.reductions {
            if edited.productions[id].precedence.is_none() {
                edited.productions[id].precedence = level;
                marked.push(id);
                need_prec.push(quoted(
                    &edited.productions[id].rhs.iter().map(|&symbol| edited.name(symbol)).collect::<Vec<_>>().join(" "),
                ));
            }
        }
        if !need_prec.is_empty() && self.reduces_helper(group) {
            return None;
        }
        self.resolves(&edited, group)?;
        let described = lines.iter().enumerate().map(|(index, line)| self.describe_line(line, index == 0));
        let mut text = described.collect::<Vec<_>>().join(",\nthen ");
        if !need_prec.is_empty() {
            text += &format!(", and `%prec {}` after {}", self.names([first_missing]), need_prec.join(" and "));
        }
        text += "\n`%left` picks the parse that reduces, and `%right` the one that shifts";
        if lines.iter().any(|line| !line.is_familiar && line.terminals.len() > 1) {
            text += ";\ngive an operator that binds tighter a later line of its own";
        } else if lines.len() > 1 || !self.input.file.precedence.is_empty() {
            text += ";\nthe operators of a later line bind tighter";
        }
        let (input, rule) = (self.input, edited.productions[group.reductions[0]].at);
        let declare = |line: &Line| input.precedence_edit(line, &self.names(line.terminals.iter().copied()), rule);
        let marks = input.places(&marked).into_iter().map(|at| input.prec_edit(at, &self.names([first_missing])));
        let title = format!("Declare the precedence of `{}`", self.names(missing));
        Some(Advice::new(text, [Fix::new(title, lines.iter().filter_map(declare).chain(marks))]))
    }

    fn describe_line(&self, line: &Line, is_first: bool) -> String {
        let (file, names) = (self.input.file, self.names(line.terminals.iter().copied()));
        let (directive, place) = (line.directive(), line.place);
        let line = format!("add `%{directive} {names}{}`", if file.dialect == Dialect::Yacc { "" } else { ";" });
        match place {
            Place::Beside(other) => format!("add `{names}` to the line of `{}`", self.names([other])),
            Place::Before(other) => format!("{line} before the line of `{}`", self.names([other])),
            Place::Last if is_first && file.precedence.is_empty() => line,
            Place::Last => format!("{line} after the other precedence lines"),
        }
    }

    /// Suggests letting the shift win: with `%shift`, or in Yacc with two levels of precedence.
    pub(super) fn shift(&mut self, group: &Group<'_>) -> Option<Advice> {
        if group.terminals.contains(&TerminalId::END) || !group.conflicts[0].shifts || self.reduces_helper(group) {
            return None;
        }
        let (mut edited, names) = (self.input.grammar.clone(), self.names(group.terminals.iter().copied()));
        let place = if group.conflicts[0].reductions.len() > 1 { "each alternative" } else { "the alternative" };
        if self.input.file.dialect != Dialect::Yacc {
            for &id in &group.reductions {
                edited.productions[id].yields_to.extend(&group.terminals);
            }
            self.resolves(&edited, group)?;
            let help = format!("to pick the parse that shifts, write `%shift {names}` after {place} that can end");
            let edits =
                self.input.places(&group.reductions).into_iter().map(|at| Edit::after(at, format!(" %shift {names}")));
            return Some(Advice::new(help, [Fix::new(format!("Write `%shift {names}`"), edits)]));
        }
        if group.terminals.iter().any(|&id| edited.terminals[id].precedence.is_some()) {
            return None;
        }
        let low = self.new_level(Associativity::Unspecified);
        for &id in &group.reductions {
            edited.productions[id].precedence = Some(low);
        }
        for &id in &group.terminals {
            edited.terminals[id].precedence = Some(Precedence { level: low.level + 1, ..low });
        }
        self.resolves(&edited, group)?;
        let help = format!(
            "to pick the parse that shifts, add `%precedence SHORTER` and then `%precedence {names}`,\n\
             and write `%prec SHORTER` after {place} that can end"
        );
        Some(Advice::new(help, []))
    }

    /// Suggests putting off the choice by inlining the rules that are reduced. It tries each alone, and then all.
    pub(super) fn inline(&mut self, group: &Group<'_>) -> Option<Advice> {
        let Input { grammar, file, .. } = self.input;
        let owner = |&id| {
            let at = grammar.productions[id].at;
            file.rules
                .iter()
                .position(|rule| !rule.is_pub && rule.alternatives.iter().any(|alternative| alternative.at == at))
        };
        let rules = distinct(group.reductions.iter().filter_map(owner));
        let together = rules.chunks(rules.len().max(1)).filter(|all| all.len() > 1);
        let chosen = rules.chunks(1).chain(together).find(|rules| self.try_inline(rules, group).is_some())?;
        let names = chosen.iter().map(|&index| quoted(&file.rules[index].name.value)).collect::<Vec<_>>().join(" and ");
        let help = match file.dialect {
            Dialect::Lr => format!("write `%inline` before {names}: the parser then need not choose so early"),
            _ => format!("write out the alternatives of {names} at each use: the parser then need not choose so early"),
        };
        Some(Advice::new(help, [Fix::new(format!("Write `%inline` before {names}"), self.input.inline_edits(chosen))]))
    }

    /// Returns `Some` if inlining `rules` lowers the number of conflicts by at least as many as the group has.
    fn try_inline(&mut self, rules: &[usize], group: &Group<'_>) -> Option<()> {
        let mut file = self.input.file.clone();
        for &index in rules {
            file.rules[index].is_inline = true;
        }
        let grammar = self.expand(&file)?;
        let remaining = self.construct(&grammar)?.2.unresolved().count();
        (remaining + group.conflicts.len() <= self.input.table.unresolved().count()).then_some(())
    }

    /// The line that makes the parser try each way, which is a `%fork` of the rules that are reduced.
    pub(super) fn fork(&mut self, group: &Group<'_>) -> Option<String> {
        let Input { grammar, file, automaton, table, .. } = self.input;
        let reduced: Vec<_> = group.reductions.iter().map(|&id| grammar.productions[id].lhs).collect();
        // A helper has no name, so the first rule that writes it stands for it.
        let owner = |&id| match grammar.nonterminals[id].origin {
            Origin::Helper => {
                let mut names = file.rules.iter().map(|rule| rule.name.value.as_str());
                names.find(|name| grammar.rule_with_helpers(name).contains(&id))
            }
            _ => Some(grammar.nonterminals[id].rule_name()),
        };
        let (names, mut edited) = (distinct(reduced.iter().filter_map(owner)), (*grammar).clone());
        names.iter().for_each(|name| edited.let_fork(name));
        self.spend(table.rows.len() / TABLES_PER_AUTOMATON)?;
        let cells: FastSet<_> = group.conflicts.iter().map(|conflict| (conflict.state, conflict.terminal)).collect();
        let remains = Table::new(&edited, automaton).unresolved().any(|it| cells.contains(&(it.state, it.terminal)));
        match file.dialect {
            _ if remains || !grammar.cycles().is_empty() => None,
            Dialect::Lr => Some(format!("%fork {};", names.join(" "))),
            Dialect::Yacc => Some("%glr-parser".to_owned()),
            Dialect::Bnf => None,
        }
    }

    /// Expands an edited file. It gives `None` if an alternative that had a precedence can now have another, as
    /// `E "*" Sign E` would with `Sign` inlined.
    pub(super) fn expand(&self, file: &File) -> Option<Grammar> {
        let mut problems = Problems::default();
        let edited = expand::expand(file, self.input.start, &mut problems).filter(|_| !problems.has_errors())?.grammar;
        let mut before = FastMap::<Location, Vec<_>>::default();
        for production in self.input.grammar.productions.iter() {
            before.entry(production.at).or_default().push(production.precedence);
        }
        let is_kept =
            edited.productions.iter().filter(|production| production.precedence.is_some()).all(|production| {
                before.get(&production.at).is_none_or(|had| had.contains(&None) || had.contains(&production.precedence))
            });
        is_kept.then_some(edited)
    }

    /// Constructs the table of an edited grammar, if the allowance lets it.
    pub(super) fn construct(&mut self, grammar: &Grammar) -> Option<(Analysis, Automaton, Table)> {
        let input = self.input;
        self.spend(input.table.rows.len())?;
        let limits = Limits {
            max_states: input.limits.max_states.min(4 * input.table.rows.len() + 1000),
            ..input.limits.clone()
        };
        let analysis = Analysis::new(grammar);
        let automaton = methods::build(grammar, &analysis, input.method, &limits, &mut |_| {}).ok()?;
        let table = Table::new(grammar, &automaton);
        Some((analysis, automaton, table))
    }
}
