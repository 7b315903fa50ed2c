//! Puts the user's code at the line and column that it has in the grammar.
//!
//! Rust has no `#line`, so this is how rustc's errors and a panic get the grammar's line numbers. The
//! generated text around the code goes on the lines between. What cannot share a file's lines (an
//! included grammar, a second instance of an action of several lines) goes on another [`AlignedFile`].

use std::collections::HashMap;

use super::respell::Replacement;
use crate::base::diagnostics::{FileId, Location, Sources};
use crate::grammar::written::Code;

/// A Rust item: generated text around pieces of the user's code.
#[derive(Default)]
pub(super) struct Item<'a> {
    /// The generated text before each piece, and the piece with its place.
    pieces: Vec<(String, &'a str, Location)>,
    tail: String,
}

impl<'a> Item<'a> {
    pub(super) fn text(mut self, text: &str) -> Self {
        self.tail.push_str(text);
        self
    }

    pub(super) fn code(self, code: &'a Code) -> Self {
        self.piece(&code.value, code.at)
    }

    /// Adds `code` with some of its identifiers replaced. What follows one keeps its line, but may move to the right.
    pub(super) fn respelled(mut self, code: &'a Code, replacements: Vec<Replacement>) -> Self {
        if replacements.is_empty() {
            return self.code(code);
        }
        let (offset, mut start) = (code.at.start as usize, 0);
        let end = (code.value.len()..code.value.len(), String::new());
        for (range, text) in replacements.into_iter().chain([end]) {
            let at = Location::new(code.at.file, offset + start..offset + range.start);
            self = self.piece(&code.value[start..range.start], at).text(&text);
            start = range.end;
        }
        self
    }

    /// Puts the text that follows on the line of `at`.
    pub(super) fn at(self, at: Location) -> Self {
        self.piece("", Location { end: at.start, ..at })
    }

    fn piece(mut self, code: &'a str, at: Location) -> Self {
        self.pieces.push((std::mem::take(&mut self.tail), code, at));
        self
    }

    fn start(&self) -> Location {
        self.pieces.first().map_or(Location::START, |piece| piece.2)
    }
}

/// A generated file whose lines match those of one grammar file.
pub(crate) struct AlignedFile {
    pub(crate) text: String,
    /// Each piece of the user's code: its offset in `text`, and where it is from.
    pub(crate) origins: Vec<(usize, Location)>,
    /// If false, it only holds the code, because it is appended to another file and its lines would mean nothing.
    keeps_lines: bool,
    line: usize,
    column: usize,
}

impl AlignedFile {
    fn new(opening: &str, keeps_lines: bool) -> Self {
        let mut file = Self { text: String::new(), origins: Vec::new(), keeps_lines, line: 1, column: 1 };
        file.write(opening);
        file
    }

    #[cfg(feature = "cli")]
    pub(super) fn followed_by(mut self, next: Self) -> Self {
        self.origins.extend(next.origins.iter().map(|&(offset, at)| (self.text.len() + offset, at)));
        self.write(&next.text);
        self
    }

    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        let mut lines = text.split('\n');
        self.column += lines.next().map_or(0, |first| first.chars().count());
        for line in lines {
            (self.line, self.column) = (self.line + 1, line.chars().count() + 1);
        }
    }

    /// It only moves forward. Where generated text has passed the column, the code is still on its line.
    fn move_to(&mut self, line: usize, column: usize) {
        let breaks = if self.keeps_lines { line.saturating_sub(self.line) } else { usize::from(column > 0) };
        self.write(&"\n".repeat(breaks));
        self.write(&" ".repeat(column.saturating_sub(self.column)));
    }

    fn add(&mut self, item: &Item<'_>, sources: &Sources) {
        for (index, (before, code, at)) in item.pieces.iter().enumerate() {
            let (line, column) = sources[at.file].line_column(at.start);
            if index == 0 && !before.is_empty() {
                // On a line of its own if there is one, so that rustc shows the code without it.
                self.move_to(line - 1, 0);
            }
            self.write(before);
            self.move_to(line, column);
            self.origins.push((self.text.len(), *at));
            self.write(code);
        }
        self.write(&item.tail);
        self.write(" ");
    }
}

/// Lays `items` out. The first file is the main file's and starts with `first_opening`, the others
/// with `opening`; neither holds a line break. For `one_file` there is at most one other.
pub(super) fn lay_out(
    items: &[Item<'_>],
    first_opening: &str,
    opening: &str,
    sources: &Sources,
    one_file: bool,
) -> Vec<AlignedFile> {
    let mut items: Vec<_> = items.iter().collect();
    items.sort_by_key(|item| item.start());
    let mut files = vec![AlignedFile::new(first_opening, true)];
    let mut by_source = HashMap::from([(FileId(0), vec![0])]);
    for item in items {
        let start = item.start();
        let (line, _) = sources[start.file].line_column(start.start);
        let candidates = by_source.entry(start.file).or_default();
        let index = candidates.iter().copied().find(|&index| files[index].line <= line).unwrap_or_else(|| {
            if !one_file || files.len() == 1 {
                candidates.push(files.len());
                files.push(AlignedFile::new(opening, !one_file));
            }
            files.len() - 1
        });
        files[index].add(item, sources);
    }
    files
}
