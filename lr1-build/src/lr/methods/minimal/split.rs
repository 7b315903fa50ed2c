//! Sending lookaheads forward through the LALR(1) states, and copying a state where two cannot share it.

use std::collections::VecDeque;

use super::annotations::{Annotation, Annotations, Condition};
use crate::base::collections::{IdVec, ListInterner};
use crate::base::diagnostics::Problem;
use crate::grammar::precedence::{Settled, Winner};
use crate::grammar::{Grammar, TerminalId, TerminalSet};
use crate::lr::automaton::{Automaton, State, StateId};
use crate::lr::items::KernelId;
use crate::lr::methods::budget::Budget;
use crate::lr::methods::flow::Flows;
use crate::lr::methods::sets::SetId;
use crate::lr::table::Table;

/// The states keep their LALR(1) numbers, and the copies come after them. Their lookaheads are not
/// final, but are right as to which shifts are lost.
pub(super) fn split(
    grammar: &Grammar,
    lalr: &Automaton,
    flows: &mut Flows,
    annotations: &Annotations,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    if !annotations.can_change_lookaheads() {
        return Ok(lalr.clone());
    }
    let mut splitter = Splitter::new(grammar, lalr, flows, annotations);
    while let Some(id) = splitter.queue.pop_front() {
        let known = splitter.states.len();
        splitter.send_on(id);
        for state in splitter.states.iter().skip(known) {
            budget.charge(state);
        }
        budget.check(splitter.states.len(), splitter.arrivals.bytes() + splitter.flows.sets.bytes())?;
    }
    let mut automaton =
        Automaton { kernels: lalr.kernels.clone(), states: splitter.states, starts: lalr.starts.clone() };
    if automaton.states.len() > lalr.states.len() {
        drop_abandoned(grammar, &mut automaton);
    }
    Ok(automaton)
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    flows: &'a mut Flows,
    annotations: &'a Annotations,
    /// [`Annotations::relevant`], interned.
    relevant: IdVec<KernelId, Vec<SetId>>,
    states: IdVec<StateId, State>,
    /// For each kernel item, the relevant part of all that has arrived. Empty until something does.
    lookaheads: IdVec<StateId, Vec<SetId>>,
    /// The states of each kernel that something has arrived at.
    copies: IdVec<KernelId, Vec<StateId>>,
    /// Each kernel with each list of lookaheads that has arrived, and the state that took it.
    arrivals: ListInterner,
    hosts: Vec<StateId>,
    queue: VecDeque<StateId>,
    is_queued: IdVec<StateId, bool>,
}

impl<'a> Splitter<'a> {
    fn new(grammar: &'a Grammar, lalr: &Automaton, flows: &'a mut Flows, annotations: &'a Annotations) -> Self {
        let intern = |sets: &Vec<TerminalSet>| sets.iter().map(|set| flows.sets.intern(set)).collect::<Vec<_>>();
        let relevant = annotations.relevant.iter().map(intern).collect();

        let count = lalr.states.len();
        let mut splitter = Self {
            grammar,
            flows,
            annotations,
            relevant,
            states: lalr.states.clone(),
            lookaheads: vec![Vec::new(); count].into(),
            copies: vec![Vec::new(); count].into(),
            arrivals: ListInterner::new(),
            hosts: Vec::new(),
            queue: VecDeque::new(),
            is_queued: vec![false; count].into(),
        };
        for &start in lalr.starts.iter() {
            splitter.host(KernelId(start.0), &[SetId::END]);
        }
        splitter
    }

    /// Finds a target for each transition, given what has arrived at the state so far.
    fn send_on(&mut self, id: StateId) {
        self.is_queued[id] = false;
        let kernel = self.states[id].kernel;
        let mut slots = self.lookaheads[id].clone();
        self.flows.of[kernel].fill(&mut slots, &mut self.flows.sets);
        let lost = if self.annotations.may_lose_shift.contains(kernel) { self.lost_shifts(id, &slots) } else { vec![] };

        let (transitions, mut next_transition, mut next_source) = (self.states[id].transition_count(), 0, 0);
        let (mut lost, mut key) = (lost.as_slice(), Vec::new());
        while next_transition < transitions {
            let (transition, first_source) = (next_transition, next_source);
            let target = self.states[self.states[id].target(transition)].kernel;
            let kernel_len = self.flows.of[target].kernel_len;
            next_transition += 1;
            next_source += kernel_len;
            if let [first, rest @ ..] = lost
                && *first == transition
            {
                lost = rest;
            } else if !self.relevant[target].is_empty() {
                key.clear();
                key.push(target.0);
                let (sources, relevant) = (self.flows.of[kernel].sources.as_slice(), self.relevant[target].as_slice());
                let mut item = 0;
                while item < kernel_len {
                    let set = slots.as_slice()[sources[first_source + item] as usize];
                    key.push(self.flows.sets.intersection(set, relevant[item]).0);
                    item += 1;
                }
                let (arrival, is_new) = self.arrivals.intern(&key);
                if is_new {
                    let host = self.host(target, &key[1..].iter().map(|&set| SetId(set)).collect::<Vec<_>>());
                    self.hosts.push(host);
                }
                self.states[id].set_target(transition, self.hosts[arrival as usize]);
            } else if self.copies[target].is_empty() {
                self.host(target, &vec![SetId::EMPTY; kernel_len]);
            }
        }
    }

