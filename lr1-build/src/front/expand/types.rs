//! Interns the Rust types of values. lr1 knows a type only by its spelling, so types that are spelled alike get one
//! [`TypeId`].

use std::collections::HashMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::base::collections::IdVec;
use crate::front::syntax::ast::{self, Code};
use crate::grammar::semantics::{Type, TypeId};

pub(super) struct Types {
    pub(super) all: IdVec<TypeId, Type>,
    /// The key of a written type is its tokens, with `#id` in place of each of the rule's parameters.
    by_key: HashMap<String, TypeId>,
    /// The key of the type of a token's text.
    text_key: &'static str,
    /// Whether `Vec` and `Option` surely mean std's types, because no `use` line mentions them.
    has_std_names: bool,
}

impl Types {
    pub(super) fn new(file: &ast::File) -> Self {
        let text_key = if file.byte_input.is_some() { "& ' input [ u8 ] " } else { "& ' input str " };
        let has_std_names = !file.uses.iter().any(|line| line.value.contains("Vec") || line.value.contains("Option"));
        let mut types = Self { all: IdVec::new(), by_key: HashMap::new(), text_key, has_std_names };
        types.intern(Type::Tuple(Vec::new()));
        types.intern(Type::Text);
        types
    }

    pub(super) fn intern(&mut self, ty: Type) -> TypeId {
        *self.by_key.entry(format!("{ty:?}")).or_insert_with(|| self.all.push(ty))
    }

    /// Interns a type that the user wrote. `parameters` are those of the rule that `code` is in.
    pub(super) fn written(&mut self, code: &Code, parameters: &[(String, TypeId)]) -> TypeId {
        let (mut key, mut arguments) = (String::new(), Vec::new());
        write_key(code.value.parse().unwrap_or_default(), parameters, &mut arguments, &mut key);
        if let Some(known) = self.known(&key) {
            return known;
        }
        // A written `Vec<T>` or `Option<T>` gets the same id as the value of `X*` or `X?`. Such a value then stays on
        // its stack when a rule passes it on.
        let item = |name: &str| self.known(key.strip_prefix(name)?.strip_suffix("> ")?).filter(|_| self.has_std_names);
        match item("Vec < ").map(Type::Vec).or(item("Option < ").map(Type::Option)) {
            Some(built) => self.intern(built),
            None => *self
                .by_key
                .entry(key)
                .or_insert_with(|| self.all.push(Type::Written { code: code.clone(), arguments })),
        }
    }

    /// Gives the number of fields, if the type is a tuple.
    pub(super) fn tuple_len(&self, ty: TypeId) -> Option<usize> {
        match &self.all[ty] {
            Type::Tuple(fields) => Some(fields.len()),
            Type::Written { code, .. } => syn::parse_str::<syn::TypeTuple>(&code.value).ok().map(|ty| ty.elems.len()),
            _ => None,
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

/// Appends the key of a type to `key`, and the parameters that the type mentions to `used`.
fn write_key(tokens: TokenStream, parameters: &[(String, TypeId)], used: &mut Vec<(String, TypeId)>, key: &mut String) {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        // The `Item` of `a::Item` or of `Iterator<Item = u8>` is not a parameter.
        let is_member =
            key.ends_with(": : ") || matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == '=');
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
            TokenTree::Ident(name) if !is_member && parameters.iter().any(|parameter| *name == parameter.0) => {
                for parameter in parameters.iter().filter(|parameter| *name == parameter.0) {
                    key.push_str(&format!("#{}", parameter.1.0));
                    if !used.contains(parameter) {
                        used.push(parameter.clone());
                    }
                }
            }
            _ => key.push_str(&token.to_string()),
        }
        key.push(' ');
    }
}
