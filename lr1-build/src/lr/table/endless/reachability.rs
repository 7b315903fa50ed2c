//! Whether any input brings the parser into a loop.
//!
//! Resolving conflicts can close every way to one. What happens above a state depends only on that
//! state and on the lookahead that it was pushed with, so each such *visit* is explored once.

use std::collections::VecDeque;

use super::{Loop, StackTop};
use crate::base::collections::{FastMap, FastSet};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

/// After this many steps the loop is taken to be within reach.
const MAX_STEPS: usize = 500_000;

/// A state, and the lookahead as it is pushed: `None` for a token not yet read.
type Visit = (StateId, Option<TerminalId>);
/// A reduction under way: its production, how many states it still has to pop, and its lookahead.
type Reduction = (ProductionId, usize, TerminalId);

/// Something that happens on some input. The search derives facts from facts until no new one follows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// The visit is on top of the stack.
    Occurs(Visit),
    /// The second visit is pushed on the first.
    Pushes(Visit, Visit),
    /// The reduction pops the visit.
    Pops(Visit, Reduction),
}

/// Returns the first of `loops` that an input is found to reach, or any of them if that cannot be ruled out.
pub(super) fn first_reached(grammar: &Grammar, table: &Table, loops: &[Loop]) -> Option<Loop> {
    let any = *loops.first()?;
    if grammar.error.is_some() {
        // Recovery pops states at will, and so gets to stacks that no input does.
        return Some(any);
    }
    let loops: FastMap<StackTop, Loop> = loops.iter().map(|found| (found.start, *found)).collect();
    let mut pending: VecDeque<Fact> = table.starts.iter().map(|&start| Fact::Occurs((start, None))).collect();
    let (mut known, mut steps) = (FastSet::default(), 0);
    let mut below: FastMap<Visit, Vec<Visit>> = FastMap::default();
    let mut reductions: FastMap<Visit, Vec<Reduction>> = FastMap::default();
    // A reduction that has come down to `visit` either takes its goto there, or pops that too.
    let reduce = |visit: Visit, (production, count, terminal): Reduction| match count {
        0 => table
            .goto(visit.0, grammar.productions[production].lhs)
            .map(|next| Fact::Pushes(visit, (next, Some(terminal)))),
        _ => Some(Fact::Pops(visit, (production, count, terminal))),
    };
    while let Some(fact) = pending.pop_front() {
        steps += 1;
        if steps + pending.len() > MAX_STEPS {
            return Some(any);
        }
        if !known.insert(fact) {
            continue;
        }
        match fact {
            Fact::Occurs(visit @ (state, lookahead)) => {
                let terminals = lookahead.map_or_else(|| grammar.shown_terminals().collect(), |only| vec![only]);
                pending.extend(terminals.into_iter().filter_map(|terminal| match table.action(state, terminal) {
                    Action::Shift(next) => {
                        Some(Fact::Pushes(visit, (next, (terminal == TerminalId::END).then_some(terminal))))
                    }
                    Action::Reduce(id) => reduce(visit, (id, grammar.productions[id].rhs.len(), terminal)),
                    Action::Accept | Action::Error => None,
                }));
            }
            Fact::Pushes(under, top) => {
                let stack_top = top.1.map(|terminal| StackTop { under: under.0, top: top.0, terminal });
                if let Some(found) = stack_top.and_then(|stack_top| loops.get(&stack_top)) {
                    return Some(*found);
                }
                below.entry(top).or_default().push(under);
                pending.push_back(Fact::Occurs(top));
                let reductions = reductions.get(&top).into_iter().flatten();
                pending.extend(reductions.filter_map(|&reduction| reduce(under, reduction)));
            }
            Fact::Pops(top, (production, count, terminal)) => {
                let reduction = (production, count - 1, terminal);
                reductions.entry(top).or_default().push(reduction);
                pending.extend(below.get(&top).into_iter().flatten().filter_map(|&under| reduce(under, reduction)));
            }
        }
    }
    None
}
