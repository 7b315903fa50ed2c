//! Numbering the productions, and finding the rules and tokens that no sentence has.

use std::collections::HashSet;

use super::rules::Draft;
use super::terms::Term;
use super::variants::Variant;
use super::{Expander, RuleId};
use crate::base::collections::{BitSet, IdVec};
use crate::base::diagnostics::{Location, Problem, Severity};
use crate::front::syntax::ast::{self, Dialect, Name};
use crate::grammar::semantics::Value;
use crate::grammar::{
    Entry, Grammar, NonterminalId, Origin, Production, ProductionId, Symbol, TerminalSet, last_terminal,
};

impl Expander<'_> {
    pub(super) fn number(&mut self, entries: &[RuleId]) -> (Grammar, IdVec<ProductionId, Value>) {
        let mut drafts = std::mem::take(&mut self.work.drafts);
        drafts.sort_by_key(|draft| (draft.order.is_none(), draft.order));
        let mut numbered = IdVec::new();
        for (index, &id) in entries.iter().enumerate() {
            let rule = self.work.nonterminal_of[&self.work.term_ids[&Term::Rule(id, Vec::new())]];
            let Name { value, at } = &self.rule(id).name;
            // Textbook grammars have rules called `E'` of their own.
            let name = (1..)
                .map(|primes| value.clone() + &"'".repeat(primes))
                .find(|it| !self.rules.contains_key(it.as_str()));
            let lhs =
                self.add_nonterminal(name.unwrap_or_default(), Origin::Start, self.work.nonterminal_types[rule], *at);
            let place = if index == 0 { 0 } else { drafts.len() };
            drafts.insert(place, Draft { lhs, variant: Variant::of(Symbol::Nonterminal(rule)), at: *at, order: None });
            numbered.push(Entry { rule, production: ProductionId(place as u32) });
        }
        let (mut productions, mut values) = (IdVec::new(), IdVec::new());
        let mut nonterminals = std::mem::take(&mut self.work.nonterminals);
        for Draft { lhs, variant: Variant { symbols, value, marks }, at, .. } in drafts {
            let precedence =
                marks.precedence.unwrap_or_else(|| self.terminals.all[last_terminal(&symbols)?].precedence);
            nonterminals[lhs].productions.push(productions.push(Production {
                lhs,
                rhs: symbols,
                precedence,
                yields_to: marks.yields_to,
                at,
            }));
            values.push(value);
        }
        let (terminals, error) = (self.terminals.all.clone(), self.terminals.error);
        (Grammar { terminals, nonterminals, productions, entries: numbered, error }, values)
    }

    /// Leaves the useless productions out of their nonterminals' lists, and reports them. With
    /// `is_partial`, the entry points are not the grammar's own, so much is unused on purpose.
    pub(super) fn drop_useless(&mut self, grammar: &mut Grammar, is_partial: bool) {
        let is_productive = productive(grammar);
        let all_entries =
            grammar.entries.iter().map(|entry| grammar.productions[entry.production].lhs).collect::<Vec<_>>();
        let (is_mentioned, mentioned) = reach(grammar, &all_entries);
        let has_sentence =
            |id: &NonterminalId| grammar.nonterminals[*id].productions.iter().any(|&it| is_productive[it]);
        let endless = is_mentioned.iter().filter(|id| !has_sentence(id)).collect::<Vec<_>>();
        if !endless.is_empty() {
            let is_fatal = self.file.dialect != Dialect::Yacc || !all_entries.iter().all(has_sentence);
            self.problems.push(endless_rules(
                grammar,
                &endless,
                if is_fatal { Severity::Error } else { Severity::Warning },
            ));
        }
        for nonterminal in grammar.nonterminals.iter_mut() {
            nonterminal.productions.retain(|&id| is_productive[id]);
        }
        let (is_reached, used) = reach(grammar, &all_entries);
        for id in grammar.nonterminals.ids().filter(|&id| !is_reached.contains(id)) {
            grammar.nonterminals[id].productions.clear();
        }
        grammar.error = grammar
            .error
            .filter(|&error| used.contains(error) || self.file.dialect == Dialect::Yacc && mentioned.contains(error));
        if !is_partial {
            self.warn_of_unused(grammar, mentioned);
        }
    }

    fn warn_of_unused(&mut self, grammar: &Grammar, mut used: TerminalSet) {
        let file = self.file;
        let mut pending = file.rules.iter().filter(|rule| rule.is_pub).collect::<Vec<_>>();
        let mut reached: HashSet<&str> = pending.iter().map(|rule| rule.name.value.as_str()).collect();
        while let Some(rule) = pending.pop() {
            rule.walk(&mut |symbol| {
                if let ast::Symbol::Name(name) | ast::Symbol::Apply(Name { value: name, .. }, _) = &symbol.value
                    && reached.insert(name)
                {
                    pending.extend(self.rules.get(name.as_str()).map(|&id| self.rule(id)));
                }
            });
        }
        let rules = file.rules.iter().map(|rule| &rule.name).filter(|name| !reached.contains(name.value.as_str()));
        let help = if file.dialect == Dialect::Lr {
            "use or remove what is marked, or make it an entry point with `pub`"
        } else {
            "use or remove what is marked"
        };
        self.warn_of("rule", rules.map(|name| (&name.value, name.at)).collect::<Vec<_>>(), help);

        // Yacc grammars declare tokens for their lexers' sake, and for `%prec`.
        if file.dialect == Dialect::Lr {
            let precedences =
                file.rules.iter().flat_map(|rule| &rule.alternatives).filter_map(|it| it.precedence.as_ref());
            let symbols = grammar.productions.iter().flat_map(|production| &production.rhs);
            let named = precedences.chain(&file.reserved).filter_map(|name| self.terminals.find(&name.value));
            for id in named.chain(symbols.filter_map(|symbol| symbol.terminal())) {
                used.insert(id);
            }
            let unused = grammar
                .terminals
                .enumerate()
                .filter(|(id, _)| !used.contains(*id) && !self.terminals.details[*id].declarations.is_empty());
            let unused = unused.map(|(_, terminal)| (&terminal.name, terminal.at)).collect::<Vec<_>>();
            self.warn_of(
                "token",
                unused,
                "use or remove what is marked; `%reserved` keeps a word from being lexed as something else",
            );
        }
    }

    fn warn_of(&mut self, kind: &str, unused: Vec<(&String, Location)>, help: &str) {
        let problem = match &unused[..] {
            [] => return,
            [(name, _)] => Problem::warning(format!("the {kind} `{name}` is never used")),
            many => Problem::warning(format!("{} {kind}s are never used", many.len())),
        };
        self.problems.push(problem.labels(&unused.iter().map(|&(_, at)| (at, "")).collect::<Vec<_>>()).help(help));
    }
}

