//! Gives the terminals the precedences of the `%left`, `%right`, `%nonassoc` and `%precedence` lines, and checks the
//! names in `%prec` and `%shift`.

use std::collections::HashSet;

use super::checks::{Rules, duplicate};
use super::terminals::{Terminals, shown};
use crate::base::diagnostics::{Edit, Fix, Problem, Problems, nearest};
use crate::front::syntax::ast::{self, Dialect, Spelling, TerminalRef};
use crate::grammar::Precedence;

impl<'a> Terminals<'a> {
    pub(super) fn add_precedences(&mut self, file: &'a ast::File, rules: &Rules<'_>, problems: &mut Problems) {
        for (level, line) in (0..).zip(&file.precedence) {
            for name in &line.terminals {
                let precedence = Precedence { level, associativity: line.associativity, at: name.at };
                let old = match self.find(&name.value) {
                    Some(id) => self.all[id].precedence.replace(precedence),
                    None => self.levels.insert(&name.value, precedence),
                };
                if let Some(old) = old {
                    let problem = duplicate(&format!("`{}` gets a precedence", shown(&name.value)), name.at, old.at);
                    problems.push(problem.help(
                        "for an operator with two, make up a name for one, and put `%prec NAME` on its alternative",
                    ));
                }
                if matches!(&name.value, Spelling::Name(name) if rules.contains_key(name.as_str())) {
                    let problem = Problem::error(format!(
                        "`{}` is a rule, and only tokens have a precedence",
                        shown(&name.value)
                    ));
                    problems
                        .push(problem.label(name.at, "").help("list its tokens instead, and make the rule `%inline`"));
                }
            }
        }
        let mut named_by_prec = HashSet::new();
        for alternative in file.rules.iter().flat_map(|rule| &rule.alternatives) {
            if let Some(name) = &alternative.precedence {
                named_by_prec.insert(&name.value);
            }
            for name in &alternative.yields_to {
                self.require(name, problems);
            }
            // `%prec _` asks for no precedence, which Yacc says by naming any token that has none.
            let may_have_none =
                |name: &Spelling| file.dialect == Dialect::Yacc || matches!(name, Spelling::Name(text) if text == "_");
            let is_unknown =
                |name: &&TerminalRef| self.precedence(&name.value).is_none() && !may_have_none(&name.value);
            if let Some(name) = alternative.precedence.as_ref().filter(is_unknown).filter(|_| !problems.is_full()) {
                let text = shown(&name.value);
                let known: Vec<_> = file
                    .precedence
                    .iter()
                    .flat_map(|line| &line.terminals)
                    .map(|terminal| shown(&terminal.value))
                    .collect();
                let problem = Problem::error(format!("`{text}` has no precedence")).label(name.at, "");
                problems.push(match nearest(&text, known.iter().map(String::as_str)) {
                    Some(known) => problem.did_you_mean(known),
                    None => {
                        let line = format!("%precedence {text};");
                        let edit = match file.precedence.last().and_then(|last| last.terminals.last()) {
                            Some(last) => Edit::LineAfter(last.at, line.clone()),
                            None => Edit::LineBefore(name.at, line.clone()),
                        };
                        let fix = Fix::new(format!("Add `{line}` as the tightest level"), [edit]);
                        problem.help(format!("add a line such as `{line}`; later lines bind tighter")).fix(fix)
                    }
                });
            }
        }
        // The map has no order, so the warnings are sorted into that of the file.
        let mut levels: Vec<_> = self.levels.iter().map(|(&name, level)| (name, level.level, level.at)).collect();
        levels.sort_by_key(|&(_, level, at)| (level, at));
        for (name, _, at) in levels {
            let is_needed_elsewhere = at.is_included() || file.disabled.mentions(name);
            if !named_by_prec.contains(&name)
                && !is_needed_elsewhere
                && !problems.has_errors()
                && !problems.is_full_of_warnings()
            {
                let problem = Problem::warning(format!("`{}` is not a token, and no `%prec` names it", shown(name)));
                problems.push(self.suggest(name, problem.label(at, "this precedence has no effect")));
            }
        }
    }

    /// Gives the precedence of a terminal, or of a name such as `NEG` that stands only for a level.
    pub(super) fn precedence(&self, spelling: &Spelling) -> Option<Precedence> {
        self.find(spelling).map_or_else(|| self.levels.get(spelling).copied(), |id| self.all[id].precedence)
    }
}
