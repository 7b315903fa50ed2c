//! Runs `cargo check`, and moves rustc's messages from the generated modules to the grammars.

use std::collections::{BTreeMap, BTreeSet};
use std::io::BufReader;
use std::path::{Path, PathBuf};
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
    let grammar = grammar.map(Path::canonicalize).transpose()?;
    let folder = grammar.as_deref().and_then(Path::parent).unwrap_or(Path::new("."));
    let mut command = cargo_in(folder);
    command.args(["check", "--quiet", "--message-format=json"]).args(feature_arguments).stdout(Stdio::piped());
    command.args(grammar.is_none().then_some("--workspace"));
    let mut cargo = command.spawn().context("cannot run cargo")?;
    let mut map = SourceMap { root: workspace_root(folder).unwrap_or_default(), modules, files: BTreeMap::new() };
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

fn cargo_in(folder: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder);
    command
}

/// Gives `None` outside a workspace, where `cargo check` says what is wrong.
fn workspace_root(folder: &Path) -> Option<PathBuf> {
    let output = cargo_in(folder).args(["locate-project", "--workspace", "--message-format=plain"]).output().ok()?;
    Some(Path::new(str::from_utf8(&output.stdout).ok()?.trim_end()).parent()?.to_owned())
}

/// A generated file is known by its text, which starts with one of the aligned files, so a module need not
/// name its grammar's path.
struct SourceMap<'a> {
    /// rustc's relative paths start at the workspace's root, wherever Cargo was run.
    root: PathBuf,
    modules: &'a [Module],
    files: BTreeMap<String, Option<GeneratedFile<'a>>>,
}

struct GeneratedFile<'a> {
    aligned: &'a AlignedFile,
    sources: &'a Sources,
    /// The offsets of the bytes that a checkout or an editor has added: a byte-order mark, and the `\r` of each CRLF.
    added_bytes: Vec<usize>,
}

impl<'a> GeneratedFile<'a> {
    fn read(path: &Path, modules: &'a [Module]) -> Option<Self> {
        let saved = std::fs::read_to_string(path).ok()?;
        let unmarked = saved.trim_start_matches('\u{feff}');
        let text = unmarked.replace("\r\n", "\n");
        let mut all = modules.iter().flat_map(|(files, sources)| files.iter().map(move |file| (file, sources)));
        let (aligned, sources) = all.find(|(aligned, _)| text.starts_with(&aligned.text))?;
        let returns = saved.match_indices("\r\n").map(|(offset, _)| offset);
        Some(Self { aligned, sources, added_bytes: (0..saved.len() - unmarked.len()).chain(returns).collect() })
    }

    /// With `or_near`, generated text counts as the user's code before it.
    fn locate(&self, span: &DiagnosticSpan, or_near: bool) -> Option<(Location, &'a Sources)> {
        let [start, end] = [span.byte_start as usize, span.byte_end as usize]
            .map(|offset| offset - self.added_bytes.partition_point(|&added| added < offset));
        let Self { aligned, sources, .. } = *self;
        let started = &aligned.origins[..aligned.origins.partition_point(|origin| origin.0 < end.max(start + 1))];
        let &(offset, at) = started.last().filter(|_| start < aligned.text.len())?;
        let is_inside = offset <= start && end <= offset + at.range().len();
        let shift = |position| at.start as usize + position - offset;
        let exact = is_inside.then(|| Location::new(at.file, shift(start)..shift(end)));
        let exact = exact.filter(|at| sources[at.file].text.get(at.range()).is_some());
        Some((exact.or(or_near.then_some(at))?, sources))
    }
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

    /// Finds the span in a grammar, or else the macro call that it comes from.
    fn locate(&mut self, span: &DiagnosticSpan, or_near: bool) -> Option<(Location, &'a Sources)> {
        let read = |name: &String| GeneratedFile::read(&self.root.join(name), self.modules);
        let file = self.files.entry(span.file_name.clone()).or_insert_with_key(read);
        let found = file.as_ref().and_then(|file| file.locate(span, or_near));
        found.or_else(|| self.locate(&span.expansion.as_ref()?.span, or_near))
    }
}
