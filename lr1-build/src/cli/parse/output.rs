//! A parse as JSON and as a tree.

use std::io::{self, Write};

use lr1_rt::{ErrorKind, Span};
use serde_json::{Value, json};

use crate::grammar::{Grammar, TerminalId};
use crate::run::{Event, ParseResult};

/// Deeper nodes show their depth as a number, so that the output grows only as the tree does.
const DEEPEST_INDENT: usize = 60;

pub(super) fn json(run: &ParseResult) -> Value {
    let reductions = run.events.iter().filter_map(|event| match event {
        Event::Reduce(production) => Some(production.0),
        Event::Shift(..) => None,
    });
    match &run.error {
        None => json!({"accepted": true, "right_parse": reductions.collect::<Vec<_>>()}),
        Some(error) if error.kind == ErrorKind::Ambiguous => json!({"accepted": false, "ambiguous": true}),
        Some(error) => json!({"accepted": false, "token": run.tokens, "expected": error.expected}),
    }
}

/// The terminal's name, and its text where that says more.
fn token_text(grammar: &Grammar, terminal: TerminalId, span: Span, input: &[u8]) -> String {
    let (terminal, text) = (&grammar.terminals[terminal], String::from_utf8_lossy(&input[span.range()]));
    let is_obvious = text == terminal.name || terminal.literal.as_deref() == Some(&text);
    if is_obvious { terminal.name.clone() } else { format!("{} {text:?}", terminal.name) }
}

pub(super) fn write_indent(depth: usize, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
    if depth > DEEPEST_INDENT { write!(out, "[{depth}] ") } else { Ok(()) }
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
        if one_line {
            write!(out, "{}{open}{label}", if depth > 0 { " " } else { "" })?;
        } else {
            write_indent(depth, out)?;
            writeln!(out, "{label}")?;
        }
        let mut after = node;
        while after > first[node] {
            pending.push((Some(after - 1), depth + 1));
            after = first[after - 1];
        }
    }
    write!(out, "{}", if one_line { "\n" } else { "" })
}
