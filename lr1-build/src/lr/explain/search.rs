//! The search for two derivations that differ at a conflict, after Isradisaikul and Myers, *Finding Counterexamples
//! from Parsing Conflicts* (2015).
//!
//! The search has two *sides*, one for each action. A side is a partial derivation tree, which starts as the item that
//! calls for its action. To the left of the dot both sides share the parser's stack. To the right, each has *pending*
//! symbols, which the other side has yet to match. A side with no pending symbols grows a parent node; otherwise the
//! first pending symbols are matched or expanded. Once both sides have the same root and the same pending symbols, they
//! derive the same sentence, and the grammar is ambiguous.
//!
//! Unlike the paper, this search works on sets of states, and prunes by FIRST, FOLLOW and precedence.

use std::borrow::Cow;

use super::excluded::Excluded;
use super::shortest::Shortest;
use super::stacks::{Parent, Stacks, StateSetId};
use super::symbol_lists::{SymbolList, SymbolLists};
use super::{ActionPair, Choice, Input};
use crate::base::collections::{BitSet, FastMap, HashIndex, Id, IdVec, Word, hash_words, id_type, mix};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::lr::items::Item;

/// The cost of a symbol in the example. A node of a tree costs one.
const SYMBOL_COST: u32 = 4;
/// The cost of expanding a symbol that could have been matched as it is.
const DETOUR_COST: u32 = 6;
/// Copying this many levels of the stack counts as a step. One side can grow deeper for ever, and if its levels were
/// free, time and memory would rise with the square of the steps.
const LEVELS_PER_STEP: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// One sentence with both parses.
    Ambiguity,
    /// Two sentences that agree up to and including the conflict's token.
    SharedPrefix,
}

/// A step from one configuration to the next. A side is named by its index, 0 or 1.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Each side starts as one item.
    Start([Item; 2]),
    /// The side's tree becomes the child after the item's dot. The set has the states that contain the item.
    Grow(usize, Item, StateSetId),
    /// Both sides grow in that way, once they agree.
    GrowBoth(Item, StateSetId),
    /// The side's first pending symbol is replaced by the right side of the production.
    Expand(usize, ProductionId),
    /// The side's first pending symbol derives the empty sentence.
    Skip(usize),
    /// Both sides have the same first pending symbol, and drop it.
    Match,
}

/// All that the rest of the search needs to know of two partial trees. Each array has an entry for each side.
#[derive(Clone, PartialEq, Eq)]
struct Configuration {
    roots: [NonterminalId; 2],
    pending: [SymbolList; 2],
    /// The states that are possible at each level of the stack, from where the shallower tree begins down to where the
    /// deeper one does.
    levels: Vec<StateSetId>,
    /// Where in `levels` each tree begins.
    depths: [usize; 2],
    /// Whether the conflict's token is yet to be matched.
    awaits_token: bool,
    /// The terminals that cannot come next, because of the reductions since the last match.
    excluded: Excluded,
    /// The terminals that cannot follow each root.
    excluded_after_roots: [Excluded; 2],
}

id_type! {
    /// A [`Node`] of one search.
    NodeId
}

/// A configuration, with the way in which the search reached it.
struct Node {
    configuration: Configuration,
    cost: u32,
    parent: Option<NodeId>,
    last: Move,
}

/// What all searches in one grammar share.
pub(super) struct Searcher<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) shortest: Shortest<'a>,
    pub(super) stacks: Stacks<'a>,
    /// The nonterminals that a derivation from each one can begin with.
    left_corners: FastMap<NonterminalId, BitSet<NonterminalId>>,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(input: &'a Input<'a>) -> Self {
        let shortest = Shortest::new(input.grammar, input.analysis);
        Self { input, stacks: Stacks::new(input, &shortest), shortest, left_corners: FastMap::default() }
    }

    /// The items of the conflict's state that call for `choice`.
    pub(super) fn items_for(&self, pair: &ActionPair, choice: Choice) -> Vec<Item> {
        match choice {
            Choice::Shift => self.stacks.shifting_items(pair.state, pair.terminal),
            Choice::Reduce(production) => vec![Item::complete(self.input.grammar, production)],
        }
    }

    /// The symbols from `from` on, with `$` after the last of an `S' → S`.
    pub(super) fn rest(&self, production: ProductionId, from: usize) -> Cow<'a, [Symbol]> {
        let grammar = self.input.grammar;
        let mut symbols = Cow::Borrowed(&grammar.productions[production].rhs[from..]);
        if grammar.is_start(production) {
            symbols.to_mut().push(Symbol::Terminal(TerminalId::END));
        }
        symbols
    }

    /// Whether `corner` can come first on a side that now begins with `symbol`: `symbol` is nullable, or derives
    /// something that begins with `corner`.
    fn can_expose(&mut self, symbol: Symbol, corner: NonterminalId) -> bool {
        let Symbol::Nonterminal(root) = symbol else { return false };
        let (grammar, nullable) = (self.input.grammar, &self.input.analysis.nullable);
        let left_corners = self.left_corners.entry(root).or_insert_with(|| {
            let (mut found, mut pending) = (BitSet::new(grammar.nonterminals.len()), vec![root]);
            while let Some(id) = pending.pop() {
                for &production in &grammar.nonterminals[id].productions {
                    for &symbol in &grammar.productions[production].rhs {
                        let Symbol::Nonterminal(next) = symbol else { break };
                        pending.extend(found.insert(next).then_some(next));
                        if !nullable.contains(next) {
                            break;
                        }
                    }
                }
            }
            found
        });
        nullable.contains(root) || left_corners.contains(corner)
    }
}

