//! Phase 2: which lookaheads splitting has to propagate.
//!
//! A terminal in the lookahead of a kernel item is *relevant* if it can be propagated from there to a reduction of an
//! inadequacy on that terminal. No other terminal can make two contexts incompatible.
//!
//! Relevance reaches further back than annotations do. Take a state R that is entered from the states P and Q:
//!
//! ```text
//! P ──→ R    from P, R reduces M on y if P's lookahead has y, and otherwise has no action on y
//! Q ──↗      from Q, R reduces N on y
//! ```
//!
//! The contexts of P itself are all compatible, since "no action" can be merged with a reduction. So P is never split,
//! and needs no annotation. Yet `y` must be propagated through P. Otherwise R would seem to have no action on `y` when
//! it is entered from P, that context would be merged with the one from Q, and `M` and `N` would be in conflict.

use std::collections::VecDeque;

use super::Lalr;
use super::annotations::{Annotations, Contribution};
use crate::base::collections::{BitSet, Id, IdVec};
use crate::grammar::TerminalSet;
use crate::lr::items::KernelId;
use crate::lr::methods::lr0::state_of;
use crate::lr::methods::propagation::{KernelPosition, Predecessors, Source};
use crate::lr::methods::terminal_sets::TerminalSets;

/// The relevant terminals of each kernel item. The list is empty for a kernel that has none at all.
pub(super) type Relevant = IdVec<KernelId, Vec<TerminalSet>>;

/// Searches backward from `annotations`, which are those of the inadequacies' own states.
pub(super) fn relevant_lookaheads(
    lalr: &Lalr<'_>,
    predecessors: &Predecessors,
    annotations: &Annotations,
    sets: &TerminalSets,
) -> Relevant {
    let count = lalr.automaton.kernels.len();
    let mut search = Search {
        lalr,
        relevant: vec![Vec::new(); count].into(),
        queue: VecDeque::new(),
        is_queued: BitSet::new(count),
    };
    for annotation in annotations.all.iter() {
        for contribution in &annotation.contributions {
            if let Contribution::Potential(positions) = contribution {
                for &position in positions {
                    search.add(annotation.kernel, position, &annotation.terminals);
                }
            }
        }
    }
    while let Some(kernel) = search.queue.pop_front() {
        search.is_queued.remove(kernel);
        search.pass_back(kernel, predecessors, sets);
    }
    search.relevant
}

struct Search<'a> {
    lalr: &'a Lalr<'a>,
    relevant: Relevant,
    /// The kernels with relevant terminals that their predecessors have not been told of.
    queue: VecDeque<KernelId>,
    is_queued: BitSet<KernelId>,
}

impl Search<'_> {
    /// Marks as relevant to a kernel item those of `terminals` that it can have at all.
    fn add(&mut self, kernel: KernelId, position: KernelPosition, terminals: &TerminalSet) {
        let possible = self.lalr.lookaheads.get(state_of(kernel), position.source());
        if !terminals.intersects(possible) {
            return;
        }
        let relevant = &mut self.relevant[kernel];
        if relevant.is_empty() {
            *relevant = vec![self.lalr.grammar.terminal_set(); self.lalr.automaton.kernels[kernel].len()];
        }
        if relevant[position.index()].union_with_intersection(terminals, possible) && self.is_queued.insert(kernel) {
            self.queue.push_back(kernel);
        }
    }

    /// Makes what is relevant to `kernel` relevant to the kernel items that propagate to it.
    fn pass_back(&mut self, kernel: KernelId, predecessors: &Predecessors, sets: &TerminalSets) {
        let propagations = &self.lalr.propagations;
        for (position, terminals) in self.relevant[kernel].clone().iter().enumerate() {
            if terminals.is_empty() {
                continue;
            }
            for &predecessor in &predecessors[kernel] {
                let source = propagations.source_in(predecessor, KernelPosition::new(position));
                match propagations.of(predecessor.kernel).source(source) {
                    Source::Kernel(earlier) => self.add(predecessor.kernel, earlier, terminals),
                    Source::Closure(lookahead) if lookahead.propagated_from.is_empty() => {}
                    Source::Closure(lookahead) => {
                        // A spontaneous terminal is there whatever the predecessor's kernel has.
                        let mut terminals = terminals.clone();
                        terminals.subtract(sets.get(lookahead.spontaneous));
                        for &earlier in &lookahead.propagated_from {
                            self.add(predecessor.kernel, earlier, &terminals);
                        }
                    }
                }
            }
        }
    }
}
