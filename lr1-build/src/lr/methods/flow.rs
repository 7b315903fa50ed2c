//! How lookaheads pass through the states of each kernel, worked out once for all of them.
//!
//! Every item of a state takes its lookahead from a *slot*. The first slots are the kernel items.
//! Each of the others is an [`Inner`]: what follows one or more nonterminals of the closure.

use super::sets::{SetId, Sets};
use crate::base::collections::{BitSet, Digraph, IdVec, ListInterner, id_type};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalSet};
use crate::lr::automaton::{Automaton, State, StateId};
use crate::lr::items::{Item, KernelId};

id_type! {
    /// The position of an item in its kernel.
    KernelPosition
}

/// A lookahead in the closure, as a function of the kernel's.
pub(super) struct Inner {
    /// The terminals that it has in every state of the kernel.
    pub(super) always: SetId,
    /// The kernel items whose lookaheads it has too.
    pub(super) kernel_items: Vec<u32>,
}

/// The slots of one kernel, and where they go.
pub(super) struct Flow {
    pub(super) kernel_len: usize,
    pub(super) inner: Vec<Inner>,
    /// For each goto, the slot of its nonterminal's productions.
    #[cfg(any(test, feature = "cli"))]
    pub(super) goto_slots: Vec<u32>,
    pub(super) reduction_slots: Vec<u32>,
    /// For each transition, the slot of each kernel item of its target.
    pub(super) sources: Vec<u32>,
}

pub(super) struct Flows {
    pub(super) of: IdVec<KernelId, Flow>,
    pub(super) sets: Sets,
}

impl Flows {
    pub(super) fn new(grammar: &Grammar, analysis: &Analysis, automaton: &Automaton) -> Self {
        let mut examples: IdVec<KernelId, StateId> = vec![StateId(0); automaton.kernels.len()].into();
        for (id, state) in automaton.states.enumerate() {
            examples[state.kernel] = id;
        }
        let mut builder = Builder::new(grammar, analysis, automaton);
        let of = examples.iter().map(|&id| builder.flow(&automaton.states[id])).collect();
        Self { of, sets: builder.sets }
    }
}

impl Flow {
    /// `None` for the slot of a kernel item.
    #[inline(always)]
    pub(super) fn inner(&self, slot: u32) -> Option<&Inner> {
        if (slot as usize) < self.kernel_len { None } else { Some(&self.inner[slot as usize - self.kernel_len]) }
    }

    /// Given the lookaheads of the kernel items, appends those of the other slots.
    pub(super) fn fill(&self, slots: &mut Vec<SetId>, sets: &mut Sets) {
        for inner in &self.inner {
            let mut set = inner.always;
            for &item in &inner.kernel_items {
                set = sets.union(set, slots[item as usize]);
            }
            slots.push(set);
        }
    }
}

