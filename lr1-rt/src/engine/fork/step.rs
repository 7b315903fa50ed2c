//! The shift/reduce step on every stack of a graph.
//!
//! For one token, [`Graph::reduce`] makes all reductions, and [`Graph::shift`] then shifts it on each stack that can.
//! Stacks that come to the same state share one node. If they also have the same node under it, they have found two
//! derivations of one symbol, and share the edge.
//!
//! A reduction walks down the graph, and splits wherever a node has several edges. With empty productions, it may pass a
//! node that gains an edge later in the same step, which is where Tomita's algorithm goes wrong. So each new node
//! remembers the reductions that have passed it, and sends them down any edge that it gains. Every path is then reduced
//! exactly once, as with Farshi's correction or RNGLR, but with no search and with the ordinary table.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::forest::{ListId, Tree, TreeId};
use super::graph::{Base, Edge, Graph, NO_INDEX, NodeId, Tops};
use crate::base::Terminal;
use crate::engine::Tables;
use crate::errors::ForkFault;
use crate::tables::State;

/// A reduction on its way down the graph.
#[derive(Clone, Copy, Debug)]
struct Walk {
    /// As the table encodes it.
    reduction: u32,
    node: NodeId,
    /// How many symbols it has yet to pop.
    remaining: u32,
    popped: ListId,
}

/// What lasts for only one step.
#[derive(Clone, Debug)]
pub(super) struct Scratch {
    walks: Vec<Walk>,
    /// The walks that have passed a new node, each with the one before it at that node.
    passed: Vec<(Walk, u32)>,
    /// The symbols on the edges that new nodes have gained, by the nodes at their two ends. At the end of a right-recursive
    /// list, one node gains an edge for each item.
    gained: BTreeMap<(NodeId, NodeId), TreeId>,
    /// The nodes that shift the token, each with its cell.
    shifts: Vec<(NodeId, u32)>,
    accepting: Vec<NodeId>,
}

impl Scratch {
    pub const fn new() -> Self {
        Self {
            walks: Vec::new(),
            passed: Vec::new(),
            gained: BTreeMap::new(),
            shifts: Vec::new(),
            accepting: Vec::new(),
        }
    }
}

/// What the stacks do with a token once they have made their reductions. Each state is the first that does so.
#[derive(Clone, Copy)]
pub(crate) enum Reduced {
    Shifts(State),
    Accepts(State),
    /// There is no state if every stack has stopped at a reduction that the token cannot follow.
    Rejects(Option<State>),
}

impl Graph {
    /// Makes the reductions that `terminal` calls for on the stacks `tops`. `end` tokens of the stretch lie before it.
    #[inline]
    pub fn reduce(
        &mut self,
        tables: impl Tables,
        base: &impl Base,
        tops: Tops,
        (terminal, end): (Terminal, u32),
    ) -> Result<Reduced, ForkFault> {
        let Scratch { walks, passed, gained, shifts, accepting } = &mut self.scratch;
        walks.clear();
        passed.clear();
        shifts.clear();
        accepting.clear();
        if !gained.is_empty() {
            gained.clear();
        }
        let first_new = self.next_id();
        let mut reducer = Reducer { graph: self, tables, base, terminal, end, first_new, rejecting: None };
        let mut batch = tops;
        while batch.count > 0 {
            let next_batch = reducer.graph.next_id();
            batch.iter().try_for_each(|node| reducer.act(node))?;
            batch = reducer.graph.nodes_from(next_batch);
        }
        let rejecting = reducer.rejecting;
        if !self.scratch.gained.is_empty() {
            self.update_linearity(first_new);
        }
        Ok(match (self.scratch.accepting.first(), self.scratch.shifts.first()) {
            (Some(&node), _) => Reduced::Accepts(State(self.cell(base, node))),
            (_, Some(&(node, _))) => Reduced::Shifts(State(self.cell(base, node))),
            _ => Reduced::Rejects(rejecting),
        })
    }

    /// Shifts the token of the last [`Self::reduce`], and gives the new tops.
    #[inline]
    pub fn shift(&mut self, tables: impl Tables, base: &impl Base, end: u32) -> Result<Tops, ForkFault> {
        let (first, (under, _)) = (self.next_id(), self.scratch.shifts[0]);
        let symbol = self.forest.add(Tree { reduction: Tree::TOKEN, children: ListId::EMPTY, under, end: end + 1 });
        for index in 0..self.scratch.shifts.len() {
            let (under, cell) = self.scratch.shifts[index];
            match self.find(first, cell) {
                Some(node) => self.add_edge(node, Edge { under, symbol }),
                None => self.add_node(base, cell, Edge { under, symbol }),
            }
        }
        let (tops, limit) = (self.nodes_from(first), tables.forks().max_stacks);
        if tops.count > limit {
            return Err(ForkFault::TooManyStacks(limit));
        }
        self.check_size(tables).map(|()| tops)
    }

    /// The node that has accepted in the last [`Self::reduce`], with every parse of the input on its edge. There may be
    /// several such nodes where the table bypasses unit productions.
    #[inline]
    pub(super) fn accept(&mut self) -> NodeId {
        let first = self.scratch.accepting[0];
        for index in 1..self.scratch.accepting.len() {
            let [symbol, other] = [first, self.scratch.accepting[index]].map(|node| self.node(node).edge.symbol);
            self.forest.pack(symbol, other);
        }
        first
    }

