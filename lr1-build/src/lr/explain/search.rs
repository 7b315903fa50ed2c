//! The search for two derivations that part at a conflict, after Isradisaikul and Myers (2015).
//!
//! Each side is a partial tree around the dot. To its left the sides share the parser's stack; to its
//! right each has symbols that the other has yet to match. A side with none left grows a parent, and
//! otherwise the first symbols are matched or expanded. Unlike the paper, it works on sets of states
//! and prunes by FIRST, FOLLOW and precedence.

use std::collections::HashMap;
use std::rc::Rc;

use super::bars::Bar;
use super::lists::{List, Lists};
use super::shortest::Shortest;
use super::stacks::{Parent, SetId, Stacks};
use super::{Case, Input};
use crate::base::collections::BitSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::lr::items::Item;

/// The cost of a symbol in the example, against one for each node of a tree.
const SYMBOL_COST: u32 = 4;
/// For expanding a symbol that could have been matched as it is.
const DETOUR_COST: u32 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// One sentence with both parses.
    Ambiguity,
    /// Two sentences that agree up to and including the conflict's token.
    SharedPrefix,
}

/// A side is 0 or 1.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Start([Item; 2]),
    /// The side's tree becomes the child after the dot of the item, which the states of the set have.
    Grow(usize, Item, SetId),
    /// The same for both sides, once they agree.
    GrowBoth(Item, SetId),
    Expand(usize, ProductionId),
    /// The side's next symbol derives nothing.
    Skip(usize),
    Match,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    roots: [NonterminalId; 2],
    pending: [List; 2],
    /// The stack from where the shallower tree begins down to where the deeper one does.
    levels: Vec<SetId>,
    /// Where in `levels` each tree begins.
    depths: [usize; 2],
    /// Whether the conflict's token is yet to be matched.
    awaits_token: bool,
    /// What cannot come next, for the reductions since the last match.
    bar: Bar,
    /// What cannot follow each root.
    root_bars: [Bar; 2],
}

struct Node {
    configuration: Rc<Configuration>,
    cost: u32,
    parent: Option<usize>,
    last: Move,
}

