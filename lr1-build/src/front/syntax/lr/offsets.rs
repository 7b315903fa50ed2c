//! From proc-macro2's lines and columns to byte offsets. Its own `byte_range` keeps a map that, unoptimised,
//! costs as much as all the rest of reading.

use proc_macro2::LineColumn;

pub(super) struct Offsets {
    /// In characters.
    line_starts: Vec<usize>,
    /// For each character of several bytes, the offset after it in characters and in bytes.
    wide: Vec<(usize, usize)>,
}

impl Offsets {
    pub(super) fn new(source: &str) -> Self {
        let (mut line_starts, mut wide) = (vec![0], Vec::new());
        let (mut characters, mut bytes) = (0, 0);
        for character in source.chars() {
            characters += 1;
            bytes += character.len_utf8();
            if character == '\n' {
                line_starts.push(characters);
            } else if !character.is_ascii() {
                wide.push((characters, bytes));
            }
        }
        Self { line_starts, wide }
    }

    pub(super) fn of(&self, place: LineColumn) -> usize {
        let characters = self.line_starts[place.line.saturating_sub(1)] + place.column;
        match self.wide.partition_point(|wide| wide.0 <= characters) {
            0 => characters,
            count => self.wide[count - 1].1 + characters - self.wide[count - 1].0,
        }
    }
}
