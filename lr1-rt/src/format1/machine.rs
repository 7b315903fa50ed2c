//! Format 1's view of the engine. No module names it, but the generator of format 1 does, and Cargo may pair
//! that generator with this version of the runtime.

use super::parse::{EngineActions, EngineTables, evidence};
use super::{Actions, Failure, Fault, Tables};
use crate::base::{Terminal, Token};
use crate::engine::{ConstantTables, Parser, Position, States, Stop};
use crate::errors::{Error, TerminalSet};
use crate::tables::State;

/// What came of one token.
#[derive(Debug)]
pub enum Step<E> {
    Shifted,
    Accepted,
    Rejected,
    TooDeep,
    Unconverted(Failure<E>),
    Failed { failure: Failure<E>, after_shift: bool },
}

/// A parser at work.
#[derive(Debug)]
pub struct Machine<'s, T, const N: usize> {
    pub tables: T,
    pub states: &'s mut States<N>,
    pub position: Position,
}

impl<T: Tables, const N: usize> Machine<'_, T, N> {
    fn parser(&mut self) -> Parser<'_, EngineTables<T>, N> {
        Parser { tables: EngineTables(self.tables), states: self.states, position: self.position }
    }

    pub fn lend(&mut self) -> Machine<'_, T, N> {
        Machine { tables: self.tables, states: self.states, position: self.position }
    }

    pub fn copy_to<'t>(&self, states: &'t mut States<N>) -> Machine<'t, T, N> {
        states.clone_from(self.states);
        Machine { tables: self.tables, states, position: self.position }
    }

    pub fn feed<P, E>(&mut self, token: Token, payload: P, actions: &mut impl Actions<P, E>) -> Step<E> {
        let (mut actions, mut parser) = (EngineActions(actions, self.tables), self.parser());
        let result = parser.feed(token, payload, &mut actions);
        let has_failed = matches!(result, Err(Stop::FailedBeforeShift(_) | Stop::FailedAfterShift(_)));
        self.position = if has_failed { parser.position_after_failure() } else { parser.position };
        match result {
            Ok(()) => Step::Shifted,
            Err(Stop::Accepted) => Step::Accepted,
            Err(Stop::Rejected | Stop::Forking(..)) => Step::Rejected,
            Err(Stop::Halted) => Step::TooDeep,
            Err(Stop::Failed(failure)) => Step::Unconverted(failure),
            Err(Stop::FailedBeforeShift(failure)) => Step::Failed { failure, after_shift: false },
            Err(Stop::FailedAfterShift(failure)) => Step::Failed { failure, after_shift: true },
        }
    }

    pub fn rewind(&mut self) {
        let mut parser = self.parser();
        parser.rewind();
        self.position = parser.position;
    }

    pub fn accepts(mut self, terminal: Terminal) -> bool {
        self.parser().can_take(terminal)
    }

    pub fn probe(mut self, terminal: Terminal) -> (bool, State) {
        self.parser().probe(terminal)
    }

    pub fn expected(mut self) -> TerminalSet {
        self.parser().expected()
    }

    pub fn error<E>(mut self, step: Step<E>, token: Token, fault: impl FnOnce() -> Fault<E>) -> Error<E> {
        let stop = match step {
            Step::Shifted | Step::Accepted | Step::Rejected => Stop::Rejected,
            Step::TooDeep => Stop::Halted,
            Step::Unconverted(error) => Stop::Failed(error),
            Step::Failed { failure, .. } => Stop::FailedBeforeShift(failure),
        };
        EngineTables(self.tables).public_error(self.parser().diagnose(stop, token, evidence(token, fault)))
    }

    pub fn error_after_failure<E>(
        mut self,
        failure: Failure<E>,
        token: Token,
        fault: impl FnOnce() -> Fault<E>,
    ) -> Error<E> {
        EngineTables(self.tables).public_error(self.parser().diagnose_action(failure, token, evidence(token, fault)))
    }
}
