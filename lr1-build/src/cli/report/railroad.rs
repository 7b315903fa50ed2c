//! Describes the rules, as they were written, in the JSON shapes that `railroad.js` draws as railroad diagrams.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::front::syntax::ast::{Element, File, Symbol};

/// Describes every rule. A Yacc rule that was written in several parts becomes one diagram.
pub(super) fn rules(file: &File) -> Value {
    let mut places = BTreeMap::new();
    let mut rules = Vec::new();
    for rule in &file.rules {
        let place = *places.entry(rule.name.value.as_str()).or_insert(rules.len());
        if place == rules.len() {
            rules.push((rule, Vec::new()));
        }
        rules[place].1.extend(&rule.alternatives);
    }
    let shapes = Shapes { places };
    let values = rules.iter().map(|(rule, alternatives)| {
        let parameters: Vec<_> = rule.parameters.iter().map(|name| &name.value).collect();
        let choice: Vec<_> = alternatives.iter().map(|alternative| shapes.sequence(&alternative.elements)).collect();
        json!({"name": rule.name.value, "parameters": parameters, "docs": rule.docs.join("\n"), "shape": {"choice": choice}})
    });
    values.collect()
}

struct Shapes<'f> {
    /// Each rule's place on the page.
    places: BTreeMap<&'f str, usize>,
}

impl Shapes<'_> {
    fn sequence(&self, elements: &[Element]) -> Value {
        json!({"sequence": elements.iter().map(|element| self.symbol(&element.symbol.value)).collect::<Vec<_>>()})
    }

    fn symbol(&self, symbol: &Symbol) -> Value {
        let optional = |shape: Value| json!({"choice": [{"sequence": []}, shape]});
        match symbol {
            Symbol::Name(name) => json!({"text": name, "rule": self.places.get(name.as_str())}),
            Symbol::Literal { .. } => json!({"text": text(symbol)}),
            Symbol::SameLine => json!({"text": text(symbol)}),
            Symbol::NextStart | Symbol::PreviousEnd => json!({"sequence": []}),
            Symbol::Group(choices) => {
                json!({"choice": choices.iter().map(|choice| self.sequence(choice)).collect::<Vec<_>>()})
            }
            Symbol::Optional(inner) => optional(self.symbol(&inner.value)),
            Symbol::ZeroOrMore(inner) => optional(json!({"repeat": self.symbol(&inner.value)})),
            Symbol::OneOrMore(inner) => json!({"repeat": self.symbol(&inner.value)}),
            Symbol::Apply(name, arguments) => match (self.places.get(name.value.as_str()), &arguments[..]) {
                (None, [item, separator]) => {
                    let separator = self.symbol(&separator.value);
                    let list = json!({"repeat": self.symbol(&item.value), "between": separator});
                    match name.value.as_str() {
                        "Sep1" => list,
                        "SepEnd" => optional(json!({"sequence": [list, optional(separator)]})),
                        _ => optional(list),
                    }
                }
                (place, _) => json!({"text": text(symbol), "rule": place}),
            },
        }
    }
}

fn text(symbol: &Symbol) -> String {
    let sequence = |elements: &Vec<Element>| {
        elements.iter().map(|element| text(&element.symbol.value)).collect::<Vec<_>>().join(" ")
    };
    match symbol {
        Symbol::Name(name) => name.clone(),
        Symbol::Literal { text, ignore_case } => format!("{text:?}{}", if *ignore_case { "i" } else { "" }),
        Symbol::SameLine => "%same_line".to_owned(),
        Symbol::NextStart => "@L".to_owned(),
        Symbol::PreviousEnd => "@R".to_owned(),
        Symbol::Apply(name, arguments) => {
            format!(
                "{}<{}>",
                name.value,
                arguments.iter().map(|argument| text(&argument.value)).collect::<Vec<_>>().join(", ")
            )
        }
        Symbol::Group(choices) => format!("({})", choices.iter().map(sequence).collect::<Vec<_>>().join(" | ")),
        Symbol::Optional(inner) => text(&inner.value) + "?",
        Symbol::ZeroOrMore(inner) => text(&inner.value) + "*",
        Symbol::OneOrMore(inner) => text(&inner.value) + "+",
    }
}
