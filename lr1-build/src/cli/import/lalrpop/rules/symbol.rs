//! Writes symbols and groups. One that a `.lr` file cannot write in place gets an `%inline` rule.

use super::{Writer, applied};
use crate::base::diagnostics::{Location, Problem};
use crate::cli::import::lalrpop::code;
use crate::cli::import::lalrpop::tree::{Element, Selection, Symbol, selected};
use crate::front::syntax::ast::Located;

/// Says whether this is `@L`, `@R` or `()`. They take no input, and are left out of the written symbols.
pub(super) fn matches_nothing(symbol: &Symbol) -> bool {
    symbol.is_location() || matches!(symbol, Symbol::Group(elements) if elements.is_empty())
}

impl Writer<'_> {
    /// Writes the elements, each bound to its pattern if it has one. `patterns` may be shorter than `elements`. `used`
    /// holds the positions whose values are needed, in rising order.
    pub(super) fn sequence(
        &mut self,
        elements: &[Element],
        patterns: &[Option<String>],
        used: &[usize],
    ) -> Result<String, Problem> {
        let mut words = Vec::new();
        for (index, element) in
            elements.iter().enumerate().filter(|(_, element)| !matches_nothing(&element.symbol.value))
        {
            let symbol = self.symbol(&element.symbol, used.binary_search(&index).is_ok())?;
            words.push(match patterns.get(index) {
                Some(Some(pattern)) => format!("{pattern}:{symbol}"),
                _ => symbol,
            });
        }
        Ok(if words.is_empty() { "%empty".to_owned() } else { words.join(" ") })
    }

    fn symbol(&mut self, symbol: &Located<Symbol>, is_used: bool) -> Result<String, Problem> {
        Ok(match &symbol.value {
            Symbol::Name(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.symbol(argument, true));
                applied(name, &arguments.collect::<Result<Vec<_>, _>>()?)
            }
            Symbol::Terminal(terminal) => {
                if is_used {
                    self.rules.used_for_value.insert(terminal.clone());
                }
                self.terminals.get(terminal).spelling.clone()
            }
            Symbol::Repeat(inner, operator) => format!("{}{operator}", self.symbol(inner, is_used)?),
            Symbol::Group(elements) => self.group(elements, is_used, symbol.at)?,
            Symbol::NextStart | Symbol::PreviousEnd => {
                self.helper(&[Element { selection: Selection::None, symbol: symbol.clone() }], symbol.at)?
            }
            Symbol::Error if is_used => self.recovery(symbol.at),
            Symbol::Error => "error".to_owned(),
        })
    }

    fn group(&mut self, elements: &[Element], is_used: bool, at: Location) -> Result<String, Problem> {
        let chosen = selected(elements);
        if elements.is_empty() || chosen.iter().any(|&index| matches_nothing(&elements[index].symbol.value)) {
            return self.helper(elements, at);
        }
        if let [only] = elements {
            return self.symbol(&only.symbol, is_used);
        }
        let mut patterns = vec![None; elements.len()];
        if !self.selects_without_bindings(elements, &chosen) {
            chosen.iter().enumerate().for_each(|(count, &index)| patterns[index] = Some(format!("v{count}")));
        }
        Ok(format!("({})", self.sequence(elements, &patterns, if is_used { &chosen } else { &[] })?))
    }

    /// Adds an inline rule for a group whose value has a location in it.
    fn helper(&mut self, elements: &[Element], at: Location) -> Result<String, Problem> {
        let ty = self.types.of_elements(elements, &self.rule.parameters);
        let ty = ty.ok_or_else(|| Problem::error("the type of this group is too long").label(at, ""))?;
        let body = self.alternative(elements, None, ty == "()", at)?;
        let parameters: Vec<_> =
            self.rule.parameters.iter().filter(|name| code::mentions(&body, name)).cloned().collect();
        let definition = format!("{} -> {ty} {{\n    {body},\n}}\n", applied("", &parameters));
        let name = self.helpers.entry(definition).or_insert_with_key(|definition| {
            let name = self.names.fresh(&format!("{}Part", self.rule.name.value));
            self.new_helpers += &format!("\n%inline {name}{definition}");
            name
        });
        Ok(applied(name, &parameters))
    }

    /// Adds an inline rule that gives `error` the type that LALRPOP's `!` has, so that actions compile.
    fn recovery(&mut self, at: Location) -> String {
        if let Some(name) = &self.recovery {
            return name.clone();
        }
        let name = self.names.fresh("Recovery");
        self.problems.push(
            Problem::warning("the value of `!` keeps only the error's place")
                .label(at, "")
                .note(format!("the added rule `{name}` makes LALRPOP's `ErrorRecovery` from it"))
                .help("for the token and the expected ones, bind `error` itself: its value is an `lr1_rt::Error`"),
        );
        self.new_helpers += &format!(
            "\n%inline {name} -> {} {{\n    error => lalrpop_util::ErrorRecovery {{\n        \
             error: lalrpop_util::ParseError::InvalidToken {{ location: {} }},\n        \
             dropped_tokens: Vec::new(),\n    }},\n}}\n",
            self.types.of_recovery(),
            self.location("span!().start"),
        );
        self.recovery.insert(name).clone()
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
            _ => matches_nothing(symbol),
        }
    }

    fn is_unit(&self, symbol: &Symbol) -> bool {
        self.types.of_symbol(symbol, &self.rule.parameters).is_some_and(|ty| ty == "()")
    }
}
