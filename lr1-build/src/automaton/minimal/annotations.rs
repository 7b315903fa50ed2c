//! Tracing each disputed cell back to the kernel items that decide it.

use std::collections::{BTreeMap, VecDeque};

use super::dispute::Dispute;
use crate::automaton::budget::Budget;
use crate::automaton::flow::Flows;
use crate::automaton::intern::Lists;
use crate::automaton::lalr::Lookaheads;
use crate::automaton::{Automaton, KernelId, StateId};
use crate::bit_set::BitSet;
use crate::diagnostics::Problem;
use crate::grammar::precedence::Verdict;
use crate::grammar::{Grammar, ProductionId, TerminalSet};
use crate::index::{IdVec, id_type};

id_type! {
    /// A [`Dispute`]; cells with the same actions and verdicts have one.
    DisputeId
}
id_type! {
    /// An [`Annotation`].
    AnnotationId
}

/// When one reduction of a dispute is in its cell.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Condition {
    Always,
    /// If one of these kernel items has the terminal in its lookahead; never, if there are none.
    Items(Vec<u32>),
}

/// How the lookaheads of a kernel decide some cells of its own state, or of one further on.
pub(super) struct Annotation {
    kernel: KernelId,
    pub(super) dispute: DisputeId,
    /// One for each reduction of the dispute.
    pub(super) conditions: Vec<Condition>,
    /// The columns of the cells. The paper has an annotation for each; sharing saves most of the work.
    pub(super) terminals: TerminalSet,
    /// Those not yet traced to the states before.
    untraced: TerminalSet,
}

/// All that splitting needs to know of the LALR(1) automaton.
pub(super) struct Annotations<'a> {
    pub(super) exact: &'a BitSet<ProductionId>,
    pub(super) disputes: IdVec<DisputeId, Dispute>,
    pub(super) all: IdVec<AnnotationId, Annotation>,
    pub(super) of: IdVec<KernelId, Vec<AnnotationId>>,
    /// For each kernel item, the terminals of its lookahead that reach an annotation. Empty for a
    /// kernel that has none at all.
    pub(super) relevant: IdVec<KernelId, Vec<TerminalSet>>,
    /// The kernels whose states may lose a shift.
    pub(super) may_lose_shift: BitSet<KernelId>,
}

impl<'a> Annotations<'a> {
    pub(super) fn new(
        grammar: &Grammar,
        lalr: &Automaton,
        flows: &Flows,
        lookaheads: &Lookaheads,
        exact: &'a BitSet<ProductionId>,
        budget: &mut Budget,
    ) -> Result<Self, Problem> {
        let kernels = lalr.kernels.len();
        let annotations = Self {
            exact,
            disputes: IdVec::new(),
            all: IdVec::new(),
            of: vec![Vec::new(); kernels].into(),
            relevant: vec![Vec::new(); kernels].into(),
            may_lose_shift: BitSet::new(kernels),
        };
        let (disputes, known, pending) = (Lists::new(), Lists::new(), VecDeque::new());
        let mut tracer = Tracer { grammar, lalr, flows, lookaheads, annotations, disputes, known, pending };
        for kernel in lalr.kernels.ids() {
            tracer.annotate_cells(kernel);
        }
        if !tracer.pending.is_empty() {
            let entrances = entrances(lalr);
            tracer.find_relevant(&entrances);
            tracer.trace_back(&entrances, budget)?;
        }
        Ok(tracer.annotations)
    }

    /// If not, the LALR(1) automaton is the answer.
    pub(super) fn can_change_lookaheads(&self) -> bool {
        !self.all.is_empty() || !self.may_lose_shift.is_empty()
    }
}

/// For each kernel the ones before it, each with the place in its flow's sources where that transition starts.
type Entrances = IdVec<KernelId, Vec<(KernelId, u32)>>;

fn entrances(lalr: &Automaton) -> Entrances {
    let mut entrances: Entrances = vec![Vec::new(); lalr.kernels.len()].into();
    for state in lalr.states.iter() {
        let (transitions, mut transition, mut source) = (state.transition_count(), 0, 0);
        while transition < transitions {
            let target = KernelId(state.target(transition).0);
            entrances[target].push((state.kernel, source));
            source += lalr.kernels[target].len() as u32;
            transition += 1;
        }
    }
    entrances
}

struct Tracer<'a, 'b> {
    grammar: &'b Grammar,
    lalr: &'b Automaton,
    flows: &'b Flows,
    lookaheads: &'b Lookaheads,
    annotations: Annotations<'a>,
    disputes: Lists,
    known: Lists,
    pending: VecDeque<AnnotationId>,
}

