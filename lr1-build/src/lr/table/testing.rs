//! A plain interpreter of the plain table, for tests to compare with.

use super::{Action, Table};
use crate::base::limits::Limits;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::{EntryId, Grammar, ProductionId, TerminalId};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::methods;

/// After this many steps on one token, the parser is taken to be in a loop.
const MAX_STEPS: usize = 2_000;

pub(crate) fn automaton(grammar: &Grammar, method: Method) -> Automaton {
    methods::build(grammar, &Analysis::new(grammar), method, &Limits::default(), &mut |_| {}).unwrap()
}

pub(crate) fn table(grammar: &Grammar, method: Method) -> Table {
    Table::new(grammar, &automaton(grammar, method))
}

/// The terminals with these names, which stand between spaces.
pub(crate) fn tokens(grammar: &Grammar, names: &str) -> Vec<TerminalId> {
    let find = |name| grammar.terminals.ids().find(|&id| grammar.terminals[id].name == name).unwrap();
    names.split_whitespace().map(find).collect()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted {
        right_parse: Vec<ProductionId>,
    },
    /// `token` counts from 0, and `expected` is in rising order.
    Rejected {
        token: usize,
        expected: Vec<TerminalId>,
    },
    Endless,
}

/// What came of one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Shifted,
    Accepted,
    Rejected,
    Endless,
}

/// Reduces as far as `terminal` allows, and shifts it. A shifted `$` comes again.
pub(crate) fn feed(
    grammar: &Grammar,
    table: &Table,
    stack: &mut Vec<StateId>,
    terminal: TerminalId,
    right_parse: &mut Vec<ProductionId>,
) -> Step {
    for _ in 0..MAX_STEPS + stack.len() * grammar.nonterminals.len() {
        match table.action(stack[stack.len() - 1], terminal) {
            Action::Shift(next) => {
                stack.push(next);
                if terminal != TerminalId::END {
                    return Step::Shifted;
                }
            }
            Action::Reduce(id) => {
                let production = &grammar.productions[id];
                stack.truncate(stack.len() - production.rhs.len());
                stack.push(table.goto(stack[stack.len() - 1], production.lhs).unwrap());
                right_parse.push(id);
            }
            Action::Accept => return Step::Accepted,
            Action::Error => return Step::Rejected,
        }
    }
    Step::Endless
}

/// The terminals that would be shifted or accepted after `stack`, in rising order.
pub(crate) fn expected(grammar: &Grammar, table: &Table, stack: &[StateId]) -> Vec<TerminalId> {
    let step = |terminal| feed(grammar, table, &mut stack.to_vec(), terminal, &mut Vec::new());
    grammar.terminals.ids().filter(|&terminal| matches!(step(terminal), Step::Shifted | Step::Accepted)).collect()
}

/// Parses `input`, which has no `$`.
pub(crate) fn parse(grammar: &Grammar, table: &Table, entry: EntryId, input: &[TerminalId]) -> Outcome {
    let (mut stack, mut right_parse) = (vec![table.starts[entry]], Vec::new());
    for (token, &terminal) in input.iter().chain(&[TerminalId::END]).enumerate() {
        let before = stack.clone();
        match feed(grammar, table, &mut stack, terminal, &mut right_parse) {
            Step::Shifted => {}
            Step::Accepted => break,
            Step::Rejected => return Outcome::Rejected { token, expected: expected(grammar, table, &before) },
            Step::Endless => return Outcome::Endless,
        }
    }
    Outcome::Accepted { right_parse }
}

/// Up to `max_len` tokens, each one that the table expects, though now and then any at all.
pub(crate) fn random_input(
    grammar: &Grammar,
    table: &Table,
    entry: EntryId,
    max_len: usize,
    rng: &mut fastrand::Rng,
) -> Vec<TerminalId> {
    let (mut stack, mut input) = (vec![table.starts[entry]], Vec::new());
    while input.len() < max_len {
        let choices =
            if rng.u8(..16) == 0 { grammar.terminals.ids().collect() } else { expected(grammar, table, &stack) };
        let Some(terminal) = rng.choice(choices).filter(|&terminal| terminal != TerminalId::END) else { break };
        input.push(terminal);
        if feed(grammar, table, &mut stack, terminal, &mut Vec::new()) != Step::Shifted {
            break;
        }
    }
    input
}
