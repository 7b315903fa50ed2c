//! From the search's moves to whole sentences that the table allows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::search::{Goal, Move, Search, Searcher};
use super::tree::Tree;
use super::{ActionPair, Counterexample};
use crate::base::collections::{FastMap, FastSet};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;

/// How many results of a search precedence may rule out before the search is given up.
const CANDIDATES_TRIED: usize = 40;
/// How many paths from a start state to the conflict are tried for one result.
const STACKS_TRIED: usize = 3;
/// How many times other derivations are tried for the leaves before a result is given up.
const REPLACEMENTS_TRIED: usize = 8;
/// How many steps of the search it costs to try one sentence.
const STEPS_PER_TRIAL: usize = 50;
/// The steps allowed for two sentences that only share a prefix. Where they exist, a few hundred find them.
const PREFIX_STEPS: usize = 10_000;

/// One side's tree while the moves are replayed. Its nodes are numbered, and each lists the numbers of its children.
#[derive(Clone, Default)]
struct PartialTree {
    nodes: Vec<(Tree, Vec<usize>)>,
    root: usize,
    /// The unmatched leaves, the next one last.
    pending: Vec<usize>,
    /// How many levels of the stack the tree covers.
    depth: usize,
}

impl PartialTree {
    fn add(&mut self, tree: Tree) -> usize {
        self.nodes.push((tree, Vec::new()));
        self.nodes.len() - 1
    }

    /// Makes `node` a node of `production`, with `children` and then a pending leaf for each of `rest`.
    fn derive(&mut self, node: usize, production: ProductionId, mut children: Vec<usize>, rest: &[Symbol]) {
        let from = children.len();
        children.extend(rest.iter().map(|&symbol| self.add(Tree::leaf(symbol))));
        self.pending.extend(children[from..].iter().rev().copied());
        self.nodes[node] = (Tree::Node { production, children: Vec::new(), is_filler: false }, children);
    }

    /// Makes `item` the new root. The old root stands for `covered` symbols after the item's dot: one, or none if the
    /// old root is just the dot.
    fn wrap(&mut self, searcher: &Searcher<'_>, item: Item, covered: usize) {
        let before = &searcher.input.grammar.productions[item.production].rhs[..item.dot as usize];
        let mut children: Vec<_> = before.iter().map(|&symbol| self.add(Tree::leaf(symbol))).collect();
        children.push(self.root);
        self.root = self.add(Tree::Dot);
        self.derive(self.root, item.production, children, &searcher.rest(item.production, before.len() + covered));
        self.depth += before.len();
    }

    fn tree(&self, node: usize) -> Tree {
        match &self.nodes[node] {
            (Tree::Node { production, is_filler: false, .. }, children) => {
                let children = children.iter().map(|&child| self.tree(child)).collect();
                Tree::Node { production: *production, children, is_filler: false }
            }
            (leaf, _) => leaf.clone(),
        }
    }
}

/// Two derivations, and whether precedence lets the parser build both.
struct Derivations {
    trees: [Tree; 2],
    is_allowed: bool,
}

