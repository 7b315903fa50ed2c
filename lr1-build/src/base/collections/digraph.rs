//! Directed graphs, for sets that are defined by including one another, such as FIRST, FOLLOW and lookaheads.
//!
//! All the nodes of a cycle get the same set, so one pass over the strongly connected components finds every set
//! (DeRemer and Pennello, 1982).

use super::{BitSet, Id};

/// A directed graph whose nodes are the numbers below its size.
pub(crate) struct Digraph {
    /// The edges of node `n` lead to `targets[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

/// The strongly connected components, numbered so that no edge leads to a later one.
pub(crate) struct Components {
    /// The component of each node.
    pub(crate) of: Vec<u32>,
    /// The nodes, by rising component.
    order: Vec<u32>,
}

impl Digraph {
    /// Each edge is a pair `(from, to)`. A counting sort puts them in order of `from`.
    pub(crate) fn new(size: usize, edges: &[(u32, u32)]) -> Self {
        let (mut starts, mut targets) = (vec![0u32; size + 1], vec![0; edges.len()]);
        let (ends, sorted) = (&mut starts[..], &mut targets[..]);
        let mut index = 0;
        while index < edges.len() {
            ends[edges[index].0 as usize] += 1;
            index += 1;
        }
        for node in 0..size {
            ends[node + 1] += ends[node];
        }
        while index > 0 {
            index -= 1;
            let (from, to) = edges[index];
            ends[from as usize] -= 1;
            sorted[ends[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    /// Finds the components by Tarjan's algorithm. It does not recurse, so a long chain cannot overflow the stack.
    pub(crate) fn components(&self) -> Components {
        const DONE: u32 = u32::MAX;
        let (starts, targets) = (&self.starts[..], &self.targets[..]);
        let size = starts.len() - 1;
        let mut components = Components { of: vec![0; size], order: Vec::with_capacity(size) };
        // `open` holds the visited nodes that have no component yet, and `low` the lowest height in `open` that each
        // node is known to reach: 0 before its visit, and `DONE` once it has a component. `calls` stands in for the
        // recursion, with each node's own height and its next edge.
        let low = &mut vec![0u32; size][..];
        let (mut open, mut calls) = (Vec::new(), Vec::new());
        for root in 0..size {
            if low[root] != 0 {
                continue;
            }
            open.push(root as u32);
            low[root] = 1;
            calls.push((root, 1, starts[root]));
            'calls: while let Some((node, height, mut edge)) = calls.pop() {
                while edge < starts[node + 1] {
                    let next = targets[edge as usize] as usize;
                    if low[next] == 0 {
                        open.push(next as u32);
                        low[next] = open.len() as u32;
                        calls.push((node, height, edge));
                        calls.push((next, low[next], starts[next]));
                        continue 'calls;
                    }
                    if low[next] < low[node] {
                        low[node] = low[next];
                    }
                    edge += 1;
                }
                if low[node] == height {
                    let component = components.order.len() as u32;
                    while open.len() >= height as usize
                        && let Some(member) = open.pop()
                    {
                        low[member as usize] = DONE;
                        components.of[member as usize] = component;
                        components.order.push(member);
                    }
                }
            }
        }
        components
    }

    #[inline(always)]
    pub(crate) fn successors(&self, node: u32) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.targets[starts[node as usize] as usize..starts[node as usize + 1] as usize]
    }

    /// Adds to each node's set the sets of all the nodes that it reaches.
    pub(crate) fn close<I: Id>(&self, sets: &mut [BitSet<I>]) {
        let components = self.components();
        for members in components.members() {
            let (first, others) = (members[0] as usize, &members[1..]);
            let mut set = std::mem::replace(&mut sets[first], BitSet::new(0));
            for &member in members {
                // In a cycle each member is the successor of another, so this takes in the members' own sets too.
                for &next in self.successors(member) {
                    if next as usize != first {
                        set.union_with(&sets[next as usize]);
                    }
                }
            }
            for &other in others {
                sets[other as usize].union_with(&set);
            }
            sets[first] = set;
        }
    }
}

impl Components {
    /// The nodes of each component. A component comes after all the components that it leads to.
    pub(crate) fn members(&self) -> impl Iterator<Item = &[u32]> {
        let of = self.of.as_slice();
        self.order.chunk_by(move |&left, &right| of[left as usize] == of[right as usize])
    }
}
