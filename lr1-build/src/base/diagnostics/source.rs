//! The text of the grammar's files, and locations in it.

use std::path::PathBuf;

use crate::base::collections::{IdVec, id_type};

id_type! {
    /// A grammar file; the first is the one that the user named.
    FileId
}

/// A range of bytes in a grammar file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Location {
    /// The start of the main file. It is the location of things that are written nowhere, such as the terminal `$`.
    pub(crate) const START: Self = Self { file: FileId(0), start: 0, end: 0 };

    pub(crate) fn new(file: FileId, range: std::ops::Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// Gives the range from the start of `self` to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    /// Says whether this is in an included file. Other grammars may include that too, and use what this one does not.
    pub(crate) fn is_included(self) -> bool {
        self.file != Self::START.file
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One grammar file.
#[derive(Clone)]
pub(crate) struct SourceFile {
    /// The file was read from this path.
    pub(crate) path: PathBuf,
    /// Messages call the file by this name, which is its path as the user wrote it.
    pub(crate) name: String,
    /// The decoded text has no byte-order mark, and `\n` for every line ending.
    pub(crate) text: String,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub(crate) fn new(path: PathBuf, name: String, text: String) -> Self {
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts: Vec<_> = std::iter::once(0).chain(after_breaks).collect();
        Self { path, name, text, line_starts }
    }

    /// Turns a byte offset into a line and a column in characters, both counted from 1.
    pub(crate) fn line_column(&self, offset: u32) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.line_starts[line - 1] as usize..offset as usize);
        (line, before.map_or(0, |text| text.chars().count()) + 1)
    }
}

/// Every file that was read for one grammar.
pub(crate) type Sources = IdVec<FileId, SourceFile>;
