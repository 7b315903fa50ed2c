//! How the module spells the grammar's types.
//!
//! A type that the user wrote stands once, as an alias on its own line, so that a mistake in it is
//! reported once and there.

use std::collections::HashSet;

use super::aligned::Item;
use super::generics::{Generic, Generics, where_clause};
use super::respell::renamed;
use super::text::{angled, tuple};
use crate::base::collections::IdVec;
use crate::grammar::semantics::{Input, Semantics, Type, TypeId};
use crate::grammar::written::Code;

pub(super) struct Types {
    /// The spelling of each type.
    pub(super) of: IdVec<TypeId, String>,
    /// The grammar's `%error` type.
    pub(super) error: String,
    /// `str` or `[u8]`.
    pub(super) text: &'static str,
    /// The type of tokens, for a grammar that does not read text.
    pub(super) token: Option<String>,
    /// What a user's lexer yields: its token, or with `%location` the token between its two locations.
    pub(super) item: Option<String>,
    /// The type of `@L` and `@R`.
    pub(super) location: String,
    /// A token as an error holds it.
    pub(super) kept_token: String,
    /// `lr1_rt::LocatedError<…>`
    pub(super) located_error: String,
}

impl Types {
    /// Adds the aliases to `items`.
    pub(super) fn new<'a>(semantics: &'a Semantics, generics: &Generics, items: &mut Vec<Item<'a>>) -> Self {
        let mut declared = HashSet::new();
        let mut alias = |code: &'a Code, arguments: &[(&str, &str)]| {
            let alias = Alias::new(code, generics, arguments);
            if declared.insert(code.at) {
                items.push(alias.declaration());
            }
            alias.spelling()
        };
        let error = semantics.error_type.as_ref().map_or("::lr1_rt::BoxError".to_owned(), |code| alias(code, &[]));
        let text = if matches!(semantics.input, Input::Bytes) { "[u8]" } else { "str" };
        let token = match &semantics.input {
            Input::Str | Input::Bytes => None,
            Input::Terminals => Some("Terminal".to_owned()),
            Input::Tokens { ty, .. } => Some(alias(ty, &[])),
        };
        let own_location = semantics.location_type.as_ref().map(|code| alias(code, &[]));
        let item = match (&token, &own_location) {
            (Some(token), Some(location)) => Some(format!("({location}, {token}, {location})")),
            _ => token.clone(),
        };
        let location = own_location.unwrap_or("usize".to_owned());
        let kept_token = token.clone().unwrap_or(format!("(&'static str, &'input {text})"));
        let located_error = format!("::lr1_rt::LocatedError<{kept_token}, {location}, {error}>");
        let mut of = IdVec::<TypeId, String>::new();
        for ty in semantics.types.iter() {
            let spelling = match ty {
                Type::Tuple(fields) => tuple(fields.iter().map(|&field| of[field].clone())),
                Type::Text => format!("&'input {text}"),
                Type::Span => "__rt::Span".to_owned(),
                Type::SyntaxError => format!("__rt::Error<{error}>"),
                Type::LocatedError => located_error.clone(),
                Type::Location => location.clone(),
                Type::Option(item) => format!("__rt::Option<{}>", of[*item]),
                Type::Vec(item) => format!("__rt::Vec<{}>", of[*item]),
                Type::Written { code, arguments } => {
                    let arguments: Vec<_> =
                        arguments.iter().map(|(name, ty)| (name.as_str(), of[*ty].as_str())).collect();
                    alias(code, &arguments)
                }
            };
            of.push(spelling);
        }
        Self { of, error, text, token, item, location, kept_token, located_error }
    }
}

/// The alias of one written type.
struct Alias<'a, 'g> {
    code: &'a Code,
    /// The generic parameters that the type or `bounds` use.
    generics: Vec<&'g Generic>,
    /// Rust does not check the bounds of an alias. It needs them only to find an associated type such as `I::Item`.
    bounds: Vec<String>,
    /// The rule's parameters that the type uses, with the spelling of their types.
    arguments: &'g [(&'g str, &'g str)],
}

impl<'a, 'g> Alias<'a, 'g> {
    fn new(code: &'a Code, generics: &'g Generics, arguments: &'g [(&'g str, &'g str)]) -> Self {
        let mut alias = Self { code, generics: Vec::new(), bounds: Vec::new(), arguments };
        alias.bounds = generics.bounds_to_resolve(&code.value, |generic| !alias.is_hidden(generic));
        let is_needed =
            |generic: &&Generic| alias.uses(generic) || alias.bounds.iter().any(|bound| generic.is_in(bound));
        Self { generics: generics.all.iter().filter(is_needed).collect(), ..alias }
    }

    /// Whether a parameter of the rule has the same name.
    fn is_hidden(&self, generic: &Generic) -> bool {
        self.arguments.iter().any(|argument| argument.0 == generic.name)
    }

    fn uses(&self, generic: &Generic) -> bool {
        !self.is_hidden(generic) && generic.is_in(&self.code.value)
    }

    fn name(&self) -> String {
        format!("__T{}_{}", self.code.at.file.0, self.code.at.start)
    }

    fn spelling(&self) -> String {
        let generics = self.generics.iter().map(|generic| generic.name.as_str());
        self.name() + &angled(generics.chain(self.arguments.iter().map(|argument| argument.1)))
    }

    fn declaration(&self) -> Item<'a> {
        // A hidden parameter that a bound needs gets another name here.
        let unhide = |code: &str| {
            self.arguments.iter().fold(code.to_owned(), |code, (name, _)| renamed(&code, name, &format!("__{name}")))
        };
        let own: Vec<_> = self.generics.iter().map(|generic| unhide(generic.bare())).collect();
        let parameters = angled(own.iter().map(String::as_str).chain(self.arguments.iter().map(|argument| argument.0)));
        let head = format!("type {}{parameters}{} =", self.name(), unhide(&where_clause(&self.bounds)));
        let unused = self.generics.iter().filter(|generic| !generic.is_lifetime() && !self.uses(generic));
        let markers: Vec<_> = unused.filter_map(|generic| generic.marker()).collect();
        let (open, close) = match markers.is_empty() {
            true => ("", ";".to_owned()),
            false => (" <(", format!(", {}) as __rt::First>::Type;", unhide(&tuple(markers)))),
        };
        Item::default().text(&head).text(open).code(self.code).text(&close)
    }
}
