//! Writes symbols and groups.

use super::{Writer, applied};
use crate::cli::import::lalrpop::tree::{Element, Symbol, selected};
use crate::front::syntax::ast::Located;

impl Writer<'_> {
    /// Writes the elements, each bound to its pattern if it has one. `patterns` may be shorter than `elements`. `used`
    /// holds the positions whose values are needed, in rising order.
    pub(super) fn sequence(&mut self, elements: &[Element], patterns: &[Option<String>], used: &[usize]) -> String {
        let mut words = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let symbol = self.symbol(&element.symbol, used.binary_search(&index).is_ok());
            words.push(match patterns.get(index) {
                Some(Some(pattern)) => format!("{pattern}:{symbol}"),
                _ => symbol,
            });
        }
        words.retain(|word| word != "(%empty)");
        if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
    }

    pub(super) fn symbol(&mut self, symbol: &Located<Symbol>, is_used: bool) -> String {
        match &symbol.value {
            Symbol::Name(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.symbol(argument, true));
                applied(name, &arguments.collect::<Vec<_>>())
            }
            Symbol::Terminal(terminal) => {
                if is_used {
                    self.rules.used_for_value.insert(terminal.clone());
                }
                self.terminals.get(terminal).spelling.clone()
            }
            Symbol::Repeat(inner, operator) => format!("{}{operator}", self.symbol(inner, is_used)),
            Symbol::Group(elements) => self.group(elements, is_used),
            Symbol::NextStart => "@L".to_owned(),
            Symbol::PreviousEnd => "@R".to_owned(),
            Symbol::Error if is_used => self.recovery(),
            Symbol::Error => "!".to_owned(),
        }
    }

    fn group(&mut self, elements: &[Element], is_used: bool) -> String {
        let chosen = selected(elements);
        if let [only] = elements {
            return self.symbol(&only.symbol, is_used);
        }
        let mut patterns = vec![None; elements.len()];
        if !self.selects_without_bindings(elements, &chosen) {
            chosen.iter().enumerate().for_each(|(count, &index)| patterns[index] = Some(format!("v{count}")));
        }
        format!("({})", self.sequence(elements, &patterns, if is_used { &chosen } else { &[] }))
    }

    /// Says whether lr1 would take the values of exactly the `chosen` elements even if none were bound.
    pub(super) fn selects_without_bindings(&self, elements: &[Element], chosen: &[usize]) -> bool {
        elements.iter().enumerate().all(|(index, element)| {
            let symbol = &element.symbol.value;
            if chosen.binary_search(&index).is_ok() { self.gives_value(symbol) } else { self.gives_nothing(symbol) }
        })
    }

    fn gives_value(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Name(name, _) if self.rule.parameters.contains(name) => false,
            // A group of one symbol is written as that symbol.
            Symbol::Group(elements) if elements.len() == 1 => self.gives_value(&elements[0].symbol.value),
            Symbol::Name(..) | Symbol::Group(_) => !self.is_unit(symbol),
            Symbol::Terminal(terminal) => self.terminals.get(terminal).has_value,
            Symbol::Repeat(inner, _) => self.gives_value(&inner.value),
            Symbol::NextStart | Symbol::PreviousEnd | Symbol::Error => false,
        }
    }

    fn gives_nothing(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Name(..) => self.is_unit(symbol),
            Symbol::Terminal(terminal) => {
                let info = self.terminals.get(terminal);
                match &self.grammar.token_type {
                    Some(token_type) => info.ty == *token_type && !self.rules.used_for_value.contains(terminal),
                    None => info.spelling.starts_with('"'),
                }
            }
            Symbol::Group(elements) => elements.is_empty(),
            Symbol::NextStart | Symbol::PreviousEnd | Symbol::Error => true,
            Symbol::Repeat(..) => false,
        }
    }

    fn is_unit(&self, symbol: &Symbol) -> bool {
        self.types.of_symbol(symbol, &self.rule.parameters).is_some_and(|ty| ty == "()")
    }
}
