//! `lr1 parse --recover`: all the errors of an input, each with its repair.

use lr1_rt::EditKind;
use serde_json::{Value, json};

use crate::grammar::Grammar;
use crate::run::{Edit, Event, Recovery, RepairedError};

/// Adds `errors` and `repaired` to what `--json` prints.
pub(super) fn add_to_json(object: &mut Value, grammar: &Grammar, recovery: &Recovery, input: &[u8]) {
    let names = recovery.events.iter().filter_map(|event| match event {
        Event::Shift(terminal, _) => Some(&*grammar.terminals[*terminal].name),
        Event::Reduce(_) => None,
    });
    object["errors"] = recovery.errors.iter().map(|error| error_json(error, input)).collect();
    object["repaired"] = if recovery.has_tree { names.collect() } else { Value::Null };
}

fn error_json(RepairedError { error, repair }: &RepairedError, input: &[u8]) -> Value {
    let place = error.line_column(input);
    let edit = |Edit { kind, terminal, span, closing }: &Edit| {
        let kind = if *kind == EditKind::Insert { "insert" } else { "delete" };
        let mut edit = json!({"kind": kind, "terminal": terminal, "start": span.start, "end": span.end});
        if let Some(closing) = closing {
            edit["closing"] = json!(closing);
        }
        edit
    };
    json!({
        "message": error.message,
        "start": error.span.start,
        "end": error.span.end,
        "line": place.line,
        "column": place.column,
        "found": error.found,
        "expected": error.expected,
        "opener": error.opener.map(|span| json!({"start": span.start, "end": span.end})),
        "repair": repair.as_ref().map(|repair| &repair.description),
        "edits": repair.iter().flat_map(|repair| &repair.edits).map(edit).collect::<Value>(),
        "fallback": repair.as_ref().is_some_and(|repair| repair.is_fallback),
    })
}

/// For `--lines`: the errors of the line `number`, on one line.
pub(super) fn summary(name: &str, number: usize, recovery: &Recovery, input: &[u8]) -> String {
    let describe = |RepairedError { error, repair }: &RepairedError| {
        let repair = repair.as_ref().map(|repair| format!(" ({})", repair.description)).unwrap_or_default();
        format!("{name}:{number}:{}: error: {}{repair}", error.line_column(input).column, error.message)
    };
    recovery.errors.iter().map(describe).collect::<Vec<_>>().join("; ")
}
