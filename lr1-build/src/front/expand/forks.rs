//! `%fork` and `%glr`: marks the productions whose conflicts become forks.

use super::Expander;
use crate::base::diagnostics::{Problem, nearest};
use crate::front::syntax::ast::{Name, Spelling};
use crate::grammar::Grammar;

/// The runtime numbers the parts of a forest with 31 bits, and may pass its limit a little before it notices.
const MOST_FOREST: usize = 1_000_000_000;

impl Expander<'_> {
    pub(super) fn mark_forks(&mut self, grammar: &mut Grammar) {
        let settings = &self.file.settings;
        if settings.glr.is_some() {
            grammar.productions.iter_mut().for_each(|production| production.may_fork = true);
        }
        for name in &settings.forks {
            match self.wrong_name(name) {
                Some(problem) => self.problems.push(problem),
                None => grammar.let_fork(&name.value),
            }
        }
        if let Some(limit) = settings.max_forest.as_ref().filter(|limit| limit.value > MOST_FOREST) {
            self.problems.push(Problem::error(format!("`%max_forest` is at most {MOST_FOREST}")).label(limit.at, ""));
        }
    }

    fn wrong_name(&self, Name { value: name, at }: &Name) -> Option<Problem> {
        let problem = |fault| Problem::error(format!("`%fork` names `{name}`, which is {fault}")).label(*at, "");
        match self.rules.get(name.as_str()) {
            Some(&id) if self.rule(id).is_inline => {
                Some(problem("`%inline`").help("such a rule is never reduced: name the rules that use it"))
            }
            None if !self.file.disabled.mentions(&Spelling::Name(name.clone())) => {
                let rules = self.file.rules.iter().map(|rule| rule.name.value.as_str());
                Some(match nearest(name, rules) {
                    Some(rule) => problem("no rule").did_you_mean(rule),
                    None => problem("no rule").help("name the rules that are reduced in a conflict"),
                })
            }
            _ => None,
        }
    }
}
