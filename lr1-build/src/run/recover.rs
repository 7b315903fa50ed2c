//! A parse that goes on after errors, with its steps written down.

use lr1_rt::format1::{self as rt, Actions};
use lr1_rt::{RepairedError, Span};

use super::Interpreter;
use super::record::{Event, Recorder, Run, Runner, leak_all, leak_text};
use crate::compile::Repairs;
use crate::grammar::{EntryId, TerminalId};

pub(crate) struct Recovery {
    /// The parse of the repaired input.
    pub(crate) run: Run,
    /// Whether that got to the end.
    pub(crate) has_tree: bool,
    pub(crate) errors: Vec<RepairedError<String>>,
}

pub(crate) struct Recoverer<'r, 'b> {
    runner: &'r Runner<'b>,
    repairs: &'static rt::Repairs,
}

impl<'r, 'b> Recoverer<'r, 'b> {
    pub(crate) fn new(runner: &'r Runner<'b>) -> Self {
        let repairs = Box::leak(Box::new(Repairs::new(runner.0.built, runner.0.packed)));
        let spelling =
            |(label, text): &(String, String)| rt::Spelling { label: leak_text(label), text: leak_text(text) };
        let repairs = Box::leak(Box::new(rt::Repairs {
            spellings: leak_all(&repairs.spellings, spelling),
            insertable: leak_all(&repairs.insertable, |&(id, penalty)| (rt::Terminal(id.0), penalty)),
            closers_of: repairs.closers_of.view(),
            closers: repairs.closers.view(),
        }));
        Self { runner, repairs }
    }

    /// Without `%recover`, the grammar's `error` alternatives have their turn first.
    pub(crate) fn run(&self, input: &[u8], as_names: bool) -> Recovery {
        let interpreter = &self.runner.0;
        let (loaded, start) = (&interpreter.built.loaded, interpreter.packed.start(EntryId(0)));
        let tokens = || interpreter.read(EntryId(0), input, as_names);
        if loaded.has_error_alternatives() && loaded.file.settings.recover.is_none() {
            let mut actions = Discarding { recorder: self.runner.recorder(), starts: Vec::new(), errors: Vec::new() };
            if rt::parse(Resyncing(interpreter), start, &mut super::States::new(), tokens(), &mut actions).is_ok() {
                let run = Run { events: actions.recorder.events, error: None };
                return Recovery { run, has_tree: true, errors: actions.errors };
            }
        }
        let mut recorder = self.runner.recorder();
        let recovered =
            rt::recover::<_, _, _, { usize::MAX }>(interpreter, start, tokens(), input, self.repairs, &mut recorder);
        let run = Run { events: recorder.events, error: None };
        Recovery { run, has_tree: recovered.value.is_some(), errors: recovered.errors }
    }
}

/// The same tables, with their `error` alternatives at work.
#[derive(Clone, Copy)]
struct Resyncing<'i, 'b>(&'i Interpreter<'b>);

impl rt::Tables for Resyncing<'_, '_> {
    const RESYNCS: bool = true;

    fn parse_table(&self) -> &rt::ParseTable<'_> {
        &self.0.table
    }

    fn names(&self) -> &'static rt::Names {
        self.0.names
    }

    fn wording(&self) -> Option<&'static rt::Wording> {
        self.0.wording
    }
}

/// A recorder that can take symbols back.
struct Discarding<'p> {
    recorder: Recorder<'p>,
    /// The first event of each symbol on the stack.
    starts: Vec<usize>,
    errors: Vec<RepairedError<String>>,
}

impl Actions<(), String> for Discarding<'_> {
    fn shift(&mut self, token: rt::Token, (): ()) -> Result<(), rt::Failure<String>> {
        self.starts.push(self.recorder.events.len());
        self.recorder.shift(token, ())
    }

    fn reduce(&mut self, id: u32, len: u32) -> Result<(), rt::Failure<String>> {
        self.starts.push(self.recorder.events.len());
        self.starts.truncate(self.starts.len() - len as usize);
        self.recorder.reduce(id, len)
    }

    fn discard(&mut self, _: usize) -> Span {
        self.recorder.depth -= 1;
        let events = self.recorder.events.drain(self.starts.pop().unwrap_or(0)..);
        let spans = events.filter_map(|event| if let Event::Shift(_, span) = event { Some(span) } else { None });
        spans.reduce(|first, last| Span::new(first.start, last.end)).unwrap_or_default()
    }

    fn shift_error(&mut self, token: rt::Token, error: lr1_rt::Error<String>) {
        self.errors.push(error.into());
        self.starts.push(self.recorder.events.len());
        self.recorder.events.push(Event::Shift(TerminalId(token.terminal.0), token.span));
        self.recorder.depth += 1;
    }
}
