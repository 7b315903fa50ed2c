//! Playing through what the parser does on one lookahead.

use std::collections::HashMap;

use super::{Loop, Situation};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

/// Situations of reachable states from which the parser goes on for ever. Every endless run passes one.
pub(super) fn loops(grammar: &Grammar, analysis: &Analysis, table: &Table) -> Vec<Loop> {
    let end = Symbol::Terminal(TerminalId::END);
    let shifts_end = grammar.productions.iter().any(|production| production.rhs.contains(&end));
    if analysis.looping.is_empty() && !shifts_end {
        return Vec::new();
    }
    let mut runs = Runs { grammar, table, exits: HashMap::new() };
    let mut loops = Vec::new();
    let mut try_from = |under, top, terminal| {
        let start = Situation { under, top, terminal };
        if let Exit::Loop(production) = runs.exit(start) {
            loops.push(Loop { start, production });
        }
    };
    for (under, row) in table.rows.enumerate().filter(|(_, row)| row.is_reachable) {
        for &(nonterminal, top) in &row.gotos {
            if analysis.looping.contains(nonterminal) {
                for terminal in table.rows[top].reductions.iter().flat_map(|(_, set)| set.iter()) {
                    try_from(under, top, terminal);
                }
            }
            if shifts_end {
                try_from(under, top, TerminalId::END);
            }
        }
        if let Action::Shift(top) = table.action(under, TerminalId::END) {
            try_from(under, top, TerminalId::END);
        }
    }
    loops
}

/// How the parser is done with a state on the stack.
#[derive(Clone, Copy)]
enum Exit {
    /// It shifts a token, accepts or fails, with the state still there.
    Stop,
    /// A reduction pops this many states, starting with that one.
    Pop(ProductionId, usize),
    /// Never.
    Loop(Option<ProductionId>),
}

struct Runs<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// The exit of `under`; `None` while it is being worked out.
    exits: HashMap<Situation, Option<Exit>>,
}

impl Runs<'_> {
    fn exit(&mut self, start: Situation) -> Exit {
        let terminal = start.terminal;
        // The stack below the top, each state with the situations that it has been `under` in.
        let mut stack: Vec<(StateId, Vec<Situation>)> = vec![(start.under, Vec::new())];
        let (mut top, mut cause) = (start.top, None);
        loop {
            let height = stack.len() - 1;
            let situation = Situation { under: stack[height].0, top, terminal };
            let mut exit = match self.exits.get(&situation) {
                Some(None) => Exit::Loop(cause),
                Some(&Some(Exit::Pop(production, count))) => Exit::Pop(production, count + 1),
                Some(&Some(exit)) => exit,
                None => {
                    self.exits.insert(situation, None);
                    stack[height].1.push(situation);
                    match self.table.action(top, terminal) {
                        Action::Shift(next) if terminal == TerminalId::END => {
                            stack.push((top, Vec::new()));
                            (top, cause) = (next, None);
                            continue;
                        }
                        Action::Reduce(production) => {
                            let len = self.grammar.productions[production].rhs.len();
                            if len == 0 {
                                // As if a state had been pushed for the reduction to pop.
                                stack.push((top, Vec::new()));
                            }
                            Exit::Pop(production, len.max(1))
                        }
                        _ => Exit::Stop,
                    }
                }
            };
            // `exit` is that of the state above the last of `stack`.
            while let Some((state, situations)) = stack.pop() {
                if let Exit::Pop(production, count) = &mut exit {
                    let goto = || self.table.goto(state, self.grammar.productions[*production].lhs);
                    if *count == 1
                        && let Some(next) = goto()
                    {
                        (top, cause) = (next, Some(*production));
                        stack.push((state, situations));
                        break;
                    }
                    *count -= 1;
                }
                for situation in situations {
                    self.exits.insert(situation, Some(exit));
                }
            }
            if stack.is_empty() {
                return exit;
            }
        }
    }
}
