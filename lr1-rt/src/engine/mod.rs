//! The LR parsing algorithm, a token at a time.
//!
//! [`step`] is the textbook's shift/reduce loop, and the only one. It runs on any [`step::StateStack`]:
//!
//! | stack | is used to |
//! | --- | --- |
//! | [`Parser`] | parse |
//! | `Probe`, in [`probe`] | ask whether a terminal could come next, and change nothing |
//! | `TrialStack`, in `drivers/repair/trial` | try an edit of the input, on one of many stacks that share their storage |
//!
//! Where a cell has several actions, `fork` takes over until one stack is left.
//!
//! The engine knows states only. Values, spans and trees are the business of the [`Actions`]. Everything is
//! generic over [`Tables`], so it is compiled against a grammar's constants, and what the grammar does not
//! use folds away.

mod actions;
mod diagnose;
#[cfg(feature = "alloc")]
pub(crate) mod fork;
mod openers;
mod parser;
mod probe;
mod room;
mod slots;
mod states;
pub(crate) mod step;
mod words;

pub use actions::{Actions, NoActions};
#[cfg(feature = "alloc")]
pub use fork::Forking;
pub use parser::Parser;
pub use room::{ForkRoom, NoForks};
pub use states::{Position, States};
pub use step::Stop;

#[cfg(doc)]
use crate::base::Terminal;
use crate::base::Token;
use crate::errors::{Error, RawError};
use crate::tables::{Cells, Forks, ParseTable, Vocabulary};

/// A grammar's tables: a type that stands for a module's constants, or a reference to tables in memory.
pub trait Tables: Copy {
    /// Whether the table may have forks.
    type Forking: ForkRoom;

    /// Whether a parse goes on after an error, by the grammar's `error` alternatives.
    const RESYNCS: bool = false;
    /// It is there if the lexer follows the actions. For each state that reduces whatever comes next, it has 1 plus some
    /// terminal whose cell says so. For the other states it has 0.
    const EAGER_REDUCTIONS: Option<Cells<'static>> = None;

    /// Whether it then does so as LALRPOP does, and not as Yacc.
    #[inline(always)]
    fn resyncs_as_lalrpop(&self) -> bool {
        false
    }

    /// Whether the Action table has columns for [terminals at the start of a line](Terminal::at_line_start).
    #[inline(always)]
    fn has_line_starts(&self) -> bool {
        false
    }

    /// `token` with its own terminal, whether or not it starts a line.
    #[inline(always)]
    fn plain(&self, token: Token) -> Token {
        let count = self.parse_table().terminals;
        if self.has_line_starts() { Token { terminal: token.terminal.plain(count), ..token } } else { token }
    }

    /// The Action and Goto tables.
    fn parse_table(&self) -> &ParseTable<'_>;

    /// The actions of the cells that have several.
    #[inline(always)]
    fn forks(&self) -> &Forks<'_> {
        &Forks::NONE
    }

    /// The words for errors.
    fn vocabulary(&self) -> Vocabulary<'_>;
}

/// The tables of a generated module. Their words last for ever, as those of a public [`Error`] must.
pub trait ConstantTables: Tables {
    /// [`Tables::vocabulary`], with its true lifetime.
    fn constant_vocabulary(&self) -> Vocabulary<'static>;

    /// The error as users get it.
    #[inline(always)]
    fn public_error<E>(&self, error: RawError<E>) -> Error<E> {
        Error::new(error, self.constant_vocabulary())
    }
}
