//! Lines, columns, and a source line with a caret.

use core::fmt::{self, Write};

use super::width::width;
use crate::base::Span;

/// A longer line is cut to this many characters on either side of the place.
const CONTEXT: usize = 60;
const TAB: &str = "    ";

/// A place in a text. Lines end at `\n`, `\r\n` or `\r`.
///
/// ```
/// use lr1_rt::LineColumn;
///
/// assert_eq!(LineColumn::of("one\r\ntwö three", 10), LineColumn { line: 2, column: 5 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineColumn {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1. A tab is one, and so is a sequence that is not UTF-8.
    pub column: usize,
}

impl LineColumn {
    /// The place of a byte offset in `input`. An offset past the end stands for the end.
    pub fn of(input: &(impl AsRef<[u8]> + ?Sized), offset: usize) -> Self {
        Line::around(input.as_ref(), offset).place
    }
}

/// `line:column`
impl fmt::Display for LineColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Span {
    /// Shows `message` at this span of `input` as [`Error::render`](crate::Error::render) does, so
    /// that a program's later errors look like its syntax errors.
    ///
    /// ```
    /// let shown = lr1_rt::Span::new(6, 11).render("`count` is not defined", "main.toy", "print count;");
    /// assert_eq!(shown.to_string(), "error: `count` is not defined
    ///  --> main.toy:1:7
    ///   |
    /// 1 | print count;
    ///   |       ^^^^^");
    /// ```
    pub fn render<'a>(
        self,
        message: impl fmt::Display,
        name: &'a str,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> impl fmt::Display {
        Snippet { message, name, input: input.as_ref(), span: self }
    }
}

/// The line that holds an offset, in two parts.
struct Line<'a> {
    place: LineColumn,
    before: &'a [u8],
    after: &'a [u8],
}

impl<'a> Line<'a> {
    fn around(input: &'a [u8], offset: usize) -> Self {
        let offset = offset.min(input.len());
        let (mut line, mut start) = (1, 0);
        for (index, &byte) in input[..offset].iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && input.get(index + 1) != Some(&b'\n')) {
                (line, start) = (line + 1, index + 1);
            }
        }
        let (mut before, rest) = (&input[start..offset], &input[offset..]);
        before = before.strip_suffix(b"\r").unwrap_or(before);
        if start == 0 {
            before = before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before);
        }
        let after = rest.split(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or(rest);
        Self { place: LineColumn { line, column: chars(before).count() + 1 }, before, after }
    }
}

fn chars(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain((!chunk.invalid().is_empty()).then_some(char::REPLACEMENT_CHARACTER))
    })
}

/// Writes one character of the input, and gives the terminal cells that it takes. Control
/// characters and changes of text direction are replaced, as the input must not steer the terminal.
fn write_visible(c: char, f: &mut fmt::Formatter<'_>) -> Result<usize, fmt::Error> {
    match c {
        '\t' => f.write_str(TAB).map(|()| TAB.len()),
        '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            f.write_char(char::REPLACEMENT_CHARACTER).map(|()| 1)
        }
        _ => f.write_char(c).map(|()| width(c)),
    }
}

struct Snippet<'a, M> {
    message: M,
    name: &'a str,
    input: &'a [u8],
    span: Span,
}

impl<M: fmt::Display> fmt::Display for Snippet<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Line { place, before, after } = Line::around(self.input, self.span.start);
        let gutter = place.line.ilog10() as usize + 1;
        writeln!(f, "error: {}", self.message)?;
        writeln!(f, "{:gutter$}--> {}:{place}", "", self.name)?;
        write!(f, "{:gutter$} |\n{} | ", "", place.line)?;

        let (mut indent, mut carets) = (0, 0);
        let hidden = (place.column - 1).saturating_sub(CONTEXT);
        if hidden > 0 {
            f.write_str("...")?;
            indent += 3;
        }
        for c in chars(before).skip(hidden) {
            indent += write_visible(c, f)?;
        }
        let marked = chars(&after[..self.span.len().min(after.len())]).count();
        for (index, c) in chars(after).enumerate() {
            if index == CONTEXT {
                f.write_str("...")?;
                break;
            }
            let cells = write_visible(c, f)?;
            carets += if index < marked { cells } else { 0 };
        }
        write!(f, "\n{:gutter$} | {:indent$}{:^<carets$}", "", "", "^")
    }
}
