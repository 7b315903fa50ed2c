//! From the search's moves to whole sentences that the table allows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::{HashMap, HashSet};

use super::search::{Goal, Move, Search, Searcher};
use super::tree::Tree;
use super::{Case, Counterexample};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;

/// How many finds precedence may refuse before the search is given up.
const FINDS_TRIED: usize = 40;
/// How many ways from the start to the conflict are tried for one find.
const STACKS_TRIED: usize = 3;
/// How many other derivations are put in before a find is given up.
const REPAIRS_TRIED: usize = 8;
/// What trying a sentence counts for, in steps of the search.
const STEPS_PER_TRIAL: usize = 50;
/// The steps for an example that proves nothing. It is found in a few hundred where one exists.
const PREFIX_STEPS: usize = 10_000;

/// A tree while the moves are replayed: nodes by number, each a leaf or a production with children.
#[derive(Clone, Default)]
struct Sketch {
    nodes: Vec<(Tree, Vec<usize>)>,
    root: usize,
    /// The unmatched leaves, the next one last.
    pending: Vec<usize>,
    depth: usize,
}

impl Sketch {
    fn add(&mut self, tree: Tree) -> usize {
        self.nodes.push((tree, Vec::new()));
        self.nodes.len() - 1
    }

    fn derive(&mut self, node: usize, production: ProductionId, mut children: Vec<usize>, rest: &[Symbol]) {
        let from = children.len();
        children.extend(rest.iter().map(|&symbol| self.add(Tree::leaf(symbol))));
        self.pending.extend(children[from..].iter().rev().copied());
        self.nodes[node] = (Tree::Node { production, children: Vec::new(), is_filler: false }, children);
    }

    /// Puts the item over the root, which stands for `covered` of its symbols.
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
                let children = children.iter().map(|&child| self.tree(child)).collect::<Vec<_>>();
                Tree::Node { production: *production, children, is_filler: false }
            }
            (leaf, _) => leaf.clone(),
        }
    }
}

/// Two derivations, and whether precedence lets the parser build both.
struct Pair {
    trees: [Tree; 2],
    is_allowed: bool,
}

