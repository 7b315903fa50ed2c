//! Parses patterns, and refuses those that cannot be tokens: empty ones, huge ones, and regexes with features that a
//! longest-match automaton lacks.

use regex_syntax::ast::{self, Ast, ErrorKind};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::assertions::{self, Edges, MAX_BRANCHES, Misplaced};
use super::branches::{self, Branch, Refusal, is_nullable};
use super::fragments::{Fragments, Regex};
use super::lookaheads::Written;
use crate::base::collections::IdVec;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::grammar::lexicon::{Lexeme, LexemeId, Lexicon, LookaheadId};
use crate::grammar::written::Pattern;

/// The most characters and classes of one pattern, with its counted repetitions written out.
const MAX_PATTERN_SIZE: u64 = 100_000;
/// The same limit for all patterns together.
const MAX_TOTAL_SIZE: u64 = 2_000_000;

/// A pattern that has been read.
pub(super) enum Parsed<'a> {
    Literal(&'a Pattern),
    Regex(Hir),
}

/// The lexemes with their patterns read. A regex with several [`branches`] has become a lexeme for each.
#[derive(Default)]
pub(super) struct Patterns<'a> {
    pub(super) lexemes: IdVec<LexemeId, Lexeme>,
    pub(super) parsed: IdVec<LexemeId, Parsed<'a>>,
    pub(super) lookaheads: IdVec<LookaheadId, Written>,
}

impl<'a> Patterns<'a> {
    fn add_branch(&mut self, lexeme: &Lexeme, Branch { body, anchor, lookaheads }: Branch) {
        let own = LexemeId(self.lexemes.len() as u32);
        let mut number = |(lookahead, is_wanted)| {
            let known = self.lookaheads.ids().find(|&id| self.lookaheads[id].0 == lookahead);
            (known.unwrap_or_else(|| self.lookaheads.push((lookahead, own))), is_wanted)
        };
        let (lookaheads, has_fixed_text) =
            (lookaheads.into_iter().map(&mut number).collect(), body.properties().is_literal());
        self.lexemes.push(Lexeme { anchor: anchor.max(lexeme.anchor), lookaheads, has_fixed_text, ..lexeme.clone() });
        self.parsed.push(Parsed::Regex(body));
    }
}

/// Parses every lexeme's pattern, or returns `None` after reporting errors.
pub(super) fn read_all<'a>(lexicon: &'a Lexicon, problems: &mut Problems) -> Option<Patterns<'a>> {
    let bytes = lexicon.byte_input;
    // With byte input, the regex that uses a fragment may or may not have turned on `(?u)`.
    let check = |regex: &Regex, problems: &mut Problems| {
        let parsed = parse(regex, false, bytes, !bytes).or_else(|_| parse(regex, false, bytes, true));
        parsed.map_err(|problem| problems.push(problem)).is_ok()
    };
    let parse = |regex: &Regex, ignore_case, problems: &mut Problems| {
        parse(regex, ignore_case, bytes, !bytes).map_err(|problem| problems.push(problem)).ok()
    };
    let mut fragments = Fragments::new(&lexicon.fragments, &check, problems);
    let (mut all, mut total, mut count) = (Patterns::default(), 0, 0);
    for lexeme @ Lexeme { pattern, .. } in lexicon.lexemes.iter() {
        let (branches, size, is_nullable) = if pattern.is_regex {
            let regex = fragments.expand(pattern, problems);
            let Some(hir) = regex.and_then(|regex| parse(&regex, pattern.ignore_case, problems)) else { continue };
            // A pattern that is too large is reported below, before any work that grows with it.
            let branches =
                if size(&hir, bytes) > MAX_PATTERN_SIZE { Ok(Vec::new()) } else { branches::of(&hir, bytes) };
            let Ok(branches) = branches.map_err(|refusal| problems.push(refused(refusal, pattern.at))) else {
                continue;
            };
            let size = branches.iter().map(|branch| size(&branch.body, bytes)).sum::<u64>().max(size(&hir, bytes));
            let is_nullable = branches.iter().any(|branch| is_nullable(&branch.body));
            (Some(branches), size, is_nullable)
        } else {
            (None, pattern.text.len() as u64, pattern.text.is_empty())
        };
        if is_nullable {
            let problem = Problem::error("this pattern matches the empty text").label(pattern.at, "");
            problems.push(problem.note("the lexer would never move on").help(
                "make it take at least one character (`+` in place of `*`), and make the token optional in the rules",
            ));
        } else if size > MAX_PATTERN_SIZE {
            problems.push(too_large("this pattern is too large", MAX_PATTERN_SIZE, pattern.at));
        } else if total + size > MAX_TOTAL_SIZE {
            problems.push(too_large("the patterns up to this one are too large", MAX_TOTAL_SIZE, pattern.at));
            return None;
        } else {
            (total, count) = (total + size, count + 1);
            match branches {
                Some(branches) => branches.into_iter().for_each(|branch| all.add_branch(lexeme, branch)),
                None => _ = (all.lexemes.push(lexeme.clone()), all.parsed.push(Parsed::Literal(pattern))),
            }
        }
    }
    (count == lexicon.lexemes.len() && fragments.are_valid()).then_some(all)
}

fn refused(refusal: Refusal, at: Location) -> Problem {
    match refusal {
        Refusal::TooManyBranches => Problem::error(format!("this regex can end in more than {MAX_BRANCHES} ways"))
            .label(at, "each anchor and look-ahead in a choice adds one")
            .help(r"write the look-ahead once, after a group: `(a|b)\b`"),
        Refusal::BoundaryAfterNothing => Problem::error("a word boundary must follow some text")
            .label(at, "here the text before it may be empty")
            .help(r"say what must or must not follow instead, as in `(?!\w)`"),
    }
}

