//! The Rust in a `.y` file of grmtools. The syntax tree leaves it out, and `lr1 import` keeps it.

use super::Notation;
use super::scanner::{self, Word, YaccSymbol};
use crate::base::diagnostics::{FileId, Location};
use crate::front::syntax::ast::Located;

pub(crate) struct RustParts<'a> {
    text: &'a str,
    words: Vec<Located<Word>>,
}

/// Gives the text of a token that a `.l` file has in quotes, as it is in the syntax tree.
pub(crate) fn token_text(quoted: &str) -> &str {
    scanner::grmtools_token(quoted)
}

impl<'a> RustParts<'a> {
    /// Gives `None` unless the file has something that only grmtools reads.
    pub(crate) fn read(file: FileId, text: &'a str) -> Option<Self> {
        let scan = |notation| scanner::scan(file, text, notation).ok();
        let words =
            scanner::is_grmtools(text).then(|| scan(Notation::Grmtools).or_else(|| scan(Notation::LoneQuotes)))??;
        Some(Self { text, words })
    }

    fn words_from(&self, at: Location) -> &[Located<Word>] {
        &self.words[self.words.partition_point(|word| word.at.start < at.start)..]
    }

    /// The words after each `%name`.
    fn after(&self, name: &'static str) -> impl Iterator<Item = &[Located<Word>]> {
        let is_named =
            move |&index: &usize| matches!(&self.words[index].value, Word::Directive(found) if found == name);
        (0..self.words.len()).filter(is_named).map(|index| &self.words[index + 1..])
    }

    fn code(&self, word: &Located<Word>) -> &'a str {
        let code = &self.text[word.at.range()];
        code.split_once("//").filter(|_| !code.contains('\n')).map_or(code, |(code, _comment)| code).trim()
    }

    /// The rest of the line after `%parse-param`, `%parse-generics` or `%actiontype`.
    pub(crate) fn line(&self, directive: &'static str) -> Option<Located<&'a str>> {
        let word = self.after(directive).next()?.first().filter(|word| word.value == Word::Code)?;
        Some(Located { value: self.code(word), at: word.at })
    }

    /// The place of the first use of a directive.
    pub(crate) fn place_of(&self, directive: &str) -> Option<Location> {
        self.words
            .iter()
            .find(|word| matches!(&word.value, Word::Directive(name) if name == directive))
            .map(|word| word.at)
    }

    /// The token and the text of each `%epp`.
    pub(crate) fn display_names(&self) -> impl Iterator<Item = (&str, &str)> {
        fn text(word: &Located<Word>) -> Option<&str> {
            let Word::Symbol(YaccSymbol::Name(text) | YaccSymbol::Character(text) | YaccSymbol::String(text)) =
                &word.value
            else {
                return None;
            };
            Some(text)
        }
        self.after("epp").filter_map(|words| Some((text(words.first()?)?, text(words.get(1)?)?)))
    }

    /// The type after the left side at `name`.
    pub(crate) fn type_after(&self, name: Location) -> Option<&'a str> {
        self.words_from(name).get(1).filter(|word| word.value == Word::Tag).map(|word| self.code(word))
    }

    /// What is between the braces of the action of the alternative at `alternative`.
    pub(crate) fn action(&self, alternative: Location) -> Option<&'a str> {
        let is_inside = |word: &&Located<Word>| !matches!(word.value, Word::Bar | Word::Semicolon | Word::LeftSide(_));
        let action = self.words_from(alternative).iter().take_while(is_inside).find(|word| word.value == Word::Code)?;
        self.text[action.at.range()].strip_prefix('{')?.strip_suffix('}')
    }

    /// The items after the second `%%`, with the place of that.
    pub(crate) fn program(&self) -> Located<&'a str> {
        let at = self.words.last().expect("the last word is the end").at;
        Located { value: &self.text[at.end as usize..], at }
    }
}
