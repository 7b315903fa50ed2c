//! What the entry points take, and for text the lexer's patterns.

use super::Expander;
use super::terminals::Terminals;
use super::useful::reach;
use crate::base::collections::IdVec;
use crate::base::diagnostics::{Problem, nearest};
use crate::front::syntax::ast::{self, Code, Dialect, Name, Pattern, Spelling, TokenDefinition};
use crate::grammar::lexicon::{Lexeme, Lexicon, ModeChange, ModeId};
use crate::grammar::semantics::Input;
use crate::grammar::{Grammar, TerminalId};

/// A grammar reads text, unless it has a `%lexer`, or tokens with no pattern and no regex beside them.
pub(super) fn reads_text(file: &ast::File, terminals: &Terminals<'_>) -> bool {
    let is_bare = |token: &ast::Token| {
        matches!((&token.definition, &token.name.value), (TokenDefinition::Bare, Spelling::Name(_)))
    };
    let has_regex = terminals.details.iter().flat_map(|details| details.lexemes()).any(|it| it.pattern.is_regex);
    let is_text = has_regex || !file.skips.is_empty() || !file.tokens.iter().any(is_bare);
    file.dialect == Dialect::Lr && file.token_type.is_none() && is_text
}

impl Expander<'_> {
    pub(super) fn input(&mut self, grammar: &Grammar) -> (Input, Option<Lexicon>) {
        let file = self.file;
        let (_, used) = reach(grammar, &grammar.entries.iter().map(|entry| entry.rule).collect::<Vec<_>>());
        let needed = used.iter().filter(|&id| Some(id) != grammar.error).collect::<Vec<_>>();
        if let Some(ty) = &file.token_type {
            return (self.own_lexer(ty, &needed), None);
        }
        for token in &file.tokens {
            if let TokenDefinition::Rust(pattern) = &token.definition {
                let problem = Problem::error("a token's pattern is a string, unless the grammar has a `%lexer`")
                    .label(pattern.at, "");
                self.problems.push(
                    problem.help(
                        "write a literal `\"…\"` or a regex `r\"…\"`; for a lexer of your own, add `%lexer Token;`",
                    ),
                );
            } else if let Some(ty) = token.ty.as_ref().filter(|_| !self.reads_text) {
                let problem =
                    Problem::error("a token cannot convert its text, as other tokens have no pattern").label(ty.at, "");
                self.problems
                    .push(problem.help("give every token a pattern, or take tokens with values from a `%lexer`"));
            }
        }
        if !self.reads_text {
            if let Some(at) = file.contextual.iter().map(|it| it.at).chain(file.byte_input).min() {
                let problem = Problem::error("this is about text, but the grammar's tokens have no patterns");
                self.problems.push(problem.label(at, "").help("give each token a pattern, or remove this"));
            }
            return (Input::Terminals, None);
        }
        for id in needed {
            let (terminal, details) = (&grammar.terminals[id], &self.terminals.details[id]);
            let is_bare = details.declarations.iter().all(|token| matches!(token.definition, TokenDefinition::Bare));
            if details.is_named && is_bare {
                let problem =
                    Problem::error(format!("the token `{}` has no pattern, but the grammar reads text", terminal.name));
                let help = format!(
                    "give it one, as in `%token {} = r\"…\";`, or remove every regex and `%skip`",
                    terminal.name
                );
                self.problems.push(problem.label(terminal.at, "").help(help));
            }
        }
        (if file.byte_input.is_some() { Input::Bytes } else { Input::Str }, Some(self.lexicon(grammar)))
    }

    fn own_lexer(&mut self, ty: &Code, needed: &[TerminalId]) -> Input {
        let file = self.file;
        let lexemes = self.terminals.details.iter().flat_map(|details| details.lexemes()).chain(&file.skips);
        let for_text = lexemes
            .map(|lexeme| lexeme.pattern.at)
            .chain(file.contextual.iter().map(|it| it.at))
            .chain(file.byte_input);
        if let Some(at) = for_text.min() {
            let problem = Problem::error("this is about text, but tokens come from your own lexer")
                .label(at, "")
                .label(ty.at, "because of this");
            self.problems.push(problem.help("a token is a Rust pattern here, as in `%token \"+\" = Token::Plus;`"));
        }
        let pattern = |token: &ast::Token| {
            if let TokenDefinition::Rust(pattern) = &token.definition { Some(pattern.clone()) } else { None }
        };
        for &id in needed.iter().filter(|&&id| {
            self.terminals.details[id].declarations.iter().all(|it| matches!(it.definition, TokenDefinition::Bare))
        }) {
            let terminal = &self.terminals.all[id];
            let problem = Problem::error(format!("no pattern says which of your tokens is `{}`", terminal.name))
                .label(terminal.at, "");
            self.problems
                .push(problem.help(format!("add a line such as `%token {} = Token::Variant;`", terminal.name)));
        }
        let patterns =
            file.tokens.iter().filter_map(|token| Some((self.terminals.find(&token.name.value)?, pattern(token)?)));
        Input::Tokens { ty: ty.clone(), patterns: patterns.collect::<Vec<_>>() }
    }

    fn lexicon(&mut self, grammar: &Grammar) -> Lexicon {
        let file = self.file;
        let others = file.modes.iter().map(|name| name.value.as_str()).filter(|&name| name != "main");
        let modes = ["main"].into_iter().chain(others).map(str::to_owned).collect();
        let mut lexicon = Lexicon {
            byte_input: file.byte_input.is_some(),
            fragments: file.fragments.clone(),
            modes,
            lexemes: IdVec::new(),
            finishers: IdVec::new(),
            ranks: file
                .ranks
                .iter()
                .map(|line| line.iter().filter_map(|it| self.terminals.require(it, self.problems)).collect::<Vec<_>>())
                .collect::<Vec<_>>(),
            contextual: grammar.terminal_set(),
            active: IdVec::new(),
        };
        let mut written = file.skips.iter().map(|skip| (None, skip.clone())).collect::<Vec<_>>();
        for (id, details) in self.terminals.details.enumerate() {
            let own = written.len();
            written.extend(details.lexemes().map(|lexeme| (Some(id), lexeme.clone())));
            if let (Some(text), true) = (grammar.terminals[id].literal.clone(), written.len() == own) {
                let pattern = Pattern { text, is_regex: false, ignore_case: false, at: grammar.terminals[id].at };
                written.push((Some(id), ast::Lexeme { pattern, modes: Vec::new(), mode_change: None, finish: None }));
            }
            for (_, ast::Lexeme { pattern, .. }) in &mut written[own..] {
                pattern.ignore_case |= !pattern.is_regex && (file.ignore_case || details.ignore_case);
            }
        }
        for (terminal, lexeme) in written {
            let mut modes = lexeme.modes.iter().map(|name| self.mode(name, &lexicon)).collect::<Vec<_>>();
            modes.extend(modes.is_empty().then_some(ModeId(0)));
            let mode_change = lexeme.mode_change.map(|change| match change {
                ast::ModeChange::Push(name) => ModeChange::Push(self.mode(&name, &lexicon)),
                ast::ModeChange::Pop => ModeChange::Pop,
            });
            let finisher = lexeme.finish.map(|code| lexicon.finishers.push(code));
            lexicon.lexemes.push(Lexeme { terminal, pattern: lexeme.pattern, modes, mode_change, finisher });
        }
        for id in file.contextual.iter().filter_map(|name| self.terminals.require(name, self.problems)) {
            lexicon.contextual.insert(id);
        }
        let reserved =
            file.reserved.iter().filter_map(|name| self.terminals.require(name, self.problems)).collect::<Vec<_>>();
        for entry in grammar.entries.iter() {
            let (_, mut active) = reach(grammar, &[entry.rule]);
            for &id in &reserved {
                active.insert(id);
            }
            lexicon.active.push(active);
        }
        if !self.problems.has_errors() {
            super::lexer_warnings::warn(file, &lexicon, self.problems);
        }
        lexicon
    }

    fn mode(&mut self, name: &Name, lexicon: &Lexicon) -> ModeId {
        lexicon.modes.ids().find(|&id| lexicon.modes[id] == name.value).unwrap_or_else(|| {
            let help = match nearest(&name.value, lexicon.modes.iter().map(String::as_str)) {
                Some(known) => format!("did you mean `{known}`?"),
                None => format!(
                    "give it tokens, as in `%mode {} {{ %token … }}`; the mode outside any block is `main`",
                    name.value
                ),
            };
            self.problems
                .push(Problem::error(format!("there is no mode `{}`", name.value)).label(name.at, "").help(help));
            ModeId(0)
        })
    }
}
