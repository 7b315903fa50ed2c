//! Where the table lets each nonterminal start, and by which productions.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use crate::base::collections::{IdVec, id_type};
use crate::grammar::{EntryId, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

id_type! {
    /// A nonterminal in a state that has a goto on it.
    SiteId
}
id_type! {
    /// A production that the table can shift through and reduce, starting at some site.
    WayId
}

/// Sentences longer than this count as impossible: each rule can double the shortest.
const MAX_LENGTH: usize = 10_000_000;

pub(super) struct Site {
    /// Those that can be finished, the shortest first.
    pub(super) ways: Vec<WayId>,
}

pub(super) struct Way<'a> {
    pub(super) site: SiteId,
    pub(super) production: ProductionId,
    /// The terminals on which the table reduces it.
    pub(super) lookahead: &'a TerminalSet,
    /// The fewest tokens that it takes, if lookaheads are no obstacle.
    pub(super) length: usize,
    children: Range<usize>,
}

pub(super) struct Sites<'a> {
    /// The first is the entry point's.
    pub(super) sites: IdVec<SiteId, Site>,
    pub(super) ways: IdVec<WayId, Way<'a>>,
    children: Vec<SiteId>,
}

impl<'a> Sites<'a> {
    pub(super) const ROOT: SiteId = SiteId(0);

    pub(super) fn new(grammar: &Grammar, table: &'a Table, entry: EntryId) -> Self {
        let root = (table.starts[entry], grammar.entries[entry].rule);
        let mut all = Self { sites: IdVec::new(), ways: IdVec::new(), children: Vec::new() };
        let mut places: IdVec<SiteId, (StateId, NonterminalId)> = vec![root].into();
        let mut ids = HashMap::from([(root, Self::ROOT)]);
        let accepts =
            table.goto(root.0, root.1).is_some_and(|end| table.action(end, TerminalId::END) == Action::Accept);
        let mut inner = Vec::new();
        while let Some(&(state, nonterminal)) = places.get(all.sites.len()) {
            let site = all.sites.push(Site { ways: Vec::new() });
            for &production in grammar.nonterminals[nonterminal].productions.iter().filter(|_| accepts) {
                inner.clear();
                let Some(lookahead) = follow(grammar, table, state, production, &mut inner) else { continue };
                let start = all.children.len();
                all.children.extend(inner.iter().map(|&place| *ids.entry(place).or_insert_with(|| places.push(place))));
                let is_token = |symbol: &&Symbol| matches!(symbol, Symbol::Terminal(id) if *id != TerminalId::END);
                let length = grammar.productions[production].rhs.iter().filter(is_token).count();
                all.ways.push(Way { site, production, lookahead, length, children: start..all.children.len() });
            }
        }
        all.measure();
        all
    }

    /// The sites of a way's nonterminals, from left to right.
    pub(super) fn children(&self, way: WayId) -> &[SiteId] {
        &self.children[self.ways[way].children.clone()]
    }

    /// The fewest tokens at a site that has a way.
    pub(super) fn length(&self, site: SiteId) -> usize {
        self.ways[self.sites[site].ways[0]].length
    }

    /// No sentence is shorter; `None` if there is none.
    pub(super) fn shortest(&self) -> Option<usize> {
        (!self.sites[Self::ROOT].ways.is_empty()).then(|| self.length(Self::ROOT))
    }

    /// Finds the lengths by Knuth's generalisation of Dijkstra's algorithm.
    fn measure(&mut self) {
        let mut parents: IdVec<SiteId, Vec<WayId>> = vec![Vec::new(); self.sites.len()].into();
        let mut unmeasured: IdVec<WayId, usize> = self.ways.iter().map(|way| way.children.len()).collect();
        for way in self.ways.ids() {
            self.children(way).iter().for_each(|&child| parents[child].push(way));
        }
        let mut best: IdVec<SiteId, usize> = vec![MAX_LENGTH; self.sites.len()].into();
        let mut queue = BinaryHeap::new();
        let mut finished: Vec<WayId> = self.ways.ids().filter(|&way| unmeasured[way] == 0).collect();
        loop {
            for id in finished.drain(..).filter(|&id| self.ways[id].length < MAX_LENGTH) {
                let Way { site, length, .. } = self.ways[id];
                self.sites[site].ways.push(id);
                if length < best[site] {
                    best[site] = length;
                    queue.push(Reverse((length, site)));
                }
            }
            let Some(Reverse((length, site))) = queue.pop() else { break };
            for way in std::mem::take(&mut parents[site]) {
                self.ways[way].length += length;
                unmeasured[way] -= 1;
                finished.extend((unmeasured[way] == 0).then_some(way));
            }
        }
        for site in self.sites.iter_mut() {
            site.ways.sort_by_key(|&way| self.ways[way].length);
        }
    }
}

/// Follows a production from `state` to the terminals that reduce it, noting its nonterminals' places.
fn follow<'a>(
    grammar: &Grammar,
    table: &'a Table,
    mut state: StateId,
    production: ProductionId,
    places: &mut Vec<(StateId, NonterminalId)>,
) -> Option<&'a TerminalSet> {
    for &symbol in &grammar.productions[production].rhs {
        state = match symbol {
            Symbol::Terminal(terminal) => match table.action(state, terminal) {
                Action::Shift(next) if Some(terminal) != grammar.error => next,
                _ => return None,
            },
            Symbol::Nonterminal(nonterminal) => {
                places.push((state, nonterminal));
                table.goto(state, nonterminal)?
            }
        };
    }
    table.rows[state].reductions.iter().find(|(id, _)| *id == production).map(|(_, lookahead)| lookahead)
}
