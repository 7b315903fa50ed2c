//! Runs the runtime's engine on tables in memory.

#[cfg(feature = "cli")]
mod record;
#[cfg(feature = "cli")]
mod recover;
mod words;

use lr1_rt::Span;
use lr1_rt::format1::{self as rt, Tokens};
#[cfg(feature = "cli")]
pub(crate) use record::{Event, Run, Runner, tables_for_runs};
#[cfg(feature = "cli")]
pub(crate) use recover::{Recoverer, Recovery};
use words::{Dictionary, Words};

use crate::compile::lexer::LexerTables;
use crate::compile::pack::Packed;
use crate::grammar::{EntryId, TerminalId};
use crate::pipeline::Built;

/// A grammar's tables as the engine takes them.
pub(crate) struct Interpreter<'b> {
    #[cfg(feature = "cli")]
    built: &'b Built,
    packed: &'b Packed,
    table: rt::ParseTable<'b>,
    lexer: Option<rt::LexTable<'b>>,
    dictionary: Dictionary<'b>,
    names: &'static rt::Names,
    wording: Option<&'static rt::Wording>,
}

impl<'b> Interpreter<'b> {
    /// With no words for errors.
    pub(crate) fn on(built: &'b Built, packed: &'b Packed) -> Self {
        Self {
            #[cfg(feature = "cli")]
            built,
            packed,
            table: packed.view(),
            lexer: built.loaded.lexer.as_ref().map(LexerTables::view),
            dictionary: Dictionary::new(built.grammar(), built.loaded.file.dialect),
            names: &rt::Names { terminals: &[], error: None },
            wording: None,
        }
    }

    fn read<'a>(&'a self, entry: EntryId, input: &'a [u8], as_names: bool) -> Reader<'a> {
        match self.lexer.as_ref().filter(|_| !as_names) {
            Some(table) => Reader::Text(rt::Lexer::new(Lexicon(table), input, entry.0)),
            None => Reader::Names(self.dictionary.read(input)),
        }
    }

    /// Where `input` goes wrong: the index of the state that default reductions then lead to, and the
    /// terminal found. `None` for a sentence.
    pub(crate) fn stop(&self, entry: EntryId, input: &[u8]) -> Option<(usize, TerminalId)> {
        let mut tokens = self.read(entry, input, false);
        let (states, position) = (&mut States::new(), rt::Position::start(self.packed.start(entry)));
        let mut machine = rt::Machine { tables: self, states, position };
        loop {
            let (token, ()) = tokens.next(|terminal| machine.lend().accepts(terminal));
            match machine.feed::<(), ()>(token, (), &mut rt::NoActions) {
                rt::Step::Shifted => {}
                rt::Step::Accepted => return None,
                _ => {
                    machine.rewind();
                    return Some((
                        self.table.state_index(machine.probe(rt::Terminal::INVALID).1),
                        TerminalId(token.terminal.0),
                    ));
                }
            }
        }
    }
}

impl rt::Tables for &Interpreter<'_> {
    fn parse_table(&self) -> &rt::ParseTable<'_> {
        &self.table
    }

    fn names(&self) -> &'static rt::Names {
        self.names
    }

    fn wording(&self) -> Option<&'static rt::Wording> {
        self.wording
    }
}

#[derive(Clone, Copy)]
struct Lexicon<'t>(&'t rt::LexTable<'t>);

impl rt::Lexicon for Lexicon<'_> {
    fn lex_table(&self) -> &rt::LexTable<'_> {
        self.0
    }

    /// A `%finish` function is Rust, so here its token ends with its pattern.
    fn finish(&self, _: u32, _: &[u8], _: Span) -> Option<usize> {
        Some(0)
    }
}

/// A stack with no limit.
type States = rt::States<{ usize::MAX }>;

/// The tokens of a text, or of terminal names.
enum Reader<'a> {
    Text(rt::Lexer<'a, Lexicon<'a>, { usize::MAX }>),
    Names(Words<'a>),
}

impl Tokens<String> for Reader<'_> {
    type Payload = ();

    fn next(&mut self, accepts: impl FnMut(rt::Terminal) -> bool) -> (rt::Token, ()) {
        match self {
            Self::Text(lexer) => Tokens::<String>::next(lexer, accepts),
            Self::Names(words) => words.next(accepts),
        }
    }

    fn fault(&mut self) -> rt::Fault<String> {
        match self {
            Self::Text(lexer) => lexer.fault(),
            Self::Names(words) => words.fault(),
        }
    }

    fn fork(&self) -> Option<Self> {
        if let Self::Text(lexer) = self { Tokens::<String>::fork(lexer).map(Self::Text) } else { None }
    }
}
