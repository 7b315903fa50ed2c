//! Finds the end of code in C, C++, Java, D, Go or Rust, where comments and strings may hold braces.

/// Gives the offset after the `}` that closes the `{` at `open`.
pub(super) fn end_of_braces(text: &str, open: usize) -> Option<usize> {
    let (mut offset, mut depth) = (open, 0_usize);
    loop {
        match text.as_bytes().get(offset)? {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some(offset + 1),
            b'}' => depth -= 1,
            _ => {}
        }
        offset = step(text, offset);
    }
}

/// Gives the offset after the `%}` that closes the `%{` at `open`.
pub(super) fn end_of_prologue(text: &str, open: usize) -> Option<usize> {
    let mut offset = open + 2;
    while offset < text.len() {
        if text.as_bytes()[offset..].starts_with(b"%}") {
            return Some(offset + 2);
        }
        offset = step(text, offset);
    }
    None
}

/// Skips one comment, string or character literal, or else one byte.
fn step(text: &str, offset: usize) -> usize {
    let after = |from: usize, end: &str| text[from..].find(end).map(|found| from + found + end.len());
    match &text.as_bytes()[offset..] {
        [b'/', b'*', ..] => after(offset + 2, "*/").unwrap_or(text.len()),
        [b'/', b'/', ..] => end_of_line_or(b'\n', text, offset + 2),
        [b'"', ..] => end_of_line_or(b'"', text, offset + 1),
        [b'`', ..] => after(offset + 1, "`").unwrap_or(offset + 1),
        [b'\'', b'\\', ..] => end_of_line_or(b'\'', text, offset + 1),
        // A quote that does not enclose one character is a digit separator or a lifetime.
        [b'\'', ..] => match text[offset + 1..].char_indices().nth(1) {
            Some((width, '\'')) => offset + width + 2,
            _ => offset + 1,
        },
        _ => offset + 1,
    }
}

/// Gives the offset after the first `closer` or line break that no backslash escapes.
fn end_of_line_or(closer: u8, text: &str, mut offset: usize) -> usize {
    while let Some(&byte) = text.as_bytes().get(offset) {
        if byte == closer || byte == b'\n' {
            return offset + 1;
        }
        offset += if byte == b'\\' { 2 } else { 1 };
    }
    text.len()
}
