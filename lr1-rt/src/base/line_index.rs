//! From offsets to lines and columns and back, as editors count them.

use alloc::vec::Vec;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// The code units of UTF-16, which is the default of the Language Server Protocol.
    Utf16,
}

/// A place in a text. Unlike those of a [`LineColumn`](crate::LineColumn), both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// How many line breaks lie before it.
    pub line: usize,
    /// How many bytes or code units of its line lie before it.
    pub column: usize,
}

/// Finds the [`Position`] of an offset, or the offset of a position, in logarithmic time. It does not borrow the text.
///
/// Lines end at `\n`, `\r\n` or `\r`. A byte that is not UTF-8 is one column, and a byte-order mark is a character like any other.
///
/// ```
/// use lr1_rt::{Encoding, LineIndex, Position};
///
/// let index = LineIndex::new("one\r\n🦀 two");
/// assert_eq!(index.position(10, Encoding::Utf8), Position { line: 1, column: 5 });
/// assert_eq!(index.position(10, Encoding::Utf16), Position { line: 1, column: 3 });
/// assert_eq!(index.offset(Position { line: 1, column: 3 }, Encoding::Utf16), 10);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Each line without its break. There is at least one.
    lines: Vec<(usize, usize)>,
    /// The characters beyond ASCII.
    wide: Vec<Wide>,
}

/// Where a character starts and ends in the whole text: first in bytes, and then in code units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Wide([(usize, usize); 2]);

const BYTES: usize = 0;
const UNITS: usize = 1;

impl LineIndex {
    /// The index of `text`.
    pub fn new(text: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        let (text, mut lines, mut start) = (text.as_ref(), Vec::new(), 0);
        while let Some(len) = text[start..].iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
            lines.push((start, start + len));
            start += len + if text[start + len..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        lines.push((start, text.len()));

        let (mut wide, mut chunk_start, mut saved) = (Vec::new(), 0, 0);
        for chunk in text.utf8_chunks() {
            for (index, c) in chunk.valid().char_indices().filter(|(_, c)| !c.is_ascii()) {
                let (at, unit) = (chunk_start + index, chunk_start + index - saved);
                wide.push(Wide([(at, at + c.len_utf8()), (unit, unit + c.len_utf16())]));
                saved += c.len_utf8() - c.len_utf16();
            }
            chunk_start += chunk.valid().len() + chunk.invalid().len();
        }
        Self { lines, wide }
    }

    /// The position of `offset`. One inside a character or a line break stands for the start of that, and one past the end
    /// for the end.
    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let line = self.lines.partition_point(|&(start, _)| start <= offset) - 1;
        let ((start, end), measure) = (self.lines[line], encoding.measure());
        Position { line, column: self.convert(offset.min(end), BYTES, measure) - self.convert(start, BYTES, measure) }
    }

    /// The offset of `position`. A column past the end of its line stands for that end, a line past the last for the end of
    /// the text, and a column inside a character for its start.
    pub fn offset(&self, Position { line, column }: Position, encoding: Encoding) -> usize {
        let (Some(&(start, end)), measure) = (self.lines.get(line), encoding.measure()) else {
            return self.lines[self.lines.len() - 1].1;
        };
        self.convert(self.convert(start, BYTES, measure).saturating_add(column), measure, BYTES).min(end)
    }

    /// A place in the whole text, from one measure to another.
    fn convert(&self, place: usize, from: usize, to: usize) -> usize {
        match self.wide[..self.wide.partition_point(|wide| wide.0[from].0 <= place)].last() {
            Some(Wide(last)) if place < last[from].1 => last[to].0,
            Some(Wide(last)) => last[to].1.saturating_add(place - last[from].1),
            None => place,
        }
    }
}

impl Encoding {
    fn measure(self) -> usize {
        if self == Self::Utf8 { BYTES } else { UNITS }
    }
}
