//! Explains what is wrong where an alternative has no value to pass on, or uses that of a rule with no type.

use super::terms::{Element, Term, TermId};
use super::{Expander, RuleId};
use crate::base::diagnostics::Problem;
use crate::front::syntax::ast::{Alternative, Rule};
use crate::front::syntax::words::mentions;
use crate::grammar::semantics::TypeId;

impl<'a> Expander<'a> {
    /// Reports an alternative with no action, whose `count` values do not fit the type of its rule.
    pub(super) fn report_unclear_value(
        &mut self,
        alternative: &Alternative,
        terms: &[Element],
        rule: RuleId,
        count: usize,
    ) {
        let rule = self.rule(rule);
        let message = format!("this alternative of `{}` has no action, and its value is unclear", rule.name.value);
        let found = match count {
            0 => "nothing here has a value".to_owned(),
            1 => "this has a value".to_owned(),
            _ => format!("{count} symbols have a value"),
        };
        let mut problem = Problem::error(message).label(alternative.at, found);
        if let Some(ty) = &rule.ty {
            let is_inferred = rule.placeholder_type().is_some();
            problem =
                problem.label(ty.at, if is_inferred { "inferred from another alternative" } else { "the rule's type" });
        }
        let untyped = terms.iter().find_map(|element| self.untyped_rule_in(element.term));
        self.report(match untyped {
            Some(untyped) if count == 0 || has_value_action(untyped) => give_type(problem, untyped),
            _ if rule.placeholder_type().is_some() => {
                problem.help("write the rule's type, and add an action: `=> value`")
            }
            _ if count == 0 => problem.help("add an action: `=> value`"),
            _ => problem.help("bind those that you need, as in `name:Symbol`, and add an action: `=> value`"),
        });
    }

    /// Warns where an alternative uses the value of a rule whose actions compute one, but which has no type. rustc
    /// would only say that it expected `()`.
    pub(super) fn check_bound_types(&mut self, alternative: &Alternative, terms: &[Element], ty: TypeId) {
        for (element, term) in alternative.elements.iter().zip(terms) {
            let (Some(binding), Term::Rule(rule, _)) = (&element.binding, &self.work.terms[term.term].term) else {
                continue;
            };
            let rule = self.rule(*rule);
            let is_used = |name: &str| match &alternative.action {
                Some(action) => mentions(&action.code.value.replace(&format!("span!({name})"), ""), name),
                None => ty != TypeId::UNIT,
            };
            if rule.ty.is_none() && binding.names.iter().any(|name| is_used(&name.value)) && has_value_action(rule) {
                let problem = Problem::warning(format!("the value of `{}` is `()`", rule.name.value));
                self.report(give_type(problem.label(element.symbol.at, "it is used here"), rule));
            }
        }
    }

    /// Finds a rule with no type that would give the term a value if it had one.
    fn untyped_rule_in(&self, id: TermId) -> Option<&'a Rule> {
        match &self.work.terms[id].term {
            Term::Rule(rule, _) => Some(self.rule(*rule)).filter(|rule| rule.ty.is_none()),
            Term::Optional(item) | Term::List { item, .. } | Term::MaybeList { list: item, .. } => {
                self.untyped_rule_in(*item)
            }
            Term::Group(choices) => choices.iter().flatten().find_map(|element| self.untyped_rule_in(element.term)),
            _ => None,
        }
    }
}

/// Whether some action of the rule may give a value, as all but `()` and a block of statements may.
fn has_value_action(rule: &Rule) -> bool {
    rule.alternatives.iter().filter_map(|alternative| alternative.action.as_ref()).any(|action| {
        let code = action.code.value.as_str();
        let inside = code.strip_suffix('}').map_or(code, str::trim_end);
        !["()", "Ok(())"].contains(&code) && !inside.ends_with([';', '{'])
    })
}

fn give_type(problem: Problem, rule: &Rule) -> Problem {
    let name = &rule.name.value;
    let parameters: Vec<_> = rule.parameters.iter().map(|parameter| parameter.value.as_str()).collect();
    let head = if parameters.is_empty() { name.clone() } else { format!("{name}<{}>", parameters.join(", ")) };
    let help = format!("give `{name}` a type, as in `{head} -> Type {{ … }}`");
    problem.label(rule.name.at, "this rule has no type").help(help)
}
