//! Here-documents, whose bodies start after the line of their openers.

use super::super::{Lexer, LexerDefinition};
use super::gap::Gap;
use crate::base::{Hook, LexError, Span, Stack, Terminal, Token};

/// Without `alloc`, one line may open this many.
const OPENERS_WITHOUT_ALLOC: usize = 4;

#[derive(Clone, Debug, Default)]
pub(in crate::lexer) struct Heredocs {
    /// The openers of one line, of which the first `finished` have had their bodies.
    openers: Stack<Span, OPENERS_WITHOUT_ALLOC>,
    finished: usize,
    /// Whether that line has ended.
    pub is_due: bool,
}

impl Heredocs {
    /// The opener whose body comes first.
    #[inline(always)]
    pub fn first(&self) -> Option<Span> {
        self.openers.get(self.finished).copied()
    }

    /// Adds an opener, and says whether there was room.
    pub fn open(&mut self, opener: Span) -> bool {
        let has_room = cfg!(feature = "alloc") || self.openers.len() < OPENERS_WITHOUT_ALLOC;
        has_room.then(|| self.openers.push(opener)).is_some()
    }

    fn finish_first(&mut self) {
        self.finished += 1;
        if self.finished >= self.openers.len() {
            self.openers.clear();
            (self.finished, self.is_due) = (0, false);
        }
    }

    /// For an input that loses its first `count` bytes, in which no opener waits.
    pub fn shift(&mut self, count: usize) {
        for index in self.finished..self.openers.len() {
            self.openers.get_mut(index).into_iter().for_each(|it| *it = Span::new(it.start - count, it.end - count));
        }
    }
}

impl<L: LexerDefinition, const N: usize> Lexer<'_, L, N> {
    /// While bodies wait, white space is cut after its first line break. This gives where the match `span` then ends, and
    /// whether it ends the line. It gives `None` if a chunk ends in what may be half of a CRLF.
    pub(in crate::lexer) fn cut_at_line_break(&self, span: Span, is_whole: bool) -> Option<(usize, bool)> {
        let blanks = self.input[span.range()].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let end = match self.input[span.start + blanks..span.end] {
            [b'\r', b'\n', ..] => span.start + blanks + 2,
            [b'\r' | b'\n', ..] => span.start + blanks + 1,
            _ => span.end,
        };
        match self.input[end - 1..] {
            [b'\r'] if !is_whole => None,
            [b'\r', b'\n', ..] => Some((end, false)),
            ref rest => Some((end, matches!(rest, [b'\r' | b'\n', ..]))),
        }
    }

    /// The body that starts here, as a token of `body`, or a layout token before it.
    pub(in crate::lexer) fn heredoc_body(
        &mut self,
        (body, finisher): (Terminal, Option<u32>),
        is_whole: bool,
        can_take: &mut impl FnMut(Terminal) -> bool,
    ) -> Token {
        let (input, from) = (self.input, self.state.at);
        if let Some(token) = self.layout_before(body, from, can_take) {
            return token;
        }
        let opener = self.state.lines.heredocs.first().unwrap_or_default();
        let own = finisher.and_then(|finisher| self.definition.run(Hook::Finisher(finisher), opener, from));
        let length = own.map_or_else(|| body_length(&input[opener.range()], &input[from..]), |own| own.length());
        let end = length.and_then(|length| self.boundary(from.checked_add(length)?));
        // The line break that ends a chunk may be half of a CRLF, and a last line with none may go on.
        let is_final = |&end: &usize| is_whole || end < input.len() || input.last() == Some(&b'\n') && end > from;
        let token = match end.filter(is_final) {
            Some(end) => Token { terminal: body, span: Span::new(from, end) },
            None if is_whole => self.invalid(LexError::Layout { owner: body, is_open: true }, from, input.len()),
            None => return self.retry_later(from),
        };
        let (lines, end) = (&mut *self.state.lines, token.span.end);
        lines.heredocs.finish_first();
        (lines.last_end, lines.empty_tokens) =
            if end > from { (end, 0) } else { (lines.last_end, lines.empty_tokens + 1) };
        (lines.gap, self.state.at) = (Gap::at_line_start(end), end);
        token
    }
}

/// The length of a body up to and with the line that holds only the word of `opener`. That word is what remains of
/// `<<-"END"` without its signs and quotes. After a `-` or `~`, the line may be indented.
fn body_length(opener: &[u8], rest: &[u8]) -> Option<usize> {
    let signs = opener.iter().take_while(|byte| b"<-~ \t".contains(byte)).count();
    let may_indent = opener[..signs].iter().any(|byte| b"-~".contains(byte));
    let word = || opener[signs..].iter().filter(|byte| !b"\"'`\\".contains(byte));
    let mut start = 0;
    while start < rest.len() {
        let line = rest[start..].split(|byte| matches!(byte, b'\n' | b'\r')).next()?;
        let end = start + line.len();
        start = rest.len().min(end + if rest[end..].starts_with(b"\r\n") { 2 } else { 1 });
        if word().eq(if may_indent { line.trim_ascii_start() } else { line }) {
            return Some(start);
        }
    }
    None
}
