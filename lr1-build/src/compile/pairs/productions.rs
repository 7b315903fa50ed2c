//! Finds the pairs in each production.
//!
//! The two ends need not be in one production. If every production of a nonterminal ends with a closer that it has not
//! opened, as in Lua's `Body → "(" Names ")" Block "end"`, then the nonterminal stands for that closer.

use std::collections::HashSet;

use super::delimiters::Delimiters;
use crate::base::collections::IdVec;
use crate::front::expand::Expanded;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, Origin, Production, ProductionId, Symbol, TerminalId, TerminalSet};

/// The ends of a pair lie at most this many symbols apart, so that a very long production takes linear time.
const LONGEST_PAIR: usize = 64;

/// A pair in a production's right side.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) opener: TerminalId,
    pub(super) closer: TerminalId,
    /// The position of the opener.
    pub(super) start: u32,
    /// The position of the closer, or of the nonterminal that stands for it.
    pub(super) end: u32,
}

pub(super) struct ProductionPairs {
    pub(super) pairs: IdVec<ProductionId, Vec<Pair>>,
    /// The position of a closer whose opener is in an enclosing production.
    pub(super) closes_outer: IdVec<ProductionId, Option<u32>>,
    /// The keywords that divide a construct, such as `else`.
    pub(super) middles: TerminalSet,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    delimiters: Delimiters,
    /// Whether each nonterminal is a sequence of things with nothing between them, or can be empty.
    is_block: IdVec<NonterminalId, bool>,
    /// The productions that have each terminal, and those that have each nonterminal.
    with_terminal: IdVec<TerminalId, Vec<ProductionId>>,
    with_nonterminal: IdVec<NonterminalId, Vec<ProductionId>>,
}

impl ProductionPairs {
    pub(super) fn new(expanded: &Expanded, analysis: &Analysis) -> Self {
        let (grammar, finder) = (&expanded.grammar, Finder::new(expanded, analysis));
        let mut found = Self {
            pairs: vec![Vec::new(); grammar.productions.len()].into(),
            closes_outer: vec![None; grammar.productions.len()].into(),
            middles: grammar.terminal_set(),
        };
        for closer in grammar.input_terminals().filter(|&id| finder.delimiters.0[id].can_close()) {
            finder.add_pairs(closer, &mut found);
        }
        for (id, production) in grammar.productions.enumerate() {
            let is_list = grammar.nonterminals[production.lhs].origin == Origin::Helper;
            let is_part = is_list && production.rhs.first() == Some(&Symbol::Nonterminal(production.lhs))
                || production.rhs.last().is_some_and(|&last| finder.is_block(last))
                || found.closes_outer[id].is_some();
            let is_in_pair =
                |at| found.pairs[id].iter().any(|pair| pair.start < at && at < pair.end && finder.is_word(pair.closer));
            for (terminal, at) in
                production.rhs.iter().zip(0..).filter_map(|(symbol, at)| Some((symbol.terminal()?, at)))
            {
                if finder.is_word(terminal) && (is_part || is_in_pair(at)) {
                    found.middles.insert(terminal);
                }
            }
        }
        found
    }
}

