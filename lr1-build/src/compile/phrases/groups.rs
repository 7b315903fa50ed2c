//! Decides which terminals a message names together: those that start one rule, and the operators.

use std::collections::HashSet;

use super::english;
use crate::base::collections::{BitSet, IdVec};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, Origin, Production, ProductionId, Symbol, TerminalId};

/// A rule that starts with fewer terminals, and operators in a grammar with fewer, are listed one by one.
const SMALLEST_GROUP: usize = 4;
/// A search along productions such as `A → B` visits at most this many nonterminals.
const MOST_VISITED: usize = 64;

pub(super) struct Groups<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    /// The size of each FIRST set.
    pub(super) sizes: IdVec<NonterminalId, usize>,
    /// For each `B`, the `A`s with a production `A → B`.
    parents: IdVec<NonterminalId, Vec<NonterminalId>>,
    /// How often each nonterminal stands in the productions of others.
    uses: IdVec<NonterminalId, usize>,
    /// The productions whose second symbol is an operator.
    operations: BitSet<ProductionId>,
    /// The productions that add something to an operand, as a call and an index do.
    suffixes: BitSet<ProductionId>,
    pub(super) has_many_operators: bool,
}

impl<'a> Groups<'a> {
    pub(super) fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let count = grammar.nonterminals.len();
        let mut groups = Self {
            grammar,
            analysis,
            sizes: analysis.first.iter().map(BitSet::len).collect(),
            parents: vec![Vec::new(); count].into(),
            uses: vec![0; count].into(),
            operations: BitSet::new(grammar.productions.len()),
            suffixes: BitSet::new(grammar.productions.len()),
            has_many_operators: false,
        };
        let useful = || grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        for Production { lhs, rhs, .. } in useful().map(|&id| &grammar.productions[id]) {
            for &symbol in rhs {
                if let Symbol::Nonterminal(id) = symbol
                    && id != *lhs
                {
                    groups.uses[id] += 1;
                    groups.parents[id].extend((rhs.len() == 1).then_some(*lhs));
                }
            }
        }
        let mut operators = grammar.terminal_set();
        let operator_of = |id: ProductionId| (grammar.productions[id].lhs, grammar.productions[id].rhs.get(1));
        let known = useful().filter(|&&id| groups.is_operation(&grammar.productions[id]));
        let known: HashSet<_> = known.map(|&id| operator_of(id)).collect();
        // In `Chain → Chain "??" Sum | Sum "??" Sum`, only the first production shows that the sign is an operator.
        let has_operand = |id: ProductionId| matches!(grammar.productions[id].rhs[..], [Symbol::Nonterminal(_), ..]);
        for &id in useful().filter(|&&id| has_operand(id) && known.contains(&operator_of(id))) {
            groups.operations.insert(id);
            analysis.add_first(&grammar.productions[id].rhs[1..2], &mut operators);
        }
        groups.has_many_operators = operators.iter().filter(|&id| !groups.is_separator(id)).count() >= SMALLEST_GROUP;
        let mut operands = BitSet::new(count);
        for id in groups.operations.iter() {
            groups.ancestors(grammar.productions[id].lhs).into_iter().take(2).for_each(|id| _ = operands.insert(id));
        }
        for &id in useful().filter(|_| groups.has_many_operators) {
            if groups.is_suffix(&grammar.productions[id], &operands) {
                groups.suffixes.insert(id);
            }
        }
        groups
    }

    /// Whether `terminal`, as the symbol at `position`, goes on with an operand that is already complete.
    pub(super) fn is_operator(&self, production: ProductionId, position: u32, terminal: TerminalId) -> bool {
        position == 1 && self.operations.contains(production) && !self.is_separator(terminal)
    }

    /// Whether the symbol at `position` starts a call, an index or the like. Nobody needs to be told that one could follow.
    pub(super) fn starts_suffix(&self, production: ProductionId, position: u32) -> bool {
        position == 1 && self.suffixes.contains(production)
    }

    /// Whether a production makes one operand of another, and does not end with a third.
    fn is_suffix(&self, Production { lhs, rhs, .. }: &Production, operands: &BitSet<NonterminalId>) -> bool {
        let [Symbol::Nonterminal(first), .., last] = rhs[..] else { return false };
        let wholes: Vec<_> = self.ancestors(*lhs).into_iter().filter(|&id| operands.contains(id)).collect();
        let is_operand = |id| !wholes.is_empty() && self.ancestors(id).iter().any(|other| wholes.contains(other));
        let is_infix = matches!(last, Symbol::Nonterminal(id) if rhs.len() > 2 && is_operand(id) || self.is_helper(id));
        let is_ended = rhs[1].terminal().is_some_and(|id| self.is_separator(id));
        !self.is_helper(*lhs) && !is_infix && !is_ended && is_operand(first)
    }

    /// Whether the second symbol of `production` is made of operators.
    pub(super) fn has_operators(&self, production: ProductionId) -> bool {
        self.operations.contains(production)
    }

    fn is_separator(&self, id: TerminalId) -> bool {
        let terminal = &self.grammar.terminals[id];
        let is_named = |part| terminal.name.to_lowercase().contains(part);
        match &terminal.literal {
            Some(text) => matches!(text.trim(), "," | ";" | ""),
            None => ["comma", "semi", "line", "nl"].into_iter().any(is_named),
        }
    }

    /// `id` and the nonterminals that derive it and nothing more, the nearest first.
    fn ancestors(&self, id: NonterminalId) -> Vec<NonterminalId> {
        let (mut found, mut done) = (vec![id], 0);
        while let Some(&next) = found.get(done) {
            for &parent in self.parents[next].iter().take(MOST_VISITED) {
                found.extend((found.len() < MOST_VISITED && !found.contains(&parent)).then_some(parent));
            }
            done += 1;
        }
        found
    }

    /// Whether a production is `Sum → Sum "+" Term`, `Power → Atom "^" Power`, `Sum → Term ("+" Term)+` or the like.
    fn is_operation(&self, Production { lhs, rhs, .. }: &Production) -> bool {
        let [Symbol::Nonterminal(operand), operator, ..] = rhs[..] else { return false };
        let is_sign = |id: TerminalId| {
            self.grammar.terminals[id].literal.as_ref().is_some_and(|text| !text.contains(char::is_alphanumeric))
        };
        let is_operator = match operator {
            // The keyword between the items of a list, such as `elseif`, is no operator. Nor is a sign that is an item.
            Symbol::Terminal(id) => is_sign(id) && rhs.len() > 2 || !self.is_helper(*lhs),
            Symbol::Nonterminal(id) if self.is_helper(id) => self.analysis.first[id].iter().all(is_sign),
            Symbol::Nonterminal(id) => self.productions(id).all(|it| matches!(it.rhs[..], [Symbol::Terminal(_)])),
        };
        is_operator
            && (operand == *lhs || self.ancestors(operand).contains(lhs) || self.ancestors(*lhs).contains(&operand))
    }

    fn is_helper(&self, id: NonterminalId) -> bool {
        self.grammar.nonterminals[id].origin != Origin::Rule
    }

    fn productions(&self, id: NonterminalId) -> impl Iterator<Item = &'a Production> {
        let grammar = self.grammar;
        grammar.nonterminals[id].productions.iter().map(|&production| &grammar.productions[production])
    }

    /// The phrase for the terminals that start `id`, unless they are better listed.
    pub(super) fn phrase(&self, mut id: NonterminalId) -> Option<String> {
        // A list, a block or a wrapper goes by what it starts with.
        for _ in 0..MOST_VISITED {
            let nonterminal = &self.grammar.nonterminals[id];
            let is_list = |it: &Production| {
                it.rhs.len() == 2
                    && it.rhs.contains(&Symbol::Nonterminal(id))
                    && it.rhs.iter().all(|symbol| symbol.terminal().is_none())
                    || matches!(it.rhs[..], [_, Symbol::Terminal(separator), _] if self.is_separator(separator))
            };
            let is_wrapper = self.is_helper(id)
                || self.analysis.nullable.contains(id)
                || nonterminal.name.contains('<')
                || self.productions(id).any(is_list);
            let parts = self.productions(id).flat_map(|production| production.rhs.iter().take(2));
            let parts = parts.filter_map(|&part| if let Symbol::Nonterminal(part) = part { Some(part) } else { None });
            let is_inside =
                |&part: &NonterminalId| part != id && self.analysis.first[part].is_subset(&self.analysis.first[id]);
            match parts.filter(is_inside).max_by_key(|&part| self.sizes[part]) {
                Some(part)
                    if is_wrapper && nonterminal.display_name.is_none() && 2 * self.sizes[part] > self.sizes[id] =>
                {
                    id = part
                }
                _ => break,
            }
        }
        // One level of an expression goes by the whole, which is the one that other rules use most.
        let is_alike = |&other: &NonterminalId| {
            !self.is_helper(other)
                && !self.analysis.nullable.contains(other)
                && 2 * self.sizes[other] <= 3 * self.sizes[id]
        };
        let has_operation = |id| self.grammar.nonterminals[id].productions.iter().any(|&it| self.has_operators(it));
        let levels = self.ancestors(id).into_iter().filter(is_alike);
        let outermost = levels.rev().find(|&other| other == id || has_operation(other))?;
        let wholes = self
            .ancestors(outermost)
            .into_iter()
            .filter(|&it| is_alike(&it) && self.sizes[it] == self.sizes[outermost]);
        let whole = wholes.rev().max_by_key(|&it| if has_operation(outermost) { self.uses[it] } else { 0 })?;
        let nonterminal = &self.grammar.nonterminals[whole];
        let phrase = nonterminal.display_name.clone().or_else(|| english::of_rule(&nonterminal.name));
        phrase.filter(|_| self.sizes[id] >= SMALLEST_GROUP)
    }
}
