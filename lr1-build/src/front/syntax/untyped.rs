//! Builds rules without types, bindings or actions, for the Yacc and BNF readers.

use super::ast::{Alternative, Element, Located, Name, Rule, Spelling, Symbol, TerminalRef};
use crate::base::diagnostics::Location;

impl Rule {
    /// Makes a rule that is not `pub` and has no alternatives yet.
    pub(super) fn untyped(name: Name) -> Self {
        let (docs, parameters, alternatives) = (Vec::new(), Vec::new(), Vec::new());
        Self { name, docs, is_pub: false, is_inline: false, parameters, ty: None, alternatives }
    }
}

impl Alternative {
    pub(super) fn untyped(symbols: Vec<Located<Spelling>>, precedence: Option<TerminalRef>, at: Location) -> Self {
        let element = |Located { value, at }| {
            let value = match value {
                Spelling::Name(name) => Symbol::Name(name),
                Spelling::Literal(text) => Symbol::Literal { text, ignore_case: false },
            };
            Element { binding: None, symbol: Located { value, at } }
        };
        Self {
            node: None,
            docs: Vec::new(),
            elements: symbols.into_iter().map(element).collect(),
            precedence,
            yields_to: Vec::new(),
            preference: None,
            action: None,
            at,
        }
    }
}

/// Lists the productions of a Yacc or BNF file in the order of their numbers, as `A = b "c" %prec d; …`.
#[cfg(test)]
pub(super) fn listing(file: &super::ast::File) -> String {
    let mut productions = Vec::new();
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            let mut text = format!("{}{} =", if rule.is_pub { "pub " } else { "" }, rule.name.value);
            for element in &alternative.elements {
                match &element.symbol.value {
                    Symbol::Name(name) => text += &format!(" {name}"),
                    Symbol::Literal { text: literal, .. } => text += &format!(" {literal:?}"),
                    other => panic!("{other:?} is not plain"),
                }
            }
            match alternative.precedence.as_ref().map(|terminal| &terminal.value) {
                Some(Spelling::Name(name)) => text += &format!(" %prec {name}"),
                Some(Spelling::Literal(literal)) => text += &format!(" %prec {literal:?}"),
                None => {}
            }
            productions.push((alternative.at, text));
        }
    }
    productions.sort();
    productions.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("; ")
}