impl<'a> Finder<'a> {
    fn new(expanded: &'a Expanded, analysis: &Analysis) -> Self {
        let grammar = &expanded.grammar;
        let mut finder = Self {
            grammar,
            delimiters: Delimiters::new(expanded),
            is_block: grammar.nonterminals.ids().map(|id| analysis.nullable.contains(id)).collect(),
            with_terminal: vec![Vec::new(); grammar.terminals.len()].into(),
            with_nonterminal: vec![Vec::new(); grammar.nonterminals.len()].into(),
        };
        for &id in grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
            let Production { lhs, rhs, .. } = &grammar.productions[id];
            finder.is_block[*lhs] |= matches!(rhs[..], [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] if [left, right].contains(lhs));
            for &symbol in rhs {
                let users = match symbol {
                    Symbol::Terminal(terminal) => &mut finder.with_terminal[terminal],
                    Symbol::Nonterminal(nonterminal) => &mut finder.with_nonterminal[nonterminal],
                };
                if users.last() != Some(&id) {
                    users.push(id);
                }
            }
        }
        finder
    }

    fn is_word(&self, id: TerminalId) -> bool {
        self.delimiters.0[id].is_word
    }

    fn is_block(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.is_block[id])
    }

    fn users(&self, symbol: Symbol) -> &[ProductionId] {
        match symbol {
            Symbol::Terminal(id) => &self.with_terminal[id],
            Symbol::Nonterminal(id) => &self.with_nonterminal[id],
        }
    }

    /// `closer`, and the nonterminals that stand for it.
    fn closing_symbols(&self, closer: TerminalId) -> (Vec<Symbol>, HashSet<Symbol>) {
        let (mut list, mut done) = (vec![Symbol::Terminal(closer)], 0);
        let mut set: HashSet<_> = list.iter().copied().collect();
        while let Some(&symbol) = list.get(done) {
            for production in self.users(symbol).iter().map(|&id| &self.grammar.productions[id]) {
                let (lhs, rhs) = (Symbol::Nonterminal(production.lhs), &production.rhs);
                let closes = |&id: &ProductionId| {
                    self.grammar.productions[id].rhs.last().is_some_and(|last| *last == lhs || set.contains(last))
                };
                if rhs.last() == Some(&symbol)
                    && !set.contains(&lhs)
                    && self.opener_for(closer, rhs, rhs.len() - 1).is_none()
                    && self.grammar.nonterminals[production.lhs].productions.iter().all(closes)
                {
                    set.insert(lhs);
                    list.push(lhs);
                }
            }
            done += 1;
        }
        (list, set)
    }

    fn add_pairs(&self, closer: TerminalId, found: &mut ProductionPairs) {
        let (list, closing) = self.closing_symbols(closer);
        let (mut pairs, mut outer) = (Vec::new(), Vec::new());
        for &symbol in &list {
            for &id in self.users(symbol) {
                let Production { lhs, rhs, .. } = &self.grammar.productions[id];
                for end in (0..rhs.len()).filter(|&at| rhs[at] == symbol) {
                    if end + 1 == rhs.len() && closing.contains(&Symbol::Nonterminal(*lhs)) {
                        outer.push((id, end as u32));
                    } else if let Some((start, opener)) = self.opener_for(closer, rhs, end) {
                        pairs.push((id, Pair { opener, closer, start: start as u32, end: end as u32 }));
                    }
                }
            }
        }
        // Two keywords are a pair only if they enclose something somewhere. That leaves out the `if` of `end if`.
        let encloses = |(id, pair): &&(ProductionId, Pair)| {
            let inside = &self.grammar.productions[*id].rhs[pair.start as usize + 1..=pair.end as usize];
            let follows_word =
                matches!(inside, [.., Symbol::Terminal(word), Symbol::Terminal(_)] if self.is_word(*word));
            self.delimiters.are_signs_of_pair(pair.opener, closer)
                || !follows_word && inside.iter().any(|symbol| symbol.terminal().is_none())
        };
        let openers: HashSet<_> = pairs.iter().filter(encloses).map(|(_, pair)| pair.opener).collect();
        for (id, mut pair) in pairs.into_iter().filter(|(_, pair)| openers.contains(&pair.opener)) {
            // In `local function`, the opener is the keyword that can be one by itself.
            let next = self.grammar.productions[id].rhs[pair.start as usize + 1].terminal();
            if let Some(next) =
                next.filter(|next| pair.start + 1 < pair.end && self.is_word(*next) && openers.contains(next))
            {
                (pair.opener, pair.start) = (next, pair.start + 1);
            }
            found.pairs[id].push(pair);
        }
        for (id, end) in outer.into_iter().filter(|_| !openers.is_empty()) {
            found.closes_outer[id] = Some(end);
        }
    }

    /// The position and the terminal of what `closer` closes, if it stands at `end`.
    fn opener_for(&self, closer: TerminalId, rhs: &[Symbol], end: usize) -> Option<(usize, TerminalId)> {
        let before = (end.saturating_sub(LONGEST_PAIR)..end).filter_map(|at| Some((at, rhs[at].terminal()?)));
        // The nearest opener that no closer between has taken.
        let mut open = Vec::new();
        for (at, terminal) in before.clone() {
            let closes = |&(_, opener): &(usize, TerminalId)| self.delimiters.are_signs_of_pair(opener, terminal);
            if open.pop_if(|last| closes(last)).is_none() && self.delimiters.are_signs_of_pair(terminal, closer) {
                open.push((at, terminal));
            }
        }
        if !open.is_empty() || !self.is_word(closer) {
            return open.pop();
        }
        // A keyword closes the production's first, if it ends the construct, or ends a block as `until` does.
        let (start, opener) = before.clone().find(|&(_, terminal)| self.is_word(terminal))?;
        let after = &rhs[end + 1..rhs.len().min(end + LONGEST_PAIR)];
        let ends_block = rhs[start..end].iter().all(|&symbol| symbol.terminal().is_some() || self.is_block(symbol))
            && !after.iter().filter_map(|symbol| symbol.terminal()).any(|terminal| self.is_word(terminal));
        let ends_construct = after.iter().all(|symbol| symbol.terminal().is_some())
            || after.len() <= 2 && self.grammar.name(Symbol::Terminal(closer)).to_lowercase().contains("end");
        (ends_construct || ends_block).then_some((start, opener))
    }
}