/// What all searches in one grammar share.
pub(super) struct Searcher<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) shortest: Shortest<'a>,
    pub(super) stacks: Stacks<'a>,
    /// The nonterminals that a derivation from each one can begin with.
    corners: HashMap<NonterminalId, BitSet<NonterminalId>>,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(input: &'a Input<'a>) -> Self {
        let shortest = Shortest::new(input.grammar, input.analysis);
        Self { input, stacks: Stacks::new(input, &shortest), shortest, corners: HashMap::new() }
    }

    /// The symbols from `from` on, with `$` after the last of an `S' → S`.
    pub(super) fn rest(&self, production: ProductionId, from: usize) -> Vec<Symbol> {
        let mut symbols = self.input.grammar.productions[production].rhs[from..].to_vec();
        symbols.extend(self.input.grammar.is_start(production).then_some(Symbol::Terminal(TerminalId::END)));
        symbols
    }

    /// Whether `symbol` can get out of the way of `corner`, or expand to begin with it.
    fn can_expose(&mut self, symbol: Symbol, corner: NonterminalId) -> bool {
        let Symbol::Nonterminal(root) = symbol else { return false };
        let (grammar, nullable) = (self.input.grammar, &self.input.analysis.nullable);
        let corners = self.corners.entry(root).or_insert_with(|| {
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
        nullable.contains(root) || corners.contains(corner)
    }
}

/// A best-first search, which gives its finds one at a time.
pub(super) struct Search<'s, 'a> {
    pub(super) searcher: &'s mut Searcher<'a>,
    terminal: TerminalId,
    goal: Goal,
    heeds_precedence: bool,
    lists: Lists,
    nodes: Vec<Node>,
    seen: HashMap<Rc<Configuration>, ()>,
    /// The nodes to visit, by their estimated cost.
    queue: Vec<Vec<usize>>,
    cheapest: usize,
    /// For each side, the terminals that can come next.
    ahead: [TerminalSet; 2],
    pub(super) steps: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    pub(super) fn new(searcher: &'s mut Searcher<'a>, case: &Case, goal: Goal, heeds_precedence: bool) -> Self {
        let grammar = searcher.input.grammar;
        let [firsts, seconds] = case.choices.map(|choice| case.items(choice, searcher));
        let top = searcher.stacks.set(vec![case.state]);
        let (lists, nodes, seen, queue) = Default::default();
        let (terminal, ahead) = (case.terminal, [grammar.terminal_set(), grammar.terminal_set()]);
        let mut search = Self {
            searcher,
            terminal,
            goal,
            heeds_precedence,
            lists,
            nodes,
            seen,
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
                let root_bars =
                    items.map(|item| search.searcher.stacks.bar(case.state, item).filter(|_| heeds_precedence));
                let start = Configuration { roots, pending, levels, depths, awaits_token: true, bar: None, root_bars };
                search.offer(start, None, Move::Start(items), reach as u32 * SYMBOL_COST);
            }
        }
        search
    }

    /// The moves to the next goal, unless there is none or `steps` passes `limit` first.
    pub(super) fn next(&mut self, limit: usize) -> Option<Vec<Move>> {
        while self.steps < limit {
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

    fn list(&mut self, production: ProductionId, from: usize, tail: List) -> List {
        let shortest = &self.searcher.shortest;
        let weigh = |symbol| if shortest.is_nullable(symbol) { 1 } else { SYMBOL_COST };
        self.lists.prepend(&self.searcher.rest(production, from), tail, weigh)
    }

    fn begins_with_token(&self, mut list: List) -> bool {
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

    fn is_goal(&self, it: &Configuration) -> bool {
        let has_token = |side: usize| !it.awaits_token || self.begins_with_token(it.pending[side]);
        (self.goal == Goal::SharedPrefix || it.sides_agree()) && has_token(0) && has_token(1)
    }

    /// Whether some terminal can come next on both sides.
    fn is_viable(&mut self, it: &Configuration) -> bool {
        let (analysis, bars) = (self.searcher.input.analysis, &self.searcher.stacks.bars);
        for side in 0..2 {
            let (ahead, mut list) = (&mut self.ahead[side], it.pending[side]);
            ahead.clear();
            loop {
                let Some(id) = list else {
                    ahead.union_with(&analysis.follow[it.roots[side]]);
                    bars.remove_from(it.root_bars[side].filter(|_| it.pending[side].is_none()), ahead);
                    break;
                };
                let link = &self.lists.links[id];
                if !analysis.add_first(&[link.head], ahead) {
                    break;
                }
                list = link.tail;
            }
        }
        bars.remove_from(it.bar, &mut self.ahead[0]);
        match it.awaits_token {
            true => self.ahead[0].contains(self.terminal) && self.ahead[1].contains(self.terminal),
            false => self.ahead[0].intersects(&self.ahead[1]),
        }
    }

    fn offer(&mut self, mut next: Configuration, parent: Option<usize>, last: Move, cost: u32) {
        self.steps += 1;
        if !self.is_viable(&next) {
            return;
        }
        let shared = next.depths[0].min(next.depths[1]);
        if shared > 0 {
            next.levels.drain(..shared);
            next.depths = [next.depths[0] - shared, next.depths[1] - shared];
        }
        let configuration = Rc::new(next);
        // A goal may be refused for the way to it, so another way is worth a try.
        if !self.is_goal(&configuration) && self.seen.insert(configuration.clone(), ()).is_some() {
            return;
        }
        let cost = cost + parent.map_or(0, |node| self.nodes[node].cost);
        let (first, second) =
            (self.lists.weight(configuration.pending[0]), self.lists.weight(configuration.pending[1]));
        let unmatched = first.max(second) + first.abs_diff(second) / 2;
        let estimate = (cost + unmatched) as usize + 2 * configuration.levels.len();
        if self.queue.len() <= estimate {
            self.queue.resize(estimate + 1, Vec::new());
        }
        self.queue[estimate].push(self.nodes.len());
        self.cheapest = self.cheapest.min(estimate);
        self.nodes.push(Node { configuration, cost, parent, last });
    }

    fn visit(&mut self, node: usize, it: &Configuration) {
        match it.pending.map(|list| list.map(|id| self.lists.links[id])) {
            [None, None] if it.sides_agree() => self.grow(node, it, &[0, 1]),
            [None, None] => {
                for side in (0..2).filter(|&side| it.depths[side] == 0) {
                    self.grow(node, it, &[side]);
                }
            }
            [None, Some(_)] | [Some(_), None] => {
                let side = usize::from(it.pending[1].is_none());
                self.grow(node, it, &[side]);
                self.skip(node, it, 1 - side);
            }
            [Some(first), Some(second)] => {
                let heads = [first.head, second.head];
                if heads[0] == heads[1] && (!it.awaits_token || self.can_begin(heads[0])) {
                    let next = Configuration {
                        pending: [first.tail, second.tail],
                        awaits_token: false,
                        bar: None,
                        ..it.clone()
                    };
                    self.offer(next, Some(node), Move::Match, SYMBOL_COST);
                }
                // A symbol that the other side can never show has to be expanded, so that goes first.
                let mut is_stuck = |side: usize| match heads[side] {
                    Symbol::Nonterminal(id) => heads[0] != heads[1] && !self.searcher.can_expose(heads[1 - side], id),
                    Symbol::Terminal(_) => false,
                };
                let stuck = (0..2).find(|&side| is_stuck(side));
                for side in (0..2).filter(|&side| stuck.is_none_or(|stuck| stuck == side)) {
                    self.skip(node, it, side);
                    self.expand(node, it, side, if heads[0] == heads[1] { DETOUR_COST } else { 1 });
                }
            }
        }
    }

    fn grow(&mut self, node: usize, it: &Configuration, sides: &[usize]) {
        let depth = it.depths[sides[0]];
        for &Parent { item, holders: set, bar } in
            self.searcher.stacks.parents(it.levels[depth], it.roots[sides[0]]).iter()
        {
            let (mut next, reach) = (it.clone(), item.dot as usize);
            if !self.searcher.stacks.narrow(&mut next.levels, depth, set, reach) {
                self.steps += 1;
                continue;
            }
            for &side in sides {
                next.roots[side] = self.searcher.input.grammar.productions[item.production].lhs;
                next.pending[side] = self.list(item.production, reach + 1, None);
                next.depths[side] += reach;
                next.bar = self.searcher.stacks.bars.union(next.bar, it.root_bars[side]);
                next.root_bars[side] = bar.filter(|_| self.heeds_precedence);
            }
            let last = if let [side] = *sides { Move::Grow(side, item, set) } else { Move::GrowBoth(item, set) };
            let cost = 1 + (next.levels.len() - it.levels.len()) as u32 * SYMBOL_COST;
            self.offer(next, Some(node), last, cost);
        }
    }

    fn skip(&mut self, node: usize, it: &Configuration, side: usize) {
        let link = it.pending[side].map(|id| self.lists.links[id]);
        if let Some(link) = link.filter(|link| self.searcher.shortest.is_nullable(link.head)) {
            let mut next = it.clone();
            next.pending[side] = link.tail;
            self.offer(next, Some(node), Move::Skip(side), 1);
        }
    }

    fn expand(&mut self, node: usize, it: &Configuration, side: usize, cost: u32) {
        let Some(link) = it.pending[side].map(|id| self.lists.links[id]) else { return };
        let Symbol::Nonterminal(id) = link.head else { return };
        let grammar = self.searcher.input.grammar;
        let other = it.pending[1 - side].map(|id| self.lists.links[id].head);
        for &production in &grammar.nonterminals[id].productions {
            match (grammar.productions[production].rhs.first(), other) {
                (None, _) => continue,
                (Some(Symbol::Terminal(own)), Some(Symbol::Terminal(other))) if *own != other => continue,
                _ => {}
            }
            let mut next = it.clone();
            next.pending[side] = self.list(production, 0, link.tail);
            self.offer(next, Some(node), Move::Expand(side, production), cost);
        }
    }
}

impl Configuration {
    fn sides_agree(&self) -> bool {
        self.roots[0] == self.roots[1] && self.depths[0] == self.depths[1] && self.pending[0] == self.pending[1]
    }
}