fn too_large(message: &str, limit: u64, at: Location) -> Problem {
    Problem::error(message)
        .label(at, format!("more than {limit} characters, with counted repetitions written out"))
        .help("repeat with `+` or `*`, and check the length in an action")
}

/// The characters that `c` stands for in a literal that ignores case. An ASCII letter stays ASCII:
/// nobody wants the Kelvin sign in a keyword.
pub(super) fn cases(c: char) -> Vec<char> {
    if c.is_ascii() {
        let (capital, small) = (c.to_ascii_uppercase(), c.to_ascii_lowercase());
        return if capital == small { vec![c] } else { vec![capital, small] };
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    class.iter().flat_map(|range| range.start()..=range.end()).collect()
}

fn parse(regex: &Regex, ignore_case: bool, bytes: bool, unicode: bool) -> Result<Hir, Problem> {
    let refuse = |message: String, span: &ast::Span, help: Option<&str>| {
        let problem = Problem::error(message).label(regex.locate(span.start.offset..span.end.offset), "");
        help.into_iter().fold(problem, Problem::help)
    };
    let ast = assertions::parse(&regex.text)
        .map_err(|error| refuse(syntax_message(error.kind()), error.span(), syntax_help(error.kind())))?;
    if let Some(Unsupported { what, span, help }) = find_unsupported(&ast) {
        return Err(refuse(format!("a token's regex cannot have {what}"), span, Some(help)));
    }
    if let Some(Misplaced { message, span, help }) = assertions::find_misplaced(&ast, Edges::WHOLE) {
        return Err(refuse(message.to_owned(), span, Some(help)));
    }
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator.utf8(!bytes).unicode(unicode).case_insensitive(ignore_case).multi_line(true);
    translator.build().translate(&regex.text, &ast).map_err(|error| {
        let help = match error.kind() {
            hir::ErrorKind::UnicodeNotAllowed if bytes => {
                Some("with `%input &[u8]` a regex matches bytes: put `(?u)` before it to match characters in UTF-8")
            }
            hir::ErrorKind::InvalidUtf8 => Some("take out `(?-u)`, or parse bytes with `%input &[u8];`"),
            _ => None,
        };
        refuse(format!("invalid regex: {}", error.kind()), error.span(), help)
    })
}

fn syntax_message(kind: &ErrorKind) -> String {
    match kind {
        ErrorKind::UnsupportedLookAround => {
            format!("a regex can have no look-behind, and at most {MAX_BRANCHES} look-aheads")
        }
        _ => format!("invalid regex: {kind}"),
    }
}

fn syntax_help(kind: &ErrorKind) -> Option<&'static str> {
    Some(match kind {
        ErrorKind::UnsupportedLookAround => "for what comes before a token, use `^`, `%contextual` or a `%mode`",
        ErrorKind::UnsupportedBackreference => "match the opening, and let a `%finish` function find the end",
        ErrorKind::RepetitionMissing
        | ErrorKind::RepetitionCountDecimalEmpty
        | ErrorKind::RepetitionCountUnclosed
        | ErrorKind::GroupUnclosed
        | ErrorKind::GroupUnopened
        | ErrorKind::ClassUnclosed => {
            "for the character itself put `\\` before it; a plain string, without the `r`, is taken literally"
        }
        ErrorKind::EscapeUnrecognized => "for a backslash itself write `\\\\`",
        _ => return None,
    })
}

/// A feature of regexes that a token cannot have.
struct Unsupported<'a> {
    what: &'static str,
    span: &'a ast::Span,
    help: &'static str,
}

/// The first unsupported feature in `ast`. The nesting limit of regex-syntax bounds the recursion.
fn find_unsupported(ast: &Ast) -> Option<Unsupported<'_>> {
    const LAZY: &str = r#"the longest match wins, so say what cannot come inside: `"[^"]*"` for a string, `/\*([^*]|\*+[^*/])*\*+/` for a comment"#;
    let lazy = |span| Some(Unsupported { what: "a lazy repetition", span, help: LAZY });
    match ast {
        Ast::Repetition(repetition) if !repetition.greedy => lazy(&repetition.op.span),
        Ast::Repetition(repetition) => find_unsupported(&repetition.ast),
        Ast::Flags(set) if set.flags.flag_state(ast::Flag::SwapGreed) == Some(true) => lazy(&set.span),
        Ast::Group(group) => match group.flags() {
            Some(flags) if flags.flag_state(ast::Flag::SwapGreed) == Some(true) => lazy(&flags.span),
            _ => find_unsupported(&group.ast),
        },
        Ast::Alternation(alternation) => alternation.asts.iter().find_map(find_unsupported),
        Ast::Concat(concat) => concat.asts.iter().find_map(find_unsupported),
        _ => None,
    }
}

/// Estimates the number of nodes in the pattern's automaton.
fn size(hir: &Hir, bytes: bool) -> u64 {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Class(Class::Unicode(class)) if bytes => 2 * class.ranges().len() as u64,
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(_) => 1,
        HirKind::Repetition(repetition) => {
            size(&repetition.sub, bytes).saturating_mul(repetition.max.unwrap_or(repetition.min).max(1).into())
        }
        HirKind::Capture(capture) => size(&capture.sub, bytes),
        HirKind::Concat(parts) | HirKind::Alternation(parts) => {
            parts.iter().map(|part| size(part, bytes)).fold(0, u64::saturating_add)
        }
    }
}
