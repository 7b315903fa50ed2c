//! Decides what each Yacc or textbook symbol is called in the `.lr` file.

use std::collections::{HashMap, HashSet};

use crate::cli::import::names::{Names, is_legal};
use crate::front::syntax::ast::{Dialect, Element, File, Spelling, Symbol};
use crate::front::syntax::yacc::MID_RULE_PREFIX;

/// The new name of each symbol whose own name is not legal in a `.lr` file, or that a lexer has named.
pub(super) struct Spellings(HashMap<Spelling, String>);

impl Spellings {
    pub(super) fn new(file: &File) -> Self {
        let (mut tokens, mut literals) = (Vec::new(), HashSet::new());
        for token in &file.tokens {
            match &token.name.value {
                Spelling::Name(name) => tokens.push(name.as_str()),
                Spelling::Literal(text) => _ = literals.insert(text.as_str()),
            }
        }
        let rules = file.rules.iter().map(|rule| rule.name.value.as_str());
        let mut names = Names::reserving(rules.clone().chain(tokens.iter().copied()).chain(["error"]));
        let mut changed = HashMap::new();
        for name in tokens.into_iter().filter(|name| !is_legal(name)) {
            let character = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
            let new = match character {
                _ if file.dialect == Dialect::Bnf && !is_angle_name(name) => format!("{name:?}"),
                Some(text) if text.len() == 1 && !literals.contains(text) => format!("{text:?}"),
                Some(text) => names.fresh(&format!("CHAR {text}")),
                None => names.fresh(name),
            };
            changed.insert(Spelling::Name(name.to_owned()), new);
        }
        for name in rules.filter(|name| !is_legal(name)) {
            changed.insert(Spelling::Name(name.to_owned()), names.fresh(&name.replace(MID_RULE_PREFIX, "midrule_")));
        }
        Self(changed)
    }

    pub(super) fn get(&self, spelling: &Spelling) -> String {
        self.0.get(spelling).cloned().unwrap_or_else(|| match spelling {
            Spelling::Name(name) => name.clone(),
            Spelling::Literal(text) => format!("{text:?}"),
        })
    }

    pub(super) fn set(&mut self, spelling: Spelling, name: String) {
        self.0.insert(spelling, name);
    }
}

pub(super) fn text_of(spelling: &Spelling) -> &str {
    let (Spelling::Name(text) | Spelling::Literal(text)) = spelling;
    text
}

pub(super) fn spelling_of(element: &Element) -> Spelling {
    match &element.symbol.value {
        Symbol::Name(name) => Spelling::Name(name.clone()),
        Symbol::Literal { text, .. } => Spelling::Literal(text.clone()),
        other => unreachable!("a Yacc or textbook rule has no {other:?}"),
    }
}

fn is_angle_name(name: &str) -> bool {
    name.starts_with(['<', '⟨']) && name.contains(char::is_alphabetic)
}