    #[inline(always)]
    fn check_size(&self, tables: impl Tables) -> Result<(), ForkFault> {
        let limit = tables.forks().max_forest;
        if self.size() as u64 <= limit.into() { Ok(()) } else { Err(ForkFault::ForestTooLarge(limit)) }
    }
}

/// The reductions for one token.
struct Reducer<'a, T, B> {
    graph: &'a mut Graph,
    tables: T,
    base: &'a B,
    terminal: Terminal,
    end: u32,
    /// Only the nodes from here on can gain edges.
    first_new: NodeId,
    rejecting: Option<State>,
}

impl<T: Tables, B: Base> Reducer<'_, T, B> {
    /// Takes every action of a node.
    #[inline(always)]
    fn act(&mut self, node: NodeId) -> Result<(), ForkFault> {
        let (tables, own) = (self.tables, self.graph.cell(self.base, node));
        let table = tables.parse_table();
        if !table.is_state(own) {
            return self.start_walk(node, own);
        }
        let cell = table.action_cell(State(own), self.terminal);
        match table.fork(cell) {
            None => self.take(node, cell),
            Some(fork) => tables.forks().actions(fork).try_for_each(|cell| self.take(node, cell)),
        }
    }

    #[inline(always)]
    fn take(&mut self, node: NodeId, cell: u32) -> Result<(), ForkFault> {
        let tables = self.tables;
        let table = tables.parse_table();
        if table.is_shift(cell) {
            self.graph.scratch.shifts.push((node, cell));
        } else if !table.is_accept_or_error(cell) {
            return self.start_walk(node, table.reduction_code(cell));
        } else if cell == table.accept {
            self.graph.scratch.accepting.push(node);
        } else {
            self.rejecting.get_or_insert(State(self.graph.cell(self.base, node)));
        }
        Ok(())
    }

    /// Reduces along every path from `node`.
    fn start_walk(&mut self, node: NodeId, reduction: u32) -> Result<(), ForkFault> {
        let tables = self.tables;
        let (table, decoded) = (tables.parse_table(), tables.parse_table().reduction(reduction));
        // A stack that is about to die could otherwise run down a long right-recursive list by default reductions, and
        // do so at every fork.
        if !tables.forks().can_follow(decoded.id, self.terminal.plain(table.terminals)) {
            return Ok(());
        }
        let mut next = Some(Walk { reduction, node, remaining: decoded.len, popped: ListId::EMPTY });
        while let Some(walk) = next {
            let walk = self.walk_down(walk);
            self.push_left_side(walk);
            self.graph.check_size(tables)?;
            next = self.graph.scratch.walks.pop();
        }
        Ok(())
    }

    /// Pops the rest of the right side along the first edges, and leaves a walk for later at each other edge.
    #[inline(always)]
    fn walk_down(&mut self, mut walk: Walk) -> Walk {
        while walk.remaining > 0 {
            if walk.node.as_base().is_some() {
                return Walk { node: walk.node.pop_base(self.base, walk.remaining), remaining: 0, ..walk };
            }
            let node = *self.graph.node(walk.node);
            if walk.node >= self.first_new {
                self.graph.node_mut(walk.node).passed = self.graph.scratch.passed.len() as u32;
                self.graph.scratch.passed.push((walk, node.passed));
            }
            if !node.has_one_edge() {
                let mut index = self.graph.second_edge(walk.node);
                while let Some((edge, next)) = self.graph.later_edge(index) {
                    let other = self.along(walk, edge);
                    self.graph.scratch.walks.push(other);
                    index = next;
                }
            }
            walk = self.along(walk, node.edge);
        }
        walk
    }

    #[inline(always)]
    fn along(&mut self, walk: Walk, Edge { under, symbol }: Edge) -> Walk {
        Walk {
            node: under,
            remaining: walk.remaining - 1,
            popped: self.graph.forest.prepend(symbol, walk.popped),
            ..walk
        }
    }

    /// Takes the goto for a walk that has popped its right side.
    #[inline(always)]
    fn push_left_side(&mut self, Walk { reduction, node: under, popped, .. }: Walk) {
        let tables = self.tables;
        let table = tables.parse_table();
        let cell = table.goto_cell(State(self.graph.cell(self.base, under)), table.reduction(reduction).lhs);
        let symbol = self.graph.forest.add(Tree { reduction, children: popped, under, end: self.end });
        match self.graph.find(self.first_new, cell) {
            None => self.graph.add_node(self.base, cell, Edge { under, symbol }),
            Some(node) => self.merge(node, Edge { under, symbol }),
        }
    }

    fn merge(&mut self, id: NodeId, edge: Edge) {
        let node = *self.graph.node(id);
        let known = match node.edge.under == edge.under {
            true => node.edge.symbol,
            false => *self.graph.scratch.gained.entry((id, edge.under)).or_insert(edge.symbol),
        };
        if known != edge.symbol {
            return self.graph.forest.pack(known, edge.symbol);
        }
        self.graph.add_edge(id, edge);
        let mut index = node.passed;
        while index != NO_INDEX {
            let (walk, earlier) = self.graph.scratch.passed[index as usize];
            let other = self.along(walk, edge);
            self.graph.scratch.walks.push(other);
            index = earlier;
        }
    }
}