/// A nonterminal that some productions of another begin with.
struct Corner {
    nonterminal: NonterminalId,
    /// FIRST of the rest of those productions.
    next: TerminalSet,
    /// Whether some rest is nullable.
    can_be_last: bool,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    automaton: &'a Automaton,
    corners: IdVec<NonterminalId, Vec<Corner>>,
    /// Items that share a slot share a key: the number of the left side for items of a closure, and
    /// for kernel items the dot plus this.
    first_keys: IdVec<ProductionId, u32>,
    /// For each kernel, the keys that its items had one step earlier.
    earlier_keys: IdVec<KernelId, Vec<u32>>,
    /// By key, the slot in the state in hand.
    slots: Vec<u32>,
    sets: Sets,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, analysis: &'a Analysis, automaton: &'a Automaton) -> Self {
        let (mut first_keys, mut keys) = (IdVec::new(), grammar.nonterminals.len());
        for production in grammar.productions.iter() {
            first_keys.push(keys as u32);
            keys += production.rhs.len() + 1;
        }
        let (corners, slots, sets) = (corners(grammar, analysis), vec![0; keys], Sets::new(grammar));
        let mut builder =
            Self { grammar, analysis, automaton, corners, first_keys, earlier_keys: IdVec::new(), slots, sets };
        for kernel in automaton.kernels.iter() {
            let keys =
                kernel.iter().map(|item| builder.key(item.production, item.dot.saturating_sub(1))).collect::<Vec<_>>();
            builder.earlier_keys.push(keys);
        }
        builder
    }

    fn key(&self, production: ProductionId, dot: u32) -> u32 {
        if dot == 0 { self.grammar.productions[production].lhs.0 } else { self.first_keys[production] + dot }
    }

    fn flow(&mut self, state: &State) -> Flow {
        let kernel = &self.automaton.kernels[state.kernel];
        for (position, item) in kernel.iter().enumerate() {
            let key = self.key(item.production, item.dot);
            self.slots[key as usize] = position as u32;
        }
        let inner = if state.gotos.is_empty() { Vec::new() } else { self.inner_slots(state, kernel) };
        let slots = self.slots.as_slice();
        #[cfg(any(test, feature = "cli"))]
        let goto_slots = state.gotos.iter().map(|(nonterminal, _)| slots[nonterminal.0 as usize]).collect::<Vec<_>>();
        let complete = |production| self.key(production, self.grammar.productions[production].rhs.len() as u32);
        let reduction_slots = state.reductions.iter().map(|(id, _)| slots[complete(*id) as usize]).collect::<Vec<_>>();

        let (transitions, mut transition) = (state.transition_count(), 0);
        let mut sources = Vec::with_capacity(transitions);
        while transition < transitions {
            let keys = self.earlier_keys[self.automaton.states[state.target(transition)].kernel].as_slice();
            let mut position = 0;
            while position < keys.len() {
                sources.push(slots[keys[position] as usize]);
                position += 1;
            }
            transition += 1;
        }
        Flow {
            kernel_len: kernel.len(),
            inner,
            #[cfg(any(test, feature = "cli"))]
            goto_slots,
            reduction_slots,
            sources,
        }
    }

    /// Gives a slot to each nonterminal of the closure; these are the state's gotos.
    fn inner_slots(&mut self, state: &State, kernel: &[Item]) -> Vec<Inner> {
        let goto_of = self.slots.as_mut_slice();
        for (goto, (nonterminal, _)) in state.gotos.iter().enumerate() {
            goto_of[nonterminal.0 as usize] = goto as u32;
        }
        let mut always = vec![self.grammar.terminal_set(); state.gotos.len()];
        let mut passed = vec![BitSet::new(kernel.len()); state.gotos.len()];
        for (position, item) in kernel.iter().enumerate() {
            let rhs = &self.grammar.productions[item.production].rhs;
            if let [Symbol::Nonterminal(next), rest @ ..] = &rhs[item.dot as usize..] {
                let goto = goto_of[next.0 as usize] as usize;
                if self.analysis.add_first(rest, &mut always[goto]) {
                    passed[goto].insert(KernelPosition(position as u32));
                }
            }
        }
        let mut includes = Vec::new();
        for &(nonterminal, _) in &state.gotos {
            for corner in &self.corners[nonterminal] {
                let goto = goto_of[corner.nonterminal.0 as usize];
                always[goto as usize].union_with(&corner.next);
                if corner.can_be_last {
                    includes.push((goto, goto_of[nonterminal.0 as usize]));
                }
            }
        }
        if !includes.is_empty() {
            let graph = Digraph::new(state.gotos.len(), &includes);
            graph.close(&mut always);
            graph.close(&mut passed);
        }

        let (mut inner, mut distinct, mut recipe) = (Vec::new(), ListInterner::new(), Vec::new());
        for (goto, (nonterminal, _)) in state.gotos.iter().enumerate() {
            let always = self.sets.intern(&always[goto]);
            recipe.clear();
            recipe.push(always.0);
            for position in passed[goto].iter() {
                recipe.push(position.0);
            }
            let (number, is_new) = distinct.intern(&recipe);
            if is_new {
                inner.push(Inner { always, kernel_items: recipe[1..].to_vec() });
            }
            self.slots[nonterminal.0 as usize] = kernel.len() as u32 + number;
        }
        inner
    }
}

fn corners(grammar: &Grammar, analysis: &Analysis) -> IdVec<NonterminalId, Vec<Corner>> {
    let mut latest: IdVec<NonterminalId, usize> = vec![0; grammar.nonterminals.len()].into();
    let mut all = IdVec::new();
    for definition in grammar.nonterminals.iter() {
        let mut corners: Vec<Corner> = Vec::new();
        for &production in &definition.productions {
            let &[Symbol::Nonterminal(nonterminal), ref rest @ ..] = &grammar.productions[production].rhs[..] else {
                continue;
            };
            if corners.get(latest[nonterminal]).is_none_or(|corner| corner.nonterminal != nonterminal) {
                latest[nonterminal] = corners.len();
                corners.push(Corner { nonterminal, next: grammar.terminal_set(), can_be_last: false });
            }
            let corner = &mut corners[latest[nonterminal]];
            corner.can_be_last |= analysis.add_first(rest, &mut corner.next);
        }
        all.push(corners);
    }
    all
}
