//! A parse with its steps written down, for the commands that compile nothing.

use lr1_rt::Span;
use lr1_rt::format1 as rt;

use super::Interpreter;
use crate::base::collections::Id;
use crate::codegen::max_depth;
use crate::compile::Wording;
use crate::compile::pack::{self, ClassId, Packed};
use crate::grammar::{EntryId, ProductionId, TerminalId};
use crate::lr::automaton::StateId;
use crate::pipeline::Built;

/// One step of a parse.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Shift(TerminalId, Span),
    Reduce(ProductionId),
}

/// A parse, up to its end or its first error.
pub(crate) struct Run {
    pub(crate) events: Vec<Event>,
    pub(crate) error: Option<lr1_rt::Error<String>>,
}

impl Run {
    /// The state after each event.
    pub(crate) fn states(&self, built: &Built) -> Vec<StateId> {
        let mut stack = vec![built.table.starts[EntryId(0)]];
        let step = |event: &Event| {
            let next = match *event {
                Event::Shift(terminal, _) => {
                    built.table.rows[*stack.last()?].shifts.iter().find(|shift| shift.0 == terminal)?.1
                }
                Event::Reduce(id) => {
                    let production = &built.grammar().productions[id];
                    stack.truncate(stack.len() - production.rhs.len());
                    built.table.rows[*stack.last()?].gotos.iter().find(|goto| goto.0 == production.lhs)?.1
                }
            };
            stack.push(next);
            Some(next)
        };
        self.events.iter().map_while(step).collect::<Vec<_>>()
    }
}

/// Tables in which each production is a reduction of its own. With `plain` a parser steps exactly as
/// `lr1 table` says; otherwise it may reduce further before it sees an error.
pub(crate) fn tables_for_runs(built: &Built, plain: bool) -> Packed {
    let classes = built.grammar().productions.ids().map(|id| Some(ClassId::new(id.index()))).collect();
    pack::pack(
        built.grammar(),
        &built.table,
        &pack::Options { optimize: built.loaded.file.settings.optimize, classes, plain },
    )
}

/// Parses as the grammar's first entry point.
pub(crate) struct Runner<'b>(pub(super) Interpreter<'b>);

impl<'b> Runner<'b> {
    /// `packed` is from [`tables_for_runs`].
    pub(crate) fn new(built: &'b Built, packed: &'b Packed) -> Self {
        let mut interpreter = Interpreter::on(built, packed);
        let grammar = built.grammar();
        let terminals = leak_all(&grammar.terminals, |terminal| leak_text(&terminal.name));
        let error = grammar.error.map(|id| rt::Terminal(id.0));
        interpreter.names = Box::leak(Box::new(rt::Names { terminals, error }));
        interpreter.wording = Wording::new(built, packed).map(leak_wording);
        Self(interpreter)
    }

    /// Parses text, or with `as_names` (and for a grammar with no lexer) terminal names between spaces.
    pub(crate) fn run(&self, input: &[u8], as_names: bool) -> Run {
        let (Self(interpreter @ Interpreter { packed, .. }), mut recorder) = (self, self.recorder());
        let (start, tokens) = (packed.start(EntryId(0)), interpreter.read(EntryId(0), input, as_names));
        let error = rt::parse(interpreter, start, &mut super::States::new(), tokens, &mut recorder).err();
        Run { events: recorder.events, error }
    }

    pub(super) fn recorder(&self) -> Recorder<'b> {
        let limit = max_depth(&self.0.built.loaded.file.settings);
        Recorder { packed: self.0.packed, events: Vec::new(), depth: 0, limit, last: Span::default() }
    }
}

/// Errors outlive their parser, as a generated module's words are static. A command leaks them once.
fn leak_wording(wording: Wording) -> &'static rt::Wording {
    let terminal = |id: &TerminalId| rt::Terminal(id.0);
    let texts = |pairs: &[(TerminalId, String)]| leak_all(pairs, |pair| (terminal(&pair.0), leak_text(&pair.1)));
    Box::leak(Box::new(rt::Wording {
        terminals: texts(&wording.terminals),
        rules: leak_all(&wording.rules, |rule| rt::NamedRule {
            name: leak_text(&rule.0),
            first: leak_all(&rule.1, terminal),
        }),
        situations: leak_all(&wording.situations, |it| rt::Situation {
            rules: it.rules.clone().leak(),
            messages: texts(&it.messages),
        }),
        situation_of: Box::leak(Box::new(wording.situation_of)).view(),
    }))
}

pub(super) fn leak_all<T, U>(items: &[T], convert: impl Fn(&T) -> U) -> &'static [U] {
    Vec::leak(items.iter().map(convert).collect::<Vec<_>>())
}

pub(super) fn leak_text(text: &str) -> &'static str {
    text.to_owned().leak()
}

/// Writes the steps down. It also keeps `%max_depth`, which the engine takes only as a constant.
pub(super) struct Recorder<'p> {
    packed: &'p Packed,
    pub(super) events: Vec<Event>,
    pub(super) depth: usize,
    limit: usize,
    last: Span,
}

impl Recorder<'_> {
    fn record(&mut self, event: Event, popped: u32) -> Result<(), rt::Failure<String>> {
        self.depth = self.depth + 1 - popped as usize;
        if self.depth > self.limit {
            return Err((self.last, format!("the input nests too deeply: `%max_depth` is {}", self.limit)));
        }
        self.events.push(event);
        Ok(())
    }
}

impl rt::Actions<(), String> for Recorder<'_> {
    fn shift(&mut self, token: rt::Token, (): ()) -> Result<(), rt::Failure<String>> {
        self.last = token.span;
        self.record(Event::Shift(TerminalId(token.terminal.0), token.span), 0)
    }

    fn reduce(&mut self, id: u32, len: u32) -> Result<(), rt::Failure<String>> {
        self.record(Event::Reduce(self.packed.reductions[id as usize]), len)
    }
}
