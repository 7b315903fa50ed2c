//! What the actions do for `@L`, `@R`, `!`, `%location` and `%keep_tokens`.
//!
//! A parser that uses none of them gets no stack of locations, and keeps no token.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::text::tokens;
use super::types::Types;
use crate::compile::value_stacks::ValueStack;
use crate::grammar::semantics::{Position, Value};
use crate::grammar::{Symbol, TerminalId};

impl Context<'_> {
    /// Whether `__Values` has the field `tokens`, for the errors that hold tokens.
    pub(super) fn keeps_tokens(&self) -> bool {
        self.semantics.has_located_errors || self.binds_located_error()
    }

    /// Whether an action takes the value of `!`.
    pub(super) fn binds_located_error(&self) -> bool {
        let stack = self.grammar.error.and_then(|id| self.stack_of(Symbol::Terminal(id)));
        self.grammar.resyncs_as_lalrpop() && stack == Some(ValueStack::Errors)
    }

    /// Whether `__Values` has the field `locations`.
    pub(super) fn keeps_locations(&self) -> bool {
        fn reads_location(value: &Value) -> bool {
            matches!(value, Value::Location(_)) || value.parts().any(reads_location)
        }
        let mut productions = self.grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        self.keeps_tokens() || productions.any(|&id| reads_location(&self.semantics.productions[id]))
    }

    /// Those fields that it has, with their types.
    pub(super) fn location_fields(&self) -> impl Iterator<Item = (&'static str, String)> {
        let Types { location, kept_token, .. } = self.types;
        let locations =
            self.keeps_locations().then(|| ("locations", format!("__rt::Locations<{location}, __MAX_DEPTH>")));
        let tokens = self.keeps_tokens().then(|| ("tokens", format!("__rt::KeptTokens<{kept_token}, {location}>")));
        locations.into_iter().chain(tokens)
    }

    /// The error of `parse_name`, and the call that makes it from a result with a plain error.
    pub(super) fn error_of_entries(&self) -> (TokenStream, TokenStream) {
        if !self.semantics.has_located_errors {
            return (self.signature().error, TokenStream::new());
        }
        let locate = quote!(.map_err(|__error| __values.tokens.attach(__error, &__values.locations)));
        (tokens(&self.types.located_error), locate)
    }

    /// The methods of the actions that hear of tokens which are not shifted, or not yet.
    pub(super) fn lookahead_methods(&self, payload: &str) -> String {
        if !self.keeps_locations() {
            return String::new();
        }
        let (end, invalid) = (TerminalId::END.0, TerminalId::INVALID.0);
        let bounds = match self.semantics.location_type {
            Some(_) => "payload.as_ref().map(|token| (__rt::clone(&token.0), __rt::clone(&token.2)))".to_owned(),
            None => format!("(terminal != {end}).then_some((span.start, span.end))"),
        };
        let located = match (&self.semantics.location_type, &self.types.token) {
            (Some(_), _) => "payload".to_owned(),
            (None, Some(_)) => "payload.map(|token| (span.start, token, span.end))".to_owned(),
            (None, None) => format!(
                "(terminal > {invalid}).then(|| (span.start, (__tables::NAMES.get(terminal), self.input.text(span)), span.end))"
            ),
        };
        let method = |name: &str, borrow: &str, body: String| {
            let parameters = format!("&mut self, terminal: u32, span: __rt::Span, payload: {borrow}{payload}");
            format!("    #[inline(always)]\n    fn {name}({parameters}) {{\n        {body}\n    }}\n")
        };
        let mut methods = method("look_at", "&", format!("self.values.locations.look_at({bounds});"));
        let mut skip = "self.values.locations.skip();".to_owned();
        if self.keeps_tokens() {
            let found = format!("let payload = __rt::clone(payload); self.values.tokens.found({located});");
            methods += &method("not_shifted", "&", found);
            skip += &format!(" self.values.tokens.skip({located});");
        }
        if self.compiled.accessing_symbols.is_some() {
            methods += &method("skip", "", skip);
        }
        methods
    }
}

/// The expression for a location of a production with `len` symbols.
pub(super) fn location(position: Position, len: usize) -> String {
    match position {
        Position::Start(index) => format!("self.locations.start({len}, {index})"),
        Position::End(index) => format!("self.locations.end({len}, {index})"),
        Position::GapStart | Position::GapEnd => "self.locations.of_empty()".to_owned(),
    }
}
