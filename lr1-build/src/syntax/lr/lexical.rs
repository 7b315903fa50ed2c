//! Splitting a file into Rust's tokens, and saying why that failed.

use proc_macro2::{TokenStream, TokenTree};

use super::cursor::{Read, Text};
use crate::diagnostics::{Location, Problem};

/// How deep brackets may nest, in actions too. syn recurses on them.
const MAX_BRACKET_DEPTH: usize = 256;
/// How many signs and keywords may stand in one expression or type, and in those around it. syn recurses
/// on many of them, as in `- - - x` or `Vec<Vec<…>>`.
const MAX_OPERATORS: usize = 4096;

pub(super) fn split(text: Text<'_>) -> Read<TokenStream> {
    let tokens = text.source.parse::<TokenStream>().map_err(|error| explain(text, error.span().byte_range().start))?;
    check_nesting(text, &tokens)?;
    Ok(tokens)
}

fn check_nesting(text: Text<'_>, tokens: &TokenStream) -> Read {
    // For each open bracket: its tokens, the operators around it, and the operators and `<` since its last separator.
    let mut open = vec![(tokens.clone().into_iter(), 0, 0, 0usize)];
    loop {
        let depth = open.len();
        let Some((tokens, outer, operators, angles)) = open.last_mut() else { return Ok(()) };
        let Some(token) = tokens.next() else {
            open.pop();
            continue;
        };
        match &token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' => (*operators, *angles) = (0, 0),
                ',' if *angles == 0 => *operators = 0,
                '<' | '|' => (*operators, *angles) = (*operators + 1, *angles + 1),
                '>' => *angles = angles.saturating_sub(1),
                ',' | ':' | '#' | '%' => {}
                _ => *operators += 1,
            },
            TokenTree::Ident(word)
                if depth > 1
                    && ["if", "match", "return", "break", "while", "as", "fn", "let", "for", "yield"]
                        .iter()
                        .any(|it| word == it) =>
            {
                *operators += 1;
            }
            TokenTree::Group(_) if depth == 1 => (*operators, *angles) = (0, 0),
            TokenTree::Group(_) => *operators += usize::from(depth > 2),
            _ => {}
        }
        let around = *outer + *operators;
        if around > MAX_OPERATORS || depth > MAX_BRACKET_DEPTH {
            let at = text.at(token.span());
            let limits =
                format!("the limits are {MAX_BRACKET_DEPTH} brackets, and {MAX_OPERATORS} operators in one expression");
            let problem =
                Problem::error("this nests too deeply").label(Location { end: at.start, ..at }, "").note(limits);
            return Err(problem.help("move the code to a function in a `.rs` file"));
        }
        if let TokenTree::Group(group) = token {
            open.push((group.stream().into_iter(), around, 0, 0));
        }
    }
}

/// proc-macro2 says only where it stopped.
fn explain(text: Text<'_>, offset: usize) -> Problem {
    let rest = text.source.get(offset..).unwrap_or_default();
    let first = rest.chars().next().unwrap_or(' ');
    let at = |offset: usize, len: usize| Location::new(text.file, offset..(offset + len).min(text.source.len()));
    let here = at(offset, first.len_utf8());
    let quoted = rest.trim_start_matches(['r', 'b', '#']).starts_with('"');
    let problem = match first {
        '(' | '[' | '{' | ')' | ']' | '}' => unbalanced(text, offset, first),
        '"' if bad_escape(rest).is_some() => {
            let escape = offset + bad_escape(rest).unwrap_or(0);
            let len = text.source[escape..].chars().take(2).map(char::len_utf8).sum();
            return Problem::error("unknown escape in a string")
                .label(at(escape, len), "")
                .help("a plain string is a literal; a regex is a raw string, such as `r\"\\d+\"`");
        }
        _ if quoted => Problem::error("this string is never closed").label(here, ""),
        '/' => Problem::error("this comment is never closed").label(here, "").note("block comments nest, as in Rust"),
        '\'' | '`' => {
            Problem::error("a literal stands in double quotes").label(here, "").help("write `\"if\"`, not `'if'`")
        }
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => Problem::error("a curly quote cannot start a string")
            .label(here, "")
            .help("a word processor may have put it in: use the straight `\"`"),
        '→' | 'ε' => Problem::error(format!("unexpected `{first}`"))
            .label(here, "")
            .help("textbook notation is read from a file named `.bnf`"),
        '\\' => Problem::error("a backslash stands outside a string")
            .label(here, "")
            .help("a regex that holds a quote is written `r#\"…\"#`"),
        _ => Problem::error(format!("unexpected character {first:?} (U+{:04X})", first as u32))
            .label(here, "")
            .note("a grammar is made of Rust's tokens; other text belongs in a string or a comment"),
    };
    // One missing quote turns the rest of the file inside out, so the first odd line is a better clue.
    let odd_line = code_lines(&text.source[..offset]).find(|(_, line)| has_odd_quotes(line));
    match odd_line.filter(|(start, line)| start + line.len() < offset) {
        Some((start, line)) => {
            problem.label(at(start + line.rfind('"').unwrap_or(0), 1), "a quote may be missing on this line")
        }
        None => problem,
    }
}

/// The offset of the first escape that Rust does not know, in the string that starts `rest`.
fn bad_escape(rest: &str) -> Option<usize> {
    let mut chars = rest.char_indices().skip(1);
    loop {
        match chars.next()? {
            (_, '"') => return None,
            (offset, '\\') => {
                let is_known = match chars.next()?.1 {
                    'x' => rest
                        .get(offset + 2..offset + 4)
                        .and_then(|it| u8::from_str_radix(it, 16).ok())
                        .is_some_and(|it| it < 0x80),
                    'u' => rest[offset + 2..].starts_with('{'),
                    other => "nrt0\\'\"\n".contains(other),
                };
                if !is_known {
                    return Some(offset);
                }
            }
            _ => {}
        }
    }
}

/// Each line with its offset, unless it is a comment.
fn code_lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines =
        source.split('\n').scan(0, |offset, line| Some((std::mem::replace(offset, *offset + line.len() + 1), line)));
    lines.filter(|(_, line)| !line.trim_start().starts_with("//"))
}

fn has_odd_quotes(line: &str) -> bool {
    !line.contains("r#")
        && line.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "").matches('"').count() % 2 == 1
}

/// For a wrong closer, finds the opener by closing the text before it.
fn unbalanced(text: Text<'_>, offset: usize, bracket: char) -> Problem {
    let at = |offset: usize| Location::new(text.file, offset..offset + 1);
    if "([{".contains(bracket) {
        return Problem::error(format!("this `{bracket}` is never closed")).label(at(offset), "");
    }
    let problem = Problem::error(format!("unexpected `{bracket}`"));
    match text.source[..offset].parse::<TokenStream>().err().map(|error| error.span().byte_range().start) {
        Some(opener) => problem.label(at(offset), "").label(at(opener), "this is still open"),
        None => problem.label(at(offset), "nothing is open here"),
    }
}
