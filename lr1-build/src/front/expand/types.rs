//! The Rust types of values, each spelling once.

use std::collections::HashMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::base::collections::IdVec;
use crate::front::syntax::ast::{self, Code};
use crate::grammar::semantics::{Type, TypeId};

pub(super) struct Types {
    pub(super) all: IdVec<TypeId, Type>,
    /// Types are told apart by their tokens, with a number in place of each part that is a type already.
    by_key: HashMap<String, TypeId>,
    text_key: &'static str,
    /// Whether `Vec` and `Option` surely mean the standard ones.
    trusts_prelude: bool,
}

impl Types {
    pub(super) fn new(file: &ast::File) -> Self {
        let text_key = if file.byte_input.is_some() { "& ' input [ u8 ] " } else { "& ' input str " };
        let trusts_prelude = !file.uses.iter().any(|line| line.value.contains("Vec") || line.value.contains("Option"));
        let mut types = Self { all: IdVec::new(), by_key: HashMap::new(), text_key, trusts_prelude };
        types.intern(Type::Tuple(Vec::new()));
        types.intern(Type::Text);
        types
    }

    pub(super) fn intern(&mut self, ty: Type) -> TypeId {
        *self.by_key.entry(format!("{ty:?}")).or_insert_with(|| self.all.push(ty))
    }

    /// `parameters` are those of the rule that `code` is in.
    pub(super) fn written(&mut self, code: &Code, parameters: &[(String, TypeId)]) -> TypeId {
        let (mut key, mut arguments) = (String::new(), Vec::new());
        write_key(code.value.parse().unwrap_or_default(), parameters, &mut arguments, &mut key);
        if let Some(known) = self.known(&key) {
            return known;
        }
        // The same stack as for `X*` and `X?` lets such a value be passed on as it lies.
        let item = |name: &str| self.known(key.strip_prefix(name)?.strip_suffix("> ")?).filter(|_| self.trusts_prelude);
        match item("Vec < ").map(Type::Vec).or(item("Option < ").map(Type::Option)) {
            Some(built) => self.intern(built),
            None => *self
                .by_key
                .entry(key)
                .or_insert_with(|| self.all.push(Type::Written { code: code.clone(), arguments })),
        }
    }

    fn known(&self, key: &str) -> Option<TypeId> {
        match key {
            "( ) " => Some(TypeId::UNIT),
            _ if key == self.text_key => self.by_key.get("Text").copied(),
            _ => key
                .strip_prefix('#')
                .and_then(|number| number.trim_end().parse().ok())
                .map(TypeId)
                .or(self.by_key.get(key).copied()),
        }
    }
}

fn write_key(tokens: TokenStream, parameters: &[(String, TypeId)], used: &mut Vec<(String, TypeId)>, key: &mut String) {
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("( ", ")"),
                    Delimiter::Bracket => ("[ ", "]"),
                    _ => ("{ ", "}"),
                };
                key.push_str(open);
                write_key(group.stream(), parameters, used, key);
                key.push_str(close);
            }
            TokenTree::Ident(name)
                if !key.ends_with(": : ") && parameters.iter().any(|parameter| *name == parameter.0) =>
            {
                for parameter in parameters.iter().filter(|parameter| *name == parameter.0) {
                    key.push_str(&format!("#{}", parameter.1.0));
                    used.extend((!used.contains(parameter)).then(|| parameter.clone()));
                }
            }
            _ => key.push_str(&token.to_string()),
        }
        key.push(' ');
    }
}

/// The number of fields, if `code` is a tuple type.
pub(super) fn tuple_len(code: &Code) -> Option<usize> {
    syn::parse_str::<syn::TypeTuple>(&code.value).ok().map(|tuple| tuple.elems.len())
}
