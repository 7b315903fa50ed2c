//! Tomita's graph-structured stack. A node is a state, an edge leads to a node under it, and each path is a stack.
//!
//! A step only adds nodes, and changes no older one. So it is undone by cutting the arrays back, and a probe or a trial
//! can start from any tops.

use alloc::vec::Vec;
use core::iter::successors;

use super::forest::{Forest, TreeId};
use super::step::Scratch;
use crate::tables::State;

/// The plain stacks from which a graph grows. Each has a number, which is never 0.
pub(crate) trait Base {
    fn top(&self, stack: usize) -> State;

    /// The stack that is left after `count` states are popped.
    fn pop(&self, stack: usize, count: usize) -> usize;

    /// The number of symbols on a stack, which is one less than that of its states.
    fn depth(&self, stack: usize) -> usize;
}

/// A node of the graph, or a stack of its [`Base`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId(u32);

impl NodeId {
    const FIRST_OF_BASE: u32 = 1 << 31;

    /// Gives `None` if the number is too large.
    #[inline(always)]
    pub fn of_base(stack: usize) -> Option<Self> {
        u32::try_from(stack).ok()?.checked_add(Self::FIRST_OF_BASE).filter(|&id| id < u32::MAX).map(Self)
    }

    #[inline(always)]
    pub fn as_base(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_OF_BASE).map(|stack| stack as usize)
    }

    /// The stack of the base that lies `count` states under this one, which is one of the base too.
    #[inline(always)]
    pub(super) fn pop_base(self, base: &impl Base, count: u32) -> Self {
        Self(Self::FIRST_OF_BASE + base.pop((self.0 - Self::FIRST_OF_BASE) as usize, count as usize) as u32)
    }
}

/// Nodes with adjacent ids, such as the tops of the live stacks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tops {
    pub first: NodeId,
    pub count: u32,
}

impl Tops {
    #[inline(always)]
    pub fn only(node: NodeId) -> Self {
        Self { first: node, count: 1 }
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = NodeId> {
        (self.first.0..self.first.0 + self.count).map(NodeId)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub under: NodeId,
    /// The symbol that leads from `under` to the edge's node.
    pub symbol: TreeId,
}

/// An index that stands for the end of a linked list.
pub(super) const NO_INDEX: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// A state, or a fused reduction. That acts as a state which can only reduce.
    pub cell: u32,
    /// The first edge, which leads to an older node.
    pub edge: Edge,
    /// Its other edges in [`Graph::edges`].
    more_edges: u32,
    /// The reductions that have passed it while it could gain edges, in the step's scratch.
    pub passed: u32,
    /// The number of symbols along the first edges.
    pub depth: u32,
    /// Whether only one path leads from it to the base.
    is_linear: bool,
}

impl Node {
    #[inline(always)]
    pub fn has_one_edge(&self) -> bool {
        self.more_edges == NO_INDEX
    }
}

/// How much a graph held at some time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    nodes: usize,
    edges: usize,
    forest: [usize; 2],
}

impl Extent {
    pub const EMPTY: Self = Self { nodes: 0, edges: 0, forest: [0; 2] };
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// The edges that are not their node's first, each with the next of that node.
    edges: Vec<(Edge, u32)>,
    pub(super) forest: Forest,
    pub(super) scratch: Scratch,
}

impl Graph {
    pub const fn new() -> Self {
        Self { nodes: Vec::new(), edges: Vec::new(), forest: Forest::new(), scratch: Scratch::new() }
    }

    #[inline(always)]
    pub fn extent(&self) -> Extent {
        Extent { nodes: self.nodes.len(), edges: self.edges.len(), forest: self.forest.sizes() }
    }

    /// Undoes every step since the graph had this extent.
    #[inline]
    pub fn truncate(&mut self, extent: Extent) {
        self.nodes.truncate(extent.nodes);
        self.edges.truncate(extent.edges);
        self.forest.truncate(extent.forest);
    }

