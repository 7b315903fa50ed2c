//! Takes the anchors and look-aheads off a regex, so that the automaton gets only the text of the token.
//!
//! A regex becomes one or more *branches*, each with its own conditions. `[a-z]+(?=\()|#$` has two. What is left of a
//! look-ahead goes into an automaton of its own: see [`lookaheads`](super::lookaheads).

use regex_syntax::hir::{
    self, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look,
};

use super::assertions::{MAX_BRANCHES, sign};
use crate::grammar::lexicon::Anchor;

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

/// The branches of a regex in which no assertion is misplaced. With `bytes`, it is for a lexer of bytes.
pub(super) fn of(regex: &Hir, bytes: bool) -> Result<Vec<Branch>, Refusal> {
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
                    _ => {
                        allowed.intersect(word);
                        may_end = false;
                    }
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
            // The last character comes from the last part that has to match something, or from a part after that.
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
