//! The interpreter: the runtime's engine on a [`Compiled`] parser in memory.
//!
//! It parses the examples of `%message` and of ambiguous forks, and the inputs of the commands that compile nothing. No action runs, since
//! actions are Rust.

#[cfg(feature = "cli")]
mod error;
#[cfg(feature = "cli")]
mod interpreter;
#[cfg(feature = "cli")]
mod record;
mod tokens;
mod words;

use lr1_rt::Span;
use lr1_rt::internals as rt;

#[cfg(feature = "cli")]
pub(crate) use self::error::{Edit, Repair, RepairedError, SyntaxError};
#[cfg(feature = "cli")]
pub(crate) use self::interpreter::{ForkedToken, Interpreter, ParseResult, Recovery};
#[cfg(feature = "cli")]
pub(crate) use self::record::Event;
use self::tokens::Reader;
use crate::compile::{Compiled, Forks};
use crate::grammar::{EntryId, TerminalId};

/// A stack with no limit. The engine takes a limit only as a constant.
type States = rt::States<{ usize::MAX }, rt::Forking>;

/// A compiled parser's tables as the engine takes them. With `RESYNCS`, `error` alternatives take errors.
#[derive(Clone, Copy)]
struct Tables<'t, const RESYNCS: bool> {
    parser: &'t rt::ParseTable<'t>,
    forks: &'t rt::Forks<'t>,
    vocabulary: rt::Vocabulary<'t>,
    compiled: &'t Compiled,
}

impl<const RESYNCS: bool> rt::Tables for Tables<'_, RESYNCS> {
    type Forking = rt::Forking;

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

    fn forks(&self) -> &rt::Forks<'_> {
        self.forks
    }

    fn vocabulary(&self) -> rt::Vocabulary<'_> {
        self.vocabulary
    }
}

impl Compiled {
    fn fork_table(&self) -> rt::Forks<'_> {
        self.forks.as_ref().map_or(rt::Forks::NONE, Forks::view)
    }

    fn production_texts(&self) -> Vec<&str> {
        self.forks.iter().flat_map(|forks| &forks.productions).map(String::as_str).collect()
    }

    /// Gives `work` tables that have no words for errors.
    fn with_bare_tables<R>(&self, work: impl FnOnce(Tables<'_, false>) -> R) -> R {
        let names = &rt::Names { terminals: &[], error: None };
        let vocabulary = rt::Vocabulary { productions: &self.production_texts(), ..rt::Vocabulary::new(names) };
        work(Tables { parser: &self.parser.view(), forks: &self.fork_table(), vocabulary, compiled: self })
    }
}

/// See [`LocateError`](crate::compile::LocateError).
pub(crate) fn locate_error(compiled: &Compiled, entry: EntryId, input: &[u8]) -> Option<rt::ErrorPlace> {
    let (start, reader) = (compiled.parser.start(entry), Reader::new(compiled));
    compiled.with_bare_tables(|tables| {
        reader.with_tokens(entry, input, false, |tokens| rt::locate_error(tables, start, &mut States::new(), tokens))
    })
}

/// Whether the best parses of `sentence`, which ends with `$`, tie.
pub(crate) fn is_ambiguous(compiled: &Compiled, entry: EntryId, sentence: &[TerminalId]) -> bool {
    compiled.with_bare_tables(|tables| {
        let states = &mut States::new();
        let mut parser = rt::Parser::new(tables, compiled.parser.start(entry), states);
        let mut tokens = sentence.iter().map(|id| rt::Token { terminal: rt::Terminal(id.0), span: Span::default() });
        let stop = tokens.find_map(|token| parser.feed(token, (), &mut FailAtTie).err());
        matches!(stop, Some(rt::Stop::Forking(_, rt::ForkFault::Ambiguous(_))))
    })
}

/// Actions that compute nothing, and do not let the parser go on after a tie.
struct FailAtTie;

impl rt::Actions<(), ()> for FailAtTie {
    fn shift(&mut self, _: rt::Token, (): ()) -> Result<(), rt::ActionError<()>> {
        Ok(())
    }

    fn reduce(&mut self, _: u32, _: u32) -> Result<(), rt::ActionError<()>> {
        Ok(())
    }
}