    /// The transitions that precedence removes, in rising order. What arrives later cannot change them.
    fn lost_shifts(&mut self, id: StateId, slots: &[SetId]) -> Vec<usize> {
        let state = &mut self.states[id];
        for ((production, set), &slot) in state.reductions.iter_mut().zip(&self.flows.of[state.kernel].reduction_slots)
        {
            if !self.grammar.is_start(*production) {
                set.clone_from(self.flows.sets.get(slots[slot as usize]));
            }
        }
        let mut contests = state.contests(self.grammar);
        contests.retain(|contest| {
            Settled::new(contest.shifts, &contest.reductions).winner != Winner::Shift
                || (contest.terminal == TerminalId::END && state.accepts(self.grammar))
        });
        contests
            .iter()
            .filter_map(|contest| Some(state.gotos.len() + state.shift_position(contest.terminal)?))
            .collect::<Vec<_>>()
    }

    /// The first state of `kernel` that can take these lookaheads, or else a new one.
    fn host(&mut self, kernel: KernelId, arriving: &[SetId]) -> StateId {
        let fits = |&&copy: &&StateId| self.can_merge(kernel, &self.lookaheads[copy], arriving);
        let id = match self.copies[kernel].iter().find(fits) {
            Some(&id) => id,
            None => self.add_copy(kernel),
        };
        let lookaheads = &mut self.lookaheads[id];
        let mut has_grown = lookaheads.is_empty();
        lookaheads.resize(arriving.len(), SetId::EMPTY);
        for item in 0..arriving.len() {
            let union = self.flows.sets.union(lookaheads[item], arriving[item]);
            has_grown |= std::mem::replace(&mut lookaheads[item], union) != union;
        }
        if has_grown && !std::mem::replace(&mut self.is_queued[id], true) {
            self.queue.push_back(id);
        }
        id
    }

    fn add_copy(&mut self, kernel: KernelId) -> StateId {
        let mut id = StateId(kernel.0);
        if !self.copies[kernel].is_empty() {
            id = self.states.push(self.states[id].clone());
            self.lookaheads.push(Vec::new());
            self.is_queued.push(false);
        }
        self.copies[kernel].push(id);
        id
    }

    fn can_merge(&self, kernel: KernelId, left: &[SetId], right: &[SetId]) -> bool {
        let annotations = self.annotations;
        annotations.of[kernel].iter().all(|&id| self.agree_on(&annotations.all[id], left, right))
    }

    fn agree_on(&self, annotation: &Annotation, left: &[SetId], right: &[SetId]) -> bool {
        let is_alike = |condition: &Condition| match condition {
            Condition::Always => true,
            Condition::Items(items) => items.iter().all(|&item| left[item as usize] == right[item as usize]),
        };
        if annotation.conditions.iter().all(is_alike) {
            return true;
        }
        // For each reduction on the left and then on the right, the terminals on which it is present.
        let mut columns = Vec::new();
        for lookaheads in [left, right] {
            for condition in &annotation.conditions {
                let Condition::Items(items) = condition else {
                    columns.push(annotation.terminals.clone());
                    continue;
                };
                let mut set = self.grammar.terminal_set();
                for &item in items {
                    set.union_with(self.flows.sets.get(lookaheads[item as usize]));
                }
                columns.push(set);
            }
        }
        // Terminals with the same reductions present are judged together.
        let dispute = &self.annotations.disputes[annotation.dispute];
        let mut open = annotation.terminals.clone();
        loop {
            let Some(terminal) = open.iter().next() else { return true };
            let (mut alike, mut present) = (open.clone(), Vec::new());
            for column in &columns {
                present.push(column.contains(terminal));
                if column.contains(terminal) { alike.intersect_with(column) } else { alike.subtract(column) }
            }
            let (left, right) = present.split_at(annotation.conditions.len());
            if left != right && !dispute.can_merge(left, right) {
                return false;
            }
            open.subtract(&alike);
        }
    }
}

/// A state whose lookaheads grow may send a transition elsewhere, and leave a copy that nothing leads to.
fn drop_abandoned(grammar: &Grammar, automaton: &mut Automaton) {
    let table = Table::new(grammar, automaton);
    let mut kept: Vec<StateId> = automaton.states.ids().take(automaton.kernels.len()).collect();
    let mut numbers: IdVec<StateId, StateId> = IdVec::new();
    for (id, state) in automaton.states.enumerate() {
        let mut number = state.kernel.0 as usize;
        if table.rows[id].is_reachable && kept[number] != id {
            if table.rows[kept[number]].is_reachable {
                number = kept.len();
                kept.push(id);
            } else {
                kept[number] = id;
            }
        }
        numbers.push(StateId(number as u32));
    }
    drop(table);
    let renumbered = |&id: &StateId| {
        let vacant = State { kernel: KernelId(0), shifts: Vec::new(), gotos: Vec::new(), reductions: Vec::new() };
        let mut state = std::mem::replace(&mut automaton.states[id], vacant);
        let (transitions, mut transition) = (state.transition_count(), 0);
        while transition < transitions {
            state.set_target(transition, numbers[state.target(transition)]);
            transition += 1;
        }
        state
    };
    automaton.states = kept.iter().map(renumbered).collect();
}
