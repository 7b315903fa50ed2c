//! The interpreter: the runtime's engine on a [`Compiled`] parser in memory.
//!
//! It parses the examples of `%message`, and the inputs of the commands that compile nothing. No action runs, since
//! actions are Rust.

#[cfg(feature = "cli")]
mod error;
#[cfg(feature = "cli")]
mod interpreter;
#[cfg(feature = "cli")]
mod record;
mod tokens;
mod words;

use lr1_rt::internals as rt;

#[cfg(feature = "cli")]
pub(crate) use self::error::{Edit, Repair, RepairedError, SyntaxError};
#[cfg(feature = "cli")]
pub(crate) use self::interpreter::{Interpreter, ParseResult, Recovery};
#[cfg(feature = "cli")]
pub(crate) use self::record::Event;
use self::tokens::Reader;
use crate::compile::Compiled;
use crate::grammar::EntryId;

/// A stack with no limit. The engine takes a limit only as a constant.
type States = rt::States<{ usize::MAX }>;

/// A compiled parser's tables as the engine takes them. With `RESYNCS`, `error` alternatives take errors.
#[derive(Clone, Copy)]
struct Tables<'t, const RESYNCS: bool> {
    parser: &'t rt::ParseTable<'t>,
    vocabulary: rt::Vocabulary<'t>,
    compiled: &'t Compiled,
}

impl<const RESYNCS: bool> rt::Tables for Tables<'_, RESYNCS> {
    const RESYNCS: bool = RESYNCS;

    fn resyncs_as_lalrpop(&self) -> bool {
        self.compiled.grammar.resyncs_as_lalrpop()
    }

    fn has_line_starts(&self) -> bool {
        self.compiled.layout.as_ref().is_some_and(|layout| layout.has_line_starts)
    }

    fn parse_table(&self) -> &rt::ParseTable<'_> {
        self.parser
    }

    fn vocabulary(&self) -> rt::Vocabulary<'_> {
        self.vocabulary
    }
}

/// See [`LocateError`](crate::compile::LocateError).
pub(crate) fn locate_error(compiled: &Compiled, entry: EntryId, input: &[u8]) -> Option<rt::ErrorPlace> {
    let vocabulary = rt::Vocabulary::new(&rt::Names { terminals: &[], error: None });
    let (tables, reader) =
        (Tables::<false> { parser: &compiled.parser.view(), vocabulary, compiled }, Reader::new(compiled));
    let start = compiled.parser.start(entry);
    reader.with_tokens(entry, input, false, |tokens| rt::locate_error(tables, start, &mut States::new(), tokens))
}
