//! Shortest derivations, to turn an example's nonterminals into terminals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tree::Tree;
use crate::base::collections::{FastMap, IdVec};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// A derivation costs this for each token and one for each node.
const TOKEN_COST: u64 = 1024;
/// Nobody can write the terminal `error`, so examples avoid it.
const ERROR_COST: u64 = 12 * TOKEN_COST;
/// A nonterminal whose shortest sentence is longer stays a name in examples.
const MOST_TOKENS: u64 = 200;
/// How many other first terminals are tried when precedence rules out a shortest derivation.
const MOST_FIRST_TERMINALS: usize = 6;

/// For each nonterminal, its shortest derivation that begins with one given terminal: the cost, the production, and
/// the position in the production of the symbol that yields the terminal.
type ShortestStarts = IdVec<NonterminalId, Option<(u64, ProductionId, usize)>>;

/// The shortest derivations of a grammar.
pub(super) struct Shortest<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    /// The cost and the production of each nonterminal's shortest derivation.
    best: IdVec<NonterminalId, Option<(u64, ProductionId)>>,
    /// Where each symbol stands with only nullable symbols before it.
    left_corners: FastMap<Symbol, Vec<(ProductionId, usize)>>,
    /// This and `variants` are filled on demand.
    starts: FastMap<TerminalId, ShortestStarts>,
    variants: FastMap<(NonterminalId, Option<TerminalId>), Vec<Tree>>,
}

impl<'a> Shortest<'a> {
    /// Finds the shortest derivations, by Knuth's generalisation of Dijkstra's algorithm to grammars.
    pub(super) fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let best = vec![None; grammar.nonterminals.len()].into();
        let (left_corners, starts, variants) = Default::default();
        let mut this = Self { grammar, analysis, best, left_corners, starts, variants };
        let mut users: IdVec<NonterminalId, Vec<ProductionId>> = vec![Vec::new(); grammar.nonterminals.len()].into();
        let mut missing: IdVec<ProductionId, usize> = vec![0; grammar.productions.len()].into();
        let mut queue = BinaryHeap::new();
        for &id in grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
            let mut is_corner = true;
            for (place, &symbol) in grammar.productions[id].rhs.iter().enumerate() {
                if is_corner {
                    this.left_corners.entry(symbol).or_default().push((id, place));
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
            Symbol::Nonterminal(id) => self.best[id].map_or(u64::MAX, |(cost, _)| cost),
        }
    }

    /// The cost of a node whose children are shortest derivations of `symbols`.
    pub(super) fn total_cost(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(1, |sum, &symbol| sum.saturating_add(self.cost(symbol)))
    }

    fn production_cost(&self, id: ProductionId) -> u64 {
        self.total_cost(&self.grammar.productions[id].rhs)
    }

    /// A shortest derivation of `symbol`.
    pub(super) fn tree(&self, symbol: Symbol) -> Tree {
        match symbol {
            Symbol::Nonterminal(id) => match self.best[id] {
                Some((cost, production)) if cost <= MOST_TOKENS * TOKEN_COST => self.node(production, None),
                _ => Tree::Unexpanded(id),
            },
            Symbol::Terminal(id) => Tree::Token(id),
        }
    }

    /// A node for `production` with a shortest derivation of each symbol, except for the child that is `given`.
    fn node(&self, production: ProductionId, given: Option<(usize, Tree)>) -> Tree {
        let mut children: Vec<_> =
            self.grammar.productions[production].rhs.iter().map(|&symbol| self.tree(symbol)).collect();
        if let Some((place, child)) = given {
            children[place] = child;
        }
        Tree::Node { production, children, is_filler: true }
    }

    fn find_starts(&self, terminal: TerminalId) -> ShortestStarts {
        let mut starts: ShortestStarts = vec![None; self.grammar.nonterminals.len()].into();
        let mut queue = BinaryHeap::new();
        let mut reached = Some((Symbol::Terminal(terminal), TOKEN_COST));
        loop {
            if let Some((symbol, cost)) = reached.take() {
                for &(id, place) in self.left_corners.get(&symbol).into_iter().flatten() {
                    let rest = self.total_cost(&self.grammar.productions[id].rhs[place + 1..]);
                    queue.push(Reverse((cost.saturating_add(rest), id, place)));
                }
            }
            let Some(Reverse((cost, id, place))) = queue.pop() else { return starts };
            let lhs = self.grammar.productions[id].lhs;
            if starts[lhs].is_none() {
                starts[lhs] = Some((cost, id, place));
                reached = Some((Symbol::Nonterminal(lhs), cost));
            }
        }
    }

    /// A shortest derivation that begins with `terminal`.
    fn starting_with(&mut self, symbol: Symbol, terminal: TerminalId) -> Option<Tree> {
        let Symbol::Nonterminal(id) = symbol else {
            return (symbol == Symbol::Terminal(terminal)).then_some(Tree::Token(terminal));
        };
        if !self.starts.contains_key(&terminal) {
            self.starts.insert(terminal, self.find_starts(terminal));
        }
        let (_, production, place) = self.starts[&terminal][id]?;
        let child = self.starting_with(self.grammar.productions[production].rhs[place], terminal)?;
        Some(self.node(production, Some((place, child))))
    }

    /// The shortest derivation for `rank` 0, and other short ones for higher ranks. All begin with `first`, if given.
    pub(super) fn variant(&mut self, id: NonterminalId, first: Option<TerminalId>, rank: usize) -> Option<Tree> {
        let (grammar, symbol) = (self.grammar, Symbol::Nonterminal(id));
        let shortest = first.map_or(Some(self.tree(symbol)), |terminal| self.starting_with(symbol, terminal))?;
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
                    trees.extend(
                        self.starting_with(head, terminal).map(|child| self.node(production, Some((0, child)))),
                    );
                }
                (Some(_), None) => {}
            }
        }
        if first.is_none() {
            let terminals = self.analysis.first[id].iter().take(MOST_FIRST_TERMINALS);
            trees.extend(terminals.filter_map(|terminal| self.starting_with(symbol, terminal)));
        }
        trees.retain(|tree| *tree != shortest);
        trees.sort_by_cached_key(|tree| tree.leaves().len());
        trees.dedup();
        self.variants.entry((id, first)).or_insert(trees).get(rank - 1).cloned()
    }
}
