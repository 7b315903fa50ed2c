//! Which words one error uses: a `%message`, or a short list of what was expected.

use super::TerminalSet;
use crate::base::rolled;
use crate::tables::{Phrases, Vocabulary};

/// A list has at most this many phrases.
const MOST_PHRASES: usize = 8;

/// One item of the list.
#[derive(Clone, Copy)]
pub(crate) enum Phrase {
    /// A terminal or a group, by its line in [`Phrases::texts`](crate::tables::Phrases::texts).
    Line(u32),
    /// A rule with a display name, by its index.
    Rule(u32),
}

impl Phrase {
    #[inline(never)]
    fn text<'t>(self, vocabulary: &Vocabulary<'t>) -> &'t str {
        match self {
            Self::Line(line) => vocabulary.phrase(line),
            Self::Rule(index) => {
                vocabulary.wording.and_then(|it| it.rules.get(index as usize)).map_or("", |it| it.name)
            }
        }
    }
}

/// The words for one error, by their positions in the grammar's [`Vocabulary`].
#[derive(Clone)]
pub(crate) struct ChosenWords {
    pub(crate) message: Option<MessageId>,
    /// The likeliest phrases with their ranks, in order. The first `len` are in use.
    ranked: [(u32, Phrase); MOST_PHRASES],
    len: usize,
    /// Whether a phrase has found no room.
    pub(super) has_more: bool,
    /// The expected terminals that no phrase covers. They are listed after the phrases.
    pub(crate) unranked: TerminalSet,
}

/// Where a `%message` is kept.
#[derive(Clone, Copy)]
pub(crate) enum MessageId {
    /// Its index in [`Phrases::messages`].
    ForToken(usize),
    /// The index of a situation, and its own index there.
    ForState(usize, usize),
}

impl ChosenWords {
    pub(crate) fn new() -> Self {
        Self {
            message: None,
            ranked: [(0, Phrase::Line(0)); MOST_PHRASES],
            len: 0,
            has_more: false,
            unranked: TerminalSet::default(),
        }
    }

    pub(super) fn message<'t>(&self, vocabulary: &Vocabulary<'t>) -> Option<&'t str> {
        Some(match self.message? {
            MessageId::ForToken(index) => vocabulary.phrases?.messages.get(index)?.2,
            MessageId::ForState(situation, index) => {
                vocabulary.wording?.situations.get(situation)?.messages.get(index)?.1
            }
        })
    }

    /// Adds a phrase behind those of its rank, unless one that reads the same stands before it.
    #[inline(never)]
    pub(crate) fn add(&mut self, rank: u32, phrase: Phrase, vocabulary: &Vocabulary<'_>) {
        let text = phrase.text(vocabulary);
        // This is the new phrase at first, and then each that it moves down.
        let (mut carried, mut is_placed) = ((rank, phrase), false);
        for place in rolled(&mut self.ranked[..]).iter_mut().take(self.len) {
            let old = *place;
            if is_placed || rank < old.0 {
                (*place, carried, is_placed) = (carried, old, true);
            }
            if old.1.text(vocabulary) == text {
                return;
            }
        }
        match self.ranked.get_mut(self.len) {
            Some(place) => (*place, self.len) = (carried, self.len + 1),
            None => self.has_more |= carried.0 <= Phrases::LAST_RANK,
        }
    }

    /// Whether one of the ranked phrases reads as `text`.
    pub(crate) fn says(&self, text: &str, vocabulary: &Vocabulary<'_>) -> bool {
        self.ranked[..self.len].iter().any(|(_, phrase)| phrase.text(vocabulary) == text)
    }

    /// The whole list.
    pub(super) fn phrases<'t>(&self, vocabulary: &Vocabulary<'t>) -> impl Iterator<Item = &'t str> {
        let last_rank = self.ranked[0].0.max(Phrases::LAST_RANK);
        let ranked = self.ranked.iter().take(self.len).filter(move |(rank, _)| *rank <= last_rank);
        let unranked = self.unranked.iter().map(|terminal| Phrase::Line(terminal.0));
        ranked.map(|&(_, phrase)| phrase).chain(unranked).map(|phrase| phrase.text(vocabulary))
    }
}
