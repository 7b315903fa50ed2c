//! The edits that might mend a text before the place where its error shows.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::indentation::REACH;
use super::pass::Pass;
use crate::base::{Span, Terminal, Token};
use crate::engine::Tables;
use crate::errors::{Change, Opener, RawEdit};
use crate::lexer::{Ending, LexerDefinition};
use crate::tables::{Pairs, Repairs};

/// A string may end at one of the last places of each of its first lines.
const ENDINGS_PER_LINE: usize = 40;
const LINES_OF_STRING: usize = 16;
/// The most closers that one candidate inserts.
const MOST_CLOSERS: usize = 4;

/// Of candidates that are otherwise as good, the least is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Preference {
    /// A string is closed on its earliest line, so that the most code survives, and there as late as it can be.
    Quote { line: usize, from_end: usize },
    /// An edit that leaves the other tokens as they are.
    Token,
    /// A closer that turns the code after it into text, as the `}` of an interpolation does, comes as late as it can.
    EndOfCode(Reverse<usize>),
}

/// The edits at one place.
pub(super) struct Candidate {
    pub edits: Vec<RawEdit>,
    pub preference: Preference,
}

/// The candidates where `pass` stands, before `next`: closing the innermost pair, deleting a closer, or closing a string.
pub(super) fn before<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
    pass: &mut Pass<'_, T, L, N, M>,
    next: Token,
    repairs: &Repairs<'_>,
) -> Vec<Candidate> {
    let (after, next, mut candidates) = (pass.lexer.last_end(), pass.lexer.plain(next), Vec::new());
    let moved = |change, token, after, opener| RawEdit { is_moved: true, opener, ..RawEdit::new(change, token, after) };
    let (depth, parser) = (pass.depth(), pass.parser());
    let pairs = parser.tables.vocabulary().pairs;
    let has_role = |role| pairs.is_some_and(|pairs| pairs.has_role(next.terminal, role));
    let opener = parser.opener_below(depth, REACH);
    let opener = opener.filter(|opener| repairs.insertable.iter().any(|&(terminal, _)| terminal == opener.closer));
    let insertion = |place @ (at, _)| opener.map(|it| moved(Change::Insert, token_at(it.closer, at), place, Some(it)));
    let mut add = |edits: &[RawEdit], preference| candidates.push(Candidate { edits: edits.to_vec(), preference });

    let ends_mode = opener.is_some_and(|opener| pass.lexer.is_left_by(opener.closer));
    let is_in_string = ends_mode && pass.lexer.is_in_string();
    // A quote before the string's own would only have that one open another, which hides all mistakes after it.
    let is_closed_here = is_in_string && opener.is_some_and(|opener| opener.closer == next.terminal);
    if let Some(edit) = insertion(after).filter(|edit| !is_closed_here && pass.parser().can_take(edit.token.terminal)) {
        add(
            &[edit],
            if ends_mode && !is_in_string { Preference::EndOfCode(Reverse(after.0)) } else { Preference::Token },
        );
    }
    if pass.is_at_line_end(next) && pass.lexer.mode_depth() > 1 {
        let closers = closers_of_modes(pass, repairs)
            .into_iter()
            .map(|it| moved(Change::Insert, token_at(it.closer, after.0), after, Some(it)));
        let edits: Vec<_> = closers.collect();
        if edits.len() > 1 {
            add(&edits, Preference::Token);
        }
    }
    // Without either of its quotes or the end of an interpolation, a string would hide any mistake that follows it.
    let opens_string = has_role(Pairs::OPENER) && pass.lexer.changes_mode(next.terminal);
    if has_role(Pairs::CLOSER) && !ends_mode && !opens_string {
        add(&[moved(Change::Delete, next, after, None)], Preference::Token);
    }
    if is_in_string
        || !next.span.is_empty() && !pass.lexer.input()[next.span.range()].iter().all(u8::is_ascii_alphanumeric)
    {
        for (Ending { token, closing }, preference) in endings(pass, next, is_in_string) {
            match (closing, insertion((token.span.end, 0))) {
                (Some(closing), _) => add(&[moved(Change::Close(closing), token, after, None)], preference),
                (None, _) if token.span == next.span => {}
                (None, Some(closer)) => add(&[RawEdit::new(Change::Shorten, token, after), closer], preference),
                (None, None) => {}
            }
        }
    }
    candidates
}

fn token_at(terminal: Terminal, offset: usize) -> Token {
    Token { terminal, span: Span::new(offset, offset) }
}

/// The open pairs, from the innermost to the one that has left the mode `main`. A line that is cut short in the code of an
/// interpolation lacks all their closers.
fn closers_of_modes<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
    pass: &mut Pass<'_, T, L, N, M>,
    repairs: &Repairs<'_>,
) -> Vec<Opener> {
    let (mut depth, mut modes, mut openers) = (pass.depth(), pass.lexer.mode_depth(), Vec::new());
    while modes > 0
        && openers.len() < MOST_CLOSERS
        && let Some(opener) = pass.parser().opener_below(depth, REACH)
        && repairs.insertable.iter().any(|&(terminal, _)| terminal == opener.closer)
    {
        (depth, modes) = (opener.depth - 1, modes - usize::from(pass.lexer.changes_mode(opener.closer)));
        openers.push(opener);
    }
    openers
}

/// The likely places for a closing quote in `token`, the preferred first. None splits a word or follows a space.
/// Unless the lexer `is_in_string`, only those count where the token is one that a quote closes.
pub(super) fn endings<T: Tables, L: LexerDefinition, const N: usize, const M: usize>(
    pass: &Pass<'_, T, L, N, M>,
    token: Token,
    is_in_string: bool,
) -> Vec<(Ending, Preference)> {
    let (input, mut lines) = (pass.lexer.input(), alloc::vec![Vec::new()]);
    let mut last_end = token.span.start;
    pass.lexer.endings(token, |ending| {
        let end = ending.token.span.end;
        let breaks = input[last_end..end].iter().any(|byte| matches!(byte, b'\n' | b'\r'));
        if breaks && lines.last().is_some_and(|line| !line.is_empty()) {
            lines.push(Vec::new());
        }
        last_end = end;
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
        let splits_word = is_word(&input[end - 1]) && input.get(end).is_some_and(is_word);
        let is_trailing = input[end - 1].is_ascii_whitespace() && input.get(end).is_none_or(u8::is_ascii_whitespace);
        if !splits_word && !is_trailing && (is_in_string || ending.closing.is_some()) {
            lines.last_mut().into_iter().for_each(|line| line.push(ending));
        }
        lines.len() <= LINES_OF_STRING
    });
    let of_line = |(line, endings): (usize, Vec<Ending>)| {
        let preferred = endings.into_iter().rev().take(ENDINGS_PER_LINE).enumerate();
        preferred.map(move |(from_end, ending)| (ending, Preference::Quote { line, from_end }))
    };
    lines.into_iter().enumerate().flat_map(of_line).collect()
}
