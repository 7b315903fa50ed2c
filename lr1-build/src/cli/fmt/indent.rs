//! Indents a piece of Rust that has several lines, and changes nothing within a line, a string or a comment.
//!
//! A line stands one level deeper than the line with the bracket around it. If the author indented it further than the
//! first line in that bracket, as in a chain of methods, it keeps the difference.

use super::scan::{Kind, LINE_BREAKS, scan};
use super::{INDENT, WIDTH};

/// An open bracket, or the piece as a whole.
struct Level {
    /// The new indentation of the line where it starts.
    outer: usize,
    /// The old indentation of the first line of code in it.
    first: Option<usize>,
}

/// `indent` is that of the line where `code` starts.
pub(super) fn reindent(code: &str, mut indent: usize, line_ending: &str) -> String {
    let (mut whole, mut open) = (Level { outer: indent, first: None }, Vec::new());
    let (mut result, mut end) = (String::new(), 0);
    for token in scan(code) {
        let space = &code[end..token.start];
        end = token.end();
        if token.breaks == 0 {
            result += space;
        } else {
            let margin = space.rsplit(LINE_BREAKS).next().unwrap_or_default();
            let old = margin.chars().map(|character| if character == '\t' { INDENT } else { 1 }).sum();
            let is_outermost = open.is_empty();
            let level = open.last_mut().unwrap_or(&mut whole);
            indent = if matches!(token.text, ")" | "]" | "}") || is_outermost && matches!(token.text, "{" | "else") {
                level.outer
            } else {
                // A comment sets no measure, as code that was commented out often stands in the margin.
                level.first = level.first.or((token.kind != Kind::Comment).then_some(old));
                // The bound keeps the result's size in proportion to the input's.
                WIDTH.min(level.outer + INDENT + old.saturating_sub(level.first.unwrap_or(old)))
            };
            result += &line_ending.repeat(token.breaks);
            result += &" ".repeat(indent);
        }
        result += token.text;
        match token.sign() {
            "(" | "[" | "{" => open.push(Level { outer: indent, first: None }),
            // In `a) {` the braces belong to the line that opened the parenthesis.
            ")" | "]" | "}" => indent = open.pop().map_or(indent, |level| level.outer),
            _ => {}
        }
    }
    result
}
