//! Finds the end of code in C, C++, Java, D, Go or Rust, where comments and strings may hold braces.

use super::Notation;

/// Gives the offset after the `}` that closes the `{` at `open`.
pub(super) fn end_of_braces(text: &str, open: usize, notation: Notation) -> Option<usize> {
    let (mut offset, mut depth) = (open, 0_isize);
    loop {
        // As in C, Bison takes `<%` and `%>` for braces, though only a real one ends the code. `<<%` holds none.
        let digraphs = [(b"<%", 1), (b"%>", -1), (b"<<", 0)].into_iter().filter(|_| notation == Notation::Bison);
        let mut found = digraphs.filter_map(|(pair, change)| Some((after_pair(text, offset, pair)?, change)));
        let (next, change) = match (text.as_bytes().get(offset)?, found.next()) {
            (b'}', _) if depth <= 1 => return Some(offset + 1),
            (b'}', _) => (offset + 1, -1),
            (b'{', _) => (offset + 1, 1),
            (_, Some(digraph)) => digraph,
            // grmtools counts every brace, even in a string.
            _ if notation == Notation::Grmtools => (offset + 1, 0),
            _ => (step(text, offset, notation)?, 0),
        };
        (offset, depth) = (next, depth + change);
    }
}

/// Gives the offset after the `%}` that closes the `%{` at `open`.
pub(super) fn end_of_prologue(text: &str, open: usize, notation: Notation) -> Option<usize> {
    let mut offset = open + 2;
    while offset < text.len() {
        if text.as_bytes()[offset..].starts_with(b"%}") {
            return Some(offset + 2);
        }
        offset = step(text, offset, notation)?;
    }
    None
}

/// Skips one comment, string or character literal, or else one byte. Gives `None` for a literal that Bison refuses.
fn step(text: &str, offset: usize, notation: Notation) -> Option<usize> {
    if let Some(inside) = after_pair(text, offset, b"/*") {
        return Some((inside..text.len()).find_map(|offset| after_pair(text, offset, b"*/")).unwrap_or(text.len()));
    }
    if let Some(mut inside) = after_pair(text, offset, b"//") {
        loop {
            inside = after_splices(text, inside) + 1;
            if text.as_bytes().get(inside - 1).is_none_or(|&byte| byte == b'\n') {
                return Some(inside.min(text.len()));
            }
        }
    }
    Some(match &text.as_bytes()[offset..] {
        [b'"' | b'\'', ..] if notation == Notation::Bison => end_of_literal(text, offset).ok()?,
        [b'"', ..] | [b'\'', b'\\', ..] => end_of_literal(text, offset).unwrap_or_else(|line_end| line_end),
        // A quote that does not enclose one character is a digit separator or a lifetime.
        [b'\'', ..] => match text[offset + 1..].char_indices().nth(1) {
            Some((width, '\'')) => offset + width + 2,
            _ => offset + 1,
        },
        [b'`', ..] if notation == Notation::Go => text[offset + 1..].find('`').map_or(offset + 1, |at| offset + at + 2),
        _ => offset + 1,
    })
}

/// Gives the offset after the quote that closes the one at `open`, or else the end of the line as an error.
fn end_of_literal(text: &str, open: usize) -> Result<usize, usize> {
    let (bytes, mut offset, mut is_escaped) = (text.as_bytes(), open + 1, false);
    loop {
        offset = after_splices(text, offset);
        match bytes.get(offset) {
            None | Some(b'\n') => return Err(offset),
            Some(&byte) if byte == bytes[open] && !is_escaped => return Ok(offset + 1),
            Some(&byte) => is_escaped = byte == b'\\' && !is_escaped,
        }
        offset += 1;
    }
}

/// Gives the offset after `pair` if it stands at `offset`, perhaps split over lines.
fn after_pair(text: &str, offset: usize, pair: &[u8; 2]) -> Option<usize> {
    let second = (text.as_bytes().get(offset) == Some(&pair[0])).then(|| after_splices(text, offset + 1))?;
    (text.as_bytes().get(second) == Some(&pair[1])).then_some(second + 1)
}

/// Skips each backslash that ends its line, together with the line break. C joins such lines before all else.
fn after_splices(text: &str, mut offset: usize) -> usize {
    while text.as_bytes().get(offset) == Some(&b'\\')
        && let Some(rest) = text[offset + 1..].trim_start_matches([' ', '\t', '\x0b', '\x0c']).strip_prefix('\n')
    {
        offset = text.len() - rest.len();
    }
    offset
}
