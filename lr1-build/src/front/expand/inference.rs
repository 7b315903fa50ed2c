//! Infers the type of a rule that is written `Name -> _`, from the values that its alternatives pass on.
//!
//! The first alternative that has a value decides, and rustc checks the others against it. An alternative that needs
//! the type being inferred, such as `"(" Expr ")"` in `Expr`, is passed over.

use std::collections::HashSet;

use super::term_values::ValuePriority;
use super::terms::{Element, Scope, Term};
use super::{Expander, Fatal};
use crate::base::diagnostics::Problem;
use crate::front::syntax::ast::Alternative;
use crate::grammar::semantics::TypeId;

/// How many rules may wait for one another's types.
const MAX_WAITING: usize = 500;

#[derive(Default)]
pub(super) struct Inference {
    /// The instances whose types are being inferred, outermost first.
    waiting: Vec<Term>,
    /// The instances in which every alternative needs one of those types. Without this set, the search could take
    /// exponential time.
    blocked: HashSet<Term>,
    /// Whether the error on its way up only says that a type is not known yet.
    is_blocked: bool,
}

impl Expander<'_> {
    /// Gives the value of a term, if it is an instance of a rule whose type is `_`.
    pub(super) fn inferred_value(&mut self, term: &Term) -> Fatal<Option<(TypeId, ValuePriority)>> {
        let Term::Rule(id, arguments) = term else { return Ok(None) };
        let rule = self.rule(*id);
        let Some(placeholder) = rule.placeholder_type() else { return Ok(None) };
        let failure = |cause: &str| {
            let problem = Problem::error(format!("the type of `{}` cannot be inferred", rule.name.value));
            problem.label(placeholder.at, cause).help("write the type")
        };
        let inference = &mut self.work.inference;
        if inference.waiting.len() == MAX_WAITING {
            return Err(failure(&format!("{MAX_WAITING} other rules are waiting for it")));
        }
        if !inference.waiting.contains(term) && !inference.blocked.contains(term) {
            inference.waiting.push(term.clone());
            let found = self.first_value(&rule.alternatives, (*id, arguments))?;
            let inference = &mut self.work.inference;
            inference.waiting.pop();
            if let Some(ty) = found {
                inference.blocked.clear();
                return Ok(Some((ty, if ty == TypeId::UNIT { ValuePriority::None } else { ValuePriority::Value })));
            }
            inference.blocked.insert(term.clone());
        }
        self.work.inference.is_blocked = true;
        Err(failure("the value of each alternative depends on it"))
    }

    /// Gives the type of the first alternative that has a real value, or else that of a lone literal, or else `()`.
    fn first_value(&mut self, alternatives: &[Alternative], scope: Scope<'_>) -> Fatal<Option<TypeId>> {
        let mut best: Option<(TypeId, ValuePriority)> = None;
        for alternative in alternatives {
            self.grow(alternative.elements.len(), alternative.at)?;
            let value = match self.deciding_elements(alternative, scope) {
                Ok(elements) => self.value_of_choice(&elements),
                Err(_) if std::mem::take(&mut self.work.inference.is_blocked) => continue,
                Err(problem) => return Err(problem),
            };
            if value.1 == ValuePriority::Value {
                return Ok(Some(value.0));
            }
            best = best.filter(|best| best.1 >= value.1).or(Some(value));
        }
        Ok(best.map(|(ty, _)| ty))
    }

    /// Resolves the bound symbols of an alternative, or all of them if none is bound.
    fn deciding_elements(&mut self, alternative: &Alternative, scope: Scope<'_>) -> Fatal<Vec<Element>> {
        let bound: Vec<_> = alternative.elements.iter().filter(|element| element.binding.is_some()).cloned().collect();
        self.resolve_all(if bound.is_empty() { &alternative.elements } else { &bound }, scope)
    }
}
