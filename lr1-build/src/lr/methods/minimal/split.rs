//! Phase 4: propagating lookaheads forward through the LALR(1) states, and copying a state where two contexts cannot
//! share it.
//!
//! This is the walk of canonical LR(1), with two differences. Only relevant lookaheads are kept. And the kernel that a
//! goto yields is merged into a compatible state where there is one; if that adds to the state's lookaheads, the state
//! is visited again, and its transitions may then lead to other copies than before.

use std::collections::VecDeque;

use super::Lalr;
use super::annotations::{Annotation, Annotations, Contribution};
use super::relevance::Relevant;
use super::renumber::drop_unreachable_copies;
use crate::base::collections::{Id, IdVec};
use crate::base::diagnostics::Problem;
use crate::grammar::precedence::Winner;
use crate::grammar::{TerminalId, TerminalSet};
use crate::lr::automaton::{Automaton, State, StateId, TransitionId};
use crate::lr::items::KernelId;
use crate::lr::methods::budget::Budget;
use crate::lr::methods::lr0::state_of;
use crate::lr::methods::lr1_items::{GotoBuffer, Lr1Closure, Lr1Kernel, Lr1KernelId, Lr1Kernels, closure, goto};
use crate::lr::methods::terminal_sets::{SetId, TerminalSets};

/// Returns the split states. The LALR(1) states keep their numbers, and the copies come after them.
///
/// The lookaheads of the reductions are not final, but they are good enough to tell which shifts precedence removes.
pub(super) fn split(
    lalr: &Lalr<'_>,
    annotations: &Annotations,
    relevant: Relevant,
    sets: &mut TerminalSets,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    let Automaton { kernels, states, starts } = &lalr.automaton;
    let relevant =
        relevant.into_iter().map(|of_kernel| of_kernel.iter().map(|set| sets.intern(set)).collect()).collect();
    let mut splitter = Splitter {
        lalr,
        annotations,
        relevant,
        sets,
        states: states.clone(),
        lookaheads: vec![Vec::new(); states.len()].into(),
        isocores: vec![Vec::new(); kernels.len()].into(),
        seen: Lr1Kernels::new(),
        merged_into: IdVec::new(),
        queue: VecDeque::new(),
        is_queued: vec![false; states.len()].into(),
    };
    for &start in starts.iter() {
        splitter.merge(Lr1Kernel::start(states[start].kernel));
    }
    let mut buffer = GotoBuffer::new(&lalr.automaton);
    while let Some(id) = splitter.queue.pop_front() {
        let known = splitter.states.len();
        splitter.visit(id, &mut buffer);
        for state in splitter.states.iter().skip(known) {
            budget.charge(state);
        }
        budget.check(splitter.states.len(), splitter.seen.bytes() + splitter.sets.bytes())?;
    }
    let mut automaton = Automaton { kernels: kernels.clone(), states: splitter.states, starts: starts.clone() };
    if automaton.states.len() > states.len() {
        drop_unreachable_copies(lalr.grammar, &mut automaton);
    }
    Ok(automaton)
}

struct Splitter<'a> {
    lalr: &'a Lalr<'a>,
    annotations: &'a Annotations,
    /// The relevant lookaheads, interned.
    relevant: IdVec<KernelId, Vec<SetId>>,
    sets: &'a mut TerminalSets,
    states: IdVec<StateId, State>,
    /// For each kernel item of each state, the union of all that has been merged into it. The list is empty until the
    /// walk reaches the state.
    lookaheads: IdVec<StateId, Vec<SetId>>,
    /// For each core, the states with that core that the walk has reached. The paper calls them isocores.
    isocores: IdVec<KernelId, Vec<StateId>>,
    /// The kernels that gotos have yielded, and the state that each was merged into.
    seen: Lr1Kernels,
    merged_into: IdVec<Lr1KernelId, StateId>,
    /// The states whose lookaheads have grown since they were last visited.
    queue: VecDeque<StateId>,
    is_queued: IdVec<StateId, bool>,
}