    /// The size of the forest, which also bounds that of the graph and the work that both have taken.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.forest.sizes().iter().sum()
    }

    #[inline(always)]
    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    #[inline(always)]
    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }

    /// The id that the next node gets.
    #[inline(always)]
    pub(super) fn next_id(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
    }

    /// The nodes from `first` on.
    #[inline(always)]
    pub(super) fn nodes_from(&self, first: NodeId) -> Tops {
        Tops { first, count: self.next_id().0 - first.0 }
    }

    /// The node with this cell, among those from `first` on.
    #[inline(always)]
    pub(super) fn find(&self, first: NodeId, cell: u32) -> Option<NodeId> {
        let index = self.nodes[first.0 as usize..].iter().position(|node| node.cell == cell)?;
        Some(NodeId(first.0 + index as u32))
    }

    #[inline(always)]
    pub fn cell(&self, base: &impl Base, id: NodeId) -> u32 {
        id.as_base().map_or_else(|| self.node(id).cell, |stack| base.top(stack).0)
    }

    #[inline(always)]
    pub fn depth(&self, base: &impl Base, id: NodeId) -> usize {
        id.as_base().map_or_else(|| self.node(id).depth as usize, |stack| base.depth(stack))
    }

    #[inline(always)]
    fn is_linear(&self, id: NodeId) -> bool {
        id.as_base().is_some() || self.node(id).is_linear
    }

    /// Whether `tops` stand for just one stack.
    #[inline(always)]
    pub fn is_one_stack(&self, tops: Tops) -> bool {
        tops.count == 1 && self.is_linear(tops.first)
    }

    #[inline(always)]
    pub(super) fn add_node(&mut self, base: &impl Base, cell: u32, edge: Edge) {
        let (depth, is_linear) = (self.depth(base, edge.under) as u32 + 1, self.is_linear(edge.under));
        self.nodes.push(Node { cell, edge, more_edges: NO_INDEX, passed: NO_INDEX, depth, is_linear });
    }

    /// Gives a node another edge. If there are nodes above it, [`Self::update_linearity`] has to follow.
    #[inline]
    pub(super) fn add_edge(&mut self, id: NodeId, edge: Edge) {
        let node = &mut self.nodes[id.0 as usize];
        self.edges.push((edge, node.more_edges));
        (node.more_edges, node.is_linear) = (self.edges.len() as u32 - 1, false);
    }

    /// Corrects the nodes from `first` on.
    #[inline]
    pub(super) fn update_linearity(&mut self, first: NodeId) {
        for id in self.nodes_from(first).iter() {
            self.node_mut(id).is_linear &= self.is_linear(self.node(id).edge.under);
        }
    }

    /// The edge at `index` among those that are not their node's first, and the index of the next.
    #[inline(always)]
    pub(super) fn later_edge(&self, index: u32) -> Option<(Edge, u32)> {
        (index != NO_INDEX).then(|| self.edges[index as usize])
    }

    /// The index of a node's second edge.
    #[inline(always)]
    pub(super) fn second_edge(&self, id: NodeId) -> u32 {
        self.node(id).more_edges
    }

    /// The nodes along the first edges from `top`. The last is a stack of the base.
    #[inline]
    pub fn first_path(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(top), |&id| id.as_base().is_none().then(|| self.node(id).edge.under))
    }

    /// The nodes directly under a node of the graph.
    pub fn nodes_under(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let first = (self.node(id).edge, self.second_edge(id));
        successors(Some(first), |&(_, next)| self.later_edge(next)).map(|(edge, _)| edge.under)
    }

    /// How many tokens of the stretch lie before a node.
    #[inline]
    pub(super) fn tokens_before(&self, id: NodeId) -> usize {
        id.as_base().map_or_else(|| self.forest.tree(self.node(id).edge.symbol).end as usize, |_| 0)
    }
}
