//! Checks every cell of a packed table against the plain table.

use lr1_rt::internals::{self as rt, Next};

use crate::base::collections::IdVec;
use crate::compile::pack::Packed;
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

/// Each production of `packed` must have its own class. Unless `is_plain`, an error may have become
/// one of its row's reductions.
pub(super) fn check(grammar: &Grammar, table: &Table, packed: &Packed, is_plain: bool) {
    let view = packed.view();
    let sources: Vec<StateId> = packed.states().map(|(_, source)| source).collect();
    let mut nonterminals: IdVec<NonterminalId, _> = vec![None; grammar.nonterminals.len()].into();
    let mut production = |reduction: rt::Reduction| -> ProductionId {
        let id = packed.reductions[reduction.id as usize];
        assert_eq!(reduction.len as usize, grammar.productions[id].rhs.len());
        assert!(reduction.len > 0 || view.has_empty);
        assert_eq!(*nonterminals[grammar.productions[id].lhs].get_or_insert(reduction.lhs), reduction.lhs);
        id
    };
    let check_next = |next: Next, target: StateId| match next {
        Next::State(state) => assert_eq!(sources[view.state_index(state)], target),
        Next::Reduce(reduction) => {
            let row = &table.rows[target];
            assert!(!is_plain && reduction.len > 0 && !row.accepts);
            assert!(row.shifts.is_empty() && row.forbidden.is_empty() && row.reductions.len() == 1);
            assert_eq!(packed.reductions[reduction.id as usize], row.reductions[0].0);
        }
    };
    for (entry, &start) in table.starts.enumerate() {
        check_next(Next::State(packed.start(entry)), start);
    }
    for (state, source) in packed.states() {
        let row = &table.rows[source];
        for terminal in grammar.terminals.ids() {
            match (view.action(state, rt::Terminal(terminal.0)), table.action(source, terminal)) {
                (rt::Action::Shift(next), Action::Shift(target)) => {
                    check_next(next, target);
                    if let Next::Reduce(reduction) = next {
                        production(reduction);
                    }
                }
                (rt::Action::Reduce(reduction), Action::Reduce(id)) => assert_eq!(production(reduction), id),
                (rt::Action::Reduce(reduction), Action::Error) => {
                    let id = production(reduction);
                    assert!(!is_plain && !row.forbidden.contains(&terminal));
                    assert!(row.reductions.iter().any(|&(known, _)| known == id));
                }
                (rt::Action::Accept, Action::Accept) | (rt::Action::Error, Action::Error) => {}
                cells => panic!("{source:?} on {terminal:?}: {cells:?}"),
            }
        }
    }
    // The number of a nonterminal is known once a reduction to it was seen, which may be in a goto.
    let mut checked = vec![false; grammar.nonterminals.len()];
    loop {
        let ready: Vec<_> = nonterminals.iter().zip(&checked).map(|(lhs, done)| lhs.filter(|_| !done)).collect();
        if ready.iter().all(Option::is_none) {
            break;
        }
        checked = nonterminals.iter().map(Option::is_some).collect();
        for (state, source) in packed.states() {
            for &(lhs, target) in &table.rows[source].gotos {
                let Some(next) = ready[lhs.0 as usize].map(|lhs| view.goto(state, lhs)) else { continue };
                check_next(next, target);
                if let Next::Reduce(reduction) = next {
                    let written = &grammar.productions[packed.reductions[reduction.id as usize]];
                    assert_eq!(reduction.len as usize, written.rhs.len());
                    assert_eq!(*nonterminals[written.lhs].get_or_insert(reduction.lhs), reduction.lhs);
                }
            }
        }
    }
}
