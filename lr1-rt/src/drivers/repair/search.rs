//! Finding all the repairs with the fewest insertions and deletions, breadth first by the number of edits.

use alloc::vec::Vec;

use super::Move;
use super::interner::Interner;
use super::lookahead::{Advance, Lookahead, ReadingId};
use super::rank::{Candidate, furthest};
use super::trial::{Fed, StackId, Trial};
use crate::base::{ModeEffect, Terminal, TokenSource, saturating_len};
use crate::engine::Tables;
use crate::tables::Repairs;

/// Some edits are a repair once this many tokens after them are shifted.
const SHIFTS_TO_SUCCEED: usize = 3;
/// Bounds the memory of a search.
const MOST_NODES: usize = saturating_len(1 << 18);

/// Where some moves lead. All ways to the same stack, place and `shifts` share a node.
#[derive(Clone, Copy)]
struct Node {
    stack: StackId,
    reading: ReadingId,
    /// The tokens that were shifted since the last edit.
    shifts: usize,
    penalty: u32,
    parent: usize,
    last: Move,
    /// Whether the last edit has opened a string that nothing on its line closes. That would make text of any mistake,
    /// so the next edit has to close it.
    must_close: bool,
    is_repair: bool,
}

struct Search<'a, 's, T, S: TokenSource<E>, E> {
    trial: &'a mut Trial<'s, T>,
    lookahead: &'a mut Lookahead<S, E>,
    nodes: Vec<Node>,
    numbers: Interner,
    /// The nodes from here on have one more edit than those being expanded.
    frontier: usize,
    has_repair: bool,
    /// Once the lookahead has read this many bytes, no edit that changes the mode is tried.
    most_bytes_read: u64,
}

/// The best repair that `steps` are enough to find, and the steps that were taken. Ranking the repairs may
/// take half as many again. One token in another mode may be all the rest of the text, so `bytes` bounds what is read.
pub(super) fn best_repair<S: TokenSource<E, Payload: Default>, E>(
    trial: &mut Trial<'_, impl Tables>,
    lookahead: &mut Lookahead<S, E>,
    repairs: &Repairs<'_>,
    (steps, bytes): (u64, u64),
) -> (Option<Vec<Move>>, u64) {
    trial.steps = steps;
    let (stack, reading) = (trial.real(), lookahead.first());
    let root = Node {
        stack,
        reading,
        shifts: 0,
        penalty: 0,
        parent: 0,
        last: Move::Shift,
        must_close: false,
        is_repair: false,
    };
    let (nodes, numbers, most_bytes_read) = (Vec::new(), Interner::default(), lookahead.bytes_read + bytes);
    let mut search = Search { trial, lookahead, nodes, numbers, frontier: 0, has_repair: false, most_bytes_read };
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

    let Search { trial, lookahead, nodes, frontier, .. } = search;
    let mut found: Vec<usize> = (frontier..nodes.len()).filter(|&index| nodes[index].is_repair).collect();
    found.sort_unstable_by_key(|&index| (nodes[index].penalty, index));
    let candidate =
        |(number, &index): (usize, &usize)| Candidate { stack: nodes[index].stack, next: nodes[index].reading, number };
    trial.steps += steps / 2;
    let best = furthest(trial, lookahead, found.iter().enumerate().map(candidate).collect());
    (best.map(|number| moves_to(found[number], &nodes)), steps + steps / 2 - trial.steps)
}

/// The moves from the root to the node at `index`, without the shifts after the last edit.
fn moves_to(mut index: usize, nodes: &[Node]) -> Vec<Move> {
    let mut moves = Vec::new();
    while index != 0 {
        if !moves.is_empty() || nodes[index].last != Move::Shift {
            moves.push(nodes[index].last);
        }
        index = nodes[index].parent;
    }
    moves.reverse();
    moves
}

impl<T: Tables, S: TokenSource<E, Payload: Default>, E> Search<'_, '_, T, S, E> {
    fn expand(&mut self, parent: usize, repairs: &Repairs<'_>) {
        let node = Node { shifts: 0, parent, ..self.nodes[parent] };
        // An insertion after a deletion would only repeat the other order.
        if node.last != Move::Delete {
            for &(terminal, penalty) in repairs.insertable {
                let Fed::Shifted { stack, .. } = self.trial.feed(node.stack, terminal) else { continue };
                let effect = self.lookahead.mode_effect(node.reading, terminal, repairs);
                if self.may_have(effect) && (!node.must_close || effect == ModeEffect::Balances) {
                    let reading = self.lookahead.after_insertion(node.reading, terminal, repairs);
                    // An edit that has the rest read in another mode is the bolder guess.
                    let penalty =
                        node.penalty + penalty + if effect == ModeEffect::None { 0 } else { Repairs::DELETION };
                    let (last, must_close) = (Move::Insert(terminal), effect == ModeEffect::Opens);
                    self.add(Node { stack, reading, penalty, last, must_close, ..node });
                }
            }
        }
        let next = self.trial.tables.plain(self.lookahead.token(node.reading)).terminal;
        if next != Terminal::END
            && !node.must_close
            && self.may_have(self.lookahead.mode_effect(node.reading, next, repairs))
        {
            let (reading, penalty) = (self.lookahead.after_deletion(node.reading), node.penalty + Repairs::DELETION);
            self.add(Node { reading, penalty, last: Move::Delete, ..node });
        }
    }

    fn may_have(&self, effect: ModeEffect) -> bool {
        effect == ModeEffect::None || self.lookahead.bytes_read < self.most_bytes_read
    }

    /// Adds the node after an edit, and those after the shifts that can follow, which cost nothing.
    fn add(&mut self, mut node: Node) {
        while let Some(index) = self.store(node).filter(|_| !node.must_close) {
            // Unrecognised text further on is an error of its own.
            let is_next_error = self.lookahead.token(node.reading).terminal == Terminal::INVALID
                && self.lookahead.progress(node.reading) > self.lookahead.progress(self.nodes[0].reading);
            if node.shifts < SHIFTS_TO_SUCCEED && !is_next_error {
                if let Some(reading) = self.lookahead.other_guess(node.reading) {
                    self.add(Node { reading, penalty: node.penalty + 1, ..node });
                }
                match self.lookahead.advance(self.trial, node.stack, node.reading) {
                    Advance::To(stack, reading) => {
                        node =
                            Node { stack, reading, shifts: node.shifts + 1, parent: index, last: Move::Shift, ..node };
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

    /// Stores the node and gives its index, unless a way to it is known that is as good.
    fn store(&mut self, node: Node) -> Option<usize> {
        let (index, is_new) = self.numbers.intern([node.stack.0, node.reading.0, node.shifts]);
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
