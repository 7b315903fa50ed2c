//! Parses the anchors and look-aheads of a regex, and finds those that stand where a token cannot have them.

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, GroupKind};
use regex_syntax::hir;

/// The most look-aheads that one regex may have, and the most branches that it may become.
pub(super) const MAX_BRANCHES: usize = 64;

/// regex-syntax has no look-ahead, so one is kept as a group with one of these names, which no user can write.
const POSITIVE: &str = "=";
const NEGATIVE: &str = "!";

/// Parses a regex that may have look-aheads.
pub(super) fn parse(regex: &str) -> Result<Ast, Box<ast::Error>> {
    let (mut text, mut found) = (regex.to_owned(), Vec::new());
    loop {
        let error = match ast::parse::Parser::new().parse(&text) {
            Ok(mut ast) => {
                name_groups(&mut ast, &found);
                return Ok(ast);
            }
            Err(error) => error,
        };
        // The error covers `(?=`. A plain group has the same length, so all offsets stay right.
        let (start, end) = (error.span().start.offset, error.span().end.offset);
        let opening = Some(&text[start..end]).filter(|_| *error.kind() == ErrorKind::UnsupportedLookAround);
        let name =
            [POSITIVE, NEGATIVE].into_iter().find(|name| opening.and_then(|it| it.strip_prefix("(?")) == Some(name));
        let Some(name) = name.filter(|_| found.len() < MAX_BRANCHES) else { return Err(Box::new(error)) };
        text.replace_range(end - 1..end, ":");
        found.push((start, name));
    }
}

/// The nesting limit of regex-syntax bounds this recursion, and the others over a regex.
fn name_groups(ast: &mut Ast, lookaheads: &[(usize, &str)]) {
    match ast {
        _ if lookaheads.is_empty() => {}
        Ast::Group(group) => {
            if let Some((_, name)) = lookaheads.iter().find(|&&(start, _)| start == group.span.start.offset) {
                let name = ast::CaptureName { span: group.span, name: (*name).to_owned(), index: 0 };
                group.kind = GroupKind::CaptureName { starts_with_p: false, name };
            }
            name_groups(&mut group.ast, lookaheads);
        }
        Ast::Repetition(repetition) => name_groups(&mut repetition.ast, lookaheads),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(|part| name_groups(part, lookaheads)),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(|part| name_groups(part, lookaheads)),
        _ => {}
    }
}

pub(super) fn is_lookahead(group: &ast::Group) -> bool {
    matches!(&group.kind, GroupKind::CaptureName { name, .. } if [POSITIVE, NEGATIVE].contains(&&*name.name))
}

/// Where a part of a regex stands.
#[derive(Clone, Copy)]
pub(super) struct Edges {
    is_first: bool,
    is_last: bool,
    is_in_lookahead: bool,
}

impl Edges {
    pub(super) const WHOLE: Self = Self { is_first: true, is_last: true, is_in_lookahead: false };
}

/// An assertion that stands where a token's regex cannot have it.
pub(super) struct Misplaced<'a> {
    pub(super) message: &'static str,
    pub(super) span: &'a ast::Span,
    pub(super) help: &'static str,
}

pub(super) fn find_misplaced(ast: &Ast, edges: Edges) -> Option<Misplaced<'_>> {
    let misplaced = |is_allowed: bool, span, message, help| (!is_allowed).then_some(Misplaced { message, span, help });
    match ast {
        Ast::Assertion(assertion) => match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText => {
                let help = r"it says where the token may start; for the character itself write `\^`";
                misplaced(edges.is_first, &assertion.span, "this anchor can stand only at the start of a regex", help)
            }
            AssertionKind::EndLine | AssertionKind::EndText => {
                let help = r"it says what must follow the token; for the character itself write `\$`";
                misplaced(edges.is_last, &assertion.span, "this anchor can stand only at the end of a regex", help)
            }
            AssertionKind::WordBoundary | AssertionKind::NotWordBoundary => {
                let help =
                    r"a token starts where the last one ended, so it needs none at its start; `\x08` is a backspace";
                misplaced(edges.is_last, &assertion.span, "a word boundary can stand only at the end of a regex", help)
            }
            _ => {
                let help = r"write `\b` at the end of the regex; `<` and `>` need no backslash";
                misplaced(false, &assertion.span, "a token's regex cannot have this kind of word boundary", help)
            }
        },
        Ast::Group(group) if is_lookahead(group) => {
            let help = r#"it says what must or must not follow the whole token, as in `r"[0-9]+\.(?!\.)"`"#;
            let nested = r"write one after the other, as in `(?=a)(?!ab)`";
            misplaced(!edges.is_in_lookahead, &group.span, "a look-ahead cannot stand inside another", nested)
                .or(misplaced(edges.is_last, &group.span, "a look-ahead can stand only at the end of a regex", help))
                .or_else(|| find_misplaced(&group.ast, Edges { is_first: false, is_last: true, is_in_lookahead: true }))
        }
        Ast::Group(group) => find_misplaced(&group.ast, edges),
        Ast::Repetition(repetition) if repetition.op.kind == ast::RepetitionKind::ZeroOrOne => {
            find_misplaced(&repetition.ast, edges)
        }
        Ast::Repetition(repetition) => {
            find_misplaced(&repetition.ast, Edges { is_first: false, is_last: false, ..edges })
        }
        Ast::Alternation(alternation) => alternation.asts.iter().find_map(|part| find_misplaced(part, edges)),
        Ast::Concat(concat) => {
            let (first, last) = (concat.asts.iter().position(has_text), concat.asts.iter().rposition(has_text));
            concat.asts.iter().enumerate().find_map(|(index, part)| {
                let is_first = edges.is_first && first.is_none_or(|first| index <= first);
                find_misplaced(part, Edges { is_first, is_last: edges.is_last && Some(index) >= last, ..edges })
            })
        }
        _ => None,
    }
}

/// Whether `ast` can add to the text of a match.
fn has_text(ast: &Ast) -> bool {
    match ast {
        Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => false,
        Ast::Group(group) => !is_lookahead(group) && has_text(&group.ast),
        Ast::Repetition(repetition) => has_text(&repetition.ast),
        Ast::Alternation(alternation) => alternation.asts.iter().any(has_text),
        Ast::Concat(concat) => concat.asts.iter().any(has_text),
        _ => true,
    }
}

/// For a look-ahead, whether it must match.
pub(super) fn sign(group: &hir::Capture) -> Option<bool> {
    group.name.as_deref().filter(|name| [POSITIVE, NEGATIVE].contains(name)).map(|name| name == POSITIVE)
}