impl Searcher<'_> {
    /// Returns the best example that can be found for a conflict, and the steps spent on looking for an ambiguity.
    ///
    /// One sentence with two parses is best. Next come two sentences that agree up to the conflict's token, and last
    /// two unrelated sentences.
    pub(super) fn examine(&mut self, pair: &ActionPair, limit: usize) -> (Counterexample, usize) {
        let (mut ambiguity, mut steps) = self.find(pair, Goal::Ambiguity, true, limit);
        if ambiguity.is_none() && self.has_precedence() {
            let (without_precedence, more) = self.find(pair, Goal::Ambiguity, false, limit / 4);
            (ambiguity, steps) = (without_precedence, steps + more);
        }
        let has_two_parses = ambiguity.is_some();
        let example = |trees, is_ambiguous, is_allowed| Counterexample {
            trees,
            is_ambiguous,
            is_allowed,
            rules_are_ambiguous: has_two_parses || is_ambiguous,
        };
        if let Some(found) = ambiguity.filter(|found| found.is_allowed) {
            return (example(found.trees.map(Some), true, true), steps);
        }
        let shared = self.find(pair, Goal::SharedPrefix, true, PREFIX_STEPS).0;
        if let Some(found) = shared.filter(|found| found.is_allowed) {
            let is_ambiguous = found.trees[0].leaves() == found.trees[1].leaves();
            return (example(found.trees.map(Some), is_ambiguous, true), steps);
        }
        // A weak method mixes up contexts, so each choice may need a prefix of its own.
        let apart = pair.choices.map(|choice| {
            let alone = ActionPair { choices: [choice; 2], ..*pair };
            [true, false]
                .into_iter()
                .find_map(|respects| self.find(&alone, Goal::SharedPrefix, respects, PREFIX_STEPS).0)
        });
        let is_allowed = apart.iter().flatten().all(|found| found.is_allowed);
        (example(apart.map(|found| found.map(|Derivations { trees: [tree, _], .. }| tree)), false, is_allowed), steps)
    }

    fn has_precedence(&self) -> bool {
        self.input
            .grammar
            .productions
            .iter()
            .any(|production| production.precedence.is_some() || !production.yields_to.is_empty())
    }

    /// Returns the first result that precedence allows, or else the first of all, and the steps spent.
    fn find(
        &mut self,
        pair: &ActionPair,
        goal: Goal,
        respects_precedence: bool,
        limit: usize,
    ) -> (Option<Derivations>, usize) {
        let (mut search, mut first) = (Search::new(self, pair, goal, respects_precedence), None);
        for _ in 0..if respects_precedence { CANDIDATES_TRIED } else { 1 } {
            let Some(moves) = search.next(limit) else { break };
            for (forms, start) in search.searcher.replay(pair, &moves) {
                let found = search.searcher.fill(&forms, start, pair.terminal, &mut search.steps);
                if found.is_allowed {
                    return (Some(found), search.steps);
                }
                first.get_or_insert(found);
            }
        }
        (first, search.steps)
    }

    /// Builds the two trees that `moves` describe, and grows them up to a start state along each of a few stacks. They
    /// still have nonterminals among their leaves.
    fn replay(&mut self, pair: &ActionPair, moves: &[Move]) -> Vec<([Tree; 2], StateId)> {
        let top = self.stacks.set(vec![pair.state]);
        let (mut sides, mut levels) = ([PartialTree::default(), PartialTree::default()], vec![top]);
        for &step in moves {
            match step {
                Move::Start(items) => {
                    for (side, item) in sides.iter_mut().zip(items) {
                        side.root = side.add(Tree::Dot);
                        side.wrap(self, item, 0);
                        self.stacks.narrow(&mut levels, 0, top, side.depth);
                    }
                }
                Move::Grow(side, item, set) => {
                    self.stacks.narrow(&mut levels, sides[side].depth, set, item.dot as usize);
                    sides[side].wrap(self, item, 1);
                }
                Move::GrowBoth(item, set) => {
                    self.stacks.narrow(&mut levels, sides[0].depth, set, item.dot as usize);
                    for side in &mut sides {
                        side.wrap(self, item, 1);
                    }
                }
                Move::Expand(side, production) => {
                    let node = sides[side].pending.pop().expect("a symbol to expand");
                    sides[side].derive(node, production, Vec::new(), &self.rest(production, 0));
                }
                Move::Skip(side) => {
                    let node = sides[side].pending.pop().expect("a symbol to skip");
                    if let Tree::Unexpanded(id) = sides[side].nodes[node].0 {
                        sides[side].nodes[node].0 = self.shortest.tree(Symbol::Nonterminal(id));
                    }
                }
                Move::Match => {
                    for side in &mut sides {
                        side.pending.pop();
                    }
                }
            }
        }
        let complete = |stack: Vec<StateId>| {
            let [first, second] = sides.clone().map(|side| self.complete(side, &stack));
            Some(([first?, second?], *stack.last()?))
        };
        self.stacks.choose(&levels, STACKS_TRIED).into_iter().filter_map(complete).collect()
    }

    /// Grows the tree along `stack` up to an `S'`, adding as few tokens as possible.
    fn complete(&self, mut side: PartialTree, stack: &[StateId]) -> Option<Tree> {
        let grammar = self.input.grammar;
        let Tree::Node { production, .. } = side.nodes[side.root].0 else { return None };
        // This is Dijkstra's algorithm. A step has its root production, its depth, and the step and item that it grew
        // from.
        let mut steps = vec![(production, side.depth, None::<(usize, Item)>)];
        let (mut queue, mut seen) =
            (BinaryHeap::from([Reverse((0u64, 0))]), FastSet::<(usize, NonterminalId)>::default());
        while let Some(Reverse((cost, index))) = queue.pop() {
            let (production, depth, _) = steps[index];
            let lhs = grammar.productions[production].lhs;
            if grammar.is_start(production) {
                let path: Vec<_> = std::iter::successors(steps[index].2, |step| steps[step.0].2).collect();
                for &(_, item) in path.iter().rev() {
                    side.wrap(self, item, 1);
                }
                return Some(side.tree(side.root));
            } else if seen.insert((depth, lhs)) {
                for item in self.stacks.items_before(stack[depth], Symbol::Nonterminal(lhs)) {
                    let rest = &grammar.productions[item.production].rhs[item.dot as usize + 1..];
                    queue.push(Reverse((cost.saturating_add(self.shortest.total_cost(rest)), steps.len())));
                    steps.push((item.production, depth + item.dot as usize, Some((index, item))));
                }
            }
        }
        None
    }

    /// Derives the unexpanded leaves. If precedence would stop the parser somewhere in the result, other derivations
    /// are tried for the leaves around that place.
    fn fill(&mut self, forms: &[Tree; 2], start: StateId, terminal: TerminalId, steps: &mut usize) -> Derivations {
        let mut attempt = |ranks: &FastMap<usize, usize>| {
            *steps += STEPS_PER_TRIAL;
            let [first, second] = [0, 1].map(|side| self.fill_one(&forms[side], terminal, ranks));
            let sides = [first?, second?];
            let stop = |(tree, origins): &(Tree, Vec<usize>)| {
                let read = tree.run(self.input.grammar, self.input.table, start).err()?;
                Some((origins[read.saturating_sub(1)], origins[read]))
            };
            let stop = sides.iter().filter_map(stop).min();
            Some((sides.map(|side| side.0), stop))
        };
        let mut ranks = FastMap::default();
        let (trees, mut stop) = match attempt(&ranks) {
            Some((trees, Some(stop))) => (trees, stop),
            Some((trees, None)) => return Derivations { trees, is_allowed: true },
            None => return Derivations { trees: forms.clone(), is_allowed: false },
        };
        let leaves = forms.each_ref().map(Tree::leaves);
        let is_unexpanded =
            |place: &usize| leaves.iter().any(|leaves| matches!(leaves.get(*place), Some(Tree::Unexpanded(_))));
        let mut rank = 0;
        for _ in 0..REPLACEMENTS_TRIED {
            rank += 1;
            for place in (stop.0.saturating_sub(1)..=stop.1 + 1).filter(is_unexpanded) {
                let mut changed = ranks.clone();
                changed.insert(place, rank);
                match attempt(&changed) {
                    Some((trees, None)) => return Derivations { trees, is_allowed: true },
                    Some((_, Some(later))) if later.0 > stop.0.max(place) => {
                        (ranks, stop, rank) = (changed, later, 0);
                        break;
                    }
                    _ => {}
                }
            }
        }
        Derivations { trees, is_allowed: false }
    }

    /// Derives the unexpanded leaves of one tree, so that `terminal` comes right after the dot. `ranks` picks a
    /// derivation for the leaves that do not take the shortest. The list gives, for each leaf of the result, the leaf
    /// of `form` that it came from.
    fn fill_one(
        &mut self,
        form: &Tree,
        terminal: TerminalId,
        ranks: &FastMap<usize, usize>,
    ) -> Option<(Tree, Vec<usize>)> {
        let (mut tree, mut origins, mut awaits_token) = (form.clone(), Vec::new(), false);
        let mut leaves = Vec::new();
        tree.leaves_mut(&mut leaves);
        for (place, leaf) in leaves.into_iter().enumerate() {
            match *leaf {
                Tree::Unexpanded(id) if awaits_token && !self.input.analysis.first[id].contains(terminal) => {
                    *leaf = self.shortest.tree(Symbol::Nonterminal(id));
                }
                Tree::Unexpanded(id) => {
                    let first = std::mem::take(&mut awaits_token).then_some(terminal);
                    *leaf = self.shortest.variant(id, first, ranks.get(&place).copied().unwrap_or(0))?;
                }
                _ => awaits_token = *leaf == Tree::Dot,
            }
            origins.extend(leaf.leaves().iter().map(|_| place));
        }
        Some((tree, origins))
    }
}
