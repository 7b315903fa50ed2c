//! Rust names for terminals and rules, as variants of a generated enum.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};

use crate::grammar::Terminal;

/// Hands out variant names, each once.
#[derive(Default)]
pub(super) struct Variants {
    taken: HashSet<String>,
    /// What a literal's name gains if it is taken, before a number is tried.
    literal_suffix: &'static str,
}

impl Variants {
    pub(super) fn with_literal_suffix(literal_suffix: &'static str) -> Self {
        Self { literal_suffix, ..Self::default() }
    }

    /// A token's own name, or for a literal its words and signs in camel case: `"<="` is `LessEqual`.
    /// Those with names are to be asked for first, so that a literal never takes one.
    pub(super) fn terminal(&mut self, terminal: &Terminal) -> Ident {
        match &terminal.literal {
            Some(text) if is_literal(terminal) => {
                let name = spell_out(text);
                self.unique(&if self.taken.contains(&name) { name + self.literal_suffix } else { name })
            }
            _ => self.unique(&terminal.name),
        }
    }

    /// `name` with `_` for what an identifier cannot hold, and a number if it is taken.
    pub(super) fn unique(&mut self, name: &str) -> Ident {
        let is_identifier = |name: &str| syn::parse_str::<Ident>(&format!("r#{name}")).is_ok();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let mut base: String = match !name.is_ascii() && is_identifier(name) {
            true => name.to_owned(),
            false => name.chars().map(|c| if is_plain(c) { c } else { '_' }).collect(),
        };
        if ["", "_", "self", "Self", "super", "crate"].contains(&base.as_str()) {
            base.push_str("__");
        } else if base.starts_with(|c: char| c.is_ascii_digit()) {
            base.insert(0, '_');
        }
        let numbered = (2..).map(|number| format!("{base}_{number}"));
        let name =
            std::iter::once(base.clone()).chain(numbered).find(|name| !self.taken.contains(name)).unwrap_or(base);
        self.taken.insert(name.clone());
        identifier(&name)
    }
}

/// A name of the user's as an identifier. A keyword is written raw, or if that cannot be with a `_` after it.
pub(super) fn identifier(name: &str) -> Ident {
    // Any short word in lower case may be a keyword of some edition.
    let may_be_keyword = name.len() <= 8 && name.bytes().all(|byte| byte.is_ascii_lowercase());
    match name {
        "self" | "Self" | "super" | "crate" => Ident::new(&format!("{name}_"), Span::call_site()),
        _ if may_be_keyword => Ident::new_raw(name, Span::call_site()),
        _ => Ident::new(name, Span::call_site()),
    }
}

pub(super) fn is_literal(terminal: &Terminal) -> bool {
    terminal.name.starts_with(['"', '\''])
}

fn spell_out(text: &str) -> String {
    const SIGNS: &str = "!Bang \"Quote #Hash $Dollar %Percent &And 'Apostrophe (OpenParen )CloseParen *Star +Plus \
        ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater ?Question @At [OpenBracket \\Backslash \
        ]CloseBracket ^Caret _Underscore `Backtick {OpenBrace |Or }CloseBrace ~Tilde \nNewline \tTab \rReturn";
    let mut name = String::new();
    let mut in_word = false;
    for c in text.chars() {
        if c.is_ascii_alphanumeric() {
            name.push(if in_word { c } else { c.to_ascii_uppercase() });
        } else if !(in_word && c == '_') {
            match SIGNS.split(' ').find_map(|sign| sign.strip_prefix(c)) {
                Some(word) => name.push_str(word),
                None if c == ' ' => name.push_str("Space"),
                None => name.push_str(&format!("U{:04X}", c as u32)),
            }
        }
        in_word = c.is_ascii_alphanumeric();
    }
    name
}
