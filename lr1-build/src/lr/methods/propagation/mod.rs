//! Where each lookahead in a state comes from. This depends only on the LR(0) kernel, so it is worked out once for all
//! the states that share one.
//!
//! Take a state with one kernel item, in a grammar with `A → B c | C`:
//!
//! ```text
//! S → a • A       the kernel item: its lookahead L is whatever the state was entered with
//! A → • B c       L, propagated from the kernel item
//! A → • C         L, as for every initial item of A
//! B → • b         {c} whatever L is: c is spontaneous
//! C → • d         L, propagated from the kernel item through A → • C
//! ```
//!
//! Every item takes its lookahead from a *source*: a kernel item, or a [`ClosureLookahead`]. This state has three
//! sources: the kernel item, one for `A` and `C`, and one for `B`. A transition hands each item's lookahead on to a
//! kernel item of the next state.

mod builder;

use super::terminal_sets::{SetId, TerminalSets};
use crate::base::collections::{Id, IdVec, id_type};
use crate::grammar::Grammar;
use crate::grammar::analysis::Analysis;
use crate::lr::automaton::{Automaton, State, StateId, Targets, TransitionId};
use crate::lr::items::{Item, KernelId};

id_type! {
    /// The position of an item in its kernel.
    KernelPosition
}
id_type! {
    /// A source of lookaheads in one state. The kernel items are numbered first, and then the closure lookaheads.
    SourceId
}

impl KernelPosition {
    /// The source that is this kernel item.
    #[inline(always)]
    pub(super) fn source(self) -> SourceId {
        SourceId(self.0)
    }
}

/// What a [`SourceId`] stands for.
pub(super) enum Source<'a> {
    Kernel(KernelPosition),
    Closure(&'a ClosureLookahead),
}

/// The lookahead of the initial items of one or more nonterminals, in terms of the kernel's lookaheads.
pub(super) struct ClosureLookahead {
    /// The terminals that it has in every state with this kernel.
    pub(super) spontaneous: SetId,
    /// The kernel items whose lookaheads it has too, in rising order.
    pub(super) propagated_from: Vec<KernelPosition>,
}

/// The sources of one kernel's states, and which items take their lookaheads from each.
pub(super) struct Propagation {
    pub(super) kernel_len: usize,
    /// No two of these are equal.
    pub(super) closure_lookaheads: Vec<ClosureLookahead>,
    /// For each goto of the state, the source of its nonterminal's initial items.
    #[cfg(any(test, feature = "cli"))]
    pub(super) nonterminal_sources: Vec<SourceId>,
    /// For each reduction of the state, the source of its complete item.
    pub(super) reduction_sources: Vec<SourceId>,
    /// For each transition in turn, the source of each kernel item of its target.
    transition_sources: Vec<SourceId>,
}

impl Propagation {
    pub(super) fn source_count(&self) -> usize {
        self.kernel_len + self.closure_lookaheads.len()
    }

    /// The number of kernel items over the targets of all transitions.
    pub(super) fn target_item_count(&self) -> usize {
        self.transition_sources.len()
    }

    #[inline(always)]
    pub(super) fn source(&self, id: SourceId) -> Source<'_> {
        if id.index() < self.kernel_len {
            Source::Kernel(KernelPosition(id.0))
        } else {
            Source::Closure(&self.closure_lookaheads.as_slice()[id.index() - self.kernel_len])
        }
    }

    /// Each closure lookahead with its id.
    pub(super) fn closure_sources(&self) -> impl Iterator<Item = (SourceId, &ClosureLookahead)> {
        (self.kernel_len..).map(SourceId::new).zip(&self.closure_lookaheads)
    }
}

/// The [`Propagation`] of every kernel.
pub(super) struct Propagations(IdVec<KernelId, Propagation>);

impl Propagations {
    /// Also returns the sets that the spontaneous lookaheads were interned in.
    pub(super) fn new(grammar: &Grammar, analysis: &Analysis, automaton: &Automaton) -> (Self, TerminalSets) {
        let (propagations, sets) = builder::build(grammar, analysis, automaton);
        (Self(propagations), sets)
    }

    #[inline(always)]
    pub(super) fn of(&self, kernel: KernelId) -> &Propagation {
        &self.0[kernel]
    }

    /// The transitions out of `state`, which is a state of `automaton`.
    pub(super) fn transitions<'a>(&'a self, automaton: &'a Automaton, state: &'a State) -> Transitions<'a> {
        let sources = &self.of(state.kernel).transition_sources;
        Transitions {
            targets: state.targets(),
            states: &automaton.states,
            kernels: &automaton.kernels,
            sources,
            start: 0,
        }
    }

    /// The transitions into each kernel, given an automaton that has one state for each kernel.
    pub(super) fn predecessors(&self, automaton: &Automaton) -> Predecessors {
        let mut predecessors: Predecessors = vec![Vec::new(); automaton.kernels.len()].into();
        for state in automaton.states.iter() {
            for transition in self.transitions(automaton, state) {
                predecessors[transition.core]
                    .push(Predecessor { kernel: state.kernel, start: transition.start as u32 });
            }
        }
        predecessors
    }

    /// The source in `predecessor` that hands its lookahead to the kernel item at `position`.
    #[inline(always)]
    pub(super) fn source_in(&self, predecessor: Predecessor, position: KernelPosition) -> SourceId {
        self.of(predecessor.kernel).transition_sources.as_slice()[predecessor.start as usize + position.index()]
    }
}

pub(super) type Predecessors = IdVec<KernelId, Vec<Predecessor>>;

/// A transition, seen from its target.
#[derive(Clone, Copy)]
pub(super) struct Predecessor {
    /// The kernel that the transition leaves.
    pub(super) kernel: KernelId,
    /// Where the transition's part of [`Propagation::transition_sources`] starts.
    start: u32,
}

/// A transition, with the lookaheads that it hands on.
pub(super) struct Transition<'a> {
    pub(super) id: TransitionId,
    pub(super) target: StateId,
    /// The target's kernel, and the number of items in it.
    pub(super) core: KernelId,
    pub(super) len: usize,
    /// The whole of [`Propagation::transition_sources`], and where this transition's part of it starts.
    sources: &'a [SourceId],
    start: usize,
}

impl Transition<'_> {
    /// The source that hands its lookahead to the target's kernel item at `position`, which is below `len`.
    #[inline(always)]
    pub(super) fn source(&self, position: usize) -> SourceId {
        self.sources[self.start + position]
    }
}

/// The iterator of [`Propagations::transitions`].
pub(super) struct Transitions<'a> {
    targets: Targets<'a>,
    states: &'a [State],
    kernels: &'a [Vec<Item>],
    sources: &'a [SourceId],
    start: usize,
}

impl<'a> Iterator for Transitions<'a> {
    type Item = Transition<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Transition<'a>> {
        match self.targets.next() {
            Some((id, target)) => {
                let core = self.states[target.index()].kernel;
                let (start, len) = (self.start, self.kernels[core.index()].len());
                self.start += len;
                Some(Transition { id, target, core, len, sources: self.sources, start })
            }
            None => None,
        }
    }
}
