//! Simulating the parser on one lookahead, to find the stack tops from which it never stops.

use super::{Loop, StackTop};
use crate::base::collections::FastMap;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

/// Finds stack tops of reachable states from which the parser goes on for ever. Every endless run passes one of them.
pub(super) fn loops(grammar: &Grammar, analysis: &Analysis, table: &Table) -> Vec<Loop> {
    let end = Symbol::Terminal(TerminalId::END);
    let shifts_end = grammar.productions.iter().any(|production| production.rhs.contains(&end));
    if analysis.looping.is_empty() && !shifts_end {
        return Vec::new();
    }
    let mut simulation = Simulation { grammar, table, exits: FastMap::default() };
    let mut loops = Vec::new();
    let mut try_from = |under, top, terminal| {
        let start = StackTop { under, top, terminal };
        if let Exit::Loop(production) = simulation.exit(start) {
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

/// How the parser's work above a state on the stack ends.
#[derive(Clone, Copy)]
enum Exit {
    /// The parser shifts a token, accepts or fails, with the state still on the stack.
    Stop,
    /// A reduction pops this many states, starting with that one.
    Pop(ProductionId, usize),
    /// The work never ends. The production is as in [`Loop`].
    Loop(Option<ProductionId>),
}

struct Simulation<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// For each stack top, the exit of its lower state. It is `None` while it is being worked out, so to meet a `None`
    /// is to have gone round a loop.
    exits: FastMap<StackTop, Option<Exit>>,
}

impl Simulation<'_> {
    /// Runs the parser from `start` until the exit of its lower state is known.
    fn exit(&mut self, start: StackTop) -> Exit {
        let terminal = start.terminal;
        // This is the stack below the top. Each state has the stack tops in which it has been the lower state.
        let mut stack: Vec<(StateId, Vec<StackTop>)> = vec![(start.under, Vec::new())];
        let (mut top, mut cause) = (start.top, None);
        loop {
            let height = stack.len() - 1;
            let stack_top = StackTop { under: stack[height].0, top, terminal };
            let mut exit = match self.exits.get(&stack_top) {
                Some(None) => Exit::Loop(cause),
                Some(&Some(Exit::Pop(production, count))) => Exit::Pop(production, count + 1),
                Some(&Some(exit)) => exit,
                None => {
                    self.exits.insert(stack_top, None);
                    stack[height].1.push(stack_top);
                    match self.table.action(top, terminal) {
                        // From a fork on, a state is never pushed twice for one token.
                        Action::Reduce(_) if self.table.rows[top].forks_on(terminal) => Exit::Stop,
                        Action::Shift(next) if terminal == TerminalId::END => {
                            stack.push((top, Vec::new()));
                            (top, cause) = (next, None);
                            continue;
                        }
                        Action::Reduce(production) => {
                            let len = self.grammar.productions[production].rhs.len();
                            if len == 0 {
                                // An empty reduction is treated as if a state had been pushed for it to pop.
                                stack.push((top, Vec::new()));
                            }
                            Exit::Pop(production, len.max(1))
                        }
                        _ => Exit::Stop,
                    }
                }
            };
            // `exit` is that of the state above the last of `stack`. It is handed down until a goto can be taken.
            while let Some((state, stack_tops)) = stack.pop() {
                if let Exit::Pop(production, count) = &mut exit {
                    let goto = || self.table.goto(state, self.grammar.productions[*production].lhs);
                    if *count == 1
                        && let Some(next) = goto()
                    {
                        (top, cause) = (next, Some(*production));
                        stack.push((state, stack_tops));
                        break;
                    }
                    *count -= 1;
                }
                for stack_top in stack_tops {
                    self.exits.insert(stack_top, Some(exit));
                }
            }
            if stack.is_empty() {
                return exit;
            }
        }
    }
}
