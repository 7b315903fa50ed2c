//! Infers the types of rules as LALRPOP does, since a `.lr` file must state them.

use std::collections::HashMap;

use super::code;
use super::terminals::Terminals;
use super::tree::{Action, Element, Grammar, Rule, Symbol, TYPE_OF_SYMBOL, selected};
use crate::base::diagnostics::Problem;

/// An inferred type may have this many bytes. A limit is needed because each rule can double the length.
const MAX_TYPE_LENGTH: usize = 10_000;

pub(super) struct Types<'a> {
    grammar: &'a Grammar,
    terminals: &'a Terminals,
    /// Each rule's parameters, and its type in terms of them.
    rules: HashMap<&'a str, (&'a [String], String)>,
}

impl<'a> Types<'a> {
    pub(super) fn infer(grammar: &'a Grammar, terminals: &'a Terminals) -> Result<Self, Problem> {
        let mut types = Self { grammar, terminals, rules: HashMap::new() };
        loop {
            let known = types.rules.len();
            // The rules are visited in both directions, so a chain of rules takes one round whichever way it is
            // written.
            for rule in grammar.rules.iter().rev().chain(&grammar.rules) {
                let name = rule.name.value.as_str();
                if !types.rules.contains_key(name)
                    && let Some(ty) = types.of_definition(rule)
                {
                    types.rules.insert(name, (&rule.parameters, ty));
                }
            }
            if types.rules.len() == known {
                break;
            }
        }
        match grammar.rules.iter().find(|rule| !types.rules.contains_key(rule.name.value.as_str())) {
            Some(rule) => Err(Problem::error(format!("the type of `{}` cannot be inferred", rule.name.value))
                .label(rule.name.at, "")
                .help("write it after the name: `Name: Type = …`")),
            None => Ok(types),
        }
    }

    pub(super) fn of_rule(&self, rule: &Rule) -> &str {
        &self.rules[rule.name.value.as_str()].1
    }

    fn of_definition(&self, rule: &Rule) -> Option<String> {
        let Some(declared) = &rule.ty else { return self.of_alternatives(rule) };
        rule.symbols_in_type.iter().try_fold(declared.clone(), |ty, symbol| {
            Some(ty.replacen(TYPE_OF_SYMBOL, &self.of_symbol(&symbol.value, &rule.parameters)?, 1))
        })
    }

    fn of_alternatives(&self, rule: &Rule) -> Option<String> {
        rule.alternatives.iter().find_map(|alternative| match &alternative.action {
            None => self.of_elements(&alternative.elements, &rule.parameters),
            Some(Action { code, .. }) => ["", "()"].contains(&code.as_str()).then(|| "()".to_owned()),
        })
    }

    fn of_elements(&self, elements: &[Element], parameters: &[String]) -> Option<String> {
        let parts =
            selected(elements).into_iter().map(|index| self.of_symbol(&elements[index].symbol.value, parameters));
        Some(code::tuple(&parts.collect::<Option<Vec<_>>>()?))
    }

    pub(super) fn of_symbol(&self, symbol: &Symbol, parameters: &[String]) -> Option<String> {
        let ty = match symbol {
            Symbol::Name(name, _) if parameters.contains(name) => name.clone(),
            Symbol::Name(name, arguments) => {
                let (formal, ty) = self.rules.get(name.as_str())?;
                let actual = arguments.iter().map(|argument| self.of_symbol(&argument.value, parameters));
                let actual: Vec<String> = actual.collect::<Option<_>>()?;
                code::replace_names(ty, &|name| Some(actual[formal.iter().position(|other| other == name)?].clone()))
            }
            Symbol::Terminal(terminal) => self.terminals.get(terminal).ty.clone(),
            Symbol::Group(elements) => self.of_elements(elements, parameters)?,
            Symbol::Repeat(inner, '?') => format!("Option<{}>", self.of_symbol(&inner.value, parameters)?),
            Symbol::Repeat(inner, _) => format!("Vec<{}>", self.of_symbol(&inner.value, parameters)?),
            Symbol::NextStart | Symbol::PreviousEnd => self.grammar.location_type().to_owned(),
            Symbol::Error => self.of_recovery(),
        };
        (ty.len() <= MAX_TYPE_LENGTH).then_some(ty)
    }

    /// The type of `!`.
    pub(super) fn of_recovery(&self) -> String {
        let token = self.grammar.token_type.as_deref().unwrap_or("lalrpop_util::lexer::Token<'input>");
        format!("lalrpop_util::ErrorRecovery<{}, {token}, {}>", self.grammar.location_type(), self.grammar.error_type())
    }
}
