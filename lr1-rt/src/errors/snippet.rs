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
        render(message, name, input.as_ref(), (self, None::<&str>), core::iter::empty::<(Span, &str)>())
    }
}

/// Shows `message` with the source lines of its span, which may have a note, and of its `labels`. Those are in order.
pub fn render<'a>(
    message: impl fmt::Display,
    name: &'a str,
    input: &'a [u8],
    (span, note): (Span, Option<impl fmt::Display>),
    labels: impl Iterator<Item = (Span, impl fmt::Display)> + Clone,
) -> impl fmt::Display {
    Snippet { message, name, input, span, note, labels }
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
        // A text may have thousands of errors, so this count has no branch.
        let ends_line = |byte: u8, next: Option<&u8>| (byte == b'\n') | (byte == b'\r') & (next != Some(&b'\n'));
        let start = (0..offset).rfind(|&at| ends_line(input[at], input.get(at + 1))).map_or(0, |at| at + 1);
        let earlier = input[..start].windows(2).map(|pair| usize::from(ends_line(pair[0], pair.get(1))));
        let line = 1 + usize::from(start > 0) + earlier.sum::<usize>();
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

/// Control characters and changes of text direction are replaced, as the input must not steer the terminal.
fn visible(c: char) -> char {
    let steers = matches!(c, '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if steers { char::REPLACEMENT_CHARACTER } else { c }
}

fn write_visible(c: char, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if c == '\t' { f.write_str(TAB) } else { f.write_char(visible(c)) }
}

/// The terminal cells that [`write_visible`] fills.
fn cells(c: char) -> usize {
    if c == '\t' { TAB.len() } else { width(visible(c)) }
}

struct Snippet<'a, M, N, L> {
    message: M,
    name: &'a str,
    input: &'a [u8],
    span: Span,
    note: Option<N>,
    labels: L,
}

impl<M: fmt::Display, N: fmt::Display, T: fmt::Display, L: Iterator<Item = (Span, T)> + Clone> fmt::Display
    for Snippet<'_, M, N, L>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = self.labels.clone().fold(self.span.start, |last, label| last.max(label.0.start));
        let gutter = LineColumn::of(self.input, last).line.ilog10() as usize + 1;
        writeln!(f, "error: {}", self.message)?;
        writeln!(f, "{:gutter$}--> {}:{}", "", self.name, LineColumn::of(self.input, self.span.start))?;
        write!(f, "{:gutter$} |", "")?;

        let mut lines = Lines { input: self.input, gutter, last_shown: None };
        let is_before = |label: &(Span, T)| label.0.start < self.span.start;
        for (span, text) in self.labels.clone().filter(is_before) {
            lines.mark(span, '-', Some(&text), f)?;
        }
        lines.mark(self.span, '^', self.note.as_ref().map(|note| note as &dyn fmt::Display), f)?;
        for (span, text) in self.labels.clone().filter(|label| !is_before(label)) {
            lines.mark(span, '-', Some(&text), f)?;
        }
        Ok(())
    }
}

/// Writes source lines, each with the marks under it.
struct Lines<'a> {
    input: &'a [u8],
    /// The width of the line numbers.
    gutter: usize,
    /// The number of the last line that was written, and whether all of it was.
    last_shown: Option<(usize, bool)>,
}

impl Lines<'_> {
    fn mark(
        &mut self,
        span: Span,
        sign: char,
        text: Option<&dyn fmt::Display>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let (Line { place, before, after }, gutter) = (Line::around(self.input, span.start), self.gutter);
        let is_shown = self.last_shown == Some((place.line, true));
        // A line that stands there already is only measured.
        let (hidden, shown_after) =
            if is_shown { (0, usize::MAX) } else { ((place.column - 1).saturating_sub(CONTEXT), CONTEXT) };
        let is_cut = chars(after).nth(shown_after).is_some();
        if !is_shown {
            let skips_lines = self.last_shown.is_some_and(|(last, _)| last + 1 < place.line);
            f.write_str(if skips_lines { "\n..." } else { "" })?;
            write!(f, "\n{:>gutter$} | {}", place.line, if hidden > 0 { "..." } else { "" })?;
            chars(before).skip(hidden).chain(chars(after).take(CONTEXT)).try_for_each(|c| write_visible(c, f))?;
            f.write_str(if is_cut { "..." } else { "" })?;
        }
        self.last_shown = Some((place.line, hidden == 0 && !is_cut));

        let indent = chars(before).skip(hidden).map(cells).sum::<usize>() + if hidden > 0 { 3 } else { 0 };
        let marked: usize = chars(&after[..span.len().min(after.len())]).take(shown_after).map(cells).sum();
        write!(f, "\n{:gutter$} | {:indent$}", "", "")?;
        (0..marked.max(1)).try_for_each(|_| f.write_char(sign))?;
        text.map_or(Ok(()), |text| write!(f, " {text}"))
    }
}
