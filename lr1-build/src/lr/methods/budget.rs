//! Stopping a construction before it runs out of memory.

use crate::base::cancellation::Cancellation;
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::Grammar;
use crate::grammar::Method;
use crate::lr::automaton::{Automaton, State};

/// The memory that a construction and its table may take, for each state that the limit allows.
const BYTES_PER_STATE: usize = 2_400;
/// The memory that the table takes for each further action in a cell, if precedence does not remove it.
const BYTES_PER_CONFLICT: usize = 100;
/// How many states lie between two reports of progress.
const PROGRESS_STEP: usize = 2_048;

/// The limits of one construction, and what it has used of them.
pub(super) struct Budget<'a> {
    grammar: &'a Grammar,
    method: Method,
    max_states: usize,
    max_bytes: usize,
    state_bytes: usize,
    reported: usize,
    cancellation: Cancellation,
    progress: &'a mut dyn FnMut(usize),
}

impl<'a> Budget<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        method: Method,
        limits: &Limits,
        progress: &'a mut dyn FnMut(usize),
    ) -> Self {
        let max_states = limits.max_states;
        let max_bytes = max_states.max(Limits::default().max_states).saturating_mul(BYTES_PER_STATE);
        let cancellation = limits.cancellation.clone();
        Self { grammar, method, max_states, max_bytes, state_bytes: 0, reported: 0, cancellation, progress }
    }

    /// Counts the memory of a finished state.
    pub(super) fn charge(&mut self, state: &State) {
        let reduction_bytes = self.grammar.terminals.len() / 8 + 48;
        let bytes = size_of::<State>() + state.transition_count() * 8 + state.reductions.len() * reduction_bytes;
        // The table has each state once more, and working out lookaheads has graphs of that size.
        self.state_bytes += match self.method {
            Method::Lr0 | Method::Slr | Method::Canonical => bytes * 2,
            Method::Lalr => bytes * 4,
            Method::Minimal => bytes * 8,
        };
    }

    /// Fails if a limit is passed, given the `states` known so far and the `work_bytes` in use beside those charged.
    pub(super) fn check(&mut self, states: usize, work_bytes: usize) -> Result<(), Problem> {
        self.cancellation.stop_if_cancelled();
        if states >= self.reported + PROGRESS_STEP {
            self.reported = states;
            (self.progress)(states);
        }
        let (method, max_states) = (self.method.name(), self.max_states);
        let problem = if states > max_states {
            Problem::error(format!("the `{method}` automaton has more than {max_states} states"))
        } else if self.state_bytes + work_bytes > self.max_bytes {
            let megabytes = self.max_bytes / 1_000_000;
            Problem::error(format!("the `{method}` automaton needs more than {megabytes} MB of memory")).note(format!(
                "it had {states} states by then; the memory allowed grows with the limit of {max_states} states"
            ))
        } else {
            return Ok(());
        };
        Err(self.with_help(problem))
    }

    /// Once the lookaheads are known, checks that there is room for the conflicts that they may bring.
    pub(super) fn check_conflicts(&mut self, automaton: &Automaton) -> Result<(), Problem> {
        let extra_actions: usize = automaton.states.iter().map(|state| state.extra_action_count(self.grammar)).sum();
        self.check(automaton.states.len(), extra_actions * BYTES_PER_CONFLICT)
    }

    fn with_help(&self, mut problem: Problem) -> Problem {
        if let Some(entry) = self.grammar.entries.first() {
            problem =
                problem.label(self.grammar.nonterminals[entry.rule].at, "while building the parser for this rule");
        }
        if self.method == Method::Canonical {
            problem = problem.help("use `%method minimal;`: its parser behaves the same, with far fewer states");
        }
        problem.help("raise the limit with `Config::max_states` in build.rs, or `--max-states` on the command line")
    }
}