impl Searcher<'_> {
    /// The best that can be shown of a conflict, and the steps spent on looking for an ambiguity.
    pub(super) fn examine(&mut self, case: &Case, limit: usize) -> (Counterexample, usize) {
        let (mut ambiguity, mut steps) = self.find(case, Goal::Ambiguity, true, limit);
        if ambiguity.is_none() && self.has_precedence() {
            let (unheeding, more) = self.find(case, Goal::Ambiguity, false, limit / 4);
            (ambiguity, steps) = (unheeding, steps + more);
        }
        let has_find = ambiguity.is_some();
        let example = |trees, is_ambiguous, is_allowed| Counterexample {
            trees,
            is_ambiguous,
            is_allowed,
            rules_are_ambiguous: has_find || is_ambiguous,
        };
        if let Some(pair) = ambiguity.filter(|pair| pair.is_allowed) {
            return (example(pair.trees.map(Some), true, true), steps);
        }
        let shared = self.find(case, Goal::SharedPrefix, true, PREFIX_STEPS).0;
        if let Some(pair) = shared.filter(|pair| pair.is_allowed) {
            let is_ambiguous = pair.trees[0].leaves() == pair.trees[1].leaves();
            return (example(pair.trees.map(Some), is_ambiguous, true), steps);
        }
        // A weak method mixes up contexts, so each choice may need a prefix of its own.
        let pairs = case.choices.map(|choice| {
            let alone = Case { choices: [choice; 2], ..*case };
            [true, false].into_iter().find_map(|heeds| self.find(&alone, Goal::SharedPrefix, heeds, PREFIX_STEPS).0)
        });
        let is_allowed = pairs.iter().flatten().all(|pair| pair.is_allowed);
        (example(pairs.map(|pair| pair.map(|Pair { trees: [tree, _], .. }| tree)), false, is_allowed), steps)
    }

    fn has_precedence(&self) -> bool {
        self.input.grammar.productions.iter().any(|it| it.precedence.is_some() || !it.yields_to.is_empty())
    }

    /// The first find that precedence allows, or else the first.
    fn find(&mut self, case: &Case, goal: Goal, heeds_precedence: bool, limit: usize) -> (Option<Pair>, usize) {
        let (mut search, mut first) = (Search::new(self, case, goal, heeds_precedence), None);
        for _ in 0..if heeds_precedence { FINDS_TRIED } else { 1 } {
            let Some(moves) = search.next(limit) else { break };
            for (forms, start) in search.searcher.replay(case, &moves) {
                let pair = search.searcher.fill(&forms, start, case.terminal, &mut search.steps);
                if pair.is_allowed {
                    return (Some(pair), search.steps);
                }
                first.get_or_insert(pair);
            }
        }
        (first, search.steps)
    }

    /// The two trees, grown up to a start state in a few ways, with nonterminals still among the leaves.
    fn replay(&mut self, case: &Case, moves: &[Move]) -> Vec<([Tree; 2], StateId)> {
        let top = self.stacks.set(vec![case.state]);
        let (mut sides, mut levels) = ([Sketch::default(), Sketch::default()], vec![top]);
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
                    if let Tree::Open(id) = sides[side].nodes[node].0 {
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
        self.stacks.choose(&levels, STACKS_TRIED).into_iter().filter_map(complete).collect::<Vec<_>>()
    }

    /// Grows the tree along `stack` up to an `S'`, adding as few tokens as can be.
    fn complete(&self, mut side: Sketch, stack: &[StateId]) -> Option<Tree> {
        let grammar = self.input.grammar;
        let Tree::Node { production, .. } = side.nodes[side.root].0 else { return None };
        // Each has its root production, its depth, and the step and the item that it grew from.
        let mut steps = vec![(production, side.depth, None::<(usize, Item)>)];
        let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0u64, 0))]), HashSet::<(usize, NonterminalId)>::new());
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

    /// Derives the open leaves. Where the parser would stop, it tries other derivations beside that place.
    fn fill(&mut self, forms: &[Tree; 2], start: StateId, terminal: TerminalId, steps: &mut usize) -> Pair {
        let mut attempt = |ranks: &HashMap<usize, usize>| {
            *steps += STEPS_PER_TRIAL;
            let [first, second] = [0, 1].map(|side| self.fill_one(&forms[side], terminal, ranks));
            let sides = [first?, second?];
            let stop = |(tree, owners): &(Tree, Vec<usize>)| {
                let read = tree.run(self.input.grammar, self.input.table, start).err()?;
                Some((owners[read.saturating_sub(1)], owners[read]))
            };
            let stop = sides.iter().filter_map(stop).min();
            Some((sides.map(|side| side.0), stop))
        };
        let mut ranks = HashMap::new();
        let (trees, mut stop) = match attempt(&ranks) {
            Some((trees, Some(stop))) => (trees, stop),
            Some((trees, None)) => return Pair { trees, is_allowed: true },
            None => return Pair { trees: forms.clone(), is_allowed: false },
        };
        let leaves = forms.each_ref().map(Tree::leaves);
        let is_open = |place: &usize| leaves.iter().any(|leaves| matches!(leaves.get(*place), Some(Tree::Open(_))));
        let mut rank = 0;
        for _ in 0..REPAIRS_TRIED {
            rank += 1;
            for place in (stop.0.saturating_sub(1)..=stop.1 + 1).filter(is_open) {
                let mut changed = ranks.clone();
                changed.insert(place, rank);
                match attempt(&changed) {
                    Some((trees, None)) => return Pair { trees, is_allowed: true },
                    Some((_, Some(later))) if later.0 > stop.0.max(place) => {
                        (ranks, stop, rank) = (changed, later, 0);
                        break;
                    }
                    _ => {}
                }
            }
        }
        Pair { trees, is_allowed: false }
    }

    /// `ranks` picks a derivation for the leaves that do not take the shortest. Also gives, for each
    /// leaf of the result, the leaf of `form` that it came from.
    fn fill_one(
        &mut self,
        form: &Tree,
        terminal: TerminalId,
        ranks: &HashMap<usize, usize>,
    ) -> Option<(Tree, Vec<usize>)> {
        let (mut tree, mut owners, mut awaits_token) = (form.clone(), Vec::new(), false);
        let mut leaves = Vec::new();
        tree.leaves_mut(&mut leaves);
        for (place, leaf) in leaves.into_iter().enumerate() {
            match *leaf {
                Tree::Open(id) if awaits_token && !self.input.analysis.first[id].contains(terminal) => {
                    *leaf = self.shortest.tree(Symbol::Nonterminal(id));
                }
                Tree::Open(id) => {
                    let first = std::mem::take(&mut awaits_token).then_some(terminal);
                    *leaf = self.shortest.variant(id, first, ranks.get(&place).copied().unwrap_or(0))?;
                }
                _ => awaits_token = *leaf == Tree::Dot,
            }
            owners.extend(leaf.leaves().iter().map(|_| place));
        }
        Some((tree, owners))
    }
}
