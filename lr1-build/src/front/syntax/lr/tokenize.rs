//! Splits a `.lr` file into Rust's tokens, and explains why if that fails.

use proc_macro2::{TokenStream, TokenTree};

use super::cursor::{Read, Text};
use super::nesting;
use crate::base::diagnostics::{Edit, Fix, Location, Problem};
use crate::front::syntax::identifiers::with_raw_keywords;

pub(super) fn tokenize(text: Text<'_>) -> Read<TokenStream> {
    let tokens = text.source.parse::<TokenStream>().map_err(|error| explain(text, error.span().byte_range().start))?;
    nesting::check(text, &tokens)?;
    Ok(with_raw_keywords(text.source, tokens))
}

/// Works out what is wrong at `offset`, as proc-macro2 says only where it stopped.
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
                .help("a plain string is a literal; a regex is a raw string, such as `r\"\\d+\"`")
                .fix(Fix::new("Make it a regex", [Edit::before(here, "r")]));
        }
        _ if quoted => Problem::error("this string is never closed")
            .label(here, "")
            .note("a regex that holds a quote is written `r#\"…\"#`"),
        '/' => Problem::error("this comment is never closed").label(here, "").note("block comments nest, as in Rust"),
        '\'' | '`' => {
            let problem = Problem::error("a literal is written in double quotes").label(here, "");
            let word = rest[1..].split_once(first).map(|(word, _)| word).filter(|word| !word.contains(['"', '\n']));
            let fix = word.map(|word| Fix::replace(at(offset, word.len() + 2), &format!("\"{word}\"")));
            fix.into_iter().fold(problem.help("write `\"if\"`, not `'if'`"), Problem::fix)
        }
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => Problem::error("a curly quote cannot start a string")
            .label(here, "")
            .help("a word processor may have put it in: use the straight `\"`"),
        '→' | 'ε' => Problem::error(format!("unexpected `{first}`"))
            .label(here, "")
            .help("textbook notation is read from a file named `.bnf`"),
        '\\' => Problem::error("there is a backslash outside a string")
            .label(here, "")
            .help("a regex that holds a quote is written `r#\"…\"#`"),
        _ => Problem::error(format!("unexpected character {first:?} (U+{:04X})", first as u32))
            .label(here, "")
            .note("a grammar is made of Rust's tokens; other text belongs in a string or a comment"),
    };
    // After a missing quote, strings are read as code and code as strings, so the failure may lie far from the mistake.
    // The first line with an odd number of quotes is a better clue.
    let odd_line = code_lines(&text.source[..offset]).find(|(_, line)| has_odd_quotes(line));
    match odd_line.filter(|(start, line)| start + line.len() < offset) {
        Some((start, line)) => {
            problem.label(at(start + line.rfind('"').unwrap_or(0), 1), "a quote may be missing on this line")
        }
        None => problem,
    }
}

/// Finds the first escape that Rust does not know, in the string at the start of `rest`.
fn bad_escape(rest: &str) -> Option<usize> {
    let mut chars = rest.char_indices().skip(1);
    loop {
        match chars.next()? {
            (_, '"') => return None,
            (offset, '\\') => {
                let is_known = match chars.next()?.1 {
                    'x' => rest
                        .get(offset + 2..offset + 4)
                        .and_then(|digits| u8::from_str_radix(digits, 16).ok())
                        .is_some_and(|byte| byte < 0x80),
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

/// Lists the lines that are not `//` comments, each with its offset.
fn code_lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines =
        source.split('\n').scan(0, |offset, line| Some((std::mem::replace(offset, *offset + line.len() + 1), line)));
    lines.filter(|(_, line)| !line.trim_start().starts_with("//"))
}

fn has_odd_quotes(line: &str) -> bool {
    !line.contains("r#")
        && line.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "").matches('"').count() % 2 == 1
}

/// Explains the bracket at `offset`. If it is a wrong closing one, tokenizing only the text before it finds the bracket
/// that is still open.
fn unbalanced(text: Text<'_>, offset: usize, bracket: char) -> Problem {
    let at = |offset: usize| Location::new(text.file, offset..offset + 1);
    if "([{".contains(bracket) {
        let opener = misindented(text, &format!("{}\n}}", text.source), offset).unwrap_or(offset);
        let bracket = &text.source[opener..=opener];
        return Problem::error(format!("this `{bracket}` is never closed")).label(at(opener), "");
    }
    let problem = Problem::error(format!("unexpected `{bracket}`"));
    match text.source[..offset].parse::<TokenStream>().err().map(|error| error.span().byte_range().start) {
        Some(opener) => problem.label(at(offset), "").label(at(opener), "this is still open"),
        None => problem.label(at(offset), "nothing is open here"),
    }
}

/// Finds the `{` that lacks its `}` by the indentation. proc-macro2 blames the rule's own `{`, at `outer`, because an
/// unclosed `{` in an action takes the rule's `}` for its own.
///
/// `closed` is the text with one more `}`. The result is the innermost `{` after `outer` whose `}` is indented less
/// than the line of the `{`.
fn misindented(text: Text<'_>, closed: &str, outer: usize) -> Option<usize> {
    let line_before = |offset: usize| closed[..offset].rsplit('\n').next().unwrap_or_default();
    let indent = |line: &str| line.len() - line.trim_start().len();
    let (mut tokens, mut found) = (closed.parse::<TokenStream>().ok()?.into_iter(), None);
    while let Some(token) = tokens.next() {
        let TokenTree::Group(group) = token else { continue };
        let range = group.span().byte_range();
        if range.start == outer {
            tokens = group.stream().into_iter();
        } else if range.start > outer && range.end <= text.source.len() && closed[range.clone()].contains('\n') {
            let last_line = line_before(range.end - 1);
            if last_line.trim().is_empty() && last_line.len() < indent(line_before(range.start)) {
                (tokens, found) = (group.stream().into_iter(), Some(range.start));
            }
        }
    }
    found
}
