//! Collects the patterns, modes and lexer directives of a grammar that reads text into its [`Lexicon`].

use super::Expander;
use super::useless::reachable;
use crate::base::collections::{IdVec, distinct};
use crate::base::diagnostics::{Problem, nearest};
use crate::front::syntax::ast::{self, Name, Pattern};
use crate::grammar::lexicon::{Anchor, Lexeme, Lexicon, ModeChange, ModeId};
use crate::grammar::{Grammar, TerminalSet};

impl Expander<'_> {
    pub(super) fn lexicon(&mut self, grammar: &Grammar, used: &TerminalSet) -> Lexicon {
        let file = self.file;
        let others = file.modes.iter().map(|name| name.value.as_str()).filter(|&name| name != "main");
        let modes = ["main"].into_iter().chain(others).map(str::to_owned).collect();
        let mut lexicon = Lexicon {
            byte_input: file.byte_input.is_some(),
            fragments: file.fragments.clone(),
            modes,
            lexemes: IdVec::new(),
            ranks: file
                .ranks
                .iter()
                .map(|line| line.iter().filter_map(|name| self.terminals.require(name, self.problems)).collect())
                .collect(),
            contextual: grammar.terminal_set(),
            active: IdVec::new(),
            layout: self.layout(grammar, used),
        };
        let mut written: Vec<_> = file.skips.iter().map(|skip| (None, skip.clone())).collect();
        for (id, info) in self.terminals.info.enumerate() {
            let first_of_terminal = written.len();
            written.extend(info.lexemes().map(|lexeme| (Some(id), lexeme.clone())));
            // A literal that no `%token` gives a pattern is its own pattern.
            if written.len() == first_of_terminal
                && let Some(text) = grammar.terminals[id].literal.clone()
            {
                let pattern = Pattern { text, is_regex: false, ignore_case: false, at: grammar.terminals[id].at };
                written.push((Some(id), ast::Lexeme::plain(pattern)));
            }
            for (_, ast::Lexeme { pattern, .. }) in &mut written[first_of_terminal..] {
                pattern.ignore_case |= !pattern.is_regex && (file.ignore_case || info.ignore_case);
            }
        }
        let inclusive = distinct(file.inclusive_modes.iter().map(|name| self.mode(name, &lexicon)));
        for (terminal, lexeme) in written {
            let mut modes: Vec<_> = lexeme.modes.iter().map(|name| self.mode(name, &lexicon)).collect();
            if modes.is_empty() {
                let own: Vec<_> = terminal
                    .iter()
                    .flat_map(|&id| self.terminals.info[id].lexemes())
                    .flat_map(|it| &it.modes)
                    .collect();
                let inherits = |&mode: &ModeId| own.iter().all(|name| name.value != lexicon.modes[mode]);
                modes = distinct([ModeId(0)].into_iter().chain(inclusive.iter().copied().filter(inherits)));
            }
            let mode_change = lexeme.mode_change.map(|change| match change {
                ast::ModeChange::Push(name) => ModeChange::Push(self.mode(&name, &lexicon)),
                ast::ModeChange::Pop => ModeChange::Pop,
                ast::ModeChange::Switch(name) => ModeChange::Switch(self.mode(&name, &lexicon)),
            });
            if let (Some(at), None) = (lexeme.join, &lexicon.layout) {
                let problem = Problem::warning("`%join` does nothing here").label(at, "");
                self.problems
                    .push(problem.note("lines matter only to `%indent`, `%line_end`, `%same_line` and `%heredoc`"));
            }
            let guard = lexeme.guard.map(|guard| self.add_guard(guard));
            lexicon.lexemes.push(Lexeme {
                name: lexeme.name.map(|name| name.value),
                modes,
                mode_change,
                may_decline: lexeme.finish.as_ref().is_some_and(|finisher| finisher.may_decline),
                finisher: lexeme.finish.map(|finisher| self.add_finisher(finisher)),
                guard,
                guard_reads_params: guard.is_some_and(|guard| self.work.guards[guard].params.is_some()),
                joins_lines: lexeme.join.is_some() && lexicon.layout.is_some(),
                anchor: lexeme.first_on_line.map(|_| Anchor::FirstOnLine),
                ..Lexeme::plain(terminal, lexeme.pattern)
            });
        }
        if let Some(skip) = lexicon.layout.as_ref().map(super::layout::implied_skip) {
            lexicon.lexemes.push(skip);
        }
        for id in file.contextual.iter().filter_map(|name| self.terminals.require(name, self.problems)) {
            lexicon.contextual.insert(id);
        }
        let reserved: Vec<_> =
            file.reserved.iter().filter_map(|name| self.terminals.require(name, self.problems)).collect();
        for entry in grammar.entries.iter() {
            let (_, mut active) = reachable(grammar, &[entry.rule]);
            for &id in &reserved {
                active.insert(id);
            }
            lexicon.active.push(active);
        }
        if file.settings.tokenize.is_some() {
            let mut all = grammar.terminal_set();
            grammar.input_terminals().for_each(|id| _ = all.insert(id));
            lexicon.active.push(all);
        }
        if !self.problems.has_errors() {
            super::lexer_warnings::warn(file, &lexicon, self.problems);
        }
        lexicon
    }

    /// Looks up a mode by its name. An unknown one is reported, and `main` stands in for it.
    fn mode(&mut self, name: &Name, lexicon: &Lexicon) -> ModeId {
        lexicon.modes.ids().find(|&id| lexicon.modes[id] == name.value).unwrap_or_else(|| {
            let problem = Problem::error(format!("there is no mode `{}`", name.value)).label(name.at, "");
            self.problems.push(match nearest(&name.value, lexicon.modes.iter().map(String::as_str)) {
                Some(known) => problem.did_you_mean(known),
                None => problem.help(format!(
                    "give it tokens, as in `%mode {} {{ %token … }}`; the mode outside any block is `main`",
                    name.value
                )),
            });
            ModeId(0)
        })
    }
}
