//! `lr1 parse --trace`: the stack, the input and the action at each step.

use std::io::{self, Write};

use lr1_rt::ErrorKind;

use crate::grammar::{EntryId, TerminalId};
use crate::lr::automaton::StateId;
use crate::pipeline::Built;
use crate::run::{Event, ForkedToken, Interpreter, ParseResult};

/// The most symbols of the stack, and of the input, in a line.
const WINDOW: usize = 12;
/// The most stacks that are shown after one token of a fork.
const MOST_STACKS: usize = 8;

/// `run` is the parse of `input`, which with `as_names` is terminal names.
pub(super) fn write(
    built: &Built,
    (interpreter, as_names): (&Interpreter<'_>, bool),
    run: &ParseResult,
    input: &[u8],
    out: &mut impl Write,
) -> io::Result<()> {
    let grammar = built.grammar();
    let (terminals, forked) = interpreter.forks(input, as_names, [MOST_STACKS + 1, WINDOW + 1]);
    let mut trace = Trace::new(built, &terminals, run, input);
    let (mut stack, mut shifted, mut forked) = (vec![built.table.starts[EntryId(0)]], 0, forked.iter().peekable());
    for (index, (event, state)) in run.events.iter().zip(run.states(grammar, &built.table)).enumerate() {
        while let Some(token) = forked.next_if(|token| token.events <= index) {
            trace.add_stacks(token);
        }
        match *event {
            Event::Shift(..) => {
                trace.add(&stack, shifted, format!("shift {}", state.0));
                shifted += 1;
            }
            Event::Reduce(id) => {
                trace.add(&stack, shifted, format!("reduce {}: {}", id.0, grammar.production_text(id, None)));
                stack.truncate(stack.len() - grammar.productions[id].rhs.len());
            }
        }
        stack.push(state);
    }
    forked.for_each(|token| trace.add_stacks(token));
    let ending = match run.error.as_ref().map(|error| error.kind) {
        None => "accept",
        Some(ErrorKind::Ambiguous) => "ambiguous",
        Some(_) => "error",
    };
    // If the actions are behind the parser, so is `stack`.
    let is_current = run.error.is_none() || shifted >= trace.taken;
    trace.add(if is_current { &stack } else { &[] }, trace.taken, ending.to_owned());
    trace.write(out)
}

struct Trace<'a> {
    built: &'a Built,
    /// The names of the tokens, of which the parser has `taken` some.
    tokens: Vec<String>,
    taken: usize,
    lines: Vec<[String; 3]>,
}

impl<'a> Trace<'a> {
    fn new(built: &'a Built, terminals: &[TerminalId], run: &ParseResult, input: &[u8]) -> Self {
        let is_whole = run.error.as_ref().is_none_or(|error| error.kind == ErrorKind::Ambiguous);
        let taken = if is_whole { terminals.len() } else { run.tokens.min(terminals.len()) };
        let mut tokens: Vec<_> =
            terminals[..taken].iter().map(|&id| built.grammar().terminals[id].name.clone()).collect();
        match run.error.as_ref().filter(|error| !is_whole && error.found.as_deref() != Some("$")) {
            None => tokens.push("$".to_owned()),
            Some(error) => {
                let text =
                    || format!("{:?}", String::from_utf8_lossy(input.get(error.span.range()).unwrap_or_default()));
                tokens.extend([error.found.clone().unwrap_or_else(text), "...".to_owned()]);
            }
        }
        Self { built, tokens, taken, lines: vec![["stack", "input", "action"].map(str::to_owned)] }
    }

    /// Adds a line for a parser that has read so many tokens.
    fn add(&mut self, stack: &[StateId], read: usize, action: String) {
        let (grammar, automaton) = (self.built.grammar(), &self.built.automaton);
        let with_symbol = |&state: &StateId| {
            let item = automaton.kernel_of(state)[0];
            match grammar.productions[item.production].rhs[..item.dot as usize].last() {
                Some(&symbol) => format!("{} {}", grammar.name(symbol), state.0),
                None => state.0.to_string(),
            }
        };
        let (hidden, rest) = (stack.len().saturating_sub(WINDOW), self.tokens.get(read..).unwrap_or_default());
        let stack = if hidden > 0 { "... " } else { "" }.to_owned()
            + &stack[hidden..].iter().map(with_symbol).collect::<Vec<_>>().join(" ");
        let input = rest[..rest.len().min(WINDOW)].join(" ") + if rest.len() > WINDOW { " ..." } else { "" };
        self.lines.push([stack, input, action]);
    }

    fn add_stacks(&mut self, ForkedToken { index, stacks, .. }: &ForkedToken) {
        if stacks.is_empty() {
            self.add(&[], index + 1, "one stack is left".to_owned());
        }
        for (number, stack) in (1..).zip(stacks) {
            match number > MOST_STACKS {
                true => self.add(&[], index + 1, "fork: more stacks".to_owned()),
                false => {
                    self.add(&Vec::from_iter(stack.iter().rev().copied()), index + 1, format!("fork: stack {number}"))
                }
            }
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let width =
            |column: usize| self.lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(200);
        let (stack_width, input_width) = (width(0), width(1));
        let write = |[stack, input, action]: &[String; 3]| {
            writeln!(out, "{stack:stack_width$}  {input:>input_width$}  {action}")
        };
        self.lines.iter().try_for_each(write)
    }
}
