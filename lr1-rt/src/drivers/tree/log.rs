//! The actions of a parse that builds a tree. They only write its steps down.

use alloc::vec::Vec;

use super::Shaped;
use super::gaps::Gaps;
use crate::base::{Span, Token};
use crate::engine::Actions;
use crate::errors::{ActionError, RawError};
use crate::tables::Addition;
use crate::tree::history::{Checkpoint, SymbolStart};

/// The offsets of a record have 32 bits.
pub(super) const MOST_BYTES: u32 = u32::MAX - 1;
/// In place of the start of a symbol that has no text.
const NO_TEXT: u32 = u32::MAX;

/// One step. Its `end` is that of the last token with some text, and its `len` is the number of symbols that it joins.
#[derive(Clone, Copy)]
pub(super) enum Record {
    Token {
        terminal: u32,
        start: u32,
        end: u32,
    },
    Reduction {
        id: u32,
        len: u32,
        end: u32,
    },
    /// The node of the terminal `error`, or the root of a parse that has failed.
    Error {
        len: u32,
        end: u32,
    },
    /// The symbols of the record before this one start with so many that have no text.
    LeadingEmpties(u32),
}

/// The records from a place just after a token.
pub(super) struct Segment {
    pub offset: usize,
    pub records: Vec<Record>,
    /// It is there if a reparse can start here. The layout fills in its chunk and its contexts.
    pub checkpoint: Option<Checkpoint>,
}

/// The steps of a parse, or of a part of one.
pub(crate) struct Log<S: Shaped, E> {
    pub(super) shaped: S,
    pub(super) earlier: Vec<Segment>,
    pub(super) current: Segment,
    pub(crate) gaps: Gaps<S>,
    /// The errors that `error` alternatives have taken.
    pub(crate) errors: Vec<RawError<E>>,
    /// Where each symbol on the stack starts.
    starts: Vec<u32>,
    end: u32,
    /// How many symbols the parser has discarded. They stay on this stack, to go into the node of `error`.
    discarded: usize,
}

impl<S: Shaped, E> Log<S, E> {
    /// Before the first token.
    pub fn new(shaped: S) -> Self {
        let (current, gaps) = (Segment { offset: 0, records: Vec::new(), checkpoint: None }, Gaps::new(shaped));
        Self {
            shaped,
            earlier: Vec::new(),
            current,
            gaps,
            errors: Vec::new(),
            starts: Vec::new(),
            end: 0,
            discarded: 0,
        }
    }

    /// A log that goes on from a checkpoint.
    pub(super) fn resume(shaped: S, checkpoint: &Checkpoint) -> Self {
        let starts = checkpoint.symbols.iter().map(|it| if it.start == SymbolStart::Empty { NO_TEXT } else { 0 });
        let current = Segment { offset: checkpoint.offset, records: Vec::new(), checkpoint: Some(checkpoint.clone()) };
        Self { current, starts: starts.collect(), end: checkpoint.offset as u32, ..Self::new(shaped) }
    }

    /// Where the last token with some text ends.
    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.end as usize
    }

    /// The starts of the symbols, for a checkpoint that ends the current segment.
    pub fn symbol_starts(&self) -> impl Iterator<Item = SymbolStart> {
        self.starts.iter().map(|&start| match start {
            NO_TEXT => SymbolStart::Empty,
            _ if (start as usize) < self.current.offset => SymbolStart::Earlier,
            _ => SymbolStart::Before(self.end - start),
        })
    }

    /// Starts a new segment.
    pub(super) fn cut(&mut self, checkpoint: Option<Checkpoint>) {
        let records = Vec::with_capacity(self.current.records.len() + self.current.records.len() / 2);
        let next = Segment { offset: self.end(), records, checkpoint };
        self.earlier.push(core::mem::replace(&mut self.current, next));
    }

    /// Every token starts where the last has ended or later, so the leaves tile the input whatever a user's lexer gives.
    #[inline(always)]
    fn add_token(&mut self, Token { terminal, span }: Token) {
        let (mut start, mut first) = (self.end, NO_TEXT);
        if span.start < span.end && self.end < span.end as u32 {
            (start, self.end) = (start.max(span.start as u32), span.end as u32);
            first = start;
        }
        self.starts.push(first);
        self.current.records.push(Record::Token { terminal: terminal.0, start, end: self.end });
    }

    /// Makes one symbol of the last `len`, as `record` says.
    #[inline(always)]
    fn join(&mut self, len: usize, record: Record) {
        self.current.records.push(record);
        let first = self.starts.len() - len;
        if self.starts.get(first).is_none_or(|&start| start == NO_TEXT) {
            self.pass_empties(first);
        }
        self.starts.truncate(first + 1);
    }

    /// Gives the symbol at `first` the start of the first from there that has text.
    #[inline(never)]
    fn pass_empties(&mut self, first: usize) {
        let count = self.starts[first..].iter().take_while(|&&start| start == NO_TEXT).count();
        if count == 0 {
            self.starts.push(NO_TEXT);
        } else {
            self.starts[first] = self.starts.get(first + count).copied().unwrap_or(NO_TEXT);
            self.current.records.push(Record::LeadingEmpties(count as u32));
        }
    }

    /// Makes an `Error` node of the discarded symbols, and of one leaf for all the skipped tokens.
    pub fn add_error(&mut self, skipped: Token) {
        let mut len = core::mem::take(&mut self.discarded);
        if !skipped.span.is_empty() {
            self.add_token(skipped);
            len += 1;
        }
        self.join(len, Record::Error { len: len as u32, end: self.end });
    }

    /// Makes a root of all that a parse has left on the stack when it failed.
    pub(super) fn give_up(&mut self) {
        self.join(self.starts.len(), Record::Error { len: self.starts.len() as u32, end: self.end });
    }
}

impl<S: Shaped, P: Default, E> Actions<P, E> for Log<S, E> {
    #[inline(always)]
    fn shift(&mut self, token: Token, _: P) -> Result<(), ActionError<E>> {
        self.add_token(token);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, id: u32, len: u32) -> Result<(), ActionError<E>> {
        if !matches!(self.shaped.shape().of_reduction(id), Addition::Nothing) {
            self.join(len as usize, Record::Reduction { id, len, end: self.end });
        }
        Ok(())
    }

    fn release(&mut self) -> Option<P> {
        Some(P::default())
    }

    fn discard(&mut self, _: usize) -> Span {
        self.discarded += 1;
        Span::default()
    }

    fn shift_error(&mut self, skipped: Token, error: RawError<E>) {
        self.add_error(skipped);
        self.errors.push(error);
    }
}
