//! Whether any input brings the parser into a loop.
//!
//! Settling conflicts can close every way to one. What happens above a state depends only on that
//! state and on the lookahead that it was pushed with, so each such *visit* is explored once.

use std::collections::VecDeque;
use std::collections::{HashMap, HashSet};

use super::{Loop, Situation};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

/// After this many steps the loop is taken to be within reach.
const MAX_STEPS: usize = 500_000;

/// A state, and the lookahead as it is pushed: `None` for a token not yet read.
type Visit = (StateId, Option<TerminalId>);
/// A reduction, how many states it still has to pop, and its lookahead.
type Exit = (ProductionId, usize, TerminalId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Occurs(Visit),
    /// The second is pushed on the first.
    Pushes(Visit, Visit),
    Pops(Visit, Exit),
}

pub(super) fn first_reached(grammar: &Grammar, table: &Table, loops: &[Loop]) -> Option<Loop> {
    let any = *loops.first()?;
    if grammar.error.is_some() {
        // Recovery pops states at will, and so gets to stacks that no input does.
        return Some(any);
    }
    let loops: HashMap<Situation, Loop> = loops.iter().map(|found| (found.start, *found)).collect();
    let mut pending: VecDeque<Fact> = table.starts.iter().map(|&start| Fact::Occurs((start, None))).collect();
    let (mut known, mut steps) = (HashSet::new(), 0);
    let mut below: HashMap<Visit, Vec<Visit>> = HashMap::new();
    let mut exits: HashMap<Visit, Vec<Exit>> = HashMap::new();
    let reduce = |visit: Visit, (production, count, terminal): Exit| match count {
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
                let terminals =
                    lookahead.map_or_else(|| grammar.shown_terminals().collect::<Vec<_>>(), |only| vec![only]);
                pending.extend(terminals.into_iter().filter_map(|terminal| match table.action(state, terminal) {
                    Action::Shift(next) => {
                        Some(Fact::Pushes(visit, (next, (terminal == TerminalId::END).then_some(terminal))))
                    }
                    Action::Reduce(id) => reduce(visit, (id, grammar.productions[id].rhs.len(), terminal)),
                    Action::Accept | Action::Error => None,
                }));
            }
            Fact::Pushes(under, top) => {
                let situation = top.1.map(|terminal| Situation { under: under.0, top: top.0, terminal });
                if let Some(found) = situation.and_then(|situation| loops.get(&situation)) {
                    return Some(*found);
                }
                below.entry(top).or_default().push(under);
                pending.push_back(Fact::Occurs(top));
                let exits = exits.get(&top).into_iter().flatten();
                pending.extend(exits.filter_map(|&exit| reduce(under, exit)));
            }
            Fact::Pops(top, (production, count, terminal)) => {
                let exit = (production, count - 1, terminal);
                exits.entry(top).or_default().push(exit);
                pending.extend(below.get(&top).into_iter().flatten().filter_map(|&under| reduce(under, exit)));
            }
        }
    }
    None
}
