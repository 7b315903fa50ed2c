//! The actions of a parse that builds a tree. They only write its steps down.

use alloc::vec::Vec;

use super::Shaped;
use super::gaps::Gaps;
use crate::base::{Span, Token};
use crate::engine::Actions;
use crate::errors::{ActionError, RawError};
use crate::tree::history::{Checkpoint, SymbolStart};

/// The offsets of a record have 32 bits.
pub(super) const MOST_BYTES: u32 = u32::MAX - 1;
/// In place of the start of a symbol that has no text.
const NO_TEXT: u32 = u32::MAX;

// Growing from nothing would take a good part of a small file's time.
const USUAL_RECORDS: usize = 512;
const USUAL_DEPTH: usize = 64;

/// What a record stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Token,
    Node,
    /// A reduction that makes no node.
    Helper,
    /// The record before this one has no text. `len` is the position of the last symbol on the stack that has some, or 0.
    NoText,
}

/// One step of a parse.
#[derive(Clone, Copy)]
pub(super) struct Record<K> {
    pub step: Step,
    pub kind: K,
    /// The number of symbols that it joins.
    pub len: u32,
    /// Where the last token with some text ends.
    pub end: u32,
    /// The length of a token's text, or a reduction's row of slots.
    pub bytes_or_row: u32,
}

/// In place of a row, for a node whose children have no fields.
pub(super) const NO_ROW: u32 = 1 << 30;

/// The records from a place just after a token.
pub(super) struct Segment<K> {
    pub offset: usize,
    pub records: Vec<Record<K>>,
    /// It is there if a reparse can start here. The layout fills in its chunk and its contexts.
    pub checkpoint: Option<Checkpoint>,
}

/// The steps of a parse, or of a part of one.
pub(crate) struct Log<S: Shaped, E> {
    pub(super) shaped: S,
    pub(super) earlier: Vec<Segment<S::Kind>>,
    pub(super) current: Segment<S::Kind>,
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
        let current = Segment { offset: 0, records: Vec::with_capacity(USUAL_RECORDS), checkpoint: None };
        Self {
            shaped,
            earlier: Vec::new(),
            current,
            gaps: Gaps::new(shaped),
            errors: Vec::new(),
            starts: Vec::with_capacity(USUAL_DEPTH),
            end: 0,
            discarded: 0,
        }
    }

    /// A log that goes on from a checkpoint.
    pub(super) fn resume(shaped: S, checkpoint: &Checkpoint) -> Self {
        let starts = checkpoint.symbols.iter().map(|it| if it.start == SymbolStart::Empty { NO_TEXT } else { 0 });
        let mut log = Self { end: checkpoint.offset as u32, ..Self::new(shaped) };
        (log.current.offset, log.current.checkpoint) = (checkpoint.offset, Some(checkpoint.clone()));
        log.starts.extend(starts);
        log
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
        let (kind, start, end) =
            (self.shaped.shape().of_terminal(terminal), self.end.max(span.start as u32), span.end as u32);
        if start < end {
            self.end = end;
            self.starts.push(start);
            self.record(Step::Token, kind, 0, end - start);
        } else {
            self.record(Step::Token, kind, 0, 0);
            self.join_after_empty(self.starts.len());
        }
    }

    #[inline(always)]
    fn record(&mut self, step: Step, kind: S::Kind, len: usize, bytes_or_row: u32) {
        self.current.records.push(Record { step, kind, len: len as u32, end: self.end, bytes_or_row });
    }

    /// Makes one symbol of the last `len`.
    #[inline(always)]
    fn join(&mut self, step: Step, kind: S::Kind, len: usize, row: u32) {
        self.record(step, kind, len, row);
        let first = self.starts.len() - len;
        if self.starts.get(first).is_none_or(|&start| start == NO_TEXT) {
            self.join_after_empty(first);
        }
        self.starts.truncate(first + 1);
    }

    /// Makes one symbol of those from `first` on, where there are none or the first has no text.
    #[inline(never)]
    fn join_after_empty(&mut self, first: usize) {
        let start = self.starts.drain(first..).find(|&start| start != NO_TEXT).unwrap_or(NO_TEXT);
        self.starts.push(start);
        if start == NO_TEXT {
            let position = self.starts.iter().rposition(|&start| start != NO_TEXT).map_or(0, |index| index + 1);
            self.record(Step::NoText, self.shaped.shape().error(), position, 0);
        }
    }

    /// Makes an `Error` node of the discarded symbols, and of one leaf for all the skipped tokens.
    pub fn add_error(&mut self, skipped: Token) {
        let mut len = core::mem::take(&mut self.discarded);
        if !skipped.span.is_empty() {
            self.add_token(skipped);
            len += 1;
        }
        self.join(Step::Node, self.shaped.shape().error(), len, NO_ROW);
    }

    /// Makes a root of all that a parse has left on the stack when it failed.
    pub(super) fn give_up(&mut self, root: S::Kind) {
        self.join(Step::Node, root, self.starts.len(), NO_ROW);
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
        let shaped = self.shaped;
        if let Some((is_node, kind)) = shaped.shape().of_reduction(id) {
            self.join(if is_node { Step::Node } else { Step::Helper }, kind, len as usize, shaped.shape().row(id));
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
