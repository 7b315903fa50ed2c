//! The sentence that tells an error.

use core::fmt;

use super::raw::{Cause, Syntax};
use super::sentence::Sentence;
use crate::base::{Flaw, Terminal, is_quote};
use crate::tables::Vocabulary;

/// A list of ranked phrases ends once it has this many bytes, so that the message fits a line.
const LIST_BYTES: usize = 48;

pub(super) struct Message<'e, E> {
    pub cause: &'e Cause<E>,
    pub vocabulary: Vocabulary<'e>,
}

impl<E> Message<'_, E> {
    /// Writes the message, and leaves the user's own error to `write_user`.
    pub fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        write_user: fn(&E, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        match self.cause {
            Cause::Syntax(syntax) => {
                let mut sentence = Sentence::new(f);
                add_syntax(syntax, &self.vocabulary, &mut sentence);
                sentence.result
            }
            Cause::TooDeep { limit } => write!(f, "the input nests too deeply: expected at most {limit} open symbols"),
            Cause::TooLong { limit } => write!(f, "the text does not fit the parser's buffer of {limit} bytes"),
            Cause::Forking(error) => error.write(self.vocabulary.productions, f),
            Cause::User(error) => write_user(error, f),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Message<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, E::fmt)
    }
}

fn add_syntax(syntax: &Syntax, vocabulary: &Vocabulary<'_>, sentence: &mut Sentence<'_, '_>) {
    let (found, text, is_invalid) = (&syntax.text, syntax.text.text(), syntax.found == Terminal::INVALID);
    let owner = match found.flaw {
        Flaw::Unclosed { owner: Terminal::SKIP, .. } | Flaw::Broken { owner: Terminal::SKIP, .. } => "a comment",
        Flaw::Unclosed { .. } | Flaw::Broken { .. } if found.is_quoted => "a string",
        Flaw::Unclosed { owner, .. } | Flaw::Broken { owner, .. } if owner != Terminal::INVALID => {
            vocabulary.phrase(owner.0)
        }
        _ => "",
    };
    let ends_line = syntax.found == Terminal::END || is_invalid && found.is_line_break();
    let opener = syntax.opener.filter(|_| ends_line).map_or("", |opener| vocabulary.phrase(opener.terminal.0));
    match (found.flaw, syntax.words.message(vocabulary)) {
        (Flaw::Utf16, _) => sentence.add("the input is UTF-16; save it as UTF-8"),
        (_, Some(message)) => sentence.add(message),
        (Flaw::Unclosed { .. }, _) => sentence.add("unclosed ").add(without_article(owner)),
        (Flaw::Broken { character: Some(character), .. }, _) if !owner.is_empty() && !is_literal(owner) => {
            sentence.add_char(character).add(" cannot stand here in ").add(owner)
        }
        // A string that is lexed with a mode is a pair of quotes to the parser.
        _ if matches!(opener.as_bytes(), &[first, .., last, _] if is_quote(first) && is_quote(last)) => {
            sentence.add("unclosed string")
        }
        (Flaw::None, _) if is_invalid && !text.is_empty() => {
            sentence.add("unexpected ").add_first(text);
            // For a character that is not what it seems, that is the whole story.
            if text[0].is_ascii() {
                add_expected(syntax, vocabulary, "; expected ", sentence);
            }
            sentence
        }
        _ => {
            if !opener.is_empty() {
                sentence.add("unclosed ").add(opener).add(": ");
            }
            let has_list = add_expected(syntax, vocabulary, "expected ", sentence);
            sentence.add(if has_list { ", found " } else { "unexpected " });
            let phrase = match found.flaw {
                Flaw::LineEnd => "the end of the line",
                _ if is_invalid => "unrecognised text",
                _ => vocabulary.phrase(syntax.found.0),
            };
            if is_literal(phrase) || text.is_empty() || found.is_line_break() {
                sentence.add(phrase);
            } else if is_invalid {
                sentence.add_text(found);
            } else {
                sentence.add(without_article(phrase)).add(" ").add_text(found);
            }
            sentence
        }
    };
}

/// Adds `a, b or c` after `start`, and says whether there was anything to add.
fn add_expected(syntax: &Syntax, vocabulary: &Vocabulary<'_>, start: &str, sentence: &mut Sentence<'_, '_>) -> bool {
    let mut phrases = syntax.words.phrases(vocabulary);
    // Each phrase waits for the next, as the last has "or" before it.
    let (mut waiting, mut bytes, mut has_more) = (None::<&str>, 0, syntax.words.has_more);
    loop {
        let next = phrases.next();
        if let Some(text) = waiting {
            let is_last = next.is_none() && !has_more;
            if vocabulary.phrases.is_some() && !is_last && bytes > 0 && bytes + text.len() > LIST_BYTES {
                has_more = true;
                break;
            }
            sentence
                .add(if bytes == 0 {
                    start
                } else if is_last {
                    " or "
                } else {
                    ", "
                })
                .add(text);
            bytes += text.len() + 2;
        }
        waiting = next;
        if waiting.is_none() {
            break;
        }
    }
    sentence.add(if has_more { " or something else" } else { "" });
    bytes > 0
}

/// Whether a phrase is a token's own text, between quotes.
fn is_literal(phrase: &str) -> bool {
    phrase.bytes().next().is_some_and(is_quote)
}

#[inline(never)]
fn without_article(phrase: &str) -> &str {
    phrase.strip_prefix("a ").or(phrase.strip_prefix("an ")).unwrap_or(phrase)
}
