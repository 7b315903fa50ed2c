//! Reads a LALRPOP rule, with its alternatives and their symbols.

use super::Reader;
use super::attributes::Attributes;
use crate::base::diagnostics::Problem;
use crate::base::limits::Limit;
use crate::cli::import::lalrpop::scanner::Kind;
use crate::cli::import::lalrpop::tree::{
    Action, Alternative, Condition, Element, Rule, Selection, Symbol, TYPE_OF_SYMBOL,
};
use crate::front::syntax::ast::Located;

impl Reader<'_> {
    pub(super) fn rule(&mut self) -> Result<(), Problem> {
        let mut comments = self.cursor.comments_above();
        let attributes = self.attributes()?;
        let is_pub = self.cursor.eat("pub");
        if is_pub && self.cursor.eat("(") {
            self.cursor.code()?;
            self.cursor.expect(")")?;
        }
        let name = self.cursor.name().map_err(|_| self.cursor.expected("a rule, `use`, `extern` or `match`"))?;
        let (mut parameters, mut is_first) = (Vec::new(), true);
        if self.cursor.eat("<") {
            while self.cursor.has_item(&mut is_first, ">")? {
                parameters.push(self.cursor.name()?.value);
            }
        }
        let mut symbols_in_type = Vec::new();
        let ty = if self.cursor.eat(":") { Some(self.rule_type(&mut symbols_in_type)?) } else { None };
        self.cursor.expect("=")?;
        let mut alternatives = Vec::new();
        if self.cursor.eat("{") {
            comments.extend(self.cursor.comments_beside());
            while !self.cursor.eat("}") {
                let mut alternative = self.alternative()?;
                if !self.cursor.eat(",") && !self.cursor.sees("}") {
                    return Err(self.cursor.expected("`,` or `}`"));
                }
                alternative
                    .iter_mut()
                    .for_each(|alternative| alternative.comments.extend(self.cursor.comments_beside()));
                alternatives.extend(alternative);
            }
            self.cursor.eat(";");
        } else {
            alternatives.extend(self.alternative()?);
            self.cursor.expect(";")?;
        }
        comments.extend(self.cursor.comments_beside());
        if !attributes.is_off {
            let is_inline = attributes.is_inline;
            self.grammar.rules.push(Rule {
                comments,
                cfg: attributes.cfg,
                name,
                is_pub,
                is_inline,
                parameters,
                ty,
                symbols_in_type,
                alternatives,
            });
        }
        Ok(())
    }

    /// Reads a rule's type, and adds the symbol of each `#Symbol#` in it to `symbols`.
    fn rule_type(&mut self, symbols: &mut Vec<Located<Symbol>>) -> Result<String, Problem> {
        let mut after = self.cursor.clone();
        after.type_with_symbols(&["=", ";"])?;
        let mut ty = String::new();
        while self.cursor.rest().len() > after.rest().len() {
            let word = self.cursor.advance();
            ty += if ty.is_empty() { "" } else { word.gap };
            if word.text == "#" {
                symbols.push(self.element(0)?.symbol);
                self.cursor.expect("#")?;
                ty += TYPE_OF_SYMBOL;
            } else {
                ty += word.text;
            }
        }
        Ok(ty)
    }

    /// Reads an alternative, and gives `None` if a `#[cfg]` turns it off.
    fn alternative(&mut self) -> Result<Option<Alternative>, Problem> {
        let comments = self.cursor.comments_above();
        let attributes = self.attributes()?;
        let start = self.cursor.peek().at;
        let mut elements = self.elements(0)?;
        let at = self.cursor.since(start);
        let condition = if self.cursor.eat("if") { Some(self.condition()?) } else { None };
        let locations = [("=>@L", Symbol::NextStart), ("=>@R", Symbol::PreviousEnd)];
        let action = if let Some((_, value)) = locations.into_iter().find(|(arrow, _)| self.cursor.eat(arrow)) {
            elements.push(Element { selection: Selection::Chosen, symbol: Located { value, at } });
            None
        } else if self.cursor.eat("=>?") {
            Some(Action { code: self.cursor.code()?, is_fallible: true })
        } else if self.cursor.eat("=>") {
            Some(Action { code: self.cursor.code()?, is_fallible: false })
        } else if elements.is_empty() {
            return Err(self.cursor.expected("a symbol or `=>`"));
        } else {
            None
        };
        let Attributes { is_off, cfg, level, side, .. } = attributes;
        Ok((!is_off).then_some(Alternative { comments, cfg, level, side, elements, condition, action, at }))
    }

    fn condition(&mut self) -> Result<Condition, Problem> {
        let parameter = self.cursor.name()?;
        let operator = ["==", "!=", "~~", "!~"].into_iter().find(|operator| self.cursor.eat(operator));
        let operator = operator.ok_or_else(|| self.cursor.expected("`==`, `!=`, `~~` or `!~`"))?;
        let (is_negated, is_regex) = (operator.starts_with('!'), operator.ends_with('~'));
        Ok(Condition { parameter, is_negated, is_regex, text: self.cursor.string()? })
    }

    fn elements(&mut self, depth: usize) -> Result<Vec<Element>, Problem> {
        let mut elements = Vec::new();
        loop {
            let word = self.cursor.peek();
            let is_symbol = match word.kind {
                Kind::Punctuation => ["<", "(", "@", "!"].contains(&word.text),
                kind => kind != Kind::End && word.text != "if",
            };
            if !is_symbol {
                return Ok(elements);
            }
            Limit::ALTERNATIVE.check(elements.len() + 1, word.at)?;
            elements.push(self.element(depth)?);
        }
    }

    fn element(&mut self, depth: usize) -> Result<Element, Problem> {
        if !self.cursor.eat("<") {
            return Ok(Element { selection: Selection::None, symbol: self.symbol(depth)? });
        }
        let rest = self.cursor.rest();
        let pattern = rest.iter().take_while(|word| word.kind == Kind::Name || ["(", ")", ","].contains(&word.text));
        let length = pattern.count();
        let selection = if length > 0 && rest[length].text == ":" {
            let words = (0..length).map(|_| match self.cursor.advance().text {
                "mut" => "mut ",
                "," => ", ",
                other => other,
            });
            let pattern = words.collect();
            self.cursor.advance();
            Selection::Named(pattern)
        } else {
            Selection::Chosen
        };
        let symbol = self.symbol(depth)?;
        self.cursor.expect(">")?;
        Ok(Element { selection, symbol })
    }

    fn symbol(&mut self, depth: usize) -> Result<Located<Symbol>, Problem> {
        let mut depth = self.cursor.deeper(depth)?;
        let start = self.cursor.peek().at;
        let mut symbol = Located { value: self.primary(depth)?, at: self.cursor.since(start) };
        while let Some(operator) = ['?', '*', '+'].into_iter().find(|operator| self.cursor.eat(&operator.to_string())) {
            depth = self.cursor.deeper(depth)?;
            symbol = Located { value: Symbol::Repeat(Box::new(symbol), operator), at: self.cursor.since(start) };
        }
        Ok(symbol)
    }

    fn primary(&mut self, depth: usize) -> Result<Symbol, Problem> {
        Ok(if self.cursor.eat("@L") {
            Symbol::NextStart
        } else if self.cursor.eat("@R") {
            Symbol::PreviousEnd
        } else if self.cursor.eat("!") {
            Symbol::Error
        } else if self.cursor.eat("(") {
            let elements = self.elements(depth)?;
            self.cursor.expect(")")?;
            Symbol::Group(elements)
        } else if matches!(self.cursor.peek().kind, Kind::String | Kind::RawString) {
            Symbol::Terminal(self.cursor.terminal()?.value)
        } else {
            let name = self.cursor.name().map_err(|_| self.cursor.expected("a symbol"))?.value;
            let (mut arguments, mut is_first) = (Vec::new(), true);
            // After a space, `<` starts the next element.
            if self.cursor.peek().gap.is_empty() && self.cursor.eat("<") {
                while self.cursor.has_item(&mut is_first, ">")? {
                    arguments.push(self.element(depth)?.symbol);
                }
            }
            Symbol::Name(name, arguments)
        })
    }
}
