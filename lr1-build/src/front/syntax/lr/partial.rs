//! Reads what can be read of a `.lr` file that has mistakes, so that an editor can work on a half-typed grammar.
//!
//! One unclosed bracket or string keeps proc-macro2 from giving any tokens at all. So the text is first cut into
//! *pieces*, at the lines that look like the start of an item, and each piece is read by itself. A mistake then spoils
//! one piece at most. A piece that cannot be split into tokens is repaired until it can:
//!
//! ```text
//! Sum { Sum "+" (Term     the missing `)` and `}` are added at the end of this piece
//! Term { NUM, "(          the unclosed string is blanked out, and a `}` is added
//! Name { ID }             this is read as usual
//! ```
//!
//! The repairs move no text, so every location in the tree is one in the file.

use std::collections::HashSet;
use std::ops::Range;

use proc_macro2::TokenStream;

use super::cursor::{Cursor, Text};
use super::offsets::Offsets;
use super::{Reader, directives, nesting};
use crate::base::diagnostics::{FileId, Location};

/// Each repair reads its piece again. The repairs of one file may read this many bytes in all, so that their time is
/// bounded however large and however broken the file is. After that, a piece that needs a repair is left out.
const REPAIR_BUDGET_BYTES: usize = 2 << 20;

impl Reader<'_, '_> {
    pub(super) fn read_in_pieces(&mut self, file: FileId, source: &str) {
        let mut pieces = Pieces { source, starts: piece_starts(source), budget: REPAIR_BUDGET_BYTES };
        let mut start = 0;
        while start < source.len() && !self.has_given_up() {
            let (end, repaired) = pieces.tokenize_from(start);
            if let Some((piece, tokens)) = repaired {
                let text = Text { file, source, offsets: &Offsets::new(&piece, start..end) };
                if nesting::check(text, &tokens).is_ok() {
                    // The first reading has reported the errors.
                    let _ = Cursor::over(text, tokens, Location::new(file, end..end), |cursor| self.items(cursor));
                }
            }
            start = end;
        }
    }
}

/// A file, cut into pieces.
struct Pieces<'a> {
    source: &'a str,
    /// The offsets at which a piece starts, in rising order.
    starts: Vec<usize>,
    /// What is left of [`REPAIR_BUDGET_BYTES`].
    budget: usize,
}

impl Pieces<'_> {
    /// Gives the end of the piece at `start` and, unless the budget has run out, its repaired text and its tokens.
    fn tokenize_from(&mut self, start: usize) -> (usize, Option<(String, TokenStream)>) {
        let mut end = self.end_of_piece_at(start);
        let mut piece = self.source[start..end].to_owned();
        // The brackets are added after a line break, as the piece may end in a `//` comment.
        let mut closers = String::from("\n");
        loop {
            let repaired = format!("{piece}{closers}");
            let offset = match repaired.parse::<TokenStream>() {
                Ok(tokens) => return (end, Some((repaired, tokens))),
                Err(error) => error.span().byte_range().start,
            };
            let Some(rest) = piece.get(offset..).filter(|rest| !rest.is_empty() && self.spend(repaired.len())) else {
                return (end, None);
            };
            match rest.as_bytes()[0] {
                // proc-macro2 points at the innermost bracket that is still open.
                b'(' => closers.push(')'),
                b'[' => closers.push(']'),
                b'{' => closers.push('}'),
                b')' | b']' | b'}' => blank_out(&mut piece, offset..offset + 1),
                _ => match self.end_of_block_comment(start + offset).filter(|&comment_end| comment_end > end) {
                    // The piece was cut inside a comment, as happens where whole rules are commented out.
                    Some(comment_end) => {
                        let new_end = self.end_of_piece_at(comment_end - 1);
                        piece += &self.source[end..new_end];
                        end = new_end;
                    }
                    None => {
                        let line_end = offset + rest.find('\n').unwrap_or(rest.len());
                        blank_out(&mut piece, offset..line_end);
                    }
                },
            }
        }
    }

    fn end_of_piece_at(&self, offset: usize) -> usize {
        self.starts.get(self.starts.partition_point(|&start| start <= offset)).copied().unwrap_or(self.source.len())
    }

    /// Takes `bytes` from the budget, and says whether any is left.
    fn spend(&mut self, bytes: usize) -> bool {
        self.budget = self.budget.saturating_sub(bytes);
        self.budget > 0
    }

    /// Gives the end of the `/* … */` that starts at `start`, if one does and it is closed. Block comments nest.
    fn end_of_block_comment(&mut self, start: usize) -> Option<usize> {
        let (mut offset, mut depth) = (start, 0_usize);
        while self.spend(1) {
            match self.source.as_bytes()[offset..] {
                [b'/', b'*', ..] => (offset, depth) = (offset + 2, depth + 1),
                [b'*', b'/', ..] if depth == 1 => return Some(offset + 2),
                [b'*', b'/', ..] if depth > 1 => (offset, depth) = (offset + 2, depth - 1),
                [_, ..] if depth > 0 => offset += 1,
                _ => break,
            }
        }
        None
    }
}

/// Puts a space in place of each byte, so that the text after `range` keeps its offsets.
fn blank_out(text: &mut String, range: Range<usize>) {
    text.replace_range(range.clone(), &" ".repeat(range.len()));
}

/// Finds the lines that look like the start of an item and are indented no further than the item before. The
/// indentation keeps the `%token`s of a `%mode` block, and a struct literal in an action, inside their items.
fn piece_starts(source: &str) -> Vec<usize> {
    // Where the brackets and strings of the whole file are in order, no item starts inside one of them.
    let outermost_tokens: Option<HashSet<usize>> = source.parse::<TokenStream>().ok().map(|tokens| {
        let offsets = Offsets::new(source, 0..source.len());
        tokens.into_iter().map(|token| offsets.of(token.span().start())).collect()
    });
    let (mut starts, mut item_indent) = (Vec::new(), usize::MAX);
    // Doc comments, and an attribute or `%inline` on a line of its own, belong to the item below them.
    let mut prefix_start = None;
    let mut line_start = 0;
    for line in source.split_inclusive('\n') {
        let (code, indent) = (line.trim(), line.len() - line.trim_start().len());
        if code.starts_with("///") || code == "%inline" || code.starts_with("#[") && code.ends_with(']') {
            prefix_start.get_or_insert(line_start);
        } else if !code.is_empty() && !code.starts_with("//") {
            let start = prefix_start.take().unwrap_or(line_start);
            let is_outermost = outermost_tokens.as_ref().is_none_or(|tokens| tokens.contains(&(line_start + indent)));
            if indent <= item_indent && is_outermost && looks_like_item(code) {
                starts.push(start);
                item_indent = indent;
            }
        }
        line_start += line.len();
    }
    starts
}

/// Whether a line starts as a directive, a `use` line or a rule does: `%left`, `pub Name`, `Name {`, `Name<T> ->`.
fn looks_like_item(line: &str) -> bool {
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_' || c == '#';
    if let Some(directive) = line.strip_prefix('%') {
        return directive.split(|c| !is_name_part(c)).next().is_some_and(directives::is_known);
    }
    let (name, rest) = line.split_at(line.find(|c| !is_name_part(c)).unwrap_or(line.len()));
    let after_parameters = rest.strip_prefix('<').and_then(|rest| rest.split_once('>')).map_or(rest, |(_, rest)| rest);
    let has_body = ["{", "->"].iter().any(|sign| after_parameters.trim_start().starts_with(sign));
    matches!(name, "pub" | "use") || !name.is_empty() && has_body
}
