//! How the module spells the grammar's types.
//!
//! A type that the user wrote stands once, as an alias on its own line, so that a mistake in it is
//! reported once and there.

use std::collections::HashSet;

use super::aligned::Item;
use super::generics::Generics;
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
            let name = format!("__T{}_{}", code.at.file.0, code.at.start);
            let mut own = generics.mentioned_in(&code.value);
            own.retain(|generic| arguments.iter().all(|argument| argument.0 != generic.name));
            if declared.insert(code.at) {
                let parameters = generics.declare_only(&own).into_iter().chain(arguments.iter().map(|pair| pair.0));
                items.push(Item::default().text(&format!("type {name}{} =", angled(parameters))).code(code).text(";"));
            }
            name + &angled(own.iter().map(|generic| generic.name.as_str()).chain(arguments.iter().map(|pair| pair.1)))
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
