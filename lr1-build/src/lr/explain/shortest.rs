//! Shortest derivations, to turn an example's nonterminals into terminals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::HashMap;

use super::tree::Tree;
use crate::base::collections::IdVec;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// A derivation costs this for each token and one for each node.
const TOKEN_COST: u64 = 1024;
/// Nobody can write the terminal `error`, so examples avoid it.
const ERROR_COST: u64 = 12 * TOKEN_COST;
/// A nonterminal whose shortest sentence is longer stays a name in examples.
const MOST_TOKENS: u64 = 200;
/// How many other first terminals are tried when precedence rules out a shortest derivation.
const MOST_OPENINGS: usize = 6;

/// For each nonterminal that can begin with some terminal: the cost, the production, and the place in
/// it of the symbol that gives the terminal.
type Openings = IdVec<NonterminalId, Option<(u64, ProductionId, usize)>>;

pub(super) struct Shortest<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    best: IdVec<NonterminalId, Option<(u64, ProductionId)>>,
    /// Where each symbol stands with only nullable symbols before it.
    corners: HashMap<Symbol, Vec<(ProductionId, usize)>>,
    openings: HashMap<TerminalId, Openings>,
    variants: HashMap<(NonterminalId, Option<TerminalId>), Vec<Tree>>,
}

impl<'a> Shortest<'a> {
    /// Knuth's generalisation of Dijkstra's algorithm.
    pub(super) fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let best = vec![None; grammar.nonterminals.len()].into();
        let (corners, openings, variants) = Default::default();
        let mut this = Self { grammar, analysis, best, corners, openings, variants };
        let mut users: IdVec<NonterminalId, Vec<ProductionId>> = vec![Vec::new(); grammar.nonterminals.len()].into();
        let mut missing: IdVec<ProductionId, usize> = vec![0; grammar.productions.len()].into();
        let mut queue = BinaryHeap::new();
        for &id in grammar.nonterminals.iter().flat_map(|it| &it.productions) {
            let mut is_corner = true;
            for (place, &symbol) in grammar.productions[id].rhs.iter().enumerate() {
                if is_corner {
                    this.corners.entry(symbol).or_default().push((id, place));
                }
                is_corner &= this.is_nullable(symbol);
                if let Symbol::Nonterminal(used) = symbol {
                    users[used].push(id);
                    missing[id] += 1;
                }
            }
            if missing[id] == 0 {
                queue.push(Reverse((this.production_cost(id), id)));
            }
        }
        while let Some(Reverse((cost, id))) = queue.pop() {
            let lhs = grammar.productions[id].lhs;
            if this.best[lhs].is_none() {
                this.best[lhs] = Some((cost, id));
                for &user in &users[lhs] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        queue.push(Reverse((this.production_cost(user), user)));
                    }
                }
            }
        }
        this
    }

    pub(super) fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.analysis.nullable.contains(id))
    }

    pub(super) fn cost(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(id) if Some(id) == self.grammar.error => ERROR_COST,
            Symbol::Terminal(_) => TOKEN_COST,
            Symbol::Nonterminal(id) => self.best[id].map_or(u64::MAX, |best| best.0),
        }
    }

    pub(super) fn total_cost(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(1, |sum, &symbol| sum.saturating_add(self.cost(symbol)))
    }

    fn production_cost(&self, id: ProductionId) -> u64 {
        self.total_cost(&self.grammar.productions[id].rhs)
    }

    pub(super) fn tree(&self, symbol: Symbol) -> Tree {
        match symbol {
            Symbol::Nonterminal(id) => match self.best[id] {
                Some((cost, production)) if cost <= MOST_TOKENS * TOKEN_COST => self.node(production, None),
                _ => Tree::Open(id),
            },
            Symbol::Terminal(id) => Tree::Token(id),
        }
    }

    /// The production with a shortest derivation for each symbol, but for one that is given.
    fn node(&self, production: ProductionId, given: Option<(usize, Tree)>) -> Tree {
        let mut children: Vec<_> = self.grammar.productions[production].rhs.iter().map(|&it| self.tree(it)).collect();
        if let Some((place, child)) = given {
            children[place] = child;
        }
        Tree::Node { production, children, is_filler: true }
    }

    fn find_openings(&self, terminal: TerminalId) -> Openings {
        let mut openings: Openings = vec![None; self.grammar.nonterminals.len()].into();
        let mut queue = BinaryHeap::new();
        let mut reached = Some((Symbol::Terminal(terminal), TOKEN_COST));
        loop {
            if let Some((symbol, cost)) = reached.take() {
                for &(id, place) in self.corners.get(&symbol).into_iter().flatten() {
                    let rest = self.total_cost(&self.grammar.productions[id].rhs[place + 1..]);
                    queue.push(Reverse((cost.saturating_add(rest), id, place)));
                }
            }
            let Some(Reverse((cost, id, place))) = queue.pop() else { return openings };
            let lhs = self.grammar.productions[id].lhs;
            if openings[lhs].is_none() {
                openings[lhs] = Some((cost, id, place));
                reached = Some((Symbol::Nonterminal(lhs), cost));
            }
        }
    }

    /// A shortest derivation that begins with `terminal`.
    fn opening(&mut self, symbol: Symbol, terminal: TerminalId) -> Option<Tree> {
        let Symbol::Nonterminal(id) = symbol else {
            return (symbol == Symbol::Terminal(terminal)).then_some(Tree::Token(terminal));
        };
        if !self.openings.contains_key(&terminal) {
            self.openings.insert(terminal, self.find_openings(terminal));
        }
        let (_, production, place) = self.openings[&terminal][id]?;
        let child = self.opening(self.grammar.productions[production].rhs[place], terminal)?;
        Some(self.node(production, Some((place, child))))
    }

    /// The shortest derivation for `rank` 0, and then other short ones. All begin with `first`, if given.
    pub(super) fn variant(&mut self, id: NonterminalId, first: Option<TerminalId>, rank: usize) -> Option<Tree> {
        let (grammar, symbol) = (self.grammar, Symbol::Nonterminal(id));
        let shortest = first.map_or(Some(self.tree(symbol)), |terminal| self.opening(symbol, terminal))?;
        if rank == 0 {
            return Some(shortest);
        }
        if let Some(trees) = self.variants.get(&(id, first)) {
            return trees.get(rank - 1).cloned();
        }
        let mut trees = Vec::new();
        for &production in &grammar.nonterminals[id].productions {
            match (first, grammar.productions[production].rhs.first()) {
                (None, _) => trees.push(self.node(production, None)),
                (Some(terminal), Some(&head)) => {
                    trees.extend(self.opening(head, terminal).map(|it| self.node(production, Some((0, it)))));
                }
                (Some(_), None) => {}
            }
        }
        if first.is_none() {
            let terminals = self.analysis.first[id].iter().take(MOST_OPENINGS);
            trees.extend(terminals.filter_map(|terminal| self.opening(symbol, terminal)));
        }
        trees.retain(|tree| *tree != shortest);
        trees.sort_by_key(|tree| tree.leaves().len());
        trees.dedup();
        self.variants.entry((id, first)).or_insert(trees).get(rank - 1).cloned()
    }
}
