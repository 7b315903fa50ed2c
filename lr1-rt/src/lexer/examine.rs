//! Says what is wrong with the text of a token that the parser did not take.

use super::LexerDefinition;
use super::failed_scans::FailedScans;
use super::full_scan::{self, Scan};
use crate::base::{Flaw, Found, Span, Terminal, first_char};
use crate::tables::lexer::NO_MATCH;

/// A comment's opener is at most this many bytes longer than the tokens that it starts with.
const LONGEST_OPENER: usize = 3;

/// `start` is the automaton's start for the token. `failed_scans` are the lexer's, and keep many errors from each
/// scanning to the end of the input.
#[cold]
#[inline(never)]
pub(super) fn examine(
    definition: impl LexerDefinition,
    start: u32,
    input: &[u8],
    terminal: Terminal,
    (from, end): (usize, usize),
    failed_scans: Option<FailedScans>,
) -> Found {
    let table = definition.lex_table();
    let mut found = Found::new(input.get(from..end).unwrap_or_default());
    if let Some(layout) = definition.layout().filter(|_| from == end) {
        found.flaw = if layout.line_end_after == Some(terminal) { Flaw::LineEnd } else { Flaw::None };
        return found;
    } else if terminal != Terminal::INVALID {
        if let Some(failed_scans) = failed_scans.filter(|_| table.far.is_some() && from < end) {
            found.flaw = comment_read_as_tokens(definition, start, input, from, &failed_scans);
        }
        return found;
    }
    let (scan, is_open) = scan_from(definition, start, input, from, FailedScans::default());
    let (owner, closing) = definition.completions().map_or((Terminal::INVALID, None), |it| it.of(table, scan.state));
    let rest = input.get(scan.at..).unwrap_or_default();
    let opener = Span::new(from, end);
    if is_utf16(input) {
        found.flaw = Flaw::Utf16;
    } else if scan.outcome != NO_MATCH {
        // The pattern matches, so its `%finish` function or its mode has found no end, or a condition is not met.
        let special = table.special(scan.outcome);
        let has_no_end = special.finisher.is_some() && end == input.len() || special.mode_change != 0;
        found.flaw = match definition.conditions().is_none() || has_no_end {
            true => Flaw::Unclosed { owner: table.owner(special.plain), opener },
            false => Flaw::Refused,
        };
    } else if scan.at == from {
        // A lexer of bytes gives the first byte of a character alone.
        found = Found::new(rest.get(..first_char(rest).map_or(1, |(_, len)| len)).unwrap_or_default());
    } else if (is_open || matches!(rest, [b'\n' | b'\r', ..])) && (closing.is_some() || found.is_quoted) {
        found.flaw = Flaw::Unclosed { owner, opener };
    } else {
        let (character, len) = first_char(rest).unzip();
        // Where nothing follows, no character is to blame. A backslash that should join two lines is no comment.
        let owner =
            if is_open || definition.layout().is_some() && input[from] == b'\\' { Terminal::INVALID } else { owner };
        let place = Span::new(scan.at, input.len().min(scan.at + len.unwrap_or(1)));
        found.flaw = Flaw::Broken { owner, place, character };
    }
    found
}

/// The scan of one token, and whether it has reached the end of input.
#[inline(always)]
fn scan_from(
    definition: impl LexerDefinition,
    start: u32,
    input: &[u8],
    from: usize,
    mut failed_scans: FailedScans,
) -> (Scan, bool) {
    let mut scan = Scan::new(definition.lex_table(), start, from);
    let is_open = full_scan::run(definition, input, &mut scan, &mut failed_scans, true);
    (scan, is_open)
}

/// Where `/` and `*` are tokens, the lexer falls back on them if a `/*` is never closed. One of them is then the
/// wrong token.
fn comment_read_as_tokens(
    definition: impl LexerDefinition,
    start: u32,
    input: &[u8],
    token: usize,
    failed_scans: &FailedScans,
) -> Flaw {
    let Some(completions) = definition.completions() else { return Flaw::None };
    let signs = input[..token].iter().rev().take(LONGEST_OPENER).take_while(|byte| byte.is_ascii_punctuation());
    for from in token - signs.count()..=token {
        let (scan, is_open) = scan_from(definition, start, input, from, failed_scans.clone());
        if is_open
            && scan.end < scan.at
            && let (Terminal::SKIP, Some(_)) = completions.of(definition.lex_table(), scan.state)
        {
            return Flaw::Unclosed { owner: Terminal::SKIP, opener: Span::new(from, token + 1) };
        }
    }
    Flaw::None
}

/// Whether the input has UTF-16's byte-order mark, or starts with ASCII text in which every other byte is zero.
fn is_utf16(input: &[u8]) -> bool {
    let is_text = |byte: u8| matches!(byte, b'\t'..=b'\r' | b' '..=b'~');
    match *input {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => true,
        [first, 0, second, 0, ..] | [0, first, 0, second, ..] => is_text(first) && is_text(second),
        _ => false,
    }
}
