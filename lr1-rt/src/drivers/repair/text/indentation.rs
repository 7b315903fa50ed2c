//! Compares the indentation of each line with the pairs that are open there.
//!
//! The lines inside a pair are indented more than the line of its opener, and none less than the first of them. A closer
//! that starts a line stands under the opener's line. A line that is not so is *misplaced*. Correct texts have such lines
//! too, so one only suggests where to look, and of two repairs the one that leaves fewer is preferred.

use alloc::vec::Vec;

use crate::base::Token;
use crate::engine::{Parser, Tables};
use crate::errors::Opener;
use crate::tables::Pairs;

/// A tab goes on to a multiple of this many columns.
const TAB_COLUMNS: usize = 4;
/// A reparse looks this far for an indented line, and for the start of a line.
const NEAR_BYTES: usize = 2000;
/// The search for an opener passes at most this many productions, so that a long list takes linear time.
pub(super) const REACH: usize = 64;

/// What is known of the line of one opener.
#[derive(Clone, Copy, Default)]
struct OpenerLine {
    indent: usize,
    /// How many lines with a token came before it.
    number: usize,
    /// The indentation of the first line inside the pair.
    inner_indent: Option<usize>,
    /// Where the first misplaced line inside the pair starts.
    first_misplaced: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Indentation {
    /// A text with no indented line says nothing by its layout.
    is_used: bool,
    /// The indentation of the current line, or of the line that it continues.
    indent: usize,
    /// By the depth of the opener on the stack.
    openers: Vec<OpenerLine>,
    lines: usize,
    /// The line of the opener of an inserted closer, until that is compared with the next line.
    just_closed: Option<OpenerLine>,
    pub misplaced: usize,
    /// Where the last token starts, if its line is the first misplaced one of its pair.
    pub suspect: Option<usize>,
}

impl Indentation {
    /// For a parser at `offset`. `starts` says where the symbol at each depth of its stack starts, if that is known.
    pub fn new(input: &[u8], offset: usize, starts: impl Iterator<Item = Option<usize>>) -> Self {
        // A reparse must not read all of the text.
        let around = if offset == 0 {
            input
        } else {
            &input[offset.saturating_sub(NEAR_BYTES)..input.len().min(offset + NEAR_BYTES)]
        };
        let is_used = around.windows(2).any(|pair| matches!(pair, [b'\n' | b'\r', b' ' | b'\t']));
        let line_of = |start: Option<usize>| OpenerLine {
            indent: start.map_or(0, |it| indent_of_line(input, it)),
            ..OpenerLine::default()
        };
        let (indent, openers) =
            (indent_of_line(input, offset), starts.take_while(|_| is_used && offset > 0).map(line_of).collect());
        Self {
            is_used,
            indent,
            openers,
            lines: usize::from(offset > 0),
            just_closed: None,
            misplaced: 0,
            suspect: None,
        }
    }

    /// What the next lines will be compared with.
    pub fn key(&self) -> (usize, Option<usize>) {
        (self.indent, self.openers.last().map(|line| line.indent))
    }

    /// Whether an edit has yet to be compared with the next line.
    pub fn is_pending(&self) -> bool {
        self.just_closed.is_some()
    }

    /// Where the first misplaced line inside an open pair starts.
    pub fn first_misplaced(&self, opener: Opener) -> Option<usize> {
        self.openers.get(opener.depth)?.first_misplaced
    }

    /// Hears of a token before the parser takes it. The token before it ends at `last_end`.
    pub fn look_at<T: Tables, const N: usize>(
        &mut self,
        parser: &Parser<'_, T, N>,
        input: &[u8],
        last_end: usize,
        token: Token,
        is_inserted: bool,
    ) {
        self.suspect = None;
        let Some(pairs) = parser.tables.vocabulary().pairs.filter(|_| self.is_used) else { return };
        let is_real = !token.span.is_empty();
        let indent = indent_before(input, last_end, token.span.start).filter(|_| is_real);
        // A pair within one line says nothing of the next line, unless it ends its own.
        self.just_closed.take_if(|closed| indent.is_none() && closed.number == self.lines);
        if indent.is_none() && !pairs.has_role(token.terminal, Pairs::CLOSER) {
            return;
        }
        let opener = parser.opener_below(parser.position.depth, REACH);
        let mut line = opener.and_then(|opener| self.openers.get_mut(opener.depth));
        let (opener_line, around) = line.as_deref().map(|line| (*line, line.indent)).unzip();
        if let Some(mut indent) = indent {
            // Where the `}` of `} else {` is lost, its space remains.
            indent -= usize::from(self.just_closed.is_some_and(|closed| indent == closed.indent + 1));
            (self.indent, self.lines) = (indent, self.lines + 1);
            // A pair that is closed too early leaves its later lines indented for no reason.
            let is_left_behind =
                self.just_closed.take().is_some_and(|it| indent > it.indent && around < Some(it.indent));
            let is_aligned = pairs.has_role(token.terminal, Pairs::CLOSER | Pairs::MIDDLE);
            let is_misplaced = line.as_deref_mut().is_some_and(|line| match is_aligned {
                true => indent != line.indent,
                false => indent < *line.inner_indent.get_or_insert(indent) || indent <= line.indent,
            });
            self.misplaced += usize::from(is_left_behind) + usize::from(is_misplaced);
            if let Some(line) = line.filter(|line| is_misplaced && line.first_misplaced.is_none()) {
                (line.first_misplaced, self.suspect) = (Some(token.span.start), Some(token.span.start));
            }
        }
        if let Some(line) = opener_line.filter(|_| opener.is_some_and(|opener| opener.closer == token.terminal)) {
            // A `{` after a list of parameters belongs to the line where that list starts.
            self.indent = line.indent;
            self.just_closed = is_inserted.then_some(line).or(self.just_closed);
        }
    }

    /// Hears that the parser has shifted a token.
    pub fn note_shift<T: Tables, const N: usize>(&mut self, parser: &Parser<'_, T, N>, token: Token) {
        let pairs = parser.tables.vocabulary().pairs.filter(|_| self.is_used);
        if pairs.is_some_and(|pairs| pairs.has_role(token.terminal, Pairs::OPENER)) {
            self.openers.resize(parser.position.depth, OpenerLine::default());
            self.openers.push(OpenerLine { indent: self.indent, number: self.lines, ..OpenerLine::default() });
        }
    }
}

/// The columns before the token at `start`, if it is the first thing on its line.
fn indent_before(input: &[u8], last_end: usize, start: usize) -> Option<usize> {
    let gap = input.get(last_end..start)?;
    let line_start = start - gap.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    matches!(input[..line_start].last(), None | Some(b'\n' | b'\r')).then(|| columns(&input[line_start..start]))
}

/// The indentation of the line in which a token starts or ends at `offset`.
fn indent_of_line(input: &[u8], offset: usize) -> usize {
    let near = &input[offset.saturating_sub(NEAR_BYTES)..offset];
    columns(near.rsplit(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default())
}

/// The columns of the white space that `line` starts with.
fn columns(line: &[u8]) -> usize {
    let advance =
        |column: usize, &byte: &u8| if byte == b' ' { column + 1 } else { (column + 1).next_multiple_of(TAB_COLUMNS) };
    line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).fold(0, advance)
}
