//! The identifiers in the user's code that the module has to spell differently. All else is copied as it is written.

use std::ops::Range;

use super::generics::Generics;
use crate::front::syntax::identifiers::{self, Identifier, is_edition_keyword};
use crate::front::syntax::words::{mentions, words};
use crate::grammar::semantics::Action;

/// The bytes of an identifier, and the text that stands in their place.
pub(super) type Replacement = (Range<usize>, String);

/// What is spelled differently in one action and its bindings.
pub(super) struct Respelling<'a> {
    /// The bound names that are keywords in some edition. As raw identifiers they are names in every edition.
    keywords: Vec<&'a str>,
    /// The rule's parameters that stand for generic types, each with the path that names its type.
    types: Vec<(&'a str, String)>,
    /// The names that the action sees as values.
    values: Vec<&'a str>,
}

impl<'a> Respelling<'a> {
    pub(super) fn new(action: &'a Action, generics: &'a Generics, types: Vec<(&'a str, String)>) -> Self {
        let bound = action.bindings.iter().flat_map(|(pattern, _)| words(&pattern.value));
        let params = generics.params.iter().map(|param| param.name.trim_start_matches("r#"));
        let constants = generics.all.iter().filter(|generic| generic.is_const()).map(|generic| generic.name.as_str());
        let values: Vec<_> = bound.chain(params).chain(constants).collect();
        Self { keywords: values.iter().copied().filter(|name| is_edition_keyword(name)).collect(), types, values }
    }

    /// The replacements in `code`, in order.
    pub(super) fn of(&self, code: &str) -> Vec<Replacement> {
        if self.keywords.is_empty() && self.types.is_empty() {
            return Vec::new();
        }
        replacements(code, |word| {
            let name = word.name();
            match self.types.iter().find(|(parameter, _)| *parameter == name) {
                Some((_, path)) if self.is_type(word) => Some(path.clone()),
                _ => raw_keyword(word).filter(|_| self.keywords.contains(&name.as_str())),
            }
        })
    }

    /// Types and values may share a name, and only a parser of Rust could always tell them apart. So a name counts as a
    /// type where a path goes on from it, or where it is spelled as a type and nothing marks it as a value or a field.
    fn is_type(&self, word: &Identifier<'_>) -> bool {
        let (name, next) = (word.name(), word.next());
        let is_constraint = next == "=" && matches!(word.previous().as_str(), "<" | ",");
        let is_other =
            self.values.contains(&name.as_str()) || is_constraint || matches!(next.as_str(), "(" | ":" | "::");
        word.is_unqualified() && (word.starts_path() || name.starts_with(char::is_uppercase) && !is_other)
    }
}

/// The replacements in a token's pattern, where a word such as `gen` can only be a name.
pub(super) fn in_pattern(pattern: &str) -> Vec<Replacement> {
    if words(pattern).any(is_edition_keyword) { replacements(pattern, raw_keyword) } else { Vec::new() }
}

/// `code` with `new` for each use of the generic parameter `old`.
pub(super) fn renamed(code: &str, old: &str, new: &str) -> String {
    let mut code = code.to_owned();
    if mentions(&code, old) {
        let is_use = |word: &Identifier<'_>| word.name() == old && word.is_unqualified() && word.next() != "=";
        for (range, text) in replacements(&code, |word| is_use(word).then(|| new.to_owned())).into_iter().rev() {
            code.replace_range(range, &text);
        }
    }
    code
}

fn raw_keyword(word: &Identifier<'_>) -> Option<String> {
    word.is_edition_keyword_as_name().then(|| format!("r#{}", word.name()))
}

fn replacements(code: &str, replace: impl Fn(&Identifier<'_>) -> Option<String>) -> Vec<Replacement> {
    let mut found = Vec::new();
    identifiers::visit(code, &mut |word| found.extend(replace(&word).map(|text| (word.range(), text))));
    found
}
