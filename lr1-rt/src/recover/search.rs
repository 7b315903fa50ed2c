//! Finding all the repairs with the fewest insertions and deletions.

use alloc::vec::Vec;

use super::numbering::Numbering;
use super::rank::{Runner, furthest};
use super::trial::{StackId, Taken, Trial};
use super::window::{Advance, SpotId, Window};
use super::{Move, Moves, Repairs, SHIFTS_TO_SUCCEED};
use crate::engine::Tables;
use crate::token::{Terminal, Tokens};

/// Bounds the memory of a search.
const MOST_NODES: usize = 1 << 18;

/// Where some moves lead. All ways to the same stack, place and `shifts` share a node.
#[derive(Clone, Copy)]
struct Node {
    stack: StackId,
    spot: SpotId,
    /// Since the last edit.
    shifts: usize,
    penalty: u32,
    parent: usize,
    last: Move,
    is_repair: bool,
}

struct Search<'a, 's, T, S: Tokens<E>, E> {
    trial: &'a mut Trial<'s, T>,
    window: &'a mut Window<S, E>,
    nodes: Vec<Node>,
    numbers: Numbering,
    /// The nodes from here on have one more edit than those being expanded.
    frontier: usize,
    has_repair: bool,
}

/// The best repair that `trial.steps` are enough for. Ranking gets half as many again.
pub(super) fn repair<S: Tokens<E, Payload: Default>, E>(
    trial: &mut Trial<'_, impl Tables>,
    window: &mut Window<S, E>,
    repairs: &Repairs,
) -> Option<Moves> {
    let for_ranking = trial.steps / 2;
    let (stack, spot) = (trial.real(), window.first());
    let root = Node { stack, spot, shifts: 0, penalty: 0, parent: 0, last: Move::Shift, is_repair: false };
    let mut search =
        Search { trial, window, nodes: Vec::new(), numbers: Numbering::default(), frontier: 0, has_repair: false };
    search.store(root);
    let mut index = 0;
    while index < search.nodes.len() && search.trial.steps > 0 && search.nodes.len() < MOST_NODES {
        if index == search.frontier {
            if search.has_repair {
                break;
            }
            search.frontier = search.nodes.len();
        }
        search.expand(index, repairs);
        index += 1;
    }

    let Search { trial, window, nodes, frontier, .. } = search;
    let mut found: Vec<usize> = (frontier..nodes.len()).filter(|&index| nodes[index].is_repair).collect();
    found.sort_unstable_by_key(|&index| (nodes[index].penalty, index));
    let runners = found.iter().map(|&id| Runner { id, stack: nodes[id].stack, spot: nodes[id].spot });
    trial.steps += for_ranking;
    let (mut index, mut moves) = (furthest(trial, window, runners.collect())?, Moves::new());
    while index != 0 {
        if !moves.is_empty() || nodes[index].last != Move::Shift {
            moves.push(nodes[index].last);
        }
        index = nodes[index].parent;
    }
    moves.reverse();
    Some(moves)
}

impl<T: Tables, S: Tokens<E, Payload: Default>, E> Search<'_, '_, T, S, E> {
    fn expand(&mut self, parent: usize, repairs: &Repairs) {
        let node = Node { shifts: 0, parent, ..self.nodes[parent] };
        // An insertion after a deletion would only repeat the other order.
        if node.last != Move::Delete {
            for &(terminal, penalty) in repairs.insertable {
                if let Taken::Shifted { stack, .. } = self.trial.take(node.stack, terminal) {
                    self.add(Node { stack, penalty: node.penalty + penalty, last: Move::Insert(terminal), ..node });
                }
            }
        }
        if self.window.token(node.spot).terminal != Terminal::END {
            let (spot, penalty) = (self.window.after(node.spot), node.penalty + Repairs::DELETION);
            self.add(Node { spot, penalty, last: Move::Delete, ..node });
        }
    }

    /// Adds the node after an edit, and those after the shifts that can follow, which cost nothing.
    fn add(&mut self, mut node: Node) {
        while let Some(index) = self.store(node) {
            // Later text that is no token is an error of its own.
            let is_next_error =
                self.window.token(node.spot).terminal == Terminal::INVALID && node.spot != self.nodes[0].spot;
            if node.shifts < SHIFTS_TO_SUCCEED && !is_next_error {
                match self.window.advance(self.trial, node.stack, node.spot) {
                    Advance::To(stack, spot) => {
                        node = Node { stack, spot, shifts: node.shifts + 1, parent: index, last: Move::Shift, ..node };
                        continue;
                    }
                    Advance::Rejected => return,
                    Advance::Accepted => {}
                }
            }
            (self.nodes[index].is_repair, self.has_repair) = (true, true);
            return;
        }
    }

    /// The node's index, unless there is as good a way to it.
    fn store(&mut self, node: Node) -> Option<usize> {
        let (index, is_new) = self.numbers.number([node.stack.0, node.spot.0, node.shifts]);
        if is_new {
            self.nodes.push(node);
        } else if index >= self.frontier && node.penalty < self.nodes[index].penalty {
            self.nodes[index] = Node { is_repair: self.nodes[index].is_repair, ..node };
        } else {
            return None;
        }
        Some(index)
    }
}
