//! Which lookaheads have to be followed at all.

use std::collections::VecDeque;

use super::annotations::{Annotations, Condition};
use crate::base::collections::{BitSet, IdVec};
use crate::grammar::{Grammar, TerminalSet};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::items::KernelId;
use crate::lr::methods::flow::Flows;
use crate::lr::methods::lalr::Lookaheads;

/// For each kernel the ones before it, each with the place in its flow's sources where that transition starts.
pub(super) type Entrances = IdVec<KernelId, Vec<(KernelId, u32)>>;

pub(super) fn entrances(lalr: &Automaton) -> Entrances {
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

/// Starts from the annotations of the cells themselves, and goes further back than annotations
/// do: where every merge is harmless, what is merged still has to arrive.
pub(super) fn find_relevant(
    grammar: &Grammar,
    flows: &Flows,
    lookaheads: &Lookaheads,
    entrances: &Entrances,
    annotations: &mut Annotations,
) {
    let relevant = &mut annotations.relevant;
    let (mut queue, mut is_queued) = (VecDeque::new(), BitSet::new(relevant.len()));
    let mut wanted: Vec<(KernelId, u32, TerminalSet)> = Vec::new();
    for annotation in annotations.all.iter() {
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
