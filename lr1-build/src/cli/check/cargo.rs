//! Runs `cargo check`, and moves rustc's messages from the generated modules to the grammars.

use std::collections::{BTreeMap, BTreeSet};
use std::io::BufReader;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Context;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};

use crate::base::diagnostics::{Location, Problem, Severity, Sources};
use crate::cli::Outcome;
use crate::codegen::AlignedFile;

pub(super) enum Message<'a> {
    InGrammar(Problem, &'a Sources),
    Elsewhere(&'a Diagnostic),
}

/// A grammar's code as its module holds it, and the grammar's files.
type Module = (Vec<AlignedFile>, Sources);

/// Checks the package around `grammar`, or the whole workspace. Returns whether it compiles.
pub(super) fn run(
    grammar: Option<&Path>,
    feature_arguments: &[String],
    modules: &[Module],
    mut print: impl FnMut(Message<'_>) -> Outcome,
) -> Outcome<bool> {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(["check", "--quiet", "--message-format=json"]).args(feature_arguments).stdout(Stdio::piped());
    match grammar {
        Some(grammar) => command.current_dir(grammar.canonicalize()?.parent().unwrap_or(Path::new("."))),
        None => command.arg("--workspace"),
    };
    let mut cargo = command.spawn().context("cannot run cargo")?;
    let mut map = SourceMap { modules, files: BTreeMap::new() };
    let mut seen = BTreeSet::new();
    for message in
        cargo.stdout.take().into_iter().flat_map(|out| cargo_metadata::Message::parse_stream(BufReader::new(out)))
    {
        let cargo_metadata::Message::CompilerMessage(message) = message? else { continue };
        // "Try `rustc --explain`" and the like.
        if message.message.level == DiagnosticLevel::FailureNote {
            continue;
        }
        match map.translate(&message.message) {
            // Each instance of a rule has the same mistake.
            Some((problem, sources)) => {
                let at = problem.labels[0].at;
                if seen.insert((sources[at.file].path.clone(), at, problem.message.clone())) {
                    print(Message::InGrammar(problem, sources))?;
                }
            }
            None => print(Message::Elsewhere(&message.message))?,
        }
    }
    Ok(cargo.wait()?.success())
}

/// A generated file is known by its text, which starts with one of the aligned files, so a module need not
/// name its grammar's path.
struct SourceMap<'a> {
    modules: &'a [Module],
    files: BTreeMap<String, Option<(&'a AlignedFile, &'a Sources)>>,
}

impl<'a> SourceMap<'a> {
    fn translate(&mut self, diagnostic: &Diagnostic) -> Option<(Problem, &'a Sources)> {
        let primary = diagnostic.spans.iter().find(|span| span.is_primary)?;
        let (at, sources) = self.locate(primary, true)?;
        let severity = if diagnostic.level == DiagnosticLevel::Warning { Severity::Warning } else { Severity::Error };
        let code = diagnostic.code.as_ref().map(|code| format!(" [{}]", code.code)).unwrap_or_default();
        let mut problem = Problem::new(severity, format!("{}{code}", diagnostic.message))
            .label(at, primary.label.clone().unwrap_or_default());
        for span in diagnostic.spans.iter().filter(|span| *span != primary) {
            if let Some((at, _)) = self.locate(span, false).filter(|found| std::ptr::eq(found.1, sources)) {
                problem = problem.label(at, span.label.clone().unwrap_or_default());
            }
        }
        for child in &diagnostic.children {
            let edits = child.spans.iter().filter_map(|span| span.suggested_replacement.as_deref());
            let edits: Vec<_> = edits.map(str::trim).filter(|edit| !edit.is_empty()).collect();
            let text = match edits.is_empty() {
                true => child.message.clone(),
                false => format!("{}: `{}`", child.message, edits.join("`, `")),
            };
            problem = if child.level == DiagnosticLevel::Help { problem.help(text) } else { problem.note(text) };
        }
        Some((problem, sources))
    }

    /// With `or_near`, generated text counts as the user's code before it.
    fn locate(&mut self, span: &DiagnosticSpan, or_near: bool) -> Option<(Location, &'a Sources)> {
        let modules = self.modules;
        let file = *self.files.entry(span.file_name.clone()).or_insert_with_key(|name| {
            let text = std::fs::read_to_string(name).ok()?;
            let mut aligned_files = modules
                .iter()
                .flat_map(|(aligned_files, sources)| aligned_files.iter().map(move |file| (file, sources)));
            aligned_files.find(|(aligned, _)| text.starts_with(&aligned.text))
        });
        let (start, end) = (span.byte_start as usize, span.byte_end as usize);
        let found = file.filter(|(aligned, _)| start < aligned.text.len()).and_then(|(aligned, sources)| {
            let started = &aligned.origins[..aligned.origins.partition_point(|origin| origin.0 < end.max(start + 1))];
            let &(offset, at) = started.last()?;
            let is_inside = offset <= start && end <= offset + at.range().len();
            let shift = |position| at.start as usize + position - offset;
            let exact = is_inside.then(|| Location::new(at.file, shift(start)..shift(end)));
            let exact = exact.filter(|at| sources[at.file].text.get(at.range()).is_some());
            Some((exact.or(or_near.then_some(at))?, sources))
        });
        found.or_else(|| self.locate(&span.expansion.as_ref()?.span, or_near))
    }
}
