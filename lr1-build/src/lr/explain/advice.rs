//! What a report advises: the words of its help, and the same as edits of the grammar's text.

use std::collections::BTreeMap;

use super::levels::{Line, Place};
use super::{Input, Tree, quoted};
use crate::base::collections::distinct;
use crate::base::diagnostics::{Edit, Fix, Location, Problem};
use crate::front::syntax::ast::{Alternative, Rule};
use crate::grammar::{Origin, ProductionId};

pub(super) struct Advice {
    pub(super) help: String,
    pub(super) fixes: Vec<Fix>,
}

impl Advice {
    pub(super) fn new(help: impl Into<String>, fixes: impl IntoIterator<Item = Fix>) -> Self {
        Self { help: help.into(), fixes: fixes.into_iter().collect() }
    }

    pub(super) fn add_to(self, problem: Problem) -> Problem {
        self.fixes.into_iter().fold(problem.help(self.help), Problem::fix)
    }
}

impl Input<'_> {
    fn alternative(&self, at: Location) -> Option<(&Rule, &Alternative)> {
        self.file.rules.iter().find_map(|rule| Some((rule, rule.alternatives.iter().find(|it| it.at == at)?)))
    }

    /// The alternatives that `productions` come from.
    pub(super) fn places(&self, productions: &[ProductionId]) -> Vec<Location> {
        distinct(productions.iter().map(|&id| self.grammar.productions[id].at))
    }

    /// Writes `%inline` before the rules with these indices.
    pub(super) fn inline_edits(&self, rules: &[usize]) -> Vec<Edit> {
        let rules = rules.iter().map(|&index| &self.file.rules[index]);
        rules.filter(|rule| !rule.is_inline).map(|rule| Edit::before(rule.name.at, "%inline ")).collect()
    }

    /// Gives the alternative at `at` the precedence of `name`, in place of any `%prec` that it has.
    pub(super) fn prec_edit(&self, at: Location, name: &str) -> Edit {
        match self.alternative(at).and_then(|(_, alternative)| alternative.precedence.as_ref()) {
            Some(old) => Edit::Replace(old.at, name.to_owned()),
            None => Edit::after(at, format!(" %prec {name}")),
        }
    }

    /// Puts the operators of `line`, which are written `names`, in their place. The first precedence line of a
    /// grammar goes before the rule around `rule`.
    pub(super) fn precedence_edit(&self, line: &Line, names: &str, rule: Location) -> Option<Edit> {
        let declaration = |other| Some(self.grammar.terminals[other].precedence?.at);
        let text = format!("%{} {names};", line.directive());
        Some(match (line.place, self.file.precedence.last()) {
            (Place::Beside(other), _) => Edit::after(declaration(other)?, format!(" {names}")),
            (Place::Before(other), _) => Edit::LineBefore(declaration(other)?, text),
            (Place::Last, Some(last)) => Edit::LineAfter(last.terminals.last()?.at, text),
            (Place::Last, None) => Edit::LineBefore(rule, text),
        })
    }

    /// For each of two parses that tie, a `%prefer` that lets it win.
    pub(super) fn prefer_fixes(&self, trees: &[Option<Tree>; 2]) -> Vec<Fix> {
        // For each alternative, this counts how much more often the first parse uses it than the second.
        let mut surplus = BTreeMap::<Location, i32>::new();
        for (tree, sign) in trees.iter().zip([1, -1]) {
            for production in tree.iter().flat_map(Tree::productions).map(|id| &self.grammar.productions[id]) {
                if self.grammar.nonterminals[production.lhs].origin == Origin::Rule {
                    *surplus.entry(production.at).or_default() += sign;
                }
            }
        }
        let prefer = |at: Location| {
            let (rule, _) = self.alternative(at).filter(|(_, alternative)| alternative.preference.is_none())?;
            let written = self.sources[at.file].text.get(at.range())?.split_whitespace().collect::<Vec<_>>().join(" ");
            let title = format!("Prefer {} in {}", quoted(&written), quoted(&rule.name.value));
            Some(Fix::new(title, [Edit::after(at, " %prefer 1")]))
        };
        let winner = |sign: i32| surplus.iter().filter(|(_, count)| **count * sign > 0).find_map(|(&at, _)| prefer(at));
        [1, -1].into_iter().filter_map(winner).collect()
    }
}
