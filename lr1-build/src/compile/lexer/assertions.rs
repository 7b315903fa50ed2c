//! Takes the anchors and look-aheads off a regex, so that the automaton gets only the text of the token.
//!
//! A regex becomes one or more *branches*, each with its own conditions. `[a-z]+(?=\()|#$` has two. What is left of a
//! look-ahead goes into an automaton of its own: see [`lookaheads`](super::lookaheads).

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, GroupKind};
use regex_syntax::hir::{
    self, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look,
};

use crate::grammar::lexicon::Anchor;

/// The most look-aheads that one regex may have, and the most branches that it may become.
pub(super) const MAX_BRANCHES: usize = 64;

/// regex-syntax has no look-ahead, so one is kept as a group with one of these names, which no user can write.
const POSITIVE: &str = "=";
const NEGATIVE: &str = "!";

pub(super) struct Branch {
    pub(super) body: Hir,
    pub(super) anchor: Option<Anchor>,
    /// Each look-ahead, and whether it must match.
    pub(super) lookaheads: Vec<(Lookahead, bool)>,
}

/// It matches if the rest of the input starts with one of `starts`, or is one of `wholes`.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Lookahead {
    pub(super) starts: Vec<Hir>,
    pub(super) wholes: Vec<Hir>,
}

/// Why a regex cannot be split.
pub(super) enum Refusal {
    TooManyBranches,
    /// What a `\b` means depends on the character before it, and there may be none.
    BoundaryAfterNothing,
}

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

/// The nesting limit of regex-syntax bounds this recursion, and the others in this file.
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

/// The branches of a regex in which no assertion is misplaced. With `bytes`, it is for a lexer of bytes.
pub(super) fn branches(regex: &Hir, bytes: bool) -> Result<Vec<Branch>, Refusal> {
    let mut all = Vec::new();
    for way in ways(regex)? {
        let lookahead = |&(inner, is_wanted): &(&Hir, bool)| Ok((lookahead(inner, bytes)?, is_wanted));
        let written: Vec<_> = way.lookaheads.iter().map(lookahead).collect::<Result<_, _>>()?;
        for (body, next) in way.with_next(bytes)? {
            let implied = next.map(|next| (next.after(&Hir::empty(), Lookahead::default()), true));
            all.push(Branch {
                body,
                anchor: way.anchor,
                lookaheads: implied.into_iter().chain(written.clone()).collect(),
            });
        }
    }
    Ok(all)
}

fn lookahead(regex: &Hir, bytes: bool) -> Result<Lookahead, Refusal> {
    let mut lookahead = Lookahead::default();
    for way in ways(regex)? {
        for (body, next) in way.with_next(bytes)? {
            match next {
                Some(next) => lookahead = next.after(&body, lookahead),
                None => lookahead.starts.push(body),
            }
        }
    }
    Ok(lookahead)
}

/// One way through a regex, with the assertions that it passes.
#[derive(Clone)]
struct Way<'h> {
    body: Hir,
    anchor: Option<Anchor>,
    /// Each `$`, `\z`, `\b` and `\B`.
    looks: Vec<Look>,
    lookaheads: Vec<(&'h Hir, bool)>,
}

fn ways(regex: &Hir) -> Result<Vec<Way<'_>>, Refusal> {
    let plain = |body| Way { body, anchor: None, looks: Vec::new(), lookaheads: Vec::new() };
    let empty = plain(Hir::empty());
    let all = match regex.kind() {
        _ if !has_assertion(regex) => vec![plain(regex.clone())],
        HirKind::Look(Look::Start) => vec![Way { anchor: Some(Anchor::InputStart), ..empty }],
        HirKind::Look(Look::StartLF | Look::StartCRLF) => vec![Way { anchor: Some(Anchor::LineStart), ..empty }],
        HirKind::Look(look) => vec![Way { looks: vec![*look], ..empty }],
        HirKind::Capture(group) => match sign(group) {
            Some(is_wanted) => vec![Way { lookaheads: vec![(&*group.sub, is_wanted)], ..empty }],
            None => ways(&group.sub)?,
        },
        HirKind::Repetition(optional) => [ways(&optional.sub)?, vec![empty]].concat(),
        HirKind::Alternation(parts) => {
            let (special, others): (Vec<_>, Vec<_>) = parts.iter().partition(|part| has_assertion(part));
            let others = (!others.is_empty()).then(|| plain(Hir::alternation(others.into_iter().cloned().collect())));
            let special: Vec<_> = special.into_iter().map(ways).collect::<Result<_, _>>()?;
            special.into_iter().flatten().chain(others).collect()
        }
        HirKind::Concat(parts) => {
            let mut all = vec![empty];
            for run in parts.chunk_by(|first, second| !has_assertion(first) && !has_assertion(second)) {
                let next = if let [only] = run { ways(only)? } else { vec![plain(Hir::concat(run.to_vec()))] };
                all = limited(all.iter().flat_map(|way| next.iter().map(|next| way.then(next))).collect())?;
            }
            all
        }
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) => unreachable!("it has no assertion"),
    };
    limited(all)
}

fn limited<T>(all: Vec<T>) -> Result<Vec<T>, Refusal> {
    if all.len() > MAX_BRANCHES { Err(Refusal::TooManyBranches) } else { Ok(all) }
}

/// For a look-ahead, whether it must match.
fn sign(group: &hir::Capture) -> Option<bool> {
    group.name.as_deref().filter(|name| [POSITIVE, NEGATIVE].contains(name)).map(|name| name == POSITIVE)
}

fn has_assertion(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Look(_) => true,
        HirKind::Capture(group) if sign(group).is_some() => true,
        kind => kind.subs().iter().any(has_assertion),
    }
}