impl Tracer<'_, '_> {
    /// Annotates a kernel with the cells of its own state.
    fn annotate_cells(&mut self, kernel: KernelId) {
        let (grammar, state) = (self.grammar, &self.lalr.states[StateId(kernel.0)]);
        let mut contests = state.contests(grammar);
        for (_, set) in state.reductions.iter().filter(|(id, _)| self.annotations.exact.contains(*id)) {
            contests.extend(set.iter().map(|terminal| state.contest(grammar, terminal)));
        }
        let mut columns: BTreeMap<DisputeId, TerminalSet> = BTreeMap::new();
        for contest in contests {
            let can_win = |&(_, verdict): &(_, Verdict)| matches!(verdict, Verdict::Reduce | Verdict::Error);
            if contest.shifts && (contest.reductions.iter().any(can_win) || state.accepts(grammar)) {
                self.annotations.may_lose_shift.insert(kernel);
            }
            let mut key = vec![u32::from(contest.shifts)];
            for &(production, verdict) in &contest.reductions {
                key.extend_from_slice(&[production.0, verdict as u32]);
            }
            let (dispute, is_new) = self.disputes.intern(&key);
            if is_new {
                self.annotations.disputes.push(Dispute { shifts: contest.shifts, reductions: contest.reductions });
            }
            columns.entry(DisputeId(dispute)).or_insert_with(|| grammar.terminal_set()).insert(contest.terminal);
        }
        for (dispute, terminals) in columns {
            let slot = |&(production, _): &(ProductionId, _)| {
                let position = state.reductions.partition_point(|(other, _)| *other < production);
                Condition::Items(vec![self.flows.of[kernel].reduction_slots[position]])
            };
            let on_slots: Vec<_> = self.annotations.disputes[dispute].reductions.iter().map(slot).collect();
            self.annotate(kernel, dispute, &on_slots, terminals);
        }
    }

    fn trace_back(&mut self, entrances: &Entrances, budget: &mut Budget) -> Result<(), Problem> {
        let annotation_bytes = self.grammar.terminals.len() / 4 + 2 * size_of::<Annotation>();
        while let Some(id) = self.pending.pop_front() {
            let annotation = &mut self.annotations.all[id];
            let terminals = std::mem::replace(&mut annotation.untraced, self.grammar.terminal_set());
            let (kernel, dispute, conditions) = (annotation.kernel, annotation.dispute, annotation.conditions.clone());
            let mut on_slots = conditions.clone();
            for &(earlier, first_source) in &entrances[kernel] {
                let sources = &self.flows.of[earlier].sources[first_source as usize..];
                for index in 0..conditions.len() {
                    if let (Condition::Items(items), Condition::Items(slots)) =
                        (&conditions[index], &mut on_slots[index])
                    {
                        for position in 0..items.len() {
                            slots[position] = sources[items[position] as usize];
                        }
                    }
                }
                self.annotate(earlier, dispute, &on_slots, terminals.clone());
            }
            budget.check(self.lalr.states.len(), self.known.bytes() * 8 + self.known.len() * annotation_bytes)?;
        }
        Ok(())
    }

    /// Turns conditions on any slots into conditions on kernel items, which differ from terminal to terminal.
    fn annotate(&mut self, kernel: KernelId, dispute: DisputeId, on_slots: &[Condition], terminals: TerminalSet) {
        let flow = &self.flows.of[kernel];
        let mut cases = vec![(terminals, Vec::new())];
        for condition in on_slots {
            let Condition::Items(slots) = condition else {
                cases.iter_mut().for_each(|(_, conditions)| conditions.push(Condition::Always));
                continue;
            };
            let (mut always, mut possible) = (self.grammar.terminal_set(), self.grammar.terminal_set());
            let mut items = Vec::new();
            for &slot in slots {
                possible.union_with(self.lookaheads.get(StateId(kernel.0), slot));
                match flow.inner(slot) {
                    None => items.push(slot),
                    Some(inner) => {
                        always.union_with(self.flows.sets.get(inner.always));
                        items.extend_from_slice(&inner.kernel_items);
                    }
                }
            }
            if slots.len() > 1 {
                items.sort_unstable();
                items.dedup();
            }
            for (mut rest, mut conditions) in std::mem::take(&mut cases) {
                for (among, condition) in [(&always, None), (&possible, Some(&items))] {
                    if rest.intersects(among) {
                        let (mut terminals, mut conditions) = (rest.clone(), conditions.clone());
                        terminals.intersect_with(among);
                        rest.subtract(among);
                        conditions.push(condition.cloned().map_or(Condition::Always, Condition::Items));
                        cases.push((terminals, conditions));
                    }
                }
                if !rest.is_empty() {
                    conditions.push(Condition::Items(Vec::new()));
                    cases.push((rest, conditions));
                }
            }
        }
        for (terminals, conditions) in cases {
            if !self.is_harmless(dispute, &conditions) {
                self.record(kernel, dispute, conditions, terminals);
            }
        }
    }

