//! Finds the rules and tokens that take part in no sentence, and reports them.
//!
//! A production is *useless* if it is unproductive (it derives no string of terminals) or unreachable from the entry
//! points.

use std::collections::HashSet;

use super::Expander;
use crate::base::collections::{BitSet, IdVec};
use crate::base::diagnostics::{Location, Problem, Severity};
use crate::front::syntax::ast::{self, Dialect, Name};
use crate::grammar::{Grammar, NonterminalId, Origin, ProductionId, Symbol, TerminalSet};

impl Expander<'_> {
    /// Takes the useless productions out of their nonterminals' lists, and reports them. With `self.has_chosen_start`,
    /// `--start` has replaced the entry points, so unused rules are expected and get no warning.
    pub(super) fn drop_useless(&mut self, grammar: &mut Grammar) {
        let is_productive = productive(grammar);
        let all_entries: Vec<_> =
            grammar.entries.iter().map(|entry| grammar.productions[entry.production].lhs).collect();
        let (is_mentioned, mentioned) = reachable(grammar, &all_entries);
        let has_sentence = |id: &NonterminalId| {
            grammar.nonterminals[*id].productions.iter().any(|&production| is_productive[production])
        };
        let unproductive: Vec<_> = is_mentioned.iter().filter(|id| !has_sentence(id)).collect();
        if !unproductive.is_empty() {
            let is_fatal = self.file.dialect != Dialect::Yacc || !all_entries.iter().all(has_sentence);
            self.problems.push(unproductive_rules(
                grammar,
                &unproductive,
                if is_fatal { Severity::Error } else { Severity::Warning },
            ));
        }
        for nonterminal in grammar.nonterminals.iter_mut() {
            nonterminal.productions.retain(|&id| is_productive[id]);
        }
        let (is_reached, used) = reachable(grammar, &all_entries);
        for id in grammar.nonterminals.ids().filter(|&id| !is_reached.contains(id)) {
            grammar.nonterminals[id].productions.clear();
        }
        grammar.error = grammar
            .error
            .filter(|&error| used.contains(error) || self.file.dialect == Dialect::Yacc && mentioned.contains(error));
        if !self.has_chosen_start {
            self.warn_of_unused(grammar, mentioned);
        }
    }

    fn warn_of_unused(&mut self, grammar: &Grammar, mut used: TerminalSet) {
        let file = self.file;
        let is_root = |rule: &&ast::Rule| rule.is_pub || file.disabled.uses_name(&rule.name.value);
        let mut pending: Vec<_> = file.rules.iter().filter(is_root).collect();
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
        self.warn_of("rule", rules.map(|name| (&name.value, name.at)).collect(), help);

        // Yacc grammars declare tokens for their lexers' sake, and for `%prec`.
        if file.dialect == Dialect::Lr {
            let precedences = file
                .rules
                .iter()
                .flat_map(|rule| &rule.alternatives)
                .filter_map(|alternative| alternative.precedence.as_ref());
            let symbols = grammar.productions.iter().flat_map(|production| &production.rhs);
            let named = precedences.chain(&file.reserved).map(|name| &name.value).chain(file.disabled.uses());
            let named = named.filter_map(|name| self.terminals.find(name));
            for id in named.chain(symbols.filter_map(|symbol| symbol.terminal())) {
                used.insert(id);
            }
            // An `%inline` rule or one with parameters has no productions if only disabled parts use it.
            for rule in file.rules.iter().filter(|rule| reached.contains(rule.name.value.as_str())) {
                rule.walk(&mut |symbol| {
                    let id = match &symbol.value {
                        ast::Symbol::Name(name) => self.terminals.by_name.get(name.as_str()),
                        ast::Symbol::Literal { text, .. } => self.terminals.by_literal.get(text.as_str()),
                        _ => None,
                    };
                    id.into_iter().for_each(|&id| _ = used.insert(id));
                });
            }
            let unused = grammar
                .terminals
                .enumerate()
                .filter(|(id, _)| !used.contains(*id) && !self.terminals.info[*id].declarations.is_empty());
            let unused: Vec<_> = unused.map(|(_, terminal)| (&terminal.name, terminal.at)).collect();
            self.warn_of(
                "token",
                unused,
                "use or remove what is marked; `%reserved` keeps a word from being lexed as something else",
            );
        }
    }

    fn warn_of(&mut self, kind: &str, mut unused: Vec<(&String, Location)>, help: &str) {
        unused.retain(|(_, at)| !at.is_included());
        let problem = match &unused[..] {
            [] => return,
            [(name, _)] => Problem::warning(format!("the {kind} `{name}` is never used")),
            many => Problem::warning(format!("{} {kind}s are never used", many.len())),
        };
        self.problems.push(problem.labels(&unused.iter().map(|&(_, at)| (at, "")).collect::<Vec<_>>()).help(help));
    }
}

/// Makes the error for rules that derive no sentence. It points at a cycle among them, as the other rules are
/// unproductive only because they use one in a cycle.
fn unproductive_rules(grammar: &Grammar, unproductive: &[NonterminalId], severity: Severity) -> Problem {
    let needs = |id: NonterminalId| {
        let symbols =
            grammar.nonterminals[id].productions.iter().flat_map(|&production| &grammar.productions[production].rhs);
        let nonterminals =
            symbols.filter_map(|symbol| if let Symbol::Nonterminal(id) = symbol { Some(*id) } else { None });
        nonterminals.filter(|other| unproductive.binary_search(other).is_ok()).max_by_key(|&other| other != id)
    };
    let (mut seen, mut at) = (HashSet::new(), unproductive[0]);
    while seen.insert(at) {
        at = needs(at).unwrap_or(at);
    }
    let cycle =
        std::iter::successors(Some(at), |&id| needs(id).filter(|&next| next != at)).map(|id| &grammar.nonterminals[id]);
    let rules: Vec<_> = cycle.filter(|nonterminal| nonterminal.origin == Origin::Rule).collect();
    let name = rules.first().map_or(&grammar.nonterminals[at].name, |rule| &rule.name);
    let problem = Problem::new(severity, format!("no input can match `{name}`"));
    let labels: Vec<_> = rules.iter().map(|rule| (rule.at, "each alternative needs a rule that never ends")).collect();
    problem.labels(&labels).help("add an alternative with which the recursion ends")
}

/// Says for each production whether it derives some string of terminals.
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
    let mut done: Vec<_> = missing.ids().filter(|&id| missing[id] == 0).collect();
    while let Some(id) = done.pop() {
        for user in std::mem::take(&mut users[grammar.productions[id].lhs]) {
            missing[user] -= 1;
            if missing[user] == 0 {
                done.push(user);
            }
        }
    }
    missing.iter().map(|&count| count == 0).collect()
}

/// Gives the symbols that can be reached from `starts`, through the productions that the nonterminals list.
pub(super) fn reachable(grammar: &Grammar, starts: &[NonterminalId]) -> (BitSet<NonterminalId>, TerminalSet) {
    let (mut nonterminals, mut terminals) = (BitSet::new(grammar.nonterminals.len()), grammar.terminal_set());
    let mut pending: Vec<_> = starts.iter().copied().filter(|&id| nonterminals.insert(id)).collect();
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
