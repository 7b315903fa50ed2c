//! A parse as JSON, as a tree and as a trace.

use std::io::{self, Write};

use lr1_rt::Span;
use serde_json::{Value, json};

use crate::cli::notation::production_text;
use crate::grammar::{EntryId, Grammar, Symbol, TerminalId};
use crate::pipeline::Built;
use crate::run::{Event, ParseResult};

/// Deeper nodes show their depth as a number, so that the output grows only as the tree does.
const DEEPEST_INDENT: usize = 60;
/// The most symbols of the stack, and of the input, in a line of a trace.
const TRACE_WINDOW: usize = 12;

pub(super) fn json(run: &ParseResult) -> Value {
    let reductions = run.events.iter().filter_map(|event| match event {
        Event::Reduce(production) => Some(production.0),
        Event::Shift(..) => None,
    });
    match &run.error {
        None => json!({"accepted": true, "right_parse": reductions.collect::<Vec<_>>()}),
        Some(error) => {
            json!({"accepted": false, "token": run.events.len() - reductions.count(), "expected": error.expected})
        }
    }
}

/// The terminal's name, and its text where that says more.
fn token_text(grammar: &Grammar, terminal: TerminalId, span: Span, input: &[u8]) -> String {
    let (terminal, text) = (&grammar.terminals[terminal], String::from_utf8_lossy(&input[span.range()]));
    let is_obvious = text == terminal.name || terminal.literal.as_deref() == Some(&text);
    if is_obvious { terminal.name.clone() } else { format!("{} {text:?}", terminal.name) }
}

/// Indented, or on one line with parentheses.
pub(super) fn write_tree(
    grammar: &Grammar,
    events: &[Event],
    input: &[u8],
    one_line: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    // The events are the nodes in post-order, so a subtree is the events from its first up to its root.
    let mut first: Vec<usize> = Vec::with_capacity(events.len());
    for (index, event) in events.iter().enumerate() {
        let children = if let Event::Reduce(id) = event { grammar.productions[*id].rhs.len() } else { 0 };
        first.push((0..children).fold(index, |start, _| first[start - 1]));
    }
    // `None` closes a node.
    let mut pending = vec![(events.len().checked_sub(1), 0)];
    while let Some((node, depth)) = pending.pop() {
        let Some(node) = node else {
            write!(out, "{}", if one_line { ")" } else { "" })?;
            continue;
        };
        let (open, label) = match events[node] {
            Event::Shift(terminal, span) => ("", token_text(grammar, terminal, span, input)),
            Event::Reduce(id) => {
                pending.push((None, depth));
                ("(", grammar.nonterminals[grammar.productions[id].lhs].name.clone())
            }
        };
        match depth {
            _ if one_line => write!(out, "{}{open}{label}", if depth > 0 { " " } else { "" })?,
            0..=DEEPEST_INDENT => writeln!(out, "{:1$}{label}", "", 2 * depth)?,
            _ => writeln!(out, "{:1$}[{depth}] {label}", "", 2 * DEEPEST_INDENT)?,
        }
        let mut after = node;
        while after > first[node] {
            pending.push((Some(after - 1), depth + 1));
            after = first[after - 1];
        }
    }
    write!(out, "{}", if one_line { "\n" } else { "" })
}

pub(super) fn write_trace(built: &Built, run: &ParseResult, input: &[u8], out: &mut impl Write) -> io::Result<()> {
    let grammar = built.grammar();
    let mut tokens: Vec<String> = (run.events.iter())
        .filter_map(
            |event| if let Event::Shift(id, _) = event { Some(grammar.terminals[*id].name.clone()) } else { None },
        )
        .collect();
    match run.error.as_ref().filter(|error| error.found.as_deref() != Some("$")) {
        None => tokens.push("$".to_owned()),
        Some(error) => {
            let text = || format!("{:?}", String::from_utf8_lossy(input.get(error.span.range()).unwrap_or_default()));
            tokens.extend([error.found.clone().unwrap_or_else(text), "...".to_owned()]);
        }
    }

    let mut stack = vec![built.table.starts[EntryId(0)].0.to_string()];
    let mut rest = &tokens[..];
    let mut lines = vec![["stack", "input", "action"].map(str::to_owned)];
    let mut add_line = |stack: &[String], rest: &[String], action: String| {
        let (hidden, shown) = (stack.len().saturating_sub(TRACE_WINDOW), rest.len().min(TRACE_WINDOW));
        let stack = if hidden > 0 { "... " } else { "" }.to_owned() + &stack[hidden..].join(" ");
        lines.push([stack, rest[..shown].join(" ") + if shown < rest.len() { " ..." } else { "" }, action]);
    };
    for (event, state) in run.events.iter().zip(run.states(grammar, &built.table)) {
        let symbol = match *event {
            Event::Shift(terminal, _) => {
                add_line(&stack, rest, format!("shift {}", state.0));
                rest = &rest[1..];
                Symbol::Terminal(terminal)
            }
            Event::Reduce(id) => {
                add_line(&stack, rest, format!("reduce {}: {}", id.0, production_text(grammar, id, None)));
                stack.truncate(stack.len() - grammar.productions[id].rhs.len());
                Symbol::Nonterminal(grammar.productions[id].lhs)
            }
        };
        stack.push(format!("{} {}", grammar.name(symbol), state.0));
    }
    add_line(&stack, rest, if run.error.is_some() { "error" } else { "accept" }.to_owned());

    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(200);
    let (stack_width, input_width) = (width(0), width(1));
    lines
        .iter()
        .try_for_each(|[stack, input, action]| writeln!(out, "{stack:stack_width$}  {input:>input_width$}  {action}"))
}
