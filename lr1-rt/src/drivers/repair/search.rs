//! Finding all the repairs with the fewest insertions and deletions, breadth first by the number of edits.

use alloc::vec::Vec;

use super::Move;
use super::interner::Interner;
use super::lookahead::{Advance, Lookahead, ReadingId};
use super::rank::{Candidate, furthest};
use super::trial::{Fed, StackId, Trial};
use crate::base::{ModeEffect, Terminal, Token, TokenSource, saturating_len};
use crate::engine::Tables;
use crate::tables::{Pairs, Repairs};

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
    /// As in a [`Candidate`].
    opener: Option<usize>,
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
        opener: None,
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
    let candidate = |(number, &index): (usize, &usize)| Candidate {
        stack: nodes[index].stack,
        next: nodes[index].reading,
        number,
        opener: nodes[index].opener,
    };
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
                    let opener = self.opener_after(node, stack).or_else(|| {
                        let pairs = self.trial.tables.vocabulary().pairs.filter(|_| self.lookahead.has_layout())?;
                        pairs.has_role(terminal, Pairs::OPENER).then(|| self.trial.height(stack))
                    });
                    self.add(Node { stack, reading, penalty, last, must_close, opener, ..node });
                }
            }
        }
        let next = self.trial.tables.plain(self.lookahead.token(node.reading)).terminal;
        if next != Terminal::END
            && !node.must_close
            && self.may_have(self.lookahead.mode_effect(node.reading, next, repairs))
        {
            // To delete a wrong indentation is to leave its line in the block that it is in.
            let is_free = next == Terminal::INVALID && self.lookahead.is_layout(node.reading);
            let penalty = node.penalty + if is_free { 0 } else { Repairs::DELETION };
            let reading = self.lookahead.after_deletion(node.reading);
            self.add(Node { reading, penalty, last: Move::Delete, ..node });
        }
    }

    /// The opener of `node` after a shift that has led to `stack`, if it is still open.
    fn opener_after(&self, node: Node, stack: StackId) -> Option<usize> {
        node.opener.filter(|&height| self.trial.height(stack) > height)
    }

    fn may_have(&self, effect: ModeEffect) -> bool {
        effect == ModeEffect::None || self.lookahead.bytes_read < self.most_bytes_read
    }

    /// Adds the node after an edit, and those after the shifts that can follow, which cost nothing.
    fn add(&mut self, mut node: Node) {
        while let Some(index) = self.store(node).filter(|_| !node.must_close) {
            if node.shifts < SHIFTS_TO_SUCCEED && !self.is_next_error(node.reading) {
                if let Some(reading) = self.lookahead.other_guess(node.reading) {
                    self.add(Node { reading, penalty: node.penalty + 1, ..node });
                }
                match self.lookahead.advance(self.trial, node.stack, node.reading) {
                    Advance::To(stack, reading) => {
                        // An edit can have layout tokens made, so those do not show that it gets anywhere.
                        let is_layout = self.lookahead.is_layout_before(node.reading, reading);
                        let shifts = node.shifts + usize::from(!is_layout);
                        let opener = self.opener_after(node, stack);
                        node = Node { stack, reading, shifts, opener, parent: index, last: Move::Shift, ..node };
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

    /// Unrecognised text further on is an error of its own. After an edit of the layout, the same text may be read again.
    fn is_next_error(&self, reading: ReadingId) -> bool {
        let (lookahead, first) = (&*self.lookahead, self.nodes[0].reading);
        let (token, wrong) = (lookahead.token(reading), lookahead.token(first));
        let order = |token: Token| (token.span.start, token.terminal == Terminal::INVALID && !token.span.is_empty());
        token.terminal == Terminal::INVALID
            && match lookahead.has_layout() {
                true => order(token) > order(wrong),
                false => lookahead.progress(reading) > lookahead.progress(first),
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
