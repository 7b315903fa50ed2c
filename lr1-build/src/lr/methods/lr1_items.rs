//! Sets of LR(1) items, and the two operations on them: [`closure`] and [`goto`].
//!
//! A set of LR(1) items is a set of LR(0) items, its *core*, with a set of lookahead terminals for each item. The
//! closure and the gotos of every core are already in the LR(0) collection, so only the lookaheads are left to
//! compute here, and [`Propagations`] says where each one comes from.

use super::propagation::{Propagation, Propagations, SourceId, Transition};
use super::terminal_sets::{SetId, TerminalSets};
use crate::base::collections::{HashIndex, Id, Word, hash_words, id_type, mix, occurs_at};
use crate::lr::automaton::Automaton;
use crate::lr::items::KernelId;

/// The kernel of a set of LR(1) items.
#[derive(Clone, Copy)]
pub(super) struct Lr1Kernel<'a> {
    pub(super) core: KernelId,
    /// The lookahead of each item of the core.
    pub(super) lookaheads: &'a [SetId],
}

impl Lr1Kernel<'_> {
    /// The kernel `[S' → • S, $]`, given its core.
    pub(super) fn start(core: KernelId) -> Self {
        Self { core, lookaheads: &[SetId::END] }
    }
}

/// A closed set of LR(1) items.
pub(super) struct Lr1Closure<'p> {
    propagation: &'p Propagation,
    /// The lookahead of each [`SourceId`].
    lookaheads: Vec<SetId>,
}

/// CLOSURE: for each item `[A → α • B β, a]`, the items `B → • γ` get the lookaheads FIRST(β a).
///
/// Followed to its end, that rule gives each added item some terminals whatever the kernel's lookaheads are, and also
/// the lookaheads of some kernel items. Both are worked out once for each core, in `propagation/builder.rs`, which is
/// where FIRST is applied. What is left to do here is the union.
pub(super) fn closure<'p>(
    kernel: Lr1Kernel<'_>,
    propagations: &'p Propagations,
    sets: &mut TerminalSets,
) -> Lr1Closure<'p> {
    let propagation = propagations.of(kernel.core);
    let mut lookaheads = Vec::with_capacity(propagation.source_count());
    lookaheads.extend_from_slice(kernel.lookaheads);
    for added in &propagation.closure_lookaheads {
        let mut lookahead = added.spontaneous;
        for position in &added.propagated_from {
            lookahead = sets.union(lookahead, kernel.lookaheads[position.index()]);
        }
        lookaheads.push(lookahead);
    }
    Lr1Closure { propagation, lookaheads }
}

/// GOTO: each item `[A → α • X β, a]` of `closure` becomes `[A → α X • β, a]`, where `X` is the transition's symbol.
#[inline(always)]
pub(super) fn goto<'b>(
    closure: &Lr1Closure<'_>,
    transition: &Transition<'_>,
    buffer: &'b mut GotoBuffer,
) -> Lr1Kernel<'b> {
    let (before, after) = (closure.lookaheads.as_slice(), &mut buffer.0[..transition.len]);
    let mut position = 0;
    while position < transition.len {
        after[position] = before[transition.source(position).index()];
        position += 1;
    }
    Lr1Kernel { core: transition.core, lookaheads: after }
}

impl Lr1Closure<'_> {
    /// The lookahead of each complete item, in the order of the state's reductions.
    pub(super) fn reduction_lookaheads(&self) -> impl Iterator<Item = SetId> {
        self.propagation.reduction_sources.iter().map(|source: &SourceId| self.lookaheads[source.index()])
    }
}

/// Room for the result of any [`goto`], so that a transition needs no allocation.
pub(super) struct GotoBuffer(Box<[SetId]>);

impl GotoBuffer {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let longest_kernel = automaton.kernels.iter().map(Vec::len).max().unwrap_or(0);
        Self(vec![SetId::EMPTY; longest_kernel].into())
    }
}

id_type! {
    /// A kernel in [`Lr1Kernels`].
    Lr1KernelId
}

/// The distinct LR(1) kernels found so far, numbered in the order in which they were found.
pub(super) struct Lr1Kernels {
    index: HashIndex,
    cores: Vec<KernelId>,
    /// The lookaheads of kernel `n` are `lookaheads[starts[n]..starts[n + 1]]`.
    lookaheads: Vec<SetId>,
    starts: Vec<usize>,
}

impl Lr1Kernels {
    pub(super) fn new() -> Self {
        Self { index: HashIndex::new(), cores: Vec::new(), lookaheads: Vec::new(), starts: vec![0] }
    }

    /// Returns the number of `kernel`, which is the next free one if the kernel is new.
    pub(super) fn intern(&mut self, kernel: Lr1Kernel<'_>) -> Lr1KernelId {
        let hash = hash_words(mix(1, kernel.core.word()), kernel.lookaheads);
        let (cores, lookaheads, starts) = (self.cores.as_slice(), self.lookaheads.as_slice(), self.starts.as_slice());
        let is_match = |known: usize| {
            cores[known].word() == kernel.core.word() && occurs_at(kernel.lookaheads, lookaheads, starts[known])
        };
        let (number, is_new) = self.index.find_or_add(hash, is_match);
        if is_new {
            self.cores.push(kernel.core);
            self.lookaheads.extend_from_slice(kernel.lookaheads);
            self.starts.push(self.lookaheads.len());
        }
        Lr1KernelId(number)
    }

    pub(super) fn get(&self, id: Lr1KernelId) -> Lr1Kernel<'_> {
        let lookaheads = &self.lookaheads[self.starts[id.index()]..self.starts[id.index() + 1]];
        Lr1Kernel { core: self.cores[id.index()], lookaheads }
    }

    pub(super) fn len(&self) -> usize {
        self.index.len()
    }

    /// The memory in use.
    pub(super) fn bytes(&self) -> usize {
        let lists = size_of_val(self.lookaheads.as_slice()) + size_of_val(self.starts.as_slice());
        lists + size_of_val(self.cores.as_slice()) + self.index.bytes()
    }
}
