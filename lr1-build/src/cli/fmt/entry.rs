//! The formatter's view of a file: a list of entries, each of which is a list of words.

use super::scan::{Token, scan};

/// A token or a whole piece of Rust, with the comments before it.
#[derive(Clone)]
pub(super) struct Word<'a> {
    pub(super) comments: Vec<Token<'a>>,
    pub(super) token: Token<'a>,
}

impl Word<'_> {
    pub(super) fn sign(&self) -> &str {
        self.token.sign()
    }

    pub(super) fn has_doc_comment(&self) -> bool {
        self.comments.iter().any(Token::is_doc_comment)
    }

    /// Says whether the author broke a line between the word before and this one.
    pub(super) fn follows_line_break(&self) -> bool {
        self.comments.iter().chain([&self.token]).any(|token| token.breaks > 0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Attribute,
    /// A `use` line, a directive or a rule.
    Item,
    Alternative,
}

/// Something that can start a line. It has at least one word.
pub(super) struct Entry<'a> {
    pub(super) role: Role,
    /// An alternative ends with a comma, unless it goes without. An entry with a body ends with the `{`.
    pub(super) words: Vec<Word<'a>>,
    pub(super) body: Option<Block<'a>>,
}

/// A whole file, or what follows the `{` of a rule or a `%mode`.
pub(super) struct Block<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    /// The `}`, or at the end of the file an empty word. It holds the comments after the last entry.
    pub(super) end: Word<'a>,
}

impl Block<'_> {
    /// Says whether two blocks have the same entries with the same words, whatever their layout.
    pub(super) fn has_the_words_of(&self, other: &Block<'_>) -> bool {
        let is_same_word = |(one, other): (&Word<'_>, &Word<'_>)| {
            let (one, other) = (one.token.text, other.token.text);
            one == other || scan(one).map(|token| token.text).eq(scan(other).map(|token| token.text))
        };
        self.entries.len() == other.entries.len()
            && self.entries.iter().zip(&other.entries).all(|(one, other)| {
                one.words.len() == other.words.len()
                    && one.words.iter().zip(&other.words).all(is_same_word)
                    && one.body.iter().zip(&other.body).all(|(one, other)| one.has_the_words_of(other))
            })
    }
}
