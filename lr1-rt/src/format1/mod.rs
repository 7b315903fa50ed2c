//! What generated modules of format 1 use, and what the generator that wrote them uses. It is not for
//! hand-written code.
//!
//! Users have such modules checked in, so every item here keeps its name and shape. Where the runtime's own item
//! still has that shape, it is exported under the old name, and otherwise there is an adapter. The modules in
//! `tests/released` fail to compile when an export has to become an adapter.

mod lexer;
mod machine;
mod parse;
mod push;
#[cfg(feature = "alloc")]
mod tree;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
// A grammar's `use` lines may hide the prelude, and its crate may be `no_std`.
pub use core::clone::Clone;
pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use self::lexer::Lexicon;
pub use self::machine::{Machine, Step};
#[cfg(feature = "alloc")]
pub use self::parse::recover;
pub use self::parse::{Actions, Tables, parse};
pub use self::push::{Language, Piece, Progress, TextParser};
#[cfg(feature = "alloc")]
pub use self::tree::{Builder, Kinds};
pub use crate::base::{
    LexError as Fault, Span, Stack, Terminal, Token, TokenSource as Tokens, stack_mismatch as misfit,
};
#[cfg(feature = "alloc")]
pub use crate::drivers::tree::Logged;
pub use crate::engine::{NoActions, Position, States};
pub use crate::errors::{ActionError as Failure, Error, MAX_TERMINALS_WITHOUT_ALLOC, TerminalSet};
pub use crate::lexer::{Classifier, Lexer, LexerState as Place, OwnLexer, payload};
use crate::tables;
pub use crate::tables::{
    Action, ActionTable, ByteSet, Cells, Exit, GotoTable, Keywords, LexTable, Next, Nonterminal, ParseTable, Records,
    Reduction, Reductions, Run, State,
};
pub use crate::values::{ActionResult as Outcome, Convert, Input, Param, PassParam, Spans};

// In format 1 these tables have no lifetime.
pub type Names = tables::Names<'static>;
pub type Wording = tables::Wording<'static>;
pub type NamedRule = tables::NamedRule<'static>;
pub type Situation = tables::Situation<'static>;
#[cfg(feature = "alloc")]
pub type Repairs = tables::Repairs<'static>;
#[cfg(feature = "alloc")]
pub type Spelling = tables::Spelling<'static>;