/// What may follow a match: one of some characters, and perhaps the end of input.
struct Next {
    characters: Hir,
    may_end: bool,
}

impl Next {
    /// Adds to `lookahead` that it matches `body` if this follows.
    fn after(&self, body: &Hir, mut lookahead: Lookahead) -> Lookahead {
        lookahead.starts.push(Hir::concat(vec![body.clone(), self.characters.clone()]));
        lookahead.wholes.extend(self.may_end.then(|| body.clone()));
        lookahead
    }
}

impl Way<'_> {
    fn then(&self, next: &Self) -> Self {
        Self {
            body: Hir::concat(vec![self.body.clone(), next.body.clone()]),
            anchor: self.anchor.max(next.anchor),
            looks: [&self.looks[..], &next.looks].concat(),
            lookaheads: [&self.lookaheads[..], &next.lookaheads].concat(),
        }
    }

    /// The body with what its `looks` let follow it. A word boundary splits it by whether its last character is a word's.
    fn with_next(&self, bytes: bool) -> Result<Vec<(Hir, Option<Next>)>, Refusal> {
        let is_boundary = |look: &Look| !matches!(look, Look::End | Look::EndLF | Look::EndCRLF);
        let is_unicode = self.looks.iter().any(|look| matches!(look, Look::WordUnicode | Look::WordUnicodeNegate));
        let next = |word: &ClassUnicode, ends_in_word: bool| {
            let (mut allowed, mut may_end) = (ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]), true);
            for look in &self.looks {
                match look {
                    Look::End => allowed = ClassUnicode::empty(),
                    Look::EndLF | Look::EndCRLF => allowed.intersect(&class(&[('\n', '\n'), ('\r', '\r')])),
                    _ if matches!(look, Look::WordAscii | Look::WordUnicode) == ends_in_word => {
                        allowed.difference(word)
                    }
                    _ => (allowed.intersect(word), may_end = false).0,
                }
            }
            let class = if bytes && !is_unicode { Class::Bytes(as_bytes(&allowed)) } else { Class::Unicode(allowed) };
            Some(Next { characters: Hir::class(class), may_end })
        };
        if self.looks.is_empty() {
            return Ok(vec![(self.body.clone(), None)]);
        } else if !self.looks.iter().any(is_boundary) {
            return Ok(vec![(self.body.clone(), next(&ClassUnicode::empty(), false))]);
        } else if is_nullable(&self.body) {
            return Err(Refusal::BoundaryAfterNothing);
        }
        let word = word_class(is_unicode);
        let mut other = word.clone();
        other.negate();
        let sides = [(&word, true), (&other, false)].into_iter();
        Ok(sides.filter_map(|(last, is_word)| Some((ending_in(&self.body, last)?, next(&word, is_word)))).collect())
    }
}

fn class(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

fn word_class(is_unicode: bool) -> ClassUnicode {
    match is_unicode.then(|| regex_syntax::parse(r"\w").ok()).flatten().map(Hir::into_kind) {
        Some(HirKind::Class(Class::Unicode(word))) => word,
        _ => class(&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
    }
}

/// The ASCII part of `class`, with all other bytes if it has the last character, as the class of no word's characters does.
fn as_bytes(class: &ClassUnicode) -> ClassBytes {
    let ascii = class.iter().filter(|range| range.start().is_ascii());
    let ascii = ascii.map(|range| ClassBytesRange::new(range.start() as u8, range.end().min('\x7f') as u8));
    let has_others = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
    ClassBytes::new(ascii.chain(has_others.then(|| ClassBytesRange::new(0x80, 0xff))))
}

/// The matches of `regex` whose last character is in `last`, or `None` if it has none.
fn ending_in(regex: &Hir, last: &ClassUnicode) -> Option<Hir> {
    let choice = |parts: Vec<Hir>| (!parts.is_empty()).then(|| Hir::alternation(parts));
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => None,
        HirKind::Literal(literal) => {
            let end = String::from_utf8_lossy(&literal.0).chars().next_back()?;
            last.iter().any(|range| (range.start()..=range.end()).contains(&end)).then(|| regex.clone())
        }
        HirKind::Class(class) => {
            let mut class = class.clone();
            match &mut class {
                Class::Unicode(class) => class.intersect(last),
                Class::Bytes(class) => class.intersect(&as_bytes(last)),
            }
            (!class.is_empty()).then(|| Hir::class(class))
        }
        HirKind::Capture(group) => ending_in(&group.sub, last),
        HirKind::Repetition(repetition) => {
            let max = repetition.max.map(|max| max.saturating_sub(1));
            let before = hir::Repetition { min: repetition.min.saturating_sub(1), max, ..repetition.clone() };
            Some(Hir::concat(vec![Hir::repetition(before), ending_in(&repetition.sub, last)?]))
        }
        HirKind::Alternation(parts) => choice(parts.iter().filter_map(|part| ending_in(part, last)).collect()),
        HirKind::Concat(parts) => {
            // After the last part that has to match something, `ends` is what the parts so far can end with.
            let required = parts.iter().rposition(|part| !is_nullable(part)).unwrap_or(0);
            let ends = (required..parts.len()).rev().fold(None, |later: Option<Hir>, index| {
                let later = later.map(|later| Hir::concat(vec![parts[index].clone(), later]));
                choice(ending_in(&parts[index], last).into_iter().chain(later).collect())
            });
            Some(Hir::concat(parts[..required].iter().cloned().chain([ends?]).collect()))
        }
    }
}

pub(super) fn is_nullable(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || is_nullable(&repetition.sub),
        HirKind::Capture(capture) => is_nullable(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(is_nullable),
        HirKind::Alternation(parts) => parts.iter().any(is_nullable),
    }
}