/// Points at the rules that use themselves, as the others only suffer from those.
fn endless_rules(grammar: &Grammar, endless: &[NonterminalId], severity: Severity) -> Problem {
    let needs = |id: NonterminalId| {
        let symbols =
            grammar.nonterminals[id].productions.iter().flat_map(|&production| &grammar.productions[production].rhs);
        let nonterminals =
            symbols.filter_map(|symbol| if let Symbol::Nonterminal(id) = symbol { Some(*id) } else { None });
        nonterminals.filter(|other| endless.binary_search(other).is_ok()).max_by_key(|&other| other != id)
    };
    let (mut seen, mut at) = (HashSet::new(), endless[0]);
    while seen.insert(at) {
        at = needs(at).unwrap_or(at);
    }
    let cycle =
        std::iter::successors(Some(at), |&id| needs(id).filter(|&next| next != at)).map(|id| &grammar.nonterminals[id]);
    let rules = cycle.filter(|nonterminal| nonterminal.origin == Origin::Rule).collect::<Vec<_>>();
    let name = rules.first().map_or(&grammar.nonterminals[at].name, |rule| &rule.name);
    let problem = Problem::new(severity, format!("no input can match `{name}`"));
    let labels =
        rules.iter().map(|rule| (rule.at, "each alternative needs a rule that never ends")).collect::<Vec<_>>();
    problem.labels(&labels).help("add an alternative with which the recursion ends")
}

/// Whether each production derives some sentence.
fn productive(grammar: &Grammar) -> IdVec<ProductionId, bool> {
    let mut users: IdVec<NonterminalId, Vec<ProductionId>> = vec![Vec::new(); grammar.nonterminals.len()].into();
    let mut missing: IdVec<ProductionId, usize> = vec![0; grammar.productions.len()].into();
    for (id, production) in grammar.productions.enumerate() {
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(used) = symbol {
                users[*used].push(id);
                missing[id] += 1;
            }
        }
    }
    let mut done = missing.ids().filter(|&id| missing[id] == 0).collect::<Vec<_>>();
    while let Some(id) = done.pop() {
        for user in std::mem::take(&mut users[grammar.productions[id].lhs]) {
            missing[user] -= 1;
            done.extend((missing[user] == 0).then_some(user));
        }
    }
    missing.iter().map(|&count| count == 0).collect()
}

/// The symbols that the listed productions lead to from `starts`.
pub(super) fn reach(grammar: &Grammar, starts: &[NonterminalId]) -> (BitSet<NonterminalId>, TerminalSet) {
    let (mut nonterminals, mut terminals) = (BitSet::new(grammar.nonterminals.len()), grammar.terminal_set());
    let mut pending = starts.iter().copied().filter(|&id| nonterminals.insert(id)).collect::<Vec<_>>();
    while let Some(id) = pending.pop() {
        for &production in &grammar.nonterminals[id].productions {
            for &symbol in &grammar.productions[production].rhs {
                match symbol {
                    Symbol::Terminal(id) => _ = terminals.insert(id),
                    Symbol::Nonterminal(id) if nonterminals.insert(id) => pending.push(id),
                    Symbol::Nonterminal(_) => {}
                }
            }
        }
    }
    (nonterminals, terminals)
}
