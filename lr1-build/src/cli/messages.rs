//! Prints errors and warnings, as text for people or as JSON for editors.

use std::io::{IsTerminal, Write};

use annotate_snippets::Renderer;
use serde_json::{Value, json};

use super::{Failure, Outcome};
use crate::base::diagnostics::{Problem, Severity, Sources};
use crate::pipeline::Pipeline;

/// Prints a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub(super) fn to_stderr(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Prints the problems so far and clears them. It fails if one of them is an error.
pub(super) fn report(pipeline: &mut Pipeline) -> Outcome {
    let problems = std::mem::take(&mut pipeline.problems);
    for problem in problems.iter() {
        to_stderr(&for_people(problem, &pipeline.sources));
    }
    if problems.has_errors() { Err(Failure::Reported) } else { Ok(()) }
}

pub(super) fn for_people(problem: &Problem, sources: &Sources) -> String {
    let is_coloured =
        std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    problem.render(sources, &if is_coloured { Renderer::styled() } else { Renderer::plain() }) + "\n"
}

/// Gives a problem in the shape of rustc's JSON diagnostics, which editors know.
pub(super) fn for_editors(problem: &Problem, sources: &Sources) -> Value {
    let spans = problem.labels.iter().enumerate().map(|(index, label)| {
        let file = &sources[label.at.file];
        let (start, end) = (file.line_column(label.at.start), file.line_column(label.at.end));
        json!({
            "file_name": file.name,
            "line_start": start.0, "column_start": start.1, "line_end": end.0, "column_end": end.1,
            "is_primary": index == 0,
            "label": Some(&label.text).filter(|text| !text.is_empty()),
        })
    });
    let notes = problem.notes.iter().map(|note| json!({"level": "note", "message": note}));
    let helps = problem.helps.iter().map(|help| json!({"level": "help", "message": help}));
    json!({
        "level": if problem.severity == Severity::Error { "error" } else { "warning" },
        "message": problem.message,
        "spans": spans.collect::<Vec<_>>(),
        "children": notes.chain(helps).collect::<Vec<_>>(),
        "rendered": problem.render(sources, &Renderer::plain()),
    })
}
