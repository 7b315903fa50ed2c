//! Which rules are enums. Each alternative of such a rule is one other rule, or says `%as`.

use super::{Owner, Viewer};
use crate::base::diagnostics::Problem;
use crate::front::expand::Fatal;
use crate::front::expand::terms::{Term, TermId};
use crate::front::syntax::ast::Alternative;

/// An alternative of an enum.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) owner: Owner,
    pub(super) alternative: &'a Alternative,
}

impl<'a> Viewer<'_, 'a> {
    /// The alternatives of `term`, if it is an enum.
    pub(super) fn choices(&mut self, term: TermId) -> Fatal<Option<Vec<Choice<'a>>>> {
        if let Some(known) = self.enums.get(&term) {
            return Ok(known.clone());
        }
        let Term::Rule(id, arguments) = self.expander.work.terms[term].term.clone() else { return Ok(None) };
        let (rule, mut choices, mut other) = (self.expander.rule(id), Vec::new(), None);
        for alternative in &rule.alternatives {
            let owner = match (&alternative.node, &alternative.elements[..]) {
                (Some(name), _) => Some(Owner::As(name.value.clone())),
                (None, [only]) => {
                    let inner = self.expander.resolve(&only.symbol, (id, &arguments))?;
                    self.has_type(inner)?.then_some(Owner::Rule(inner))
                }
                (None, _) => None,
            };
            match owner {
                Some(owner) => choices.push(Choice { owner, alternative }),
                None => other = other.or(Some(alternative)),
            }
        }
        if let Some((other, named)) = other.zip(choices.iter().find(|choice| self.has_as(choice))) {
            let problem = Problem::error(format!("this alternative of `{}` needs an `%as`", rule.name.value));
            let problem = problem
                .label(other.at, "it is not just one rule")
                .label(named.alternative.at, "this one has a type of its own");
            return Err(problem.help("a rule with `%as` is an enum: name this variant too, as in `%as Name`"));
        }
        let choices = other.is_none().then_some(choices);
        self.enums.insert(term, choices.clone());
        Ok(choices)
    }

    /// Whether `term` is a rule that has a type, as all do but an `%inline` one that is no enum.
    pub(super) fn has_type(&mut self, term: TermId) -> Fatal<bool> {
        let Term::Rule(rule, _) = self.expander.work.terms[term].term else { return Ok(false) };
        Ok(!self.expander.rule(rule).is_inline || self.choices(term)?.is_some())
    }

    /// Whether the alternative says `%as`, or is an `%inline` rule that does.
    fn has_as(&self, choice: &Choice<'_>) -> bool {
        match choice.owner {
            Owner::As(_) => true,
            Owner::Rule(term) => self.is_inline_with_as(term),
        }
    }

    /// It knows only of the rules for which [`Self::choices`] has been asked.
    pub(super) fn is_inline_with_as(&self, term: TermId) -> bool {
        matches!(self.expander.work.terms[term].term, Term::Rule(rule, _) if self.expander.rule(rule).is_inline)
            && self.enums.get(&term).into_iter().flatten().flatten().any(|choice| self.has_as(choice))
    }
}