impl Splitter<'_> {
    /// Finds a target for each transition of a state, given its lookaheads so far.
    fn visit(&mut self, id: StateId, buffer: &mut GotoBuffer) {
        let Lalr { automaton, propagations, .. } = self.lalr;
        self.is_queued[id] = false;
        let core = self.states[id].kernel;
        let closure = closure(Lr1Kernel { core, lookaheads: &self.lookaheads[id] }, propagations, self.sets);
        let lost = if self.annotations.may_lose_shift.contains(core) { self.lost_shifts(id, &closure) } else { vec![] };

        let (mut lost, mut lookaheads) = (lost.as_slice(), Vec::new());
        for transition in propagations.transitions(automaton, &automaton.states[state_of(core)]) {
            if let [next_lost, rest @ ..] = lost
                && *next_lost == transition.id
            {
                lost = rest;
            } else if !self.relevant[transition.core].is_empty() {
                let target = self.relevant_part(goto(&closure, &transition, buffer), &mut lookaheads);
                let target = self.state_for(target);
                self.states[id].set_target(transition.id, target);
            } else if self.isocores[transition.core].is_empty() {
                // A core with no relevant lookaheads is never split, so the transition keeps its LALR(1) target. That
                // state still needs one visit, for the sake of the states after it.
                self.merge(Lr1Kernel { core: transition.core, lookaheads: &vec![SetId::EMPTY; transition.len] });
            }
        }
    }

    /// Returns `kernel` with only its relevant lookaheads, which it writes into `buffer`.
    fn relevant_part<'b>(&mut self, kernel: Lr1Kernel<'_>, buffer: &'b mut Vec<SetId>) -> Lr1Kernel<'b> {
        buffer.clear();
        let (relevant, mut position) = (self.relevant[kernel.core].as_slice(), 0);
        while position < relevant.len() {
            buffer.push(self.sets.intersection(kernel.lookaheads[position], relevant[position]));
            position += 1;
        }
        Lr1Kernel { core: kernel.core, lookaheads: buffer }
    }

    /// The shifts that precedence removes from a state, in rising order.
    ///
    /// Later merges cannot change the answer: only contexts with the same winner in such a cell are compatible.
    fn lost_shifts(&mut self, id: StateId, closure: &Lr1Closure<'_>) -> Vec<TransitionId> {
        let (grammar, state) = (self.lalr.grammar, &mut self.states[id]);
        for ((production, lookahead), set) in state.reductions.iter_mut().zip(closure.reduction_lookaheads()) {
            if !grammar.is_start(*production) {
                lookahead.clone_from(self.sets.get(set));
            }
        }
        let mut cells = state.conflicts_before_precedence(grammar);
        cells.retain(|cell| {
            cell.resolve().winner != Winner::Shift || (cell.terminal == TerminalId::END && state.accepts(grammar))
        });
        cells.iter().filter_map(|cell| state.shift_on(cell.terminal)).collect()
    }

    /// The state that `kernel` belongs to. A kernel that was seen before goes where it went then.
    fn state_for(&mut self, kernel: Lr1Kernel<'_>) -> StateId {
        let id = self.seen.intern(kernel);
        if id.index() == self.merged_into.len() {
            let state = self.merge(kernel);
            self.merged_into.push(state);
        }
        self.merged_into[id]
    }

    /// Merges `kernel` into the first compatible state with its core, or else into a new one, and returns that state.
    fn merge(&mut self, kernel: Lr1Kernel<'_>) -> StateId {
        let compatible = self.isocores[kernel.core].iter().find(|&&state| self.is_compatible(state, kernel));
        let id = compatible.copied().unwrap_or_else(|| self.add_isocore(kernel.core));
        let lookaheads = &mut self.lookaheads[id];
        let mut has_grown = lookaheads.is_empty();
        lookaheads.resize(kernel.lookaheads.len(), SetId::EMPTY);
        for (own, &added) in lookaheads.iter_mut().zip(kernel.lookaheads) {
            let union = self.sets.union(*own, added);
            has_grown |= union != *own;
            *own = union;
        }
        if has_grown && !self.is_queued[id] {
            self.is_queued[id] = true;
            self.queue.push_back(id);
        }
        id
    }

    /// The first state of a core is the LALR(1) state itself, and each further one is a copy of that.
    fn add_isocore(&mut self, core: KernelId) -> StateId {
        let mut id = state_of(core);
        if !self.isocores[core].is_empty() {
            id = self.states.push(self.states[id].clone());
            self.lookaheads.push(Vec::new());
            self.is_queued.push(false);
        }
        self.isocores[core].push(id);
        id
    }

    /// Whether `kernel` can be merged into `state` without harm to any inadequacy that they lead to.
    fn is_compatible(&self, state: StateId, kernel: Lr1Kernel<'_>) -> bool {
        let Annotations { all, of, .. } = self.annotations;
        of[kernel.core].iter().all(|&id| self.agree_on(&all[id], &self.lookaheads[state], kernel.lookaheads))
    }

    /// Whether two contexts, given by the lookaheads of their kernel items, can share the cells of one annotation.
    fn agree_on(&self, annotation: &Annotation, left: &[SetId], right: &[SetId]) -> bool {
        let is_alike = |contribution: &Contribution| match contribution {
            Contribution::Always | Contribution::Never => true,
            Contribution::Potential(positions) => positions.iter().all(|at| left[at.index()] == right[at.index()]),
        };
        if annotation.contributions.iter().all(is_alike) {
            return true;
        }
        // This lists the terminals on which each reduction is made: first in the left context, and then in the right.
        let mut reduced_on = Vec::new();
        for lookaheads in [left, right] {
            for contribution in &annotation.contributions {
                reduced_on.push(self.contributed_on(annotation, contribution, lookaheads));
            }
        }
        // All the terminals on which the same reductions are made get the same answer, so one is asked for them all.
        let inadequacy = &self.annotations.inadequacies[annotation.inadequacy];
        let mut unchecked = annotation.terminals.clone();
        while let Some(terminal) = unchecked.iter().next() {
            let (mut alike, mut is_reduced) = (unchecked.clone(), Vec::new());
            for terminals in &reduced_on {
                is_reduced.push(terminals.contains(terminal));
                if terminals.contains(terminal) { alike.intersect_with(terminals) } else { alike.subtract(terminals) }
            }
            let (left, right) = is_reduced.split_at(annotation.contributions.len());
            if left != right && !inadequacy.can_merge(left, right) {
                return false;
            }
            unchecked.subtract(&alike);
        }
        true
    }

    /// The terminals on which a context with these kernel lookaheads makes `contribution`.
    fn contributed_on(
        &self,
        annotation: &Annotation,
        contribution: &Contribution,
        lookaheads: &[SetId],
    ) -> TerminalSet {
        match contribution {
            Contribution::Always => annotation.terminals.clone(),
            Contribution::Never => self.lalr.grammar.terminal_set(),
            Contribution::Potential(positions) => {
                let mut terminals = self.lalr.grammar.terminal_set();
                for position in positions {
                    terminals.union_with(self.sets.get(lookaheads[position.index()]));
                }
                terminals
            }
        }
    }
}
