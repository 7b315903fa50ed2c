//! The public form of errors and warnings, and their rendering in the style of rustc.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Problem, Problems, Sources};

/// Whether a diagnostic fails the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// No parser is generated.
    Error,
    /// The parser is generated, but the grammar probably does not say what was meant.
    Warning,
}

/// One error or warning about a grammar. It displays as rustc's messages do. The wording may change
/// between releases.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    place: Option<(PathBuf, usize, usize)>,
    rendered: String,
}

impl Diagnostic {
    pub(crate) fn new(problem: &Problem, sources: &Sources) -> Self {
        let place = problem.labels.first().map(|label| {
            let file = &sources[label.at.file];
            let (line, column) = file.line_column(label.at.start);
            (PathBuf::from(&file.name), line, column)
        });
        let rendered = problem.render(sources, &Renderer::plain());
        Self { severity: problem.severity, message: problem.message.clone(), place, rendered }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The headline, without the source lines and the notes.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The grammar file that it points into, if it points anywhere. A relative path starts at the package's root.
    pub fn file(&self) -> Option<&Path> {
        self.place.as_ref().map(|place| place.0.as_path())
    }

    /// The line in [`file`](Self::file), from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.1)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.2)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

/// Everything that is wrong with a grammar. The error of `compile` downcasts to this.
///
/// ```no_run
/// if let Err(error) = lr1_build::compile("grammar.lr") {
///     for diagnostic in error.downcast_ref::<lr1_build::Diagnostics>().into_iter().flat_map(|all| all.iter()) {
///         eprintln!("line {:?}: {}", diagnostic.line(), diagnostic.message());
///     }
///     panic!("{error}");
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn new(problems: &Problems, sources: &Sources) -> Self {
        Self(problems.iter().map(|problem| Diagnostic::new(problem, sources)).collect())
    }

    /// The errors and warnings, in the order found.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `unwrap` prints text before this, so the first message needs a line of its own too.
        f.write_str("the grammar has errors")?;
        self.iter().try_for_each(|diagnostic| write!(f, "\n\n{diagnostic}"))
    }
}

impl std::error::Error for Diagnostics {}

impl Problem {
    pub(crate) fn render(&self, sources: &Sources, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        let mut files = Vec::new();
        for label in &self.labels {
            if !files.contains(&label.at.file) {
                files.push(label.at.file);
            }
        }
        for id in files {
            let labels = self.labels.iter().enumerate().filter(|(_, label)| label.at.file == id);
            // The renderer takes time for all the text that it is given, so it is given only the lines with labels.
            let file = &sources[id];
            let (first, last) = labels.clone().fold((u32::MAX, 0), |(first, last), (_, label)| {
                (first.min(label.at.start), last.max(label.at.end as usize))
            });
            let start = file.text[..first as usize].trim_end_matches('\n').rfind('\n').map_or(0, |at| at + 1);
            let end = file.text[last..].find('\n').map_or(file.text.len(), |at| last + at + 1);
            let annotations = labels.map(|(index, label)| {
                let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
                kind.span(label.at.start as usize - start..label.at.end as usize - start).label(text)
            });
            let snippet = Snippet::source(&file.text[start..end]).line_start(file.line_column(start as u32).0);
            group = group.element(snippet.path(&file.name).annotations(annotations));
        }
        let notes = self.notes.iter().map(|note| Level::NOTE.message(note));
        let helps = self.helps.iter().map(|help| Level::HELP.message(help));
        renderer.render(&[group.elements(notes.chain(helps))])
    }
}