/// A best-first search, which yields the configurations that meet its goal one at a time.
pub(super) struct Search<'s, 'a> {
    pub(super) searcher: &'s mut Searcher<'a>,
    terminal: TerminalId,
    goal: Goal,
    respects_precedence: bool,
    lists: SymbolLists,
    nodes: IdVec<NodeId, Node>,
    /// The nodes that are not goals, and an index of their configurations.
    seen: Vec<NodeId>,
    seen_index: HashIndex,
    /// The nodes to visit, by their estimated cost.
    queue: Vec<Vec<NodeId>>,
    cheapest: usize,
    /// For each side, the terminals that can come next.
    ahead: [TerminalSet; 2],
    pub(super) steps: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    pub(super) fn new(
        searcher: &'s mut Searcher<'a>,
        pair: &ActionPair,
        goal: Goal,
        respects_precedence: bool,
    ) -> Self {
        let grammar = searcher.input.grammar;
        let [firsts, seconds] = pair.choices.map(|choice| searcher.items_for(pair, choice));
        let top = searcher.stacks.set(vec![pair.state]);
        let (lists, nodes, seen, seen_index, queue) = Default::default();
        let (terminal, ahead) = (pair.terminal, [grammar.terminal_set(), grammar.terminal_set()]);
        let mut search = Self {
            searcher,
            terminal,
            goal,
            respects_precedence,
            lists,
            nodes,
            seen,
            seen_index,
            queue,
            cheapest: 0,
            ahead,
            steps: 0,
        };
        for items in firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second])) {
            let (mut levels, depths) = (vec![top], items.map(|item| item.dot as usize));
            let reach = depths[0].max(depths[1]);
            if search.searcher.stacks.narrow(&mut levels, 0, top, reach) {
                let roots = items.map(|item| grammar.productions[item.production].lhs);
                let pending = items.map(|item| search.list(item.production, item.dot as usize, None));
                let excluded_after_roots = items.map(|item| {
                    search.searcher.stacks.excluded_after(pair.state, item).filter(|_| respects_precedence)
                });
                let start = Configuration {
                    roots,
                    pending,
                    levels,
                    depths,
                    awaits_token: true,
                    excluded: None,
                    excluded_after_roots,
                };
                search.enqueue(start, None, Move::Start(items), reach as u32 * SYMBOL_COST);
            }
        }
        search
    }

    /// Returns the moves that lead to the next goal, or `None` if there is none or `steps` passes `limit` first.
    pub(super) fn next(&mut self, limit: usize) -> Option<Vec<Move>> {
        while self.steps < limit {
            self.searcher.input.limits.cancellation.stop_if_cancelled();
            let Some(node) = self.queue.get_mut(self.cheapest)?.pop() else {
                self.cheapest += 1;
                continue;
            };
            let configuration = self.nodes[node].configuration.clone();
            if self.is_goal(&configuration) {
                let path = std::iter::successors(Some(node), |&node| self.nodes[node].parent);
                let mut moves: Vec<_> = path.map(|node| self.nodes[node].last).collect();
                moves.reverse();
                return Some(moves);
            }
            self.visit(node, &configuration);
        }
        None
    }

    /// The symbols of `production` from `from` on, followed by `tail`.
    fn list(&mut self, production: ProductionId, from: usize, tail: SymbolList) -> SymbolList {
        let shortest = &self.searcher.shortest;
        let weigh = |symbol| if shortest.is_nullable(symbol) { 1 } else { SYMBOL_COST };
        self.lists.prepend(&self.searcher.rest(production, from), tail, weigh)
    }

    /// Whether `list` can begin with the conflict's token.
    fn begins_with_token(&self, mut list: SymbolList) -> bool {
        while let Some(link) = list.map(|id| self.lists.links[id]) {
            if self.can_begin(link.head) {
                return true;
            }
            list = link.tail.filter(|_| self.searcher.shortest.is_nullable(link.head));
        }
        false
    }

    fn can_begin(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(id) => id == self.terminal,
            Symbol::Nonterminal(id) => self.searcher.input.analysis.first[id].contains(self.terminal),
        }
    }

    fn is_goal(&self, current: &Configuration) -> bool {
        let has_token = |side: usize| !current.awaits_token || self.begins_with_token(current.pending[side]);
        (self.goal == Goal::SharedPrefix || current.sides_agree()) && has_token(0) && has_token(1)
    }

    /// Whether some terminal can come next on both sides.
    fn is_viable(&mut self, current: &Configuration) -> bool {
        let (analysis, excluded_sets) = (self.searcher.input.analysis, &self.searcher.stacks.excluded_sets);
        for side in 0..2 {
            let (ahead, mut list) = (&mut self.ahead[side], current.pending[side]);
            ahead.clear();
            loop {
                let Some(id) = list else {
                    ahead.union_with(&analysis.follow[current.roots[side]]);
                    excluded_sets.remove_from(
                        current.excluded_after_roots[side].filter(|_| current.pending[side].is_none()),
                        ahead,
                    );
                    break;
                };
                let link = &self.lists.links[id];
                if !analysis.add_first(&[link.head], ahead) {
                    break;
                }
                list = link.tail;
            }
        }
        excluded_sets.remove_from(current.excluded, &mut self.ahead[0]);
        match current.awaits_token {
            true => self.ahead[0].contains(self.terminal) && self.ahead[1].contains(self.terminal),
            false => self.ahead[0].intersects(&self.ahead[1]),
        }
    }

    /// Queues `next`, which `last` reached from `parent` at `cost`, unless it is a dead end or was seen before.
    fn enqueue(&mut self, mut next: Configuration, parent: Option<NodeId>, last: Move, cost: u32) {
        self.steps += next.steps();
        if !self.is_viable(&next) {
            return;
        }
        let shared = next.depths[0].min(next.depths[1]);
        if shared > 0 {
            next.levels.drain(..shared);
            next.depths = [next.depths[0] - shared, next.depths[1] - shared];
        }
        // Precedence may rule out one way to a goal and allow another, so a goal is queued even if it was seen before.
        if !self.is_goal(&next) && !self.mark_seen(&next) {
            return;
        }
        let cost = cost + parent.map_or(0, |node| self.nodes[node].cost);
        let (first, second) = (self.lists.weight(next.pending[0]), self.lists.weight(next.pending[1]));
        let unmatched = first.max(second) + first.abs_diff(second) / 2;
        let estimate = (cost + unmatched) as usize + 2 * next.levels.len();
        if self.queue.len() <= estimate {
            self.queue.resize(estimate + 1, Vec::new());
        }
        self.cheapest = self.cheapest.min(estimate);
        self.queue[estimate].push(self.nodes.push(Node { configuration: next, cost, parent, last }));
    }

    /// Returns whether `configuration` is new. If it is, it must become the next node.
    fn mark_seen(&mut self, configuration: &Configuration) -> bool {
        let is_match = |known: usize| self.nodes[self.seen[known]].configuration == *configuration;
        let (_, is_new) = self.seen_index.find_or_add(configuration.hash(), is_match);
        if is_new {
            self.seen.push(NodeId::new(self.nodes.len()));
        }
        is_new
    }

    /// Queues every configuration that is one move away.
    fn visit(&mut self, node: NodeId, current: &Configuration) {
        match current.pending.map(|list| list.map(|id| self.lists.links[id])) {
            [None, None] if current.sides_agree() => self.grow(node, current, &[0, 1]),
            [None, None] => {
                for side in (0..2).filter(|&side| current.depths[side] == 0) {
                    self.grow(node, current, &[side]);
                }
            }
            [None, Some(_)] | [Some(_), None] => {
                let side = usize::from(current.pending[1].is_none());
                self.grow(node, current, &[side]);
                self.skip(node, current, 1 - side);
            }
            [Some(first), Some(second)] => {
                let heads = [first.head, second.head];
                if heads[0] == heads[1] && (!current.awaits_token || self.can_begin(heads[0])) {
                    let next = Configuration {
                        pending: [first.tail, second.tail],
                        awaits_token: false,
                        excluded: None,
                        ..current.clone()
                    };
                    self.enqueue(next, Some(node), Move::Match, SYMBOL_COST);
                }
                // A nonterminal that the other side can never begin with must be expanded at some point, so only that
                // side is tried now.
                let mut must_expand = |side: usize| match heads[side] {
                    Symbol::Nonterminal(id) => heads[0] != heads[1] && !self.searcher.can_expose(heads[1 - side], id),
                    Symbol::Terminal(_) => false,
                };
                let forced = (0..2).find(|&side| must_expand(side));
                for side in (0..2).filter(|&side| forced.is_none_or(|forced| forced == side)) {
                    self.skip(node, current, side);
                    self.expand(node, current, side, if heads[0] == heads[1] { DETOUR_COST } else { 1 });
                }
            }
        }
    }

    /// Tries each item that can be the parent of the trees of `sides`.
    fn grow(&mut self, node: NodeId, current: &Configuration, sides: &[usize]) {
        let depth = current.depths[sides[0]];
        for &Parent { item, states: set, excluded } in
            self.searcher.stacks.parents(current.levels[depth], current.roots[sides[0]]).iter()
        {
            let (mut next, reach) = (current.clone(), item.dot as usize);
            if !self.searcher.stacks.narrow(&mut next.levels, depth, set, reach) {
                self.steps += next.steps();
                continue;
            }
            for &side in sides {
                next.roots[side] = self.searcher.input.grammar.productions[item.production].lhs;
                next.pending[side] = self.list(item.production, reach + 1, None);
                next.depths[side] += reach;
                next.excluded =
                    self.searcher.stacks.excluded_sets.union(next.excluded, current.excluded_after_roots[side]);
                next.excluded_after_roots[side] = excluded.filter(|_| self.respects_precedence);
            }
            let last = if let [side] = *sides { Move::Grow(side, item, set) } else { Move::GrowBoth(item, set) };
            let cost = 1 + (next.levels.len() - current.levels.len()) as u32 * SYMBOL_COST;
            self.enqueue(next, Some(node), last, cost);
        }
    }

    fn skip(&mut self, node: NodeId, current: &Configuration, side: usize) {
        let link = current.pending[side].map(|id| self.lists.links[id]);
        if let Some(link) = link.filter(|link| self.searcher.shortest.is_nullable(link.head)) {
            let mut next = current.clone();
            next.pending[side] = link.tail;
            self.enqueue(next, Some(node), Move::Skip(side), 1);
        }
    }

    fn expand(&mut self, node: NodeId, current: &Configuration, side: usize, cost: u32) {
        let Some(link) = current.pending[side].map(|id| self.lists.links[id]) else { return };
        let Symbol::Nonterminal(id) = link.head else { return };
        let grammar = self.searcher.input.grammar;
        let other = current.pending[1 - side].map(|id| self.lists.links[id].head);
        for &production in &grammar.nonterminals[id].productions {
            match (grammar.productions[production].rhs.first(), other) {
                (None, _) => continue,
                (Some(Symbol::Terminal(own)), Some(Symbol::Terminal(other))) if *own != other => continue,
                _ => {}
            }
            let mut next = current.clone();
            next.pending[side] = self.list(production, 0, link.tail);
            self.enqueue(next, Some(node), Move::Expand(side, production), cost);
        }
    }
}

impl Configuration {
    /// The steps that it takes to make this configuration.
    fn steps(&self) -> usize {
        1 + self.levels.len() / LEVELS_PER_STEP
    }

    fn hash(&self) -> u64 {
        let mut hash = mix(mix(1, self.awaits_token as u64), self.excluded.word());
        hash = hash_words(hash, &self.roots);
        hash = hash_words(hash, &self.pending);
        hash = hash_words(hash, &self.excluded_after_roots);
        hash = mix(mix(hash, self.depths[0] as u64), self.depths[1] as u64);
        hash_words(hash, &self.levels)
    }

    fn sides_agree(&self) -> bool {
        self.roots[0] == self.roots[1] && self.depths[0] == self.depths[1] && self.pending[0] == self.pending[1]
    }
}