    /// Whether all contexts can be merged, whatever their lookaheads. May say no when they can.
    fn is_harmless(&self, dispute: DisputeId, conditions: &[Condition]) -> bool {
        let (mut open, mut least, mut most) = (None, Vec::new(), Vec::new());
        for condition in conditions {
            let is_open = matches!(condition, Condition::Items(items) if !items.is_empty());
            if is_open && *open.get_or_insert(condition) != condition {
                return false;
            }
            let is_sure = matches!(condition, Condition::Always);
            least.push(is_sure);
            most.push(is_sure || is_open);
        }
        open.is_none() || self.annotations.disputes[dispute].can_merge(&least, &most, self.annotations.exact)
    }

    fn record(&mut self, kernel: KernelId, dispute: DisputeId, conditions: Vec<Condition>, mut terminals: TerminalSet) {
        let mut key = vec![kernel.0, dispute.0];
        for condition in &conditions {
            match condition {
                Condition::Always => key.push(u32::MAX),
                Condition::Items(items) => {
                    key.push(items.len() as u32);
                    key.extend_from_slice(items);
                }
            }
        }
        let (number, is_new) = self.known.intern(&key);
        let id = AnnotationId(number);
        if is_new {
            let (terminals, untraced) = (self.grammar.terminal_set(), self.grammar.terminal_set());
            self.annotations.all.push(Annotation { kernel, dispute, conditions, terminals, untraced });
            self.annotations.of[kernel].push(id);
        }
        let annotation = &mut self.annotations.all[id];
        terminals.subtract(&annotation.terminals);
        if annotation.terminals.union_with(&terminals) {
            if annotation.untraced.is_empty() {
                self.pending.push_back(id);
            }
            annotation.untraced.union_with(&terminals);
        }
    }

    /// Starts from the annotations of the cells themselves, and goes further back than annotations
    /// do: where every merge is harmless, what is merged still has to arrive.
    fn find_relevant(&mut self, entrances: &Entrances) {
        let (grammar, flows, lookaheads) = (self.grammar, self.flows, self.lookaheads);
        let relevant = &mut self.annotations.relevant;
        let (mut queue, mut is_queued) = (VecDeque::new(), BitSet::new(relevant.len()));
        let mut wanted: Vec<(KernelId, u32, TerminalSet)> = Vec::new();
        for annotation in self.annotations.all.iter() {
            for condition in &annotation.conditions {
                if let Condition::Items(items) = condition {
                    wanted.extend(items.iter().map(|&item| (annotation.kernel, item, annotation.terminals.clone())));
                }
            }
        }
        loop {
            while let Some((kernel, item, mut terminals)) = wanted.pop() {
                terminals.intersect_with(lookaheads.get(StateId(kernel.0), item));
                if terminals.is_empty() {
                    continue;
                }
                if relevant[kernel].is_empty() {
                    relevant[kernel] = vec![grammar.terminal_set(); flows.of[kernel].kernel_len];
                }
                if relevant[kernel][item as usize].union_with(&terminals) && is_queued.insert(kernel) {
                    queue.push_back(kernel);
                }
            }
            let Some(kernel) = queue.pop_front() else { return };
            is_queued.remove(kernel);
            for (item, terminals) in relevant[kernel].iter().enumerate().filter(|(_, set)| !set.is_empty()) {
                for &(earlier, first_source) in &entrances[kernel] {
                    let flow = &flows.of[earlier];
                    let (slot, mut terminals) = (flow.sources[first_source as usize + item], terminals.clone());
                    let Some(inner) = flow.inner(slot) else {
                        wanted.push((earlier, slot, terminals));
                        continue;
                    };
                    terminals.subtract(flows.sets.get(inner.always));
                    if !terminals.is_empty() {
                        wanted.extend(inner.kernel_items.iter().map(|&item| (earlier, item, terminals.clone())));
                    }
                }
            }
        }
    }
}
