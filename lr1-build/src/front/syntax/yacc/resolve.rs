//! Gives each Yacc symbol one spelling, and builds the syntax tree.

use std::collections::{HashMap, HashSet};

use super::reader::{Production, YaccFile};
use super::scanner::YaccSymbol;
use crate::front::syntax::ast::{self, Located, Name, Spelling, TerminalRef, TokenDefinition};

/// Under `%no-default-prec`, the token that `%prec` names to give a production no precedence.
const NO_PRECEDENCE: &str = "$no_precedence";

pub(super) fn resolve(written: YaccFile) -> ast::File {
    let mut resolver = Resolver::new(&written);
    for token in &written.tokens {
        resolver.declare(&token.name);
    }
    for (associativity, line) in &written.precedence {
        let terminals: Vec<_> = line.iter().map(|terminal| resolver.spell(terminal)).collect();
        resolver.with_precedence.extend(terminals.iter().map(|terminal| terminal.value.clone()));
        resolver.file.precedence.push(ast::PrecedenceLine { associativity: *associativity, terminals });
    }
    for production in &written.productions {
        resolver.rule(&production.lhs);
    }
    for production in &written.productions {
        let alternative = resolver.alternative(production, written.explicit_precedence_only);
        resolver.rule(&production.lhs).alternatives.push(alternative);
    }
    for name in &written.nonterminals {
        resolver.rule(name);
    }
    for name in &written.starts {
        resolver.rule(name).is_pub = true;
    }
    let file = resolver.file;
    ast::File { dialect: ast::Dialect::Yacc, settings: written.settings, ..file }
}

#[derive(Default)]
struct Resolver<'a> {
    /// The token that each alias stands for: `NUM` for `"number"`, after `%token NUM "number"`.
    token_of_alias: HashMap<&'a str, &'a YaccSymbol>,
    alias_of_token: HashMap<&'a YaccSymbol, &'a Located<String>>,
    /// All texts in double quotes. Bison takes `'a'` and `"a"` for two tokens, so if both occur, `'a'` becomes a name.
    strings: HashSet<&'a str>,
    /// The tokens with the number 0.
    ends: HashSet<&'a YaccSymbol>,
    declared: HashSet<Spelling>,
    with_precedence: HashSet<Spelling>,
    rule_indices: HashMap<String, usize>,
    file: ast::File,
}

impl<'a> Resolver<'a> {
    fn new(written: &'a YaccFile) -> Self {
        let mut resolver = Self::default();
        for token in &written.tokens {
            let name = &token.name.value;
            if token.number == Some(0) {
                resolver.ends.insert(name);
            }
            // As in Bison, only the first alias of a token and the first token of an alias count.
            if let Some(alias) = &token.alias
                && !resolver.alias_of_token.contains_key(name)
                && !resolver.token_of_alias.contains_key(alias.value.as_str())
            {
                resolver.alias_of_token.insert(name, alias);
                resolver.token_of_alias.insert(&alias.value, name);
                resolver.strings.insert(&alias.value);
            }
        }
        let in_rules = written.productions.iter().flat_map(|p| p.rhs.iter().chain(&p.precedence));
        for symbol in written.tokens.iter().map(|token| &token.name).chain(in_rules) {
            if let YaccSymbol::String(text) = &symbol.value {
                resolver.strings.insert(text);
            }
        }
        resolver
    }

    fn without_alias<'m>(&self, symbol: &'m YaccSymbol) -> &'m YaccSymbol
    where
        'a: 'm,
    {
        match symbol {
            YaccSymbol::String(text) => self.token_of_alias.get(text.as_str()).copied().unwrap_or(symbol),
            _ => symbol,
        }
    }

    fn spell(&self, symbol: &Located<YaccSymbol>) -> TerminalRef {
        let value = match self.without_alias(&symbol.value) {
            YaccSymbol::Name(name) if name == "YYerror" => Spelling::Name("error".to_owned()),
            YaccSymbol::Name(name) => Spelling::Name(name.clone()),
            YaccSymbol::Character(text) if self.strings.contains(text.as_str()) => {
                Spelling::Name(format!("'{}'", text.escape_debug()))
            }
            YaccSymbol::Character(text) | YaccSymbol::String(text) => Spelling::Literal(text.clone()),
        };
        Located { value, at: symbol.at }
    }

    /// Declares a terminal, unless it is declared already.
    fn declare(&mut self, symbol: &Located<YaccSymbol>) -> TerminalRef {
        let name = self.spell(symbol);
        let is_named = |text: &str| matches!(&name.value, Spelling::Name(name) if name == text);
        if is_named("error") || !self.declared.insert(name.value.clone()) {
            return name;
        }
        let token = self.without_alias(&symbol.value);
        let definition = match self.alias_of_token.get(token) {
            _ if self.ends.contains(token) || is_named("YYEOF") => TokenDefinition::End,
            Some(alias) if matches!(token, YaccSymbol::Name(_)) && !alias.value.is_empty() => {
                let pattern =
                    ast::Pattern { text: alias.value.clone(), is_regex: false, ignore_case: false, at: alias.at };
                let lexeme = Box::new(ast::Lexeme::plain(pattern));
                TokenDefinition::Text { binding: None, lexeme }
            }
            _ => TokenDefinition::Bare,
        };
        self.file.tokens.push(ast::Token { name: name.clone(), ty: None, definition, action: None });
        name
    }

    fn rule(&mut self, name: &Name) -> &mut ast::Rule {
        let rules = &mut self.file.rules;
        let index = *self.rule_indices.entry(name.value.clone()).or_insert_with(|| {
            rules.push(ast::Rule::untyped(name.clone()));
            rules.len() - 1
        });
        &mut rules[index]
    }

    fn alternative(&mut self, production: &Production, explicit_precedence_only: bool) -> ast::Alternative {
        let mut symbols = Vec::new();
        for symbol in &production.rhs {
            symbols.push(match &symbol.value {
                YaccSymbol::Name(name) if name != "YYEOF" && name != "YYUNDEF" => self.spell(symbol),
                _ => self.declare(symbol),
            });
        }
        let precedence = match &production.precedence {
            Some(terminal) => Some(self.declare(terminal)),
            None if explicit_precedence_only && self.ends_with_precedence(&symbols) => {
                Some(self.declare(&Located { value: YaccSymbol::Name(NO_PRECEDENCE.to_owned()), at: production.at }))
            }
            None => None,
        };
        ast::Alternative {
            node: None,
            docs: Vec::new(),
            preference: production.preference.clone(),
            ..ast::Alternative::untyped(symbols, precedence, production.at)
        }
    }

    fn ends_with_precedence(&self, symbols: &[TerminalRef]) -> bool {
        let is_rule =
            |symbol: &Spelling| matches!(symbol, Spelling::Name(name) if self.rule_indices.contains_key(name));
        let last = symbols.iter().rfind(|symbol| !is_rule(&symbol.value));
        last.is_some_and(|last| self.with_precedence.contains(&last.value))
    }
}
