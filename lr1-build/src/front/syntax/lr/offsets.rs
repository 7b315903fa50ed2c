//! Turns proc-macro2's lines and columns into byte offsets. Its own `byte_range` does the same, but keeps a map that,
//! unoptimised, costs as much time as all the rest of reading.

use std::ops::Range;

use proc_macro2::LineColumn;

pub(super) struct Offsets {
    /// The offset of each line, in characters.
    line_starts: Vec<usize>,
    /// For each character that takes several bytes, the offset after it in characters and in bytes.
    multibyte_ends: Vec<(usize, usize)>,
    /// The bytes of the file that the text stands for.
    range: Range<usize>,
}

impl Offsets {
    /// `text` is what proc-macro2 was given: the bytes `range` of the file, perhaps with brackets added after them.
    pub(super) fn new(text: &str, range: Range<usize>) -> Self {
        let (mut line_starts, mut multibyte_ends) = (vec![0], Vec::new());
        let (mut characters, mut bytes) = (0, 0);
        for character in text.chars() {
            characters += 1;
            bytes += character.len_utf8();
            if character == '\n' {
                line_starts.push(characters);
            } else if !character.is_ascii() {
                multibyte_ends.push((characters, bytes));
            }
        }
        Self { line_starts, multibyte_ends, range }
    }

    /// Gives the offset of `place` in the file. A bracket that was added lies at the end of the range.
    pub(super) fn of(&self, place: LineColumn) -> usize {
        let characters = self.line_starts[place.line.saturating_sub(1)] + place.column;
        let bytes = match self.multibyte_ends.partition_point(|&(end, _)| end <= characters) {
            0 => characters,
            count => {
                let (end_in_characters, end_in_bytes) = self.multibyte_ends[count - 1];
                end_in_bytes + characters - end_in_characters
            }
        };
        (self.range.start + bytes).min(self.range.end)
    }
}
