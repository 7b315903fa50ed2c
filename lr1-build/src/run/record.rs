//! The actions that write a parse's steps down.

use lr1_rt::Span;
use lr1_rt::internals as rt;

use crate::compile::Compiled;
use crate::grammar::{ProductionId, TerminalId};

/// One step of a parse.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Shift(TerminalId, Span),
    Reduce(ProductionId),
}

/// Records the events. It also enforces `%max_depth`, which the engine takes only as a constant.
pub(super) struct Recorder<'c> {
    compiled: &'c Compiled,
    pub(super) events: Vec<Event>,
    /// The errors that `error` alternatives took.
    pub(super) errors: Vec<rt::RawError<String>>,
    /// For each symbol on the stack, the index of its first event.
    starts: Vec<usize>,
    last_token: Span,
    /// How many tokens wait for a fork to be decided.
    held: usize,
}

impl<'c> Recorder<'c> {
    pub(super) fn new(compiled: &'c Compiled) -> Self {
        Self {
            compiled,
            events: Vec::new(),
            errors: Vec::new(),
            starts: Vec::new(),
            last_token: Span::default(),
            held: 0,
        }
    }

    /// How many tokens the parser has taken.
    pub(super) fn tokens(&self) -> usize {
        self.held + self.events.iter().filter(|event| matches!(event, Event::Shift(..))).count()
    }

    /// Replaces the last `popped` symbols by the one that `event` makes.
    fn record(&mut self, event: Event, popped: usize) -> Result<(), rt::ActionError<String>> {
        self.starts.push(self.events.len());
        self.starts.truncate(self.starts.len() - popped);
        let limit = self.compiled.max_depth();
        if self.starts.len() > limit {
            return Err((self.last_token, format!("the input nests too deeply: `%max_depth` is {limit}")));
        }
        self.events.push(event);
        Ok(())
    }
}

impl rt::Actions<(), String> for Recorder<'_> {
    fn shift(&mut self, token: rt::Token, (): ()) -> Result<(), rt::ActionError<String>> {
        self.last_token = token.span;
        self.record(Event::Shift(TerminalId(token.terminal.0), token.span), 0)
    }

    fn reduce(&mut self, id: u32, len: u32) -> Result<(), rt::ActionError<String>> {
        self.record(Event::Reduce(self.compiled.parser.reductions[id as usize]), len as usize)
    }

    fn hold(&mut self, (): ()) {
        self.held += 1;
    }

    fn release(&mut self) -> Option<()> {
        self.held.checked_sub(1).map(|held| self.held = held)
    }

    fn discard(&mut self, _: usize) -> Span {
        let events = self.events.drain(self.starts.pop().unwrap_or(0)..);
        let spans = events.filter_map(|event| if let Event::Shift(_, span) = event { Some(span) } else { None });
        spans.reduce(|first, last| Span::new(first.start, last.end)).unwrap_or_default()
    }

    fn shift_error(&mut self, token: rt::Token, error: rt::RawError<String>) {
        self.errors.push(error);
        self.starts.push(self.events.len());
        self.events.push(Event::Shift(TerminalId(token.terminal.0), token.span));
    }
}
