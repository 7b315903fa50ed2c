//! Tracing each disputed cell back to the kernel items that decide it.

use std::collections::VecDeque;
use std::collections::{BTreeMap, BTreeSet};

use super::dispute::Dispute;
use super::relevance::{Entrances, entrances, find_relevant};
use crate::base::collections::{BitSet, IdVec, ListInterner, id_type};
use crate::base::diagnostics::Problem;
use crate::grammar::precedence::Verdict;
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::KernelId;
use crate::lr::methods::budget::Budget;
use crate::lr::methods::flow::Flows;
use crate::lr::methods::lalr::Lookaheads;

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
    pub(super) kernel: KernelId,
    pub(super) dispute: DisputeId,
    /// One for each reduction of the dispute.
    pub(super) conditions: Vec<Condition>,
    /// The columns of the cells. The paper has an annotation for each; sharing saves most of the work.
    pub(super) terminals: TerminalSet,
    /// Those not yet traced to the states before.
    untraced: TerminalSet,
}

/// All that splitting needs to know of the LALR(1) automaton.
pub(super) struct Annotations {
    pub(super) disputes: IdVec<DisputeId, Dispute>,
    pub(super) all: IdVec<AnnotationId, Annotation>,
    pub(super) of: IdVec<KernelId, Vec<AnnotationId>>,
    /// For each kernel item, the terminals of its lookahead that reach an annotation. Empty for a
    /// kernel that has none at all.
    pub(super) relevant: IdVec<KernelId, Vec<TerminalSet>>,
    /// The kernels whose states may lose a shift.
    pub(super) may_lose_shift: BitSet<KernelId>,
}

impl Annotations {
    pub(super) fn new(
        grammar: &Grammar,
        lalr: &Automaton,
        flows: &Flows,
        lookaheads: &Lookaheads,
        exact: &BTreeSet<(ProductionId, TerminalId)>,
        budget: &mut Budget,
    ) -> Result<Self, Problem> {
        let kernels = lalr.kernels.len();
        let annotations = Self {
            disputes: IdVec::new(),
            all: IdVec::new(),
            of: vec![Vec::new(); kernels].into(),
            relevant: vec![Vec::new(); kernels].into(),
            may_lose_shift: BitSet::new(kernels),
        };
        let (disputes, known, pending) = (ListInterner::new(), ListInterner::new(), VecDeque::new());
        let mut tracer = Tracer { grammar, lalr, flows, lookaheads, annotations, disputes, known, pending };
        for kernel in lalr.kernels.ids() {
            tracer.annotate_cells(kernel, exact);
        }
        if !tracer.pending.is_empty() {
            let entrances = entrances(lalr);
            find_relevant(grammar, flows, lookaheads, &entrances, &mut tracer.annotations);
            tracer.trace_back(&entrances, budget)?;
        }
        Ok(tracer.annotations)
    }

    /// If not, the LALR(1) automaton is the answer.
    pub(super) fn can_change_lookaheads(&self) -> bool {
        !self.all.is_empty() || !self.may_lose_shift.is_empty()
    }
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flows: &'a Flows,
    lookaheads: &'a Lookaheads,
    annotations: Annotations,
    disputes: ListInterner,
    known: ListInterner,
    pending: VecDeque<AnnotationId>,
}

impl Tracer<'_> {
    /// Annotates a kernel with the cells of its own state.
    fn annotate_cells(&mut self, kernel: KernelId, exact: &BTreeSet<(ProductionId, TerminalId)>) {
        let (grammar, state) = (self.grammar, &self.lalr.states[StateId(kernel.0)]);
        let mut contests = state.contests(grammar);
        for &(production, terminal) in exact.iter() {
            if state.reductions.iter().any(|(id, set)| *id == production && set.contains(terminal)) {
                contests.push(state.contest(grammar, terminal));
            }
        }
        let mut columns: BTreeMap<DisputeId, TerminalSet> = BTreeMap::new();
        for contest in contests {
            let can_win = |&(_, verdict): &(_, Verdict)| matches!(verdict, Verdict::Reduce | Verdict::Error);
            if contest.shifts && (contest.reductions.iter().any(can_win) || state.accepts(grammar)) {
                self.annotations.may_lose_shift.insert(kernel);
            }
            let (mut key, mut exact_here) = (vec![u32::from(contest.shifts)], Vec::new());
            for &(production, verdict) in &contest.reductions {
                let is_exact = exact.contains(&(production, contest.terminal));
                exact_here.extend(is_exact.then_some(production));
                key.extend_from_slice(&[production.0, verdict as u32, u32::from(is_exact)]);
            }
            let (dispute, is_new) = self.disputes.intern(&key);
            if is_new {
                let dispute = Dispute { shifts: contest.shifts, reductions: contest.reductions, exact: exact_here };
                self.annotations.disputes.push(dispute);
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
                for (_, conditions) in &mut cases {
                    conditions.push(Condition::Always);
                }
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
                        let mut terminals = rest.clone();
                        terminals.intersect_with(among);
                        rest.subtract(among);
                        let mut conditions =
                            if rest.is_empty() { std::mem::take(&mut conditions) } else { conditions.clone() };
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
        open.is_none() || self.annotations.disputes[dispute].can_merge(&least, &most)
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
}
