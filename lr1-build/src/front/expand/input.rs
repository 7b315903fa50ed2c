//! Decides what the parser reads (text, the tokens of the user's own lexer, or bare terminals), and refuses the
//! declarations that do not fit that choice.

use super::terminals::Terminals;
use super::useless::reachable;
use super::{Expander, hooks, token_patterns};
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{self, Code, Dialect, Spelling, TokenDefinition};
use crate::grammar::lexicon::Lexicon;
use crate::grammar::semantics::{Input, Semantics, TokenPattern};
use crate::grammar::{Grammar, TerminalId};

/// Says whether the grammar gets a generated lexer. It does unless it has a `%lexer`, or declares a token with no
/// pattern and has no regex, no `%skip` and no layout.
pub(super) fn reads_text(file: &ast::File, terminals: &Terminals<'_>) -> bool {
    let is_bare = |token: &ast::Token| {
        matches!((&token.definition, &token.name.value), (TokenDefinition::Bare, Spelling::Name(_)))
    };
    let has_regex = terminals.info.iter().flat_map(|info| info.lexemes()).any(|lexeme| lexeme.pattern.is_regex);
    let is_text = has_regex
        || !file.skips.is_empty()
        || file.layout.places().next().is_some()
        || !file.tokens.iter().any(is_bare);
    file.dialect == Dialect::Lr && file.token_type.is_none() && is_text
}

impl Expander<'_> {
    /// Gives the kind of input and, if that is text, the patterns for the lexer.
    pub(super) fn input(&mut self, grammar: &Grammar) -> (Input, Option<Lexicon>) {
        let file = self.file;
        let (_, used) = reachable(grammar, &grammar.entries.iter().map(|entry| entry.rule).collect::<Vec<_>>());
        let needed: Vec<_> = used.iter().filter(|&id| Some(id) != grammar.error).collect();
        if let Some(ty) = &file.token_type {
            return (self.own_lexer(ty, &needed), None);
        }
        if let Some(ty) = file.location_type.as_ref().filter(|ty| ty.value != "usize") {
            let problem =
                Problem::error("locations of your own type can come only from your own lexer").label(ty.at, "");
            self.problems.push(problem.help("add `%lexer Token;`, or convert the offsets of `span!()` in the actions"));
        }
        for token in &file.tokens {
            if let TokenDefinition::Rust { pattern, .. } = &token.definition {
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
            if let Some(at) = file.contextual.iter().map(|name| name.at).chain(self.for_text()).min() {
                let problem = Problem::error("this applies only to text, but the grammar's tokens have no patterns");
                self.problems.push(problem.label(at, "").help("give each token a pattern, or remove this"));
            }
            return (Input::Terminals, None);
        }
        for id in needed {
            let (terminal, info) = (&grammar.terminals[id], &self.terminals.info[id]);
            let is_bare = info.declarations.iter().all(|token| matches!(token.definition, TokenDefinition::Bare));
            if info.is_named && is_bare && !info.is_layout {
                let problem =
                    Problem::error(format!("the token `{}` has no pattern, but the grammar reads text", terminal.name));
                let help = format!(
                    "give it one, as in `%token {} = r\"…\";`, or remove every regex and `%skip`",
                    terminal.name
                );
                self.problems.push(problem.label(terminal.at, "").help(help));
            }
        }
        (if file.byte_input.is_some() { Input::Bytes } else { Input::Str }, Some(self.lexicon(grammar, &used)))
    }

    /// Some places that ask for a text, apart from its patterns.
    fn for_text(&self) -> impl Iterator<Item = Location> + use<> {
        [self.file.byte_input, self.file.settings.tokenize, self.first_use_of_lines()].into_iter().flatten()
    }

    /// Checks a grammar with `%lexer ty;`. Each of the `needed` terminals must have a Rust pattern.
    fn own_lexer(&mut self, ty: &Code, needed: &[TerminalId]) -> Input {
        let file = self.file;
        let lexemes = self.terminals.info.iter().flat_map(|info| info.lexemes()).chain(&file.skips);
        let for_text = lexemes
            .map(|lexeme| lexeme.pattern.at)
            .chain(file.contextual.iter().map(|name| name.at))
            .chain(self.for_text());
        if let Some(at) = for_text.min() {
            let problem = Problem::error("this applies only to text, but tokens come from your own lexer")
                .label(at, "")
                .label(ty.at, "because of this");
            self.problems.push(problem.help("a token is a Rust pattern here, as in `%token \"+\" = Token::Plus;`"));
        }
        for &id in needed.iter().filter(|&&id| {
            let info = &self.terminals.info[id];
            !info.is_layout && info.declarations.iter().all(|token| matches!(token.definition, TokenDefinition::Bare))
        }) {
            let terminal = &self.terminals.all[id];
            let literal = terminal.literal.clone().map(Spelling::Literal);
            if let Some(problem) = literal.and_then(|literal| file.disabled.refuse_use(&literal, terminal.at)) {
                self.problems.push(problem);
                continue;
            }
            let problem = Problem::error(format!("no pattern says which of your tokens is `{}`", terminal.name))
                .label(terminal.at, "");
            self.problems
                .push(problem.help(format!("add a line such as `%token {} = Token::Variant;`", terminal.name)));
        }
        let patterns = file.tokens.iter().filter_map(|token| {
            let TokenDefinition::Rust { pattern, guard } = token.definition.clone() else { return None };
            let params = hooks::params_in(&guard, Some(&pattern), &file.params).filter(|names| !names.is_empty());
            Some(TokenPattern { terminal: self.terminals.find(&token.name.value)?, pattern, guard, params })
        });
        let patterns: Vec<_> = patterns.collect();
        token_patterns::check(&patterns, &self.terminals, self.problems);
        Input::Tokens { ty: ty.clone(), patterns }
    }
}

/// Refuses `%incremental` where an unchanged text may not give the same tokens again.
pub(super) fn check_incremental(file: &ast::File, semantics: &Semantics, problems: &mut Problems) {
    let Some(at) = file.settings.incremental else { return };
    let (reason, note) = match semantics.input {
        Input::Terminals | Input::Tokens { .. } => {
            ("needs the generated lexer", "a reparse starts the lexer in the middle of the text")
        }
        _ if semantics.lexer_reads_params() => {
            ("cannot work with a lexer that reads `%param`s", "a change of those could change any token")
        }
        _ => return,
    };
    problems.push(Problem::error(format!("`%incremental` {reason}")).label(at, "").note(note));
}
