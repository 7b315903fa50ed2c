//! One version of a file's text, and the way between its byte offsets and the protocol's positions.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

use gen_lsp_types::{self as lsp, Position, TextEdit, Uri};

use super::outline::{self, Outline};
use crate::front::syntax;

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) struct Document {
    pub(super) uri: Uri,
    /// The canonical path.
    pub(super) path: PathBuf,
    /// `None` if the editor does not have it open.
    pub(super) version: Option<i32>,
    /// As the readers see it: with no byte-order mark, and with `\n` for every line ending. All offsets are in this.
    pub(super) text: String,
    /// The byte-order marks that the editor counts as columns of the first line.
    marks: usize,
    line_ending: &'static str,
    line_starts: Vec<usize>,
    /// For each character of several bytes, the offset after it in bytes and in UTF-16 units.
    multibyte_ends: Vec<(usize, usize)>,
    outline: OnceLock<Outline>,
    includes: OnceLock<Vec<(Range<usize>, PathBuf)>>,
}

impl Document {
    pub(super) fn new(uri: Uri, path: PathBuf, version: Option<i32>, bytes: &[u8]) -> Self {
        let text = syntax::decoded(bytes);
        // An editor that opens a file by itself takes the mark off.
        let sent = version.and_then(|_| str::from_utf8(bytes).ok()).unwrap_or_default();
        let marks = sent.chars().take_while(|&c| c == BYTE_ORDER_MARK).count();
        let line_ending = if bytes.contains(&b'\r') { "\r\n" } else { "\n" };
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let (mut multibyte_ends, mut surplus) = (Vec::new(), 0);
        if !text.is_ascii() {
            for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                surplus += c.len_utf8() - c.len_utf16();
                multibyte_ends.push((at + c.len_utf8(), at + c.len_utf8() - surplus));
            }
        }
        let (outline, includes) = Default::default();
        Self { uri, path, version, text, marks, line_ending, line_starts, multibyte_ends, outline, includes }
    }

    /// It is empty for a Yacc or a textbook grammar.
    pub(super) fn outline(&self) -> &Outline {
        self.outline
            .get_or_init(|| if syntax::is_lr(&self.path) { Outline::new(&self.text) } else { Outline::default() })
    }

    /// The string in each `%include`, and the path that it names.
    pub(super) fn includes(&self) -> &[(Range<usize>, PathBuf)] {
        self.includes.get_or_init(|| {
            let names = if syntax::is_lr(&self.path) { outline::includes(&self.text) } else { Vec::new() };
            names.into_iter().map(|(range, name)| (range, self.path.with_file_name(name))).collect()
        })
    }

    /// The UTF-16 units before `offset`.
    fn units(&self, offset: usize) -> usize {
        let before = &self.multibyte_ends[..self.multibyte_ends.partition_point(|&(end, _)| end <= offset)];
        before.last().map_or(offset, |&(bytes, units)| units + offset - bytes)
    }

    pub(super) fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The line around `offset`, without its line break.
    pub(super) fn line_around(&self, offset: usize) -> Range<usize> {
        let line = self.line(offset);
        self.line_starts[line]..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.line(offset);
        let column = self.units(offset) - self.units(self.line_starts[line]) + if line == 0 { self.marks } else { 0 };
        Position { line: line as u32, character: column as u32 }
    }

    pub(super) fn range(&self, range: Range<usize>) -> lsp::Range {
        lsp::Range { start: self.position(range.start), end: self.position(range.end) }
    }

    pub(super) fn location(&self, range: Range<usize>) -> lsp::Location {
        lsp::Location { uri: self.uri.clone(), range: self.range(range) }
    }

    pub(super) fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.text.len() };
        let marks = if line == 0 { self.marks } else { 0 };
        start + column_offset(&self.text[start..], (character as usize).saturating_sub(marks))
    }

    /// The new text gets the line endings that the file has.
    pub(super) fn edit(&self, range: Range<usize>, text: &str) -> TextEdit {
        TextEdit { range: self.range(range), new_text: text.replace('\n', self.line_ending) }
    }
}

/// Makes an editor's change to the `text` that it has sent, in which a line ends with `\n`, `\r\n` or `\r`.
pub(super) fn replace(text: &mut String, range: lsp::Range, new: &str) {
    let offset = |Position { line, character }| {
        let mut start = 0;
        for _ in 0..line {
            let Some(length) = text[start..].find(['\n', '\r']) else { return text.len() };
            start += length + if text[start + length..].starts_with("\r\n") { 2 } else { 1 };
        }
        start + column_offset(&text[start..], character as usize)
    };
    let (start, end) = (offset(range.start), offset(range.end));
    text.replace_range(start.min(end)..start.max(end), new);
}

/// The bytes before a column of the first line. As the protocol says, a column past its end means its end.
fn column_offset(text: &str, column: usize) -> usize {
    let mut units = 0;
    let is_reached = |c: char| {
        units += c.len_utf16();
        units > column || c == '\n' || c == '\r'
    };
    text.find(is_reached).unwrap_or(text.len())
}
